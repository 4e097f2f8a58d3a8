package org.tblab.control.solver;

import java.util.List;
import org.tblab.control.problem.Policy;
import org.tblab.model.Model;
import org.tblab.support.Internal;

/**
 * The best controls found.
 *
 * @param model with those controls in force
 * @param cost from an ordinary run of that model
 * @param withinLimits whether that run keeps every limit
 * @param notices what the user must be told
 */
@Internal
public record Optimum(
    Policy policy,
    Model model,
    double cost,
    boolean converged,
    boolean withinLimits,
    List<String> notices) {}

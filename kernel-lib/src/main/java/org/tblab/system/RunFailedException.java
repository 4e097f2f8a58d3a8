package org.tblab.system;

import java.util.Objects;
import org.tblab.model.Flow;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;

/**
 * A run cannot go on: it blows up, a rate or an output is not finite, or it takes too many steps.
 */
@Internal
public final class RunFailedException extends NoResultException {
  private static final long serialVersionUID = 1;

  /** The message without guesses at the cause. */
  private final String facts;

  public RunFailedException(String message) {
    this(message, "");
  }

  private RunFailedException(String facts, String guesses) {
    super(facts + guesses);
    this.facts = facts;
  }

  /** This failure, blamed on a compartment that had gone below zero before it. */
  public RunFailedException after(String negative) {
    return new RunFailedException(
        negative
            + ", and the run fails after that. Look for a flow that goes on taking from it when it is empty, or for a negative rate; `check(m)` finds most. "
            + facts);
  }

  public static RunFailedException blowUp(String compartment, double value, double time) {
    return new RunFailedException(
        "The run blows up at time %s: `%s` has reached %s and changes too fast to follow."
            .formatted(Numbers.brief(time), compartment, Numbers.rounded(value, 3)),
        " Look for a wrong sign, a rate that should be divided by the population, or a division by nearly zero.");
  }

  public static RunFailedException undefinedRate(Flow flow, double rate, double time) {
    return new RunFailedException(
        "The run stops at time %s: the rate `%s`, which changes `%s`, comes to %s. Look for a division by zero, or the root or logarithm of a negative number."
            .formatted(
                Numbers.brief(time),
                flow.rate().text(),
                Objects.requireNonNullElse(flow.from(), String.valueOf(flow.to())),
                rate));
  }

  public static RunFailedException notFinite(String what, double value, double time) {
    return new RunFailedException(
        "`%s` comes to %s at time %s. Look for a division by zero, or the root or logarithm of a negative number."
            .formatted(what, value, Numbers.brief(time)));
  }
}

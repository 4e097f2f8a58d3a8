package org.tblab.control.solver;

import java.util.ArrayList;
import java.util.List;
import org.tblab.control.problem.ControlProblem;
import org.tblab.control.problem.Limit;
import org.tblab.control.problem.Policy;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.model.Model;
import org.tblab.simulation.outcome.RunQuery;
import org.tblab.support.Feedback;
import org.tblab.support.Numbers;

/**
 * The model under a policy, read by the ordinary solver: its cost, and the limits that it breaks.
 */
final class AccurateRun {
  /** A limit counts as kept if it is broken by no more than this share of its size. */
  static final double KEPT = 1e-6;

  final Model model;
  final double cost;

  /** How far each limit is broken, as a share of its size; zero if it is kept. */
  final double[] breaches;

  /** A clause for each limit that is broken. */
  final List<String> broken = new ArrayList<>();

  /** What the solver had to say of the run. */
  final List<String> notices;

  AccurateRun(ControlSystem system, Policy policy) {
    ControlProblem problem = system.problem;
    model = policy.inForce(problem);
    breaches = new double[system.sizes.length];
    RunQuery.Run run = new RunQuery.Run(model, problem.start(), problem.end());
    try (Feedback.Diversion diversion = Feedback.divert()) {
      cost =
          (problem.running().equals(Algebra.ZERO) ? 0 : run.total(problem.running()).solve()[0][0])
              + (problem.terminal().equals(Algebra.ZERO)
                  ? 0
                  : run.atEnd(problem.terminal()).solve()[0][0]);
      for (int i = 0; i < system.sizes.length; i++) {
        breaches[i] =
            check(problem.limits().get(i), problem, run, KEPT * system.sizes[i]) / system.sizes[i];
      }
      notices = diversion.notices();
    }
  }

  private double check(Limit limit, ControlProblem problem, RunQuery.Run run, double allowed) {
    if (limit.total() && !Terms.signed(limit.quantity()).stream().allMatch(problem::changes)) {
      Feedback.notice(
          "In the total `%s`, the constant term counts once for each unit of time. If it is a one-off amount, make it part of the budget on the other side."
              .formatted(limit.text()));
    }
    Expr signed = limit.signed(limit.quantity());
    double[] found = (limit.total() ? run.total(signed) : run.peak(signed)).solve()[0];
    double excess = found[0] - limit.sign() * problem.atStart(limit.bound());
    if (!((limit.exact() ? Math.abs(excess) : excess) <= allowed)) {
      String by = Numbers.rounded(Math.abs(excess), 4);
      broken.add(
          limit.total()
              ? "the total `%s` is missed by %s".formatted(limit.text(), by)
              : "`%s` is broken by %s at time %s"
                  .formatted(limit.text(), by, Numbers.rounded(found[1], 6)));
      return excess;
    }
    return 0;
  }
}

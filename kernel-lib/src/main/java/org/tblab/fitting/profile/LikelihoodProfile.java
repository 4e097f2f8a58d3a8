package org.tblab.fitting.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.tblab.fitting.problem.Likelihood;
import org.tblab.fitting.problem.Trial;

/**
 * The profile likelihood: moves one quantity in one direction, refitting everything else, until the
 * fit is as poor as the confidence level allows or the bounds stop it.
 */
final class LikelihoodProfile {
  /** The best fit with the quantity at a target, searched for from a nearby one. */
  private interface Refit {
    Trial at(double target, Trial from);
  }

  /** A target, its refit, and the square root of the rise in cost, which is nearly linear in it. */
  private record Step(double target, Trial trial, double root) {}

  /** In the square root of the rise in cost, which is about 2 at the limit. */
  static final double TOLERANCE = 1e-3;

  private static final int MOST_STEPS = 60;

  /** A longer step in position could leave the valley that the profile follows. */
  private static final double LONGEST_STEP = 0.15;

  private final Likelihood likelihood;
  private final Trial best;
  private final double limit;
  private final int direction;
  private final List<Trial> visited = new ArrayList<>();

  /**
   * @param rise what the cost may gain
   * @param direction -1 for the lower limit, 1 for the upper
   */
  LikelihoodProfile(Likelihood likelihood, Trial best, double rise, int direction) {
    this.likelihood = likelihood;
    this.best = best;
    this.limit = Math.sqrt(rise);
    this.direction = direction;
  }

  /** The trials within the limit on the way along one unknown. */
  List<Trial> ofUnknown(int unknown, Trial from, double standardError) {
    LocalOptimiser descent = LocalOptimiser.holding(likelihood, unknown);
    Refit refit =
        (target, near) -> {
          double[] position = near.position().clone();
          position[unknown] = target;
          return descent.from(likelihood.at(position)).trial();
        };
    double bound = direction < 0 ? 0 : 1;
    walk(
        step(from.position()[unknown], from),
        standardError,
        LONGEST_STEP,
        bound,
        refit,
        step -> step.target() == bound);
    return visited;
  }

  /**
   * The same for any quantity. A penalty draws it to each target; wherever that leaves it, the fit
   * is the best one for that value, so the point lies on the profile.
   */
  List<Trial> ofQuantity(ToDoubleFunction<double[]> quantity, Trial from, double standardError) {
    double estimate = quantity.applyAsDouble(best.position());
    DoubleUnaryOperator slack =
        target -> Math.max(0.2 * standardError, 0.02 * Math.abs(target - estimate));
    Refit refit =
        (target, near) ->
            LocalOptimiser.penalised(
                    likelihood,
                    p -> (quantity.applyAsDouble(p) - target) / slack.applyAsDouble(target))
                .from(near)
                .trial();
    Predicate<Step> stuck =
        step ->
            Math.abs(quantity.applyAsDouble(step.trial().position()) - step.target())
                > 15 * slack.applyAsDouble(step.target());
    double far = Double.POSITIVE_INFINITY;
    walk(
        step(quantity.applyAsDouble(from.position()), from),
        standardError,
        far,
        direction * far,
        refit,
        stuck);
    return visited;
  }

  /**
   * The same along a straight line, refitting nothing: quick, and short of the limit if it bends.
   */
  List<Trial> along(double[] move) {
    Refit refit =
        (target, near) -> {
          double[] position = best.position().clone();
          Arrays.setAll(position, j -> Math.max(0, Math.min(1, position[j] + target * move[j])));
          return likelihood.at(position);
        };
    double far = 2 * limit * direction;
    walk(step(0, best), 1, limit, far, refit, step -> step.target() == far);
    return visited;
  }

  private void walk(
      Step start,
      double standardError,
      double longest,
      double bound,
      Refit refit,
      Predicate<Step> stopped) {
    Step inside = start;
    @Nullable Step outside = null;
    double length = standardError * Math.max(limit - start.root(), 0.1);
    int unmoved = 0;
    for (int n = 0; n < MOST_STEPS && !stopped.test(inside); n++) {
      double target;
      if (outside == null) {
        double ahead = Math.min(Math.min(length, longest), Math.abs(bound - inside.target()));
        target =
            ahead == Math.abs(bound - inside.target())
                ? bound
                : inside.target() + direction * ahead;
      } else {
        target = between(inside, outside, unmoved);
      }
      Step next = step(target, refit.at(target, inside.trial()));
      if (next.root() > limit + TOLERANCE) {
        if (Math.abs(target - inside.target()) < 1e-5 * Math.min(standardError, longest)) {
          return; // The model cannot be run beyond here.
        }
        unmoved = Math.min(unmoved, 0) - 1;
        outside = next;
        continue;
      }
      visited.add(next.trial());
      if (next.root() > limit - TOLERANCE) {
        return;
      }
      length = nextLength(inside, next);
      inside = next;
      unmoved = Math.max(unmoved, 0) + 1;
      if (outside != null && unmoved >= 3) {
        // A refit from afar may have missed the valley, so that target is tried again from nearby.
        length = Math.abs(outside.target() - inside.target());
        outside = null;
      }
    }
  }

  /** Where the line between them reaches the limit, or halfway if that is making no headway. */
  private double between(Step inside, Step outside, int unmoved) {
    double share = (limit - inside.root()) / (outside.root() - inside.root());
    boolean trusted = Math.abs(unmoved) < 2 && outside.root() < 3 * limit;
    return inside.target() + (trusted ? share : 0.5) * (outside.target() - inside.target());
  }

  private double nextLength(Step before, Step now) {
    double last = Math.abs(now.target() - before.target());
    double climb = now.root() - before.root();
    return last * (climb > 0 ? Math.min(3, (limit - now.root()) / climb) : 3);
  }

  private Step step(double target, Trial trial) {
    return new Step(target, trial, Math.sqrt(Math.max(0, trial.cost() - best.cost())));
  }
}

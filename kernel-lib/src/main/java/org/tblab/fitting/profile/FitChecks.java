package org.tblab.fitting.profile;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.tblab.fitting.problem.FitProblem;
import org.tblab.fitting.problem.Trial;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/** Says plainly where a fit's estimates or intervals should not be taken at face value. */
@Internal
public final class FitChecks {
  /** A position this near to 0 or 1 is on the bound. */
  private static final double EDGE = 1e-6;

  /** Variance inflation at which unknowns trade off: for two, a correlation of 0.975. */
  private static final double ENTANGLED = 20;

  /** Inflation at which they stand in for each other exactly, as far as the solver can show. */
  private static final double REDUNDANT = 1e8;

  /** The least correlation at which an unknown is named as part of a trade-off. */
  private static final double RELATED = 0.3;

  private final FitProblem problem;
  private final ConfidenceRegion region;
  private final List<String> warnings = new ArrayList<>();

  /** The unknowns whose wide intervals a warning has explained. */
  private final Set<Integer> explained = new TreeSet<>();

  private FitChecks(FitProblem problem, ConfidenceRegion region) {
    this.problem = problem;
    this.region = region;
  }

  public static List<String> warnings(
      FitProblem problem, ConfidenceRegion region, List<Trial> ends) {
    FitChecks checks = new FitChecks(problem, region);
    if (!region.converged()) {
      checks.warnings.add(
          "The fit did not converge: it was still improving when the search ended, so the estimates and intervals are unreliable. Narrow the bounds, estimate fewer values, or add .starts(30).");
    }
    checks.unknowns().forEach(checks::tradeOffs);
    if (checks.explained.isEmpty()) {
      checks.rivals(ends);
    }
    checks.unknowns().forEach(checks::bounds);
    checks.warnings.addAll(ResidualChecks.warnings(problem, region.best));
    return checks.warnings;
  }

  private IntStream unknowns() {
    return IntStream.range(0, problem.unknowns.size());
  }

  private void tradeOffs(int j) {
    LocalCovariance covariance = region.covariance;
    boolean loose = reaches(j, -1) || reaches(j, 1) || covariance.inflation(j) > REDUNDANT;
    if (explained.contains(j) || !loose || covariance.inflation(j) < ENTANGLED) {
      return;
    }
    double involved = Math.max(ENTANGLED / 2, Math.sqrt(covariance.inflation(j)));
    List<Integer> group =
        unknowns()
            .filter(
                i ->
                    covariance.inflation(i) >= involved
                        && Math.abs(covariance.correlation(i, j)) > RELATED)
            .boxed()
            .toList();
    if (group.size() > 1) {
      explained.addAll(group);
      List<String> names = group.stream().map(this::name).toList();
      warnings.add(
          "The data cannot tell %s and %s apart: a change in one can be made up by the rest, so they are not separately identifiable, and their intervals depend on the bounds. Fix one from other evidence, or observe another series."
              .formatted(
                  String.join(", ", names.subList(0, names.size() - 1)),
                  names.get(names.size() - 1)));
    }
  }

  /** Another start ended as well as the best, with worse fits between the two. */
  private void rivals(List<Trial> ends) {
    double[] best = region.best.position();
    for (Trial end : ends) {
      double[] halfway = MathArrays.scale(0.5, MathArrays.ebeAdd(best, end.position()));
      if (region.contains(end)
          && MathArrays.distanceInf(best, end.position()) > 0.01
          && !region.contains(problem.likelihood.at(halfway))) {
        warnings.add(
            "The data cannot tell the estimates apart from other values that fit about as well: %s. The intervals span both."
                .formatted(
                    unknowns()
                        .mapToObj(j -> name(j) + " = " + value(j, end.position()[j]))
                        .collect(Collectors.joining(", "))));
        return;
      }
    }
  }

  private void bounds(int j) {
    double position = region.best.position()[j];
    if (reaches(j, -1) && reaches(j, 1) && !region.covariance.hasEffect(j)) {
      warnings.add(
          "%s has no effect on the fitted values, so the data cannot identify it: its estimate is arbitrary, and its interval is its bounds."
              .formatted(name(j)));
    } else if ((position < EDGE || position > 1 - EDGE) && !isOnRidge(j)) {
      warnings.add(
          "The estimate of %s sits on its %s bound, %s. The best fit may lie beyond: widen the bound if such values are possible, or else doubt the model."
              .formatted(name(j), position < EDGE ? "lower" : "upper", value(j, position)));
    } else if (explained.contains(j)) {
      return;
    } else if (reaches(j, -1) && reaches(j, 1)) {
      warnings.add(
          "The data cannot identify %s within its bounds: its interval is those bounds."
              .formatted(name(j)));
    } else if (reaches(j, -1) || reaches(j, 1)) {
      warnings.add(
          "The interval of %s stops at its %s bound, %s: that limit comes from the bound, and not from the data."
              .formatted(
                  name(j), reaches(j, -1) ? "lower" : "upper", value(j, reaches(j, -1) ? 0 : 1)));
    }
  }

  /** On a level ridge the search may end anywhere, so ending at a bound means nothing. */
  private boolean isOnRidge(int j) {
    return explained.contains(j) && region.covariance.inflation(j) > REDUNDANT;
  }

  private boolean reaches(int j, int direction) {
    return Math.abs(region.limit(j, direction) - (direction < 0 ? 0 : 1)) < EDGE;
  }

  private String name(int j) {
    return "`" + problem.unknowns.get(j).name() + "`";
  }

  private String value(int j, double position) {
    return Numbers.rounded(problem.unknowns.get(j).value(position), 4);
  }
}

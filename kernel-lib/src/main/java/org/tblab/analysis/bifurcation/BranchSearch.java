package org.tblab.analysis.bifurcation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.bifurcation.Branch.Kind;
import org.tblab.analysis.bifurcation.Branch.Point;
import org.tblab.analysis.equilibrium.Continuation;
import org.tblab.analysis.equilibrium.Continuation.End;
import org.tblab.analysis.equilibrium.EquilibriumSearch;
import org.tblab.analysis.equilibrium.NewtonSolver;
import org.tblab.analysis.equilibrium.NewtonSolver.Solution;
import org.tblab.numerics.Vectors;
import org.tblab.support.Numbers;
import org.tblab.support.Progress;

/**
 * Finds every branch along an axis. The full search for equilibria runs at values across the range
 * and on both sides of each branch point, and whatever it finds on no known curve starts a new one.
 */
final class BranchSearch {
  /** The values along the axis at which all equilibria are searched for. */
  private static final int SEARCHES = 9;

  /** The fewest values at which the disease-free state's stability is checked. */
  private static final int LEAST_CHECKS = 33;

  /**
   * How far from a branch point, in the continuation parameter's coordinate, the new branch is
   * looked for.
   */
  private static final double BESIDE = 1e-5;

  /** With more compartments, a search is so costly that only the ends and the middle get one. */
  private static final int LARGE_MODEL = 50;

  /** The relative difference within which two equilibria are one. */
  private static final double SAME_STATE = 1e-5;

  /** A compartment whose entry in the tangent is larger than this is going to zero or infinity. */
  private static final double MOVING = 0.01;

  /** The rows of each branch; the disease-free state that R0 uses comes first. */
  final List<List<Point>> found = new ArrayList<>();

  final Set<String> remarks = new LinkedHashSet<>();

  private final BifurcationAxis axis;
  private final List<Continuation> curves = new ArrayList<>();
  private final Deque<Double> pending = new ArrayDeque<>();

  /** The value of each, by its coordinate. */
  private final TreeMap<Double, Double> branchPoints = new TreeMap<>();

  BranchSearch(BifurcationAxis axis) {
    this.axis = axis;
    double[] searches = axis.spread(axis.network.size > LARGE_MODEL ? 3 : SEARCHES);
    for (int i = searches.length - 1; i >= 0; i--) {
      pending.add(searches[i]);
    }
    try (Progress progress = Progress.start("Following branches", 0)) {
      keep(diseaseFree(progress));
      boolean fromZero = axis.parameter.unit() == 0 && pending.remove(0.0);
      while (!pending.isEmpty()) {
        searchAt(pending.remove(), progress);
      }
      if (fromZero) {
        addThoseOnlyAtZero();
      }
    }
  }

  private Branch diseaseFree(Progress progress) {
    TreeSet<Double> values = new TreeSet<>();
    Arrays.stream(axis.stops).forEach(values::add);
    if (values.size() < LEAST_CHECKS) {
      Arrays.stream(axis.spread(LEAST_CHECKS)).forEach(values::add);
    }
    Branch branch = new Branch();
    Point last = null;
    for (double value : values) {
      Point next = diseaseFreeAt(value);
      Point before = last;
      if (next != null && before != null) {
        branch.add(
            next,
            share ->
                Optional.ofNullable(
                        diseaseFreeAt(before.value() + share * (value - before.value())))
                    .orElse(before));
      } else if (next != null) {
        branch.add(next);
      }
      last = next;
      progress.advance(1);
    }
    return branch;
  }

  private @Nullable Point diseaseFreeAt(double value) {
    EquilibriumSearch search = axis.at(value);
    double[] state = search.diseaseFree;
    if (state == null && remarks.isEmpty()) {
      remarks.add(
          "With %s = %s: %s".formatted(axis.name, Numbers.brief(value), search.remarks.get(0)));
    }
    Kind kind = Arrays.binarySearch(axis.stops, value) >= 0 ? Kind.REGULAR : Kind.STEP;
    return state == null ? null : new Point(value, search.withStability(state), kind);
  }

  private void keep(Branch branch) {
    List<Point> rows = branch.rows();
    if (!rows.isEmpty()) {
      found.add(rows);
    }
    for (Point row : rows) {
      double q = axis.parameter.coordinate(row.value());
      if (row.kind() == Kind.BRANCHING && knownBranchPoint(q).isEmpty()) {
        branchPoints.put(q, row.value());
        for (double beside : new double[] {q - BESIDE, q + BESIDE}) {
          if (beside > axis.low && beside < axis.high) {
            pending.add(axis.parameter.value(beside));
          }
        }
      }
    }
  }

  private Optional<Double> knownBranchPoint(double q) {
    return branchPoints.subMap(q - BESIDE / 5, q + BESIDE / 5).values().stream().findFirst();
  }

  private void searchAt(double value, Progress progress) {
    EquilibriumSearch search = axis.at(value);
    double q = axis.parameter.coordinate(value);
    for (double[] state : search.others()) {
      NewtonSolver newton = search.newton(axis.network.occupied(state), axis.parameter);
      Solution start = newton.isolated(newton.equations.point(state, q), 20);
      if (start == null || isKnown(newton, start)) {
        continue;
      }
      Continuation curve = new Continuation(newton, start, axis.low, axis.high);
      // A start beside a branch point is too ill-conditioned to be sure that its curve is new.
      if (!isKnown(newton, curve.bestConditioned())) {
        curves.add(curve);
        keep(along(curve, progress));
      }
    }
    if (search.diseaseFree != null) {
      remarks.addAll(search.remarks);
    }
    progress.advance(1);
  }

  private boolean isKnown(NewtonSolver newton, Solution solution) {
    return curves.stream().anyMatch(curve -> curve.holds(newton, solution));
  }

  /** A rate of zero can change a model's kind, and give it equilibria that no branch leads to. */
  private void addThoseOnlyAtZero() {
    EquilibriumSearch search = axis.at(0);
    for (double[] state : search.others()) {
      boolean reached =
          found.stream()
              .flatMap(List::stream)
              .filter(row -> row.value() == 0)
              .anyMatch(row -> Vectors.isClose(row.equilibrium().state(), state, SAME_STATE));
      if (!reached) {
        found.add(List.of(new Point(0, search.withStability(state), Kind.REGULAR)));
      }
    }
  }

  private Branch along(Continuation curve, Progress progress) {
    Branch branch = new Branch();
    List<Solution> nodes = curve.outline();
    limit(curve, nodes.get(0).reversed(), curve.first).ifPresent(branch::add);
    Solution last = null;
    for (int i = 0; i < nodes.size(); i++) {
      for (Stop stop : stopsUpTo(curve, nodes.get(Math.max(0, i - 1)), nodes.get(i))) {
        Point point = point(curve, stop.solution, stop.value, stop.kind);
        Solution before = last == null ? stop.solution : last;
        branch.add(point, share -> step(curve, curve.between(before, stop.solution, share)));
        last = stop.solution;
        progress.advance(1);
      }
    }
    limit(curve, nodes.get(nodes.size() - 1), curve.last).ifPresent(branch::add);
    return branch;
  }

  private record Stop(Solution solution, double value, Kind kind) {}

  /** The axis's values passed on the way to a node, and then the node if it is within range. */
  private List<Stop> stopsUpTo(Continuation curve, Solution before, Solution node) {
    List<Stop> stops = new ArrayList<>();
    double value = axis.parameter.value(node.q());
    Kind kind = Kind.STEP;
    for (int k = 0; k < axis.stops.length; k++) {
      double stop = axis.stops[before.q() <= node.q() ? k : axis.stops.length - 1 - k];
      double q = axis.parameter.coordinate(stop);
      if (q == node.q()) {
        value = stop;
        kind = Kind.REGULAR;
      } else if ((q - before.q()) * (q - node.q()) < 0) {
        stops.add(new Stop(curve.crossing(before, node, q), stop, Kind.REGULAR));
      }
    }
    if (node.q() >= axis.low && node.q() <= axis.high) {
      stops.add(new Stop(node, value, curve.isFold(node) ? Kind.FOLD : kind));
    }
    return stops;
  }

  private Point step(Continuation curve, Solution solution) {
    return point(curve, solution, axis.parameter.value(solution.q()), Kind.STEP);
  }

  private Point point(Continuation curve, Solution solution, double value, Kind kind) {
    EquilibriumSearch search = axis.at(value);
    double[] state = search.withTallies(curve.newton.equations.state(solution.point()));
    return new Point(value, search.withStability(state), kind);
  }

  /** Where a curve ends as compartments vanish: on another branch, or at a value of zero. */
  private Optional<Point> limit(Continuation curve, Solution outward, End end) {
    boolean atZero = end == End.RANGE && outward.q() < axis.low && axis.first() == 0;
    // Near a branch point dq/ds decays as exp(-s), so q has as far to go as its present slope.
    double q = outward.q() + (end == End.ASYMPTOTE ? outward.parameterSlope() : 0);
    double value = atZero ? 0 : knownBranchPoint(q).orElse(axis.snapped(axis.parameter.value(q)));
    if (end == End.LOST) {
      remarks.add(
          "A branch could not be followed beyond %s = %s."
              .formatted(axis.name, Numbers.brief(value)));
    }
    if ((!atZero && end != End.ASYMPTOTE) || value < axis.first() || value > axis.last()) {
      return Optional.empty();
    }
    int[] members = curve.newton.equations.members;
    double[] state = curve.newton.equations.state(outward.point());
    for (int j = 0; j < members.length; j++) {
      if (outward.tangent()[j] > MOVING) {
        return Optional.empty(); // It grows without bound.
      }
      state[members[j]] *= outward.tangent()[j] < -MOVING ? 0 : 1;
    }
    EquilibriumSearch search = axis.at(value);
    double[] exact = search.near(state);
    double[] limit =
        exact != null && Vectors.isClose(exact, state, 1e-2) ? exact : search.withTallies(state);
    if (!search.sampler.balance.evaluate(limit, search.sampler.values)) {
      return Optional.empty(); // Nobody is left, and the rates divide by their number.
    }
    return Optional.of(
        new Point(value, search.withStability(limit), atZero ? Kind.REGULAR : Kind.BRANCHING));
  }
}

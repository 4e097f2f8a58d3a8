package org.tblab.control.solver;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tblab.control.problem.ControlProblem;
import org.tblab.control.problem.Policy;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import org.tblab.support.Progress;

/** Solves a problem from several starts, and checks the best answer with the ordinary solver. */
@Internal
public final class ControlSearch {
  /** How far inside its bounds a control starts. */
  private static final double MARGIN = 0.02;

  /** Bounds are far too wide if this share of them swamps the model. */
  private static final double WIDE = 1e-3;

  private static final double LEAST_SHARE = 1e-30;

  /**
   * The first start begins with a barrier that smooths the problem, and the rest near themselves.
   */
  private static final double FIRST_LEVEL = 0.1;

  private static final double OTHER_LEVEL = 1e-3;

  /** The last level at which starts are compared. Those that have met go on as one. */
  private static final double MEETING_LEVEL = 1e-4;

  /** Controls are alike if their shares differ by less than this on average. */
  private static final double ALIKE = 0.02;

  /** Optima are different if their costs differ by this share. */
  private static final double DIFFERENT = 1e-4;

  /** The mesh's cost and the accurate run's must agree to this share. */
  private static final double AGREEMENT = 1e-5;

  private static final int MOST_RETRIES = 3;

  /** A breach below this is mended by drawing the limit in, and a larger one by a finer mesh. */
  private static final double SLIGHT = 2e-5;

  private final ControlSystem system;

  private ControlSearch(ControlSystem system) {
    this.system = system;
  }

  public static Optimum solve(ControlProblem problem) {
    try (Progress progress = Progress.start("Optimising the controls", 0)) {
      ControlSystem exact =
          new ControlSystem(problem, new RoundedCorners(problem, expr -> new double[0]));
      List<Trajectory> runs = new ControlSearch(exact).starts();
      RoundedCorners corners =
          new RoundedCorners(
              problem,
              expr ->
                  runs.stream()
                      .flatMap(run -> run.steps.stream())
                      .mapToDouble(step -> exact.valueAfter(step, expr))
                      .toArray());
      ControlSystem system = corners.any() ? new ControlSystem(problem, corners) : exact;
      system.sizeLimits(runs.get(0));
      return new ControlSearch(system).solve(runs, progress);
    }
  }

  private Optimum solve(List<Trajectory> starts, Progress progress) {
    CentralPath.Scales scales = scales(starts);
    List<CentralPath> paths = new ArrayList<>();
    for (Trajectory start : starts) {
      CentralPath path =
          new CentralPath(
              system, start, paths.isEmpty() ? FIRST_LEVEL : OTHER_LEVEL, scales, progress);
      if (staysApart(path, OTHER_LEVEL, paths) && staysApart(path, MEETING_LEVEL, paths)) {
        paths.add(path);
      }
    }
    paths.forEach(path -> path.advanceTo(CentralPath.LAST_LEVEL));
    paths.sort(
        Comparator.comparingDouble(this::breach).thenComparingDouble(ControlSearch::rankedCost));
    return checked(paths.get(0), paths);
  }

  private double breach(CentralPath path) {
    double breach = path.run().worstBreach(system);
    return breach > AccurateRun.KEPT ? breach : 0;
  }

  /** A search that did not converge wins only if it is clearly cheaper. */
  private static double rankedCost(CentralPath path) {
    return path.run().cost + (path.trouble().isEmpty() ? 0 : DIFFERENT * path.scale());
  }

  private boolean staysApart(CentralPath path, double level, List<CentralPath> others) {
    path.advanceTo(level);
    return others.stream().noneMatch(other -> haveMet(path, other));
  }

  private boolean haveMet(CentralPath path, CentralPath other) {
    return path.infeasible() == other.infeasible()
        && path.run().policy().distance(other.run().policy()) < ALIKE
        && Math.abs(path.run().cost - other.run().cost) < 20 * MEETING_LEVEL * path.scale();
  }

  /** The controls in the middle, low, high, falling and rising, and each one high by itself. */
  private List<Policy> guesses() {
    double high = 1 - MARGIN;
    List<Policy> guesses = new ArrayList<>();
    for (double[] ends :
        new double[][] {
          {0.5, 0.5}, {MARGIN, MARGIN}, {high, high}, {high, MARGIN}, {MARGIN, high}
        }) {
      guesses.add(line(filled(ends[0]), filled(ends[1])));
    }
    for (int c = 0; system.controls > 1 && c < system.controls; c++) {
      double[] alone = filled(MARGIN);
      alone[c] = high;
      guesses.add(line(alone, alone));
    }
    modestGuess().ifPresent(guesses::add);
    return guesses;
  }

  /**
   * A bound such as 1e9 stands for none. Every other start then swamps the model, at such a cost
   * that the least would pass for nothing. So this one goes towards zero until it no longer does.
   */
  private Optional<Policy> modestGuess() {
    TimeMesh mesh = TimeMesh.first(system);
    Trajectory idle = Trajectory.under(system, mesh, nearZero(0));
    if (idle.failed()) {
      return Optional.empty();
    }
    double share = WIDE;
    while (share > LEAST_SHARE && swamps(Trajectory.under(system, mesh, nearZero(share)), idle)) {
      share /= 100;
    }
    return share < WIDE ? Optional.of(nearZero(share)) : Optional.empty();
  }

  /** Each control this share of its range away from the value in its bounds that is nearest 0. */
  private Policy nearZero(double share) {
    double[] shares =
        system.problem.controls().stream()
            .mapToDouble(control -> Math.max(0, Math.min(1, -control.low() / control.range())))
            .map(zero -> zero > 0.5 ? zero - share : zero + share)
            .toArray();
    return line(shares, shares);
  }

  /** Whether some compartment ends at least half as large again, or half as small. */
  private boolean swamps(Trajectory run, Trajectory idle) {
    if (run.failed()) {
      return true;
    }
    double[] end = Iterables.getLast(run.steps).end();
    double[] idleEnd = Iterables.getLast(idle.steps).end();
    return IntStream.range(0, system.compartments)
        .anyMatch(i -> idleEnd[i] != 0 && Math.abs(end[i] / idleEnd[i] - 1) > 0.5);
  }

  private double[] filled(double share) {
    double[] shares = new double[system.controls];
    Arrays.fill(shares, share);
    return shares;
  }

  private Policy line(double[] first, double[] last) {
    return new Policy(
        new double[] {system.problem.start(), system.problem.end()}, new double[][] {first, last});
  }

  private List<Trajectory> starts() {
    List<Policy> guesses = guesses();
    List<Trajectory> runs =
        guesses.stream()
            .map(guess -> StepErrors.resolve(system, TimeMesh.first(system), guess))
            .filter(run -> !run.failed())
            .toList();
    if (runs.isEmpty()) {
      AccurateRun unused = new AccurateRun(system, guesses.get(0)); // Its error names the cause.
      throw new NoResultException(
          "The model, its costs or its limits have no finite value under any of the controls tried. Check their bounds.");
    }
    return runs;
  }

  /** The median keeps one start whose epidemic explodes from setting the scale. */
  private static CentralPath.Scales scales(List<Trajectory> starts) {
    double least = starts.stream().mapToDouble(run -> run.cost).min().orElseThrow();
    double size =
        starts.stream().mapToDouble(run -> run.magnitude).filter(m -> m > 0).min().orElse(1);
    double[] above = starts.stream().mapToDouble(run -> run.cost - least).sorted().toArray();
    double spread = Math.max(above[above.length / 2], 1e-4 * size);
    return new CentralPath.Scales(spread, 1e-6 * Math.min(size, spread));
  }

  private Optimum checked(CentralPath best, List<CentralPath> paths) {
    for (int retries = 0; ; retries++) {
      Trajectory run = onBounds(best);
      AccurateRun accurate = new AccurateRun(system, run.policy());
      boolean agree =
          Math.abs(accurate.cost - run.cost) <= AGREEMENT * Math.max(best.scale(), run.magnitude);
      boolean kept = accurate.broken.isEmpty();
      boolean hopeful = !best.infeasible() && best.trouble().isEmpty();
      if (hopeful && !(agree && kept) && retries < MOST_RETRIES && !breaksAtStart()) {
        boolean slight =
            agree
                && (retries > 0 || run.mesh.intervals() > CentralPath.LARGE_MESH)
                && Vectors.largest(accurate.breaches) < SLIGHT;
        Vectors.add(system.margins, slight ? 1 : 0, accurate.breaches);
        best.solveAgain(slight ? 1 : 2);
        continue;
      }
      List<String> notices = new ArrayList<>();
      String broken = String.join(", and ", accurate.broken);
      if (!kept && (best.infeasible() || breaksAtStart())) {
        notices.add(
            "The limits cannot be met by any controls that were found within their bounds. Under those that come nearest, "
                + broken
                + ". This result is not an optimum.");
      } else if (!(hopeful && agree && kept)) {
        String why =
            !best.trouble().isEmpty()
                ? best.trouble()
                : "the search's own run of the model differs from an accurate one";
        notices.add(
            "The optimal control did not converge: %s. The cost is that of the controls shown, which may not be the best%s."
                .formatted(why, kept ? "" : ", and under which " + broken));
      } else if (best.gainsFromSwitching()) {
        notices.add(
            "The optimal control did not converge: the problem is not convex in a control, and switching it to a bound more often would lower the cost further. There may be no best control. Make the cost convex in it, as u^2 is, and the rates linear.");
      }
      boolean converged = notices.isEmpty();
      if (kept) {
        otherOptima(best, paths).ifPresent(notices::add);
      }
      notices.addAll(accurate.notices);
      return new Optimum(
          run.policy(), accurate.model, accurate.cost, converged, kept, List.copyOf(notices));
    }
  }

  /** Whether a limit that no control enters is broken before anything can be done. */
  private boolean breaksAtStart() {
    return IntStream.range(0, system.always.size())
        .anyMatch(
            i ->
                !system.problem.usesControl(system.always.get(i).quantity())
                    && system.breach(i, system.problem.start(), system.start(filled(0)))
                        > AccurateRun.KEPT + system.margins[i]);
  }

  /** The barrier holds controls just off their bounds. They go onto them if that does no harm. */
  private Trajectory onBounds(CentralPath path) {
    Trajectory run = path.run();
    path.round();
    double allowed = run.worstBreach(system) + AccurateRun.KEPT / 10;
    for (double near = 1e-2; near > CentralPath.LAST_LEVEL; near /= 10) {
      double[][] shares = Matrices.copy(run.shares);
      for (double[] row : shares) {
        for (int c = 0; c < row.length; c++) {
          row[c] = row[c] < near ? 0 : row[c] > 1 - near ? 1 : row[c];
        }
      }
      Trajectory moved = new Trajectory(system, run.mesh, (node, before) -> shares[node], run);
      if (moved.cost <= run.cost + CentralPath.LAST_LEVEL * path.scale()
          && moved.worstBreach(system) <= allowed) {
        return moved;
      }
    }
    return run;
  }

  private Optional<String> otherOptima(CentralPath best, List<CentralPath> paths) {
    List<CentralPath> distinct = new ArrayList<>(List.of(best));
    for (CentralPath path : paths) {
      if (breach(path) == 0
          && path.trouble().isEmpty()
          && distinct.stream().allMatch(other -> differ(path, other))) {
        distinct.add(path);
      }
    }
    return distinct.size() == 1
        ? Optional.empty()
        : Optional.of(
            "Different starts ended at different optima, with the costs %s. This is the best of them, and there may be a better one."
                .formatted(
                    distinct.stream()
                        .map(path -> Numbers.brief(path.run().cost))
                        .collect(Collectors.joining(", "))));
  }

  private static boolean differ(CentralPath path, CentralPath other) {
    return Math.abs(path.run().cost - other.run().cost) > DIFFERENT * path.scale()
        || path.run().policy().distance(other.run().policy()) > 10 * ALIKE;
  }
}

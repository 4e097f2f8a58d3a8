package org.tblab.fitting;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Expr;
import org.tblab.fitting.problem.FitProblem;
import org.tblab.fitting.problem.FitSpec;
import org.tblab.fitting.problem.ObservedSeries;
import org.tblab.fitting.problem.RowInterval;
import org.tblab.fitting.problem.Unknown;
import org.tblab.model.Model;
import org.tblab.support.DataColumns;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.Spelling;
import tech.tablesaw.api.Table;

/**
 * Describes a fit, step by step, until {@link #run} finds the best values or {@link #sample} their
 * posterior:
 *
 * <pre>{@code
 * fit(m, data).time("day").observe("in bed", "I").estimate("beta", 0.1, 10).run()
 * }</pre>
 *
 * <p>Each step returns a new description, so one beginning can serve several fits.
 */
public final class Fit {
  /** Each step of the search runs the model once for each unknown, and each is profiled twice. */
  private static final int MOST_UNKNOWNS = 200;

  private static final int MOST_STARTS = 10_000;

  /** The warm-up alone takes a good part of so many runs. */
  private static final int FEWEST_RUNS = 20_000;

  /** Where a prior has no limits, this share at each end lies beyond the places first tried. */
  private static final double PRIOR_TAIL = 0.001;

  private final FitSpec spec;

  private Fit(FitSpec spec) {
    this.spec = spec;
  }

  @Internal
  public static Fit of(Model model, Table data) {
    return new Fit(new FitSpec(model, data));
  }

  /**
   * The column of times: numbers, which are the model's own {@code t}, or dates, weeks, months or
   * quarters. Those become calendar years if the model's unit is years, and otherwise the time
   * since its {@code origin} or the start. A row labelled as a period, such as 2021-W03, counts
   * that period's flows.
   */
  public Fit time(String column) {
    String name = DataColumns.find(spec.data, column).name();
    return with(next -> next.timeColumn = name);
  }

  /**
   * Compares a column with an expression of the model, such as {@code "I"} or {@code
   * "100000*cases/N"}. A named flow stands for its amount since the previous row, unless {@link
   * #coversNext} or {@link #coversLast} says otherwise. A weight that changes, as 1/N does, is
   * integrated with the flow. An expression without flows is taken at the row's time. Empty cells
   * are left out.
   */
  public Fit observe(String column, String expression) {
    return add(column, expression, null);
  }

  /** The same, for a series that scatters in its own way. */
  public Fit observe(String column, String expression, Noise noise) {
    return add(column, expression, noise);
  }

  /** How observations scatter, where a series does not say. The default is least squares. */
  public Fit noise(Noise noise) {
    return with(next -> next.noise = noise);
  }

  /**
   * Estimates a parameter or an initial value within bounds, which may span many decades. For
   * {@link #sample}, this is a uniform prior.
   */
  public Fit estimate(String name, double low, double high) {
    Model model = spec.model;
    String declared = model.structure().settable(name);
    if (!(low < high) || !Double.isFinite(high - low)) {
      throw new IllegalArgumentException(
          "The bounds of `%s` must be finite, with the lower one first, not %s and %s. To fix its value, use m.with(name, value)."
              .formatted(declared, Numbers.brief(low), Numbers.brief(high)));
    }
    boolean people = model.structure().countsPeople(declared);
    if (people && low < 0) {
      throw new IllegalArgumentException(
          "`" + declared + "` is a compartment, so its lower bound must be 0 or more.");
    }
    if (!people && model.structure().varies(declared)) {
      throw new IllegalArgumentException(
          "`"
              + declared
              + "` changes during a run, so it has no one value to estimate. Estimate a parameter or an initial value in it.");
    }
    if (spec.unknowns.size() == MOST_UNKNOWNS) {
      throw new IllegalArgumentException(
          "A fit takes at most " + MOST_UNKNOWNS + " unknowns. Fix some.");
    }
    double middle = low > 0 ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
    double guess =
        model.missing().contains(declared)
            ? middle
            : model.freeing(List.of(declared)).value(declared);
    return with(
        next -> {
          next.unknowns.put(declared, new Unknown(declared, low, high, guess));
          next.priors.remove(declared);
        });
  }

  /**
   * Estimates a parameter or an initial value, with a prior, for {@link #sample}.
   *
   * <pre>{@code fit(m).prior("beta", Prior.normal(0.3, 0.1)).sample().summary("R0")}</pre>
   */
  public Fit prior(String name, Prior prior) {
    String declared = spec.model.structure().settable(name);
    if (prior == null) {
      throw new IllegalArgumentException("The prior of `" + declared + "` is null.");
    }
    if (spec.model.compartments().contains(declared) && prior.quantile(0) < 0) {
      throw new IllegalArgumentException(
          "`%s` is a compartment, so its prior must not go below 0. Cut it there with .between(0, Double.POSITIVE_INFINITY)."
              .formatted(declared));
    }
    double tail = prior.density().isUniform() ? 0 : PRIOR_TAIL;
    Fit bounded = estimate(declared, prior.quantile(tail), prior.quantile(1 - tail));
    return tail == 0 ? bounded : bounded.with(next -> next.priors.put(declared, prior));
  }

  /** Starts the model at this time, before the data's first. Its initial values apply there. */
  public Fit startAt(double time) {
    if (!Double.isFinite(time)) {
      throw new IllegalArgumentException("The start must be a finite time, not " + time + ".");
    }
    return with(
        next -> {
          next.startTime = time;
          next.startDate = null;
        });
  }

  /** The same, where the times are dates. */
  public Fit startAt(LocalDate date) {
    return with(
        next -> {
          next.startTime = null;
          next.startDate = date;
        });
  }

  /** Starts each trial run from its own endemic equilibrium, under the rates at the start. */
  public Fit fromEquilibrium() {
    return with(next -> next.fromEquilibrium = true);
  }

  /**
   * A row's flows are those from its time until the next row's: January's cases, dated the 1st. A
   * month, quarter or year is as long as the calendar says, even if the next row is missing.
   */
  public Fit coversNext() {
    return with(next -> next.rowInterval = new RowInterval(true, null));
  }

  /** A row's flows are those of so long after its time: with 1, the row 2020 is that whole year. */
  public Fit coversNext(double length) {
    RowInterval rowInterval = new RowInterval(true, length);
    return with(next -> next.rowInterval = rowInterval);
  }

  /** A row's flows are those of so long before its time, whether or not rows are missing. */
  public Fit coversLast(double length) {
    RowInterval rowInterval = new RowInterval(false, length);
    return with(next -> next.rowInterval = rowInterval);
  }

  /** How many places the search starts from: 8 by default. The first is the model's own values. */
  public Fit starts(int count) {
    if (count < 1 || count > MOST_STARTS) {
      throw new IllegalArgumentException("A fit takes 1 to 10,000 starts, not " + count + ".");
    }
    return with(next -> next.starts = count);
  }

  /**
   * Chooses other starts, or other draws. With one seed, a fit gives the same result on any number
   * of cores.
   */
  public Fit seed(long seed) {
    return with(next -> next.seed = seed);
  }

  /** Finds the best fit and its intervals. */
  public FitResult run() {
    if (!spec.priors.isEmpty()) {
      throw new IllegalArgumentException(
          "run() finds the greatest likelihood, and would ignore the prior of %s. End with .sample(), or give bounds with .estimate(name, low, high)."
              .formatted(Spelling.list(spec.priors.keySet())));
    }
    FitProblem problem = new FitProblem(spec);
    for (ObservedSeries series : problem.series) {
      if (series.spread != null) {
        throw new IllegalArgumentException(
            "The noise of `%s` has the unknown spread `%s`, which is for .sample(). run() estimates a spread by itself: give the noise no argument, and leave out that unknown."
                .formatted(series.name, series.spread.text()));
      }
    }
    return FitResult.of(problem);
  }

  /** How many effective draws of each unknown {@link #sample} wants: 1,000 by default. */
  public Fit effectiveDraws(int count) {
    if (count < 400 || count > 100_000) {
      throw new IllegalArgumentException(
          "Ask for 400 to 100,000 effective draws, not "
              + count
              + ". With fewer, the diagnostics are unreliable.");
    }
    return with(next -> next.effectiveDraws = count);
  }

  /** About how many runs {@link #sample} may take before it gives up: a million by default. */
  public Fit maxRuns(long count) {
    if (count < FEWEST_RUNS) {
      throw new IllegalArgumentException("Allow 20,000 runs or more, not " + count + ".");
    }
    return with(next -> next.maxRuns = count);
  }

  /**
   * Draws from the posterior. With nothing observed, the draws follow the priors.
   *
   * <pre>
   * {@code fit(m, simulate(m, linspace(0, 20, 21))).time("time").observe("I", "I", Noise.logNormal(0.1)).prior("beta", Prior.range95(0.1, 1)).sample()}
   * </pre>
   */
  public Posterior sample() {
    return new Posterior(spec, true);
  }

  /** Draws from the priors alone. Its predictions show what data the priors expect. */
  public Posterior samplePrior() {
    return new Posterior(spec, false);
  }

  @Override
  public String toString() {
    return "A fit that has not run yet: end it with .run() or .sample()";
  }

  private Fit add(String column, String expression, @Nullable Noise noise) {
    String name = DataColumns.find(spec.data, column).name();
    if (spec.observations.stream().anyMatch(earlier -> earlier.column().equals(name))) {
      throw new IllegalArgumentException(
          "`" + name + "` is observed already, and would count twice. Observe each column once.");
    }
    Expr parsed = spec.model.structure().expression(expression, true);
    return with(next -> next.observations.add(new FitSpec.Observation(name, parsed, noise)));
  }

  private Fit with(Consumer<FitSpec> change) {
    FitSpec next = spec.copy();
    change.accept(next);
    return new Fit(next);
  }
}

package org.tblab.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.tblab.model.Model;
import org.tblab.simulation.schedule.Times;
import org.tblab.simulation.table.Extinction;
import org.tblab.simulation.table.Replicates;
import org.tblab.simulation.table.RunPlan;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import tech.tablesaw.api.Table;

/**
 * Runs of a model in which whole people move by chance. Settings return a new object; {@link
 * #trajectories}, {@link #bands} and {@link #extinction} each make the runs, and all see the same
 * ones, on any number of threads.
 */
public final class StochasticRuns {
  /** Gives a chance of extinction to within about 3 points, at 95% confidence. */
  private static final int DEFAULT_RUNS = 1000;

  private final Replicates replicates;

  private StochasticRuns(Replicates replicates) {
    this.replicates = replicates;
  }

  @Internal
  public static StochasticRuns of(Model model, double[] times, RunOption... options) {
    RunPlan plan = new RunPlan(model, options);
    if (Arrays.stream(options).anyMatch(Tolerance.class::isInstance)) {
      throw new IllegalArgumentException(
          "Stochastic runs have no tolerance. To simulate every event, add .exact().");
    }
    Replicates replicates = new Replicates(plan, Times.checked(times), DEFAULT_RUNS, 1, false);
    replicates.checkPeople();
    return new StochasticRuns(replicates);
  }

  /** The number of runs, of each scenario and each point of a sweep; 1,000 unless it is set. */
  public StochasticRuns runs(int count) {
    if (count < 1) {
      throw new IllegalArgumentException(
          "The number of runs must be 1 or more, not " + count + ".");
    }
    return with(count, replicates.seed(), replicates.exact());
  }

  /** Another seed gives other runs. It is 1 unless it is set. */
  public StochasticRuns seed(long seed) {
    return with(replicates.count(), seed, replicates.exact());
  }

  /** Simulates every event, even above the 10,000 people at which runs begin to leap. */
  public StochasticRuns exact() {
    return with(replicates.count(), replicates.seed(), true);
  }

  private StochasticRuns with(int count, long seed, boolean exact) {
    return new StochasticRuns(
        new Replicates(replicates.plan(), replicates.times(), count, seed, exact));
  }

  /** Every run in full: the columns of {@code simulate}, and {@code run}, which counts from 1. */
  public Table trajectories() {
    return replicates.trajectories();
  }

  /**
   * The mean of the runs as {@code X}, and their middle 95% as {@code X lower} and {@code X upper}.
   */
  public Table bands() {
    return bands(0.95);
  }

  /** The same for another share of the runs, such as 0.5. */
  public Table bands(double share) {
    if (!(share > 0 && share <= 1)) {
      throw new IllegalArgumentException(
          "A band holds a share of the runs above 0 and up to 1, such as 0.95, not %s."
              .formatted(Numbers.brief(share)));
    }
    return replicates.bands(share);
  }

  /**
   * The chance that nobody is infected, at each time: {@code extinction}, with its 95% interval as
   * {@code extinction lower} and {@code extinction upper}.
   *
   * @param compartments those that must be empty, if not all the infected ones
   */
  public Table extinction(String... compartments) {
    return Extinction.table(replicates, List.of(compartments));
  }

  /** When the triggers fire in each run: {@code run}, {@code time} and {@code trigger}. */
  public Table firings() {
    return replicates.firings();
  }

  @Override
  public String toString() {
    double[] times = replicates.times();
    return String.format(
        Locale.ROOT,
        "%,d stochastic runs from time %s to %s, with seed %d. Ask for .trajectories(), .bands() or .extinction().",
        replicates.count(),
        Numbers.brief(times[0]),
        Numbers.brief(times[times.length - 1]),
        replicates.seed());
  }
}

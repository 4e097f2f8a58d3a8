package org.tblab.fitting.problem;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tblab.numerics.Vectors;
import org.tblab.support.Heap;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import tech.tablesaw.columns.Column;

/**
 * A {@link FitSpec} that has been checked, with its data in order of time: ready for the search.
 */
@Internal
public final class FitProblem {
  public final FitSpec spec;
  public final DataTimes dataTimes;
  public final RowSpans spans;
  public final ObservationGrid grid;
  public final List<Unknown> unknowns;
  public final List<ObservedSeries> series;
  public final TrialModels models;
  public final Predictor predictor;
  public final Likelihood likelihood;

  /** The time column, in the order of the readings. */
  public final Column<?> timeColumn;

  /** What was wrong with the data before any fit. */
  final List<String> warnings = new ArrayList<>();

  public FitProblem(FitSpec spec) {
    this.spec = spec;
    Column<?> column = spec.data.column(requireSteps(spec));
    unknowns = List.copyOf(spec.unknowns.values());
    dataTimes = DataTimes.of(spec, column, warnings);
    int[] rows = rowsInOrder(dataTimes.times);
    // The slopes of every residual are held several times over, on each thread.
    Heap.require(
        100.0 * rows.length * spec.observations.size() * (unknowns.size() + 2),
        "A fit to so many rows",
        "Add up the rows by week or month first.");
    timeColumn = column.subset(rows);
    double[] times = Vectors.pick(dataTimes.times, rows);
    spans = new RowSpans(spec.rowInterval, dataTimes, times);
    grid = spans.grid(times);
    models = new TrialModels(spec, dataTimes.model, dataTimes.start);
    series =
        spec.observations.stream()
            .map(observation -> new ObservedSeries(spec, observation, rows, grid, models.template))
            .toList();
    predictor = new Predictor(models, series, grid);
    likelihood =
        new Likelihood(
            series.stream().map(one -> one.sample).toList(), unknowns.size(), this::means);
    requireEnoughData();
  }

  /** The model's value for each observation. */
  public double[][] means(double[] position) {
    return used(predictor.predict(position));
  }

  /** Of predictions at every reading, those for the observations. */
  public double[][] used(double[][] all) {
    double[][] means = new double[all.length][];
    for (int s = 0; s < all.length; s++) {
      ObservedSeries one = series.get(s);
      means[s] = one.usedOf(all[s]);
      for (int reading : one.used) {
        if (!Double.isFinite(all[s][reading])) {
          throw new NoResultException(
              "`%s` is %s at t = %s. Change the expression, or leave out that row."
                  .formatted(
                      one.expression.text(), all[s][reading], Numbers.brief(grid.times[reading])));
        }
        if (one.noise.family() == NoiseFamily.BINOMIAL
            && all[s][reading] > 1 + NoiseFamily.LEAST_SCATTER) {
          throw new NoResultException(
              "`%s` is %s at t = %s, but for binomial noise it must be a probability, such as I/N."
                  .formatted(
                      one.expression.text(),
                      Numbers.brief(all[s][reading]),
                      Numbers.brief(grid.times[reading])));
        }
      }
    }
    return means;
  }

  /** The problem with bounds that take in these values of the unknowns. */
  public FitProblem reaching(double[] values) {
    FitSpec wider = spec.copy();
    for (int j = 0; j < unknowns.size(); j++) {
      Unknown one = unknowns.get(j);
      double value = values[j];
      wider.unknowns.put(
          one.name(),
          new Unknown(one.name(), Math.min(one.low(), value), Math.max(one.high(), value), value));
    }
    return new FitProblem(wider);
  }

  public double[] position(double[] values) {
    return IntStream.range(0, unknowns.size())
        .mapToDouble(j -> unknowns.get(j).position(values[j]))
        .toArray();
  }

  /** The problem on finer scales, if the best fit needs them; otherwise empty. */
  public Optional<FitProblem> rescaled(Trial best) {
    boolean coarse =
        IntStream.range(0, unknowns.size())
            .filter(j -> unknowns.get(j).isLostNearZero(best.position()[j]))
            .anyMatch(j -> differsFromZero(best, j));
    if (!coarse) {
      return Optional.empty();
    }
    FitSpec finer = spec.copy();
    for (int j = 0; j < unknowns.size(); j++) {
      finer.unknowns.put(unknowns.get(j).name(), unknowns.get(j).guessing(best.position()[j]));
    }
    return Optional.of(new FitProblem(finer));
  }

  private boolean differsFromZero(Trial best, int unknown) {
    double[] zero = best.position().clone();
    zero[unknown] = 0;
    return likelihood.at(zero).cost() > best.cost() + 1;
  }

  private static String requireSteps(FitSpec spec) {
    if (spec.timeColumn == null) {
      throw new IllegalArgumentException("Name the data's column of times, as in .time(\"year\").");
    }
    if (spec.observations.isEmpty()) {
      throw new IllegalArgumentException(
          "Say what the data measure, as in .observe(\"in bed\", \"I\").");
    }
    if (spec.unknowns.isEmpty()) {
      throw new IllegalArgumentException(
          "Say what to estimate, and its bounds, as in .estimate(\"beta\", 0.1, 10).");
    }
    return spec.timeColumn;
  }

  private void requireEnoughData() {
    for (ObservedSeries one : series) {
      // The unknowns could be bent to fit so short a series exactly, and its weight would be
      // infinite.
      if (one.noise.estimatesSpread() && one.spread == null && one.used.length <= unknowns.size()) {
        throw new IllegalArgumentException(
            "`%s` has too few observations (%d) to judge its scatter beside %d unknowns, and the data cannot tell so many apart. Estimate fewer, or give the scatter: .observe(column, expression, Noise.normal(sd))."
                .formatted(one.name, one.used.length, unknowns.size()));
      }
    }
  }

  private static int[] rowsInOrder(double[] times) {
    return IntStream.range(0, times.length)
        .filter(row -> !Double.isNaN(times[row]))
        .boxed()
        .sorted(Comparator.comparingDouble(row -> times[row]))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}

package org.tblab.fitting.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well512a;
import org.tblab.fitting.mcmc.State;
import org.tblab.fitting.problem.FitProblem;
import org.tblab.fitting.problem.NoiseFamily;
import org.tblab.fitting.problem.ObservationGrid;
import org.tblab.fitting.problem.ObservedSeries;
import org.tblab.fitting.problem.PredictionTables;
import org.tblab.fitting.problem.Predictor;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.outcome.JointDraws;
import org.tblab.simulation.table.QuantileBands;
import org.tblab.support.Internal;

/** The median and 95% band of each series, over the draws. */
@Internal
public final class PosteriorBands {
  /** Evenly spaced through the chains, so many draws are about as good as all of them. */
  private static final int MOST_DRAWS = 2000;

  private final PosteriorDensity density;
  private final FitProblem problem;
  private final List<double[]> draws;
  private final double[][] values;

  public PosteriorBands(PosteriorDensity density, FitProblem problem, List<State> states) {
    this.density = density;
    this.problem = problem;
    int count = Math.min(MOST_DRAWS, states.size());
    draws =
        IntStream.range(0, count)
            .mapToObj(i -> states.get((int) ((long) i * states.size() / count)).values())
            .toList();
    values = density.models.valuesOfAll(draws);
  }

  /** For the model's values or, with noise, for new observations. */
  public PredictionTables.Band on(ObservationGrid grid, boolean withNoise) {
    Predictor predictor = problem.predictor.on(grid);
    double[][] tested =
        problem.series.stream().map(one -> tested(one, grid)).toArray(double[][]::new);
    QuantileBands bands =
        new QuantileBands(
            problem.series.size(),
            grid.size(),
            values.length,
            (first, count, sinks) -> {
              double[][][] runs =
                  predictor.predictAll(Arrays.copyOfRange(values, first, first + count));
              Simulation.Sink sink = sinks.get();
              for (int i = 0; i < count; i++) {
                // A run that fails at these times is solved again, for its error.
                double[][] run =
                    runs[i] != null ? runs[i] : predictor.predictFrom(values[first + i]);
                sink.accept(i, withNoise ? scattered(run, first + i, tested) : run);
              }
            });
    return new PredictionTables.Band(
        bands.quantile(0.5),
        bands.quantile((1 - JointDraws.LEVEL) / 2),
        bands.quantile((1 + JointDraws.LEVEL) / 2));
  }

  private double[][] scattered(double[][] run, int draw, double[][] tested) {
    RandomGenerator random =
        new Well512a(new SplittableRandom(density.spec.seed + draw).ints(16).toArray());
    for (int s = 0; s < run.length; s++) {
      NoiseFamily family = problem.series.get(s).noise.family();
      double spread = density.spread(s, draws.get(draw), values[draw]);
      for (int i = 0; i < run[s].length; i++) {
        if (Double.isFinite(run[s][i])) {
          double own = family == NoiseFamily.BINOMIAL ? tested[s][i] : spread;
          run[s][i] = family.draw(run[s][i], own, random) / tested[s][i];
        }
      }
    }
    return run;
  }

  /** At a row of the data, that row's number tested; elsewhere, their median. */
  private double[] tested(ObservedSeries series, ObservationGrid grid) {
    double[] times = series.usedOf(problem.grid.times);
    double[] known = Arrays.stream(series.used).mapToDouble(series::tested).toArray();
    double usual = Arrays.stream(known).sorted().toArray()[known.length / 2];
    boolean sameRows = Arrays.equals(grid.times, problem.grid.times);
    double[] tested = new double[grid.size()];
    for (int i = 0; i < tested.length; i++) {
      int row =
          sameRows
              ? Arrays.binarySearch(series.used, i)
              : Arrays.binarySearch(times, grid.times[i]);
      tested[i] = row < 0 ? usual : known[row];
    }
    return tested;
  }
}

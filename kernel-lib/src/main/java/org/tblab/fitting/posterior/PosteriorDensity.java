package org.tblab.fitting.posterior;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleBiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.CompiledTape;
import org.tblab.fitting.Prior;
import org.tblab.fitting.mcmc.Target;
import org.tblab.fitting.problem.FitProblem;
import org.tblab.fitting.problem.FitSpec;
import org.tblab.fitting.problem.NoiseFamily;
import org.tblab.fitting.problem.ObservedSeries;
import org.tblab.fitting.problem.PriorDensity;
import org.tblab.fitting.problem.TrialModels;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import org.tblab.system.CompiledModel;

/** The priors of a fit times its likelihood. */
@Internal
public final class PosteriorDensity implements Target {
  /**
   * Leaves a negative binomial anywhere from very scattered (k = 0.07) to nearly Poisson (1,300).
   */
  private static final Prior USUAL_K = Prior.logNormal(10, 2.5);

  /** An open standard deviation is at most so many times the size of the data. */
  private static final double MOST_SCATTER = 10;

  public final FitSpec spec;

  /** Null if there are no data. */
  public final @Nullable FitProblem problem;

  public final TrialModels models;
  public final double start;

  /** Whether the data count. If not, this is the prior, wherever the model can be run. */
  public final boolean usesData;

  /** The unknowns that the user named, and then the open spreads. */
  public final List<String> names = new ArrayList<>();

  public final List<Prior> priors = new ArrayList<>();

  /** By series: its spread, from a draw and the model's values. */
  private final List<ToDoubleBiFunction<double[], double[]>> spreads = new ArrayList<>();

  public PosteriorDensity(FitSpec spec, boolean withData) {
    this.spec = spec;
    if (spec.unknowns.isEmpty()) {
      throw new IllegalArgumentException(
          "Say what to estimate, as in .prior(\"beta\", Prior.range95(0.5, 3)).");
    }
    spec.unknowns.forEach(
        (name, unknown) -> {
          Prior given = spec.priors.get(name);
          names.add(name);
          priors.add(given != null ? given : Prior.uniform(unknown.low(), unknown.high()));
        });
    boolean empty =
        spec.observations.stream()
            .map(observation -> spec.data.column(observation.column()))
            .allMatch(column -> column.countMissing() == column.size());
    problem = empty ? null : new FitProblem(spec);
    usesData = withData && !empty;
    if (problem == null) {
      start = startWithoutData(spec);
      models = new TrialModels(spec, spec.model, start);
    } else {
      start = problem.dataTimes.start;
      models = problem.models;
      problem.series.forEach(series -> spreads.add(spreadOf(series)));
    }
  }

  private static double startWithoutData(FitSpec spec) {
    LocalDate date = spec.startDate;
    if (date != null) {
      return spec.model
          .calendar()
          .scale()
          .map(scale -> scale.time(date.atStartOfDay()))
          .orElse(0.0);
    }
    return Objects.requireNonNullElse(spec.startTime, 0.0);
  }

  private ToDoubleBiFunction<double[], double[]> spreadOf(ObservedSeries series) {
    if (series.spread != null) {
      CompiledTape code = CompiledModel.of(models.template).compile(List.of(series.spread));
      return (draw, values) -> {
        double[] out = new double[1];
        code.evaluator().evaluate(start, values, values, out); // It reads no compartment.
        return series.checkedSpread(out[0]);
      };
    } else if (!series.noise.estimatesSpread()) {
      return (draw, values) -> series.noise.known();
    }
    int place = names.size();
    NoiseFamily family = series.noise.family();
    double[] data = series.sample.values();
    double size = family == NoiseFamily.NORMAL ? Vectors.largest(data) : 1;
    double unit = size > 0 ? size : 1;
    names.add((family.counts() ? "k of " : "sd of ") + series.name);
    priors.add(
        family.counts()
            ? USUAL_K
            : Prior.logUniform(NoiseFamily.LEAST_SCATTER * unit, MOST_SCATTER * unit));
    return (draw, values) -> draw[place];
  }

  /** A series' spread at a draw, whose model has these values. */
  double spread(int series, double[] draw, double[] values) {
    return spreads.get(series).applyAsDouble(draw, values);
  }

  @Override
  public int dimensions() {
    return names.size();
  }

  @Override
  public double[] drawFromPrior(RandomGenerator random) {
    double[] point = new double[priors.size()];
    for (int j = 0; j < point.length; j++) {
      PriorDensity prior = priors.get(j).density();
      point[j] = prior.coordinate(prior.quantile(random.nextDouble()));
    }
    return point;
  }

  @Override
  public double logPrior(double[] point) {
    double sum = 0;
    for (int j = 0; j < point.length; j++) {
      sum += priors.get(j).density().logDensity(point[j]);
    }
    return sum;
  }

  @Override
  public double[] values(double[] point) {
    double[] values = new double[point.length];
    Arrays.setAll(values, j -> priors.get(j).density().value(point[j]));
    return values;
  }

  @Override
  public double[] logLikelihoods(List<double[]> draws) {
    double[][] values = models.valuesOfAll(draws);
    double[] logs = new double[values.length];
    if (problem == null) {
      Arrays.setAll(logs, i -> values[i] == null ? Double.NaN : 0);
      return logs;
    }
    double[][][] predictions = problem.predictor.predictAll(values);
    for (int i = 0; i < logs.length; i++) {
      try {
        logs[i] =
            predictions[i] == null
                ? Double.NaN
                : logLikelihood(problem, predictions[i], draws.get(i), values[i]);
      } catch (NoResultException e) {
        logs[i] = Double.NaN;
      }
    }
    return logs;
  }

  private double logLikelihood(
      FitProblem data, double[][] predictions, double[] draw, double[] values) {
    double[][] means = data.used(predictions);
    double sum = 0;
    for (int s = 0; s < means.length; s++) {
      sum += data.series.get(s).sample.logLikelihood(means[s], spread(s, draw, values));
    }
    return usesData ? sum : 0;
  }

  @Override
  public String failure(double[] draw) {
    String where =
        IntStream.range(0, spec.unknowns.size())
            .mapToObj(j -> names.get(j) + " = " + Numbers.rounded(draw[j], 4))
            .collect(Collectors.joining(", ", "With ", ": "));
    double[] values = models.valuesOfAll(List.of(draw))[0];
    if (values == null) {
      return where + TrialModels.NO_EQUILIBRIUM;
    }
    try {
      if (problem != null) {
        logLikelihood(problem, problem.predictor.predictFrom(values), draw, values);
      }
      return where + "The fit to the data is not a finite number.";
    } catch (NoResultException e) {
      return where + e.getMessage();
    }
  }
}

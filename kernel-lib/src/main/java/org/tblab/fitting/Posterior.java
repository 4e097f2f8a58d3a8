package org.tblab.fitting;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.uncertainty.Uncertainty;
import org.tblab.fitting.mcmc.Chains;
import org.tblab.fitting.mcmc.Diagnostics;
import org.tblab.fitting.mcmc.Sampler;
import org.tblab.fitting.mcmc.State;
import org.tblab.fitting.posterior.PosteriorBands;
import org.tblab.fitting.posterior.PosteriorChecks;
import org.tblab.fitting.posterior.PosteriorDensity;
import org.tblab.fitting.problem.DataChecks;
import org.tblab.fitting.problem.FitProblem;
import org.tblab.fitting.problem.FitSpec;
import org.tblab.fitting.problem.ObservationGrid;
import org.tblab.fitting.problem.ObservedSeries;
import org.tblab.fitting.problem.PredictionTables;
import org.tblab.fitting.problem.TrialModels;
import org.tblab.fitting.profile.ResidualChecks;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.simulation.outcome.JointDraws;
import org.tblab.simulation.outcome.Quantiles;
import org.tblab.simulation.outcome.Quantity;
import org.tblab.support.Displayable;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Draws of the unknowns, given the priors and the data. Intervals and bands hold the central 95%.
 * They take the model and its other values as right, and the observations as independent. Pass it
 * to {@code compare} or {@code uncertainty} to carry the draws into other results.
 */
public final class Posterior implements Displayable {
  private final PosteriorDensity density;
  private final Sampler.Result result;
  private final List<State> states;

  /** The draw at which the posterior is highest. */
  private final double[] best;

  /** The fit with bounds that hold that draw, for all that it shares with a best fit. */
  private final @Nullable FitProblem problem;

  private final List<String> warnings;
  private final Supplier<JointDraws> joint = Suppliers.memoize(this::findJointDraws);
  private final Supplier<PosteriorBands> bands;

  Posterior(FitSpec spec, boolean withData) {
    density = new PosteriorDensity(spec, withData);
    result = Sampler.sample(density, spec.seed, spec.effectiveDraws, spec.mostRuns());
    states = result.chains().states();
    best =
        Collections.max(states, Comparator.comparingDouble(state -> state.logDensity(1))).values();
    problem = density.problem == null ? null : density.problem.reaching(best);
    List<String> found = new ArrayList<>(PosteriorChecks.warnings(density, result));
    if (problem != null) {
      found.addAll(PosteriorChecks.onData(problem, problem.position(best), density.usesData));
    }
    warnings = List.copyOf(found);
    bands = Suppliers.memoize(() -> new PosteriorBands(density, data(), states));
  }

  /**
   * The columns {@code parameter}, {@code mean}, {@code sd}, {@code median}, {@code lower}, {@code
   * upper}, {@code ess} (in the bulk) and {@code rhat}; by default, for each unknown. It takes the
   * outcomes of {@code uncertainty}: {@code "R0"}, {@code "1/gamma"}, {@code "peak I by 50"}. Any
   * {@link #warnings} are shown too.
   */
  public Table summary(String... expressions) {
    Table table = table(expressions);
    warnings.forEach(Feedback::notice);
    return table;
  }

  Table table(String... expressions) {
    List<String> names =
        expressions.length == 0
            ? unknowns()
            : Arrays.stream(expressions).map(text -> Quantity.of(text).name()).toList();
    List<double[]> columns = columns(expressions.length == 0 ? names : List.of(expressions));
    List<Diagnostics> found = columns.stream().map(Chains::diagnose).toList();
    ResultTable.Builder table = start("Posterior", names);
    Quantiles.addSummaries(table, columns, JointDraws.LEVEL);
    return table
        .add(Role.RESULT, "ess", found.stream().mapToDouble(Diagnostics::bulk).toArray())
        .add(Role.RESULT, "rhat", found.stream().mapToDouble(Diagnostics::rhat).toArray())
        .build();
  }

  /**
   * For all that was sampled: {@code parameter}, {@code ess bulk}, {@code ess tail}, {@code rhat}.
   */
  public Table diagnostics() {
    List<Diagnostics> found = result.diagnostics();
    return start("Diagnostics", density.names)
        .add(Role.RESULT, "ess bulk", found.stream().mapToDouble(Diagnostics::bulk).toArray())
        .add(Role.RESULT, "ess tail", found.stream().mapToDouble(Diagnostics::tail).toArray())
        .add(Role.RESULT, "rhat", found.stream().mapToDouble(Diagnostics::rhat).toArray())
        .build();
  }

  /**
   * A row for each draw: {@code chain} and {@code draw}, which count from 1, each unknown, and any
   * outcomes such as {@code "R0"}.
   */
  public Table draws(String... expressions) {
    noticeIfUnreliable();
    int length = states.size() / Chains.COUNT;
    ResultTable.Builder table = ResultTable.builder("Draws", density.spec.model.timeUnit());
    table.add(
        Role.RESULT,
        IntColumn.create("chain", IntStream.range(0, states.size()).map(i -> i / length + 1)));
    table.add(
        Role.RESULT,
        IntColumn.create("draw", IntStream.range(0, states.size()).map(i -> i % length + 1)));
    for (int j = 0; j < density.dimensions(); j++) {
      table.add(Role.RESULT, density.names.get(j), result.chains().column(j));
    }
    List<String> more =
        Arrays.stream(expressions).filter(text -> !density.names.contains(text)).toList();
    List<double[]> columns = columns(more);
    for (int i = 0; i < more.size(); i++) {
      table.add(Role.RESULT, Quantity.of(more.get(i)).name(), columns.get(i));
    }
    return table.build();
  }

  /**
   * The model at the most probable draw, with the initial values of the fit's start. Build
   * scenarios from it. Means would not do: taken together, they may not fit the data.
   */
  public Model model() {
    return density.models.template.withValues(density.models.values(best));
  }

  /**
   * At the data's rows: {@code time}, and for each observed column X the median {@code X} of the
   * model's value, its band {@code X lower} and {@code X upper}, and {@code X observed}.
   */
  public Table predictions() {
    return new PredictionTables(data()).atData(grid -> band(grid, false));
  }

  /** The same at other values of t, such as future ones, and without the data. */
  public Table predictions(double... times) {
    return times.length == 0 ? predictions() : at(times, false);
  }

  /** The predictions at the data's rows and between them, for drawing. */
  public Table curve() {
    return new PredictionTables(data()).curve(grid -> band(grid, false));
  }

  /** As {@link #predictions}, with the noise added: where 95% of new observations would fall. */
  public Table newObservations(double... times) {
    return times.length == 0
        ? new PredictionTables(data()).atData(grid -> band(grid, true))
        : at(times, true);
  }

  /** Whether each unknown has the effective draws that were wanted, and an R-hat below 1.01. */
  public boolean converged() {
    return result.converged();
  }

  /** Reasons not to take this posterior at face value, as sentences; empty if none was found. */
  public List<String> warnings() {
    return warnings;
  }

  @Internal
  public int chains() {
    return Chains.COUNT;
  }

  /** The unknowns that the user named. */
  @Internal
  public List<String> unknowns() {
    return List.copyOf(density.spec.unknowns.keySet());
  }

  /** An unknown's prior; empty for any other expression. */
  @Internal
  public Optional<Prior> prior(String name) {
    return Optional.of(place(name)).filter(j -> j >= 0).map(density.priors::get);
  }

  /** The draws of each unknown or outcome, one chain after another. */
  @Internal
  public List<double[]> columns(List<String> expressions) {
    List<String> others = expressions.stream().filter(text -> place(text) < 0).toList();
    Iterator<double[]> outcomes =
        others.isEmpty()
            ? Collections.emptyIterator()
            : Uncertainty.of(joint.get()).columns(others).iterator();
    return expressions.stream()
        .map(text -> place(text) < 0 ? outcomes.next() : result.chains().column(place(text)))
        .toList();
  }

  /** The draws, for calls that carry them on. */
  @Internal
  public JointDraws jointDraws() {
    noticeIfUnreliable();
    return joint.get();
  }

  /** For results that do not show the warnings: says so if the sampler was cut short. */
  @Internal
  public void noticeIfUnreliable() {
    if (!converged() || !result.tempered()) {
      Feedback.notice(warnings.get(0));
    }
  }

  @Override
  @Internal
  public String html() {
    return view().html();
  }

  @Override
  public String toString() {
    return view().toString();
  }

  private FitView view() {
    List<String> lines = new ArrayList<>();
    if (problem != null) {
      for (ObservedSeries series : problem.series) {
        lines.add(FitView.describe(series, series.noise.toString()));
      }
      double[] position = problem.position(best);
      if (density.usesData) {
        lines.addAll(ResidualChecks.runs(problem, problem.likelihood.at(position)));
      }
      lines.add(DataChecks.reading(problem, position));
    }
    lines.add(
        IntStream.range(0, unknowns().size())
            .mapToObj(j -> "`" + density.names.get(j) + "` " + density.priors.get(j))
            .collect(Collectors.joining("; ", "Priors: ", ".")));
    for (int j = unknowns().size(); j < density.dimensions(); j++) {
      double[] spread = Arrays.stream(result.chains().column(j)).sorted().toArray();
      Interval interval =
          new Interval(
              Quantiles.of(spread, 0.5), Quantiles.of(spread, 0.025), Quantiles.of(spread, 0.975));
      lines.add(
          "`%s` is %s, under the default prior: %s."
              .formatted(density.names.get(j), interval, density.priors.get(j)));
    }
    lines.add(
        String.format(
            Locale.ROOT,
            "%,d draws of the %s, in %d chains. Stopped after %,d runs, %s. Intervals hold the central 95%%.",
            states.size(),
            density.usesData ? "posterior" : "prior",
            Chains.COUNT,
            result.work(),
            converged()
                ? String.format(
                    Locale.ROOT,
                    "with over %,d effective draws of each unknown",
                    density.spec.effectiveDraws)
                : "at the limit"));
    return new FitView(table(), warnings, lines);
  }

  private int place(String name) {
    Structure structure = density.spec.model.structure();
    boolean settable =
        name != null && structure.kind(name).filter(kind -> kind != Kind.FLOW).isPresent();
    return density.names.indexOf(settable ? structure.settable(name) : name);
  }

  private Table at(double[] times, boolean withNoise) {
    return new PredictionTables(data())
        .at(times, data().position(best), grid -> band(grid, withNoise));
  }

  private PredictionTables.Band band(ObservationGrid grid, boolean withNoise) {
    noticeIfUnreliable();
    return bands.get().on(grid, withNoise);
  }

  private FitProblem data() {
    if (problem == null) {
      throw new IllegalArgumentException(
          "Nothing is observed, so there is no series to predict. Use uncertainty(posterior).bands(times), or add data and call samplePrior().");
    }
    return problem;
  }

  private ResultTable.Builder start(String title, List<String> names) {
    return ResultTable.builder(title, density.spec.model.timeUnit())
        .add(Role.RESULT, StringColumn.create("parameter", names));
  }

  /** After {@code fromEquilibrium}, each draw's own equilibrium goes with it. */
  private JointDraws findJointDraws() {
    TrialModels models = density.models;
    double[][] values = models.valuesOfAll(states.stream().map(State::values).toList());
    Map<String, double[]> columns = new LinkedHashMap<>();
    for (String name : models.varied) {
      int slot = models.template.structure().slot(name);
      columns.put(name, Arrays.stream(values).mapToDouble(one -> one[slot]).toArray());
    }
    return new JointDraws(model(), density.spec.model, columns, density.start);
  }
}

package org.tblab.analysis.r0;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.tblab.analysis.network.ConstantRatesNotice;
import org.tblab.analysis.network.DiseaseFreeSolver;
import org.tblab.analysis.network.DiseaseFreeSolver.Limit;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.network.NoDiseaseFreeStateException;
import org.tblab.analysis.periodic.Forcing;
import org.tblab.analysis.periodic.Period;
import org.tblab.expr.Expr;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.model.Model;
import org.tblab.model.inference.FullModel;
import org.tblab.model.inference.Seasons;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import org.tblab.support.Spelling;

/**
 * R0 as a function of a model's values, for callers that need it many times. It prints nothing and
 * ignores interventions. It holds scratch space, so each thread takes its own.
 */
@Internal
public final class ReproductionNumber {
  /**
   * In a population that never settles, R0 has a limit if it changes by less than this share over
   * the last quarter of the steps.
   */
  private static final double SETTLED = 1e-5;

  /** A state within this share of a switch's level is on it: a margin over the solver's error. */
  private static final double ON_SWITCH = 1e-9;

  /** Trends are held at the start and interventions are left out, as {@link #notice} says. */
  private static final FeatureSupport FEATURES =
      new FeatureSupport(
          "The next-generation method",
          Feature.RATES_IN_TIME,
          Feature.INTERVENTIONS,
          Feature.PIECEWISE_RATES,
          Feature.STATE_SWITCHES,
          Feature.TRIGGERS);

  public final FlowNetwork network;
  public final FlowBalance balance;
  public final DiseaseFreeSolver diseaseFree;

  /** False to take periodic rates at the start too, as equilibria do. */
  private final boolean followsSeasons;

  private ReproductionNumber(FlowNetwork network, double start, boolean followsSeasons) {
    FEATURES.require(network.full.written.structure());
    this.network = network;
    this.followsSeasons = followsSeasons;
    balance = new FlowBalance(network, start);
    diseaseFree = new DiseaseFreeSolver(balance);
  }

  public static ReproductionNumber of(Model model) {
    return of(model, 0);
  }

  /**
   * For a run that starts at the given time: periodic rates are followed, and others held there.
   */
  public static ReproductionNumber of(Model model, double start) {
    FullModel full = FullModel.of(model);
    Seasons seasons = new Seasons(full);
    FullModel held = seasons.hasWaves() ? seasons.withTrendsAt(start) : full;
    return new ReproductionNumber(FlowNetwork.forR0(held, start), start, true);
  }

  /** With every rate held at a time. It goes with the equilibria of those rates. */
  public static ReproductionNumber frozen(FullModel model, double time) {
    return new ReproductionNumber(FlowNetwork.forR0(model, time), time, false);
  }

  /** The same, for another thread. */
  ReproductionNumber copy() {
    return new ReproductionNumber(network, balance.time, followsSeasons);
  }

  /** Empty unless R0 at these values is the periodic one. */
  public Optional<Period> period(double[] values) {
    return followsSeasons ? Forcing.period(network, values) : Optional.empty();
  }

  private Optional<PeriodicR0> periodic(double[] values) {
    return period(values).map(period -> new PeriodicR0(network, balance.time, period, values));
  }

  /** Where the population goes without infection; for periodic rates, at their means. */
  public Limit limit(double[] values) {
    return periodic(values).map(found -> found.limit).orElseGet(() -> diseaseFree.find(values));
  }

  /** Whether the state without infection itself follows the seasons. */
  public boolean hasPeriodicState(double[] values) {
    return periodic(values).filter(found -> !found.hasSteadyOrbit()).isPresent();
  }

  /** For periodic rates, the rate at which a few infected grow in the long run. */
  public OptionalDouble floquetExponent(double[] values) {
    return periodic(values).stream().mapToDouble(PeriodicR0::exponent).findAny();
  }

  /**
   * R0 for values laid out as {@link Model#values}.
   *
   * @throws NoResultException with the cause, where there is no finite R0 or where it does not
   *     decide the stability of the disease-free state
   */
  public double at(double[] values) {
    PeriodicR0 periodic = periodic(values).orElse(null);
    return periodic == null
        ? at(diseaseFree.find(values), values)
        : inTheLimit(periodic.limit, values, periodic::at);
  }

  /** For constant rates. The balance must be differentiated at the limit. */
  private double at(Limit limit, double[] values) {
    return inTheLimit(
        limit,
        values,
        state -> {
          if (!limit.steady()) {
            balance.differentiate(state, values);
          }
          StabilityCheck.requireClosed(balance);
          NextGenerationMatrix matrix = new NextGenerationMatrix(balance);
          double r0 = matrix.radius();
          new StabilityCheck(balance, state, matrix.chain).require(r0);
          return r0;
        });
  }

  /** A derivative on a switch sees only one side: {@code if(I > 0, beta*S*I, 0)} would give 0. */
  private void requireOffSwitches(double[] state, double[] values) {
    if (!network.structure.features().contains(Feature.STATE_SWITCHES)) {
      return;
    }
    ToDoubleFunction<Expr> value =
        expr -> network.structure.evaluate(expr, balance.time, state, values);
    for (Expr.Piecewise jump : network.structure.stateSwitches()) {
      double variable = value.applyAsDouble(jump.arguments().get(0));
      List<Expr> levels =
          jump.form().isComparison()
              ? jump.arguments().subList(1, 2)
              : jump.places().stream().skip(1).toList();
      if (levels.stream()
          .mapToDouble(value)
          .anyMatch(level -> Math.abs(level - variable) <= ON_SWITCH * Math.abs(level))) {
        throw new NoResultException(
            "`%s` switches at the disease-free state itself, where the rates then have no derivative, so there is no R0. Move its level, or leave the condition out."
                .formatted(jump.text()));
      }
    }
  }

  private double inTheLimit(Limit limit, double[] values, ToDoubleFunction<double[]> atState) {
    requireOffSwitches(limit.state(), values);
    double r0 = atState.applyAsDouble(limit.state());
    double[] earlier = limit.earlier();
    if (earlier == null) {
      return r0;
    }
    requireNoClock(limit);
    double before = atState.applyAsDouble(earlier);
    if (Math.abs(r0 - before) <= SETTLED * r0) {
      return r0;
    } else if (r0 < before / 2) {
      return 0;
    }
    String message =
        ("This model has no disease-free state, and no R0: without infection %s. Balance births and"
                + " deaths, or use `effectiveR` for the reproduction number over time.")
            .formatted(limit.drift(network));
    throw r0 > 2 * before
        ? new InfiniteR0Exception(message)
        : new NoDiseaseFreeStateException(message);
  }

  /** A wave of a compartment that grows for ever has no limit, and two of its values show none. */
  private void requireNoClock(Limit limit) {
    for (int i : limit.growing(network)) {
      if (network.seasons.isInAngle(network.name(i))) {
        throw new NoDiseaseFreeStateException(
            "There is no R0 while the seasons follow the compartment %s, which never settles. Write them in `t`, for the periodic R0."
                .formatted(network.names(i)));
      }
    }
  }

  /** R0, or infinity where it has no bound. */
  public double orInfinite(double[] values) {
    try {
      return at(values);
    } catch (InfiniteR0Exception e) {
      return Double.POSITIVE_INFINITY;
    }
  }

  double orInfinite(Limit limit, double[] values) {
    try {
      return at(limit, values);
    } catch (InfiniteR0Exception e) {
      return Double.POSITIVE_INFINITY;
    }
  }

  /** The steady state without infection; an error if the population never settles. */
  public double[] diseaseFreeState(double[] values) {
    Limit limit = limit(values);
    if (!limit.steady()) {
      throw new NoDiseaseFreeStateException(
          "This model has no disease-free state: without infection %s. Balance births and deaths."
              .formatted(limit.drift(network)));
    }
    return limit.state();
  }

  /** Whether the numbered flow is left out, to keep a population without births as it starts. */
  public boolean isPaused(int flow) {
    return network.paused.get(flow);
  }

  /** Says which values and which state a call used, where the user might expect others. */
  public void notice(Model model, String call, Collection<String> varied) {
    ConstantRatesNotice constant = new ConstantRatesNotice(model, varied, balance.time);
    if (!followsSeasons) {
      constant.giveForEquilibria(call);
    } else if (network.seasons.hasWaves() && constant.ratesChange()) {
      Feedback.notice(describeSeasons(model, constant.time()));
      constant.giveForInterventions(call);
    } else {
      ConstantRatesNotice.notice(model, call, varied, balance.time);
    }
    noticePaused();
    UnmarkedInfections.notice(this, model);
    AssumedBirths.notice(network);
    new MisplacedLosses(network, balance.time, model.values()).notice("R0");
  }

  private String describeSeasons(Model model, String start) {
    Period period = period(model.values()).orElse(null);
    String length =
        period == null ? "" : (Numbers.brief(period.length()) + " " + model.timeUnit()).strip();
    String text =
        "The rates are periodic%s, so R0 is the periodic R0 of Wang and Zhao (2008)."
            .formatted(period != null && period.exact() ? " (period " + length + ")" : "");
    if (period != null && !period.exact()) {
      text +=
          " It is approximate: their periods have no short common multiple, so the span of %s from t = %s, in which each nearly repeats, stands for one."
              .formatted(length, start);
    }
    if (new Seasons(FullModel.of(model)).hasTrend()) {
      text += " What does not repeat in them is held as it is at t = " + start + ".";
    }
    return text;
  }

  /** Says which flows R0 leaves out, if any. */
  public void noticePaused() {
    if (!network.paused.isEmpty()) {
      Feedback.notice(
          ("The susceptible are not replaced, and leave even without infection. So R0 is"
                  + " taken at the initial state, with the infected moved back, and does not count"
                  + " %s. `effectiveR` follows it over time.%s")
              .formatted(
                  Spelling.list(
                      network.paused.stream()
                          .mapToObj(f -> "`" + network.structure.flows().get(f).text() + "`")
                          .toList()),
                  network.full.restored().entrySet().stream()
                      .map(e -> " Here %s = %s.".formatted(e.getKey(), e.getValue().text()))
                      .collect(Collectors.joining())));
    }
  }

  /** The compartment that an infected one's people go back to in a closed population, or -1. */
  public int origin(int compartment) {
    return network.origin[compartment];
  }
}

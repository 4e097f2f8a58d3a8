package org.tblab.analysis.uncertainty;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TriangularDistribution;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.simulation.outcome.JointDraws;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Displayable;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.TableView;
import tech.tablesaw.api.Table;

/**
 * A model with ranges or distributions for some of its parameters, lets and initial values, which
 * vary independently, or with the draws of a posterior, which keep their correlations. It never
 * changes: each setting returns a new one. Results are the same on every run, and on any number of
 * threads.
 *
 * <p>An <i>outcome</i> is {@code "R0"}, an expression such as {@code "beta/gamma"}, or a number
 * from a run: {@code "I at 20"}, {@code "peak I by 50"}, {@code "time of peak I by 50"} or {@code
 * "total cases by 50"}.
 */
public final class Uncertainty implements Displayable {
  static final int MAX_RUNS = 1_000_000_000;

  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

  private final Model model;
  private final Map<String, UncertainInput> inputs;
  private int samples = 1024;
  private long seed = 1;
  private @Nullable Boolean sobolPoints;
  private double level = 0.95;
  private double start;
  private @Nullable JointDraws drawn;

  private Uncertainty(Model model, Map<String, UncertainInput> inputs) {
    this.model = model;
    this.inputs = new LinkedHashMap<>(inputs);
  }

  @Internal
  public static Uncertainty of(Model model) {
    return new Uncertainty(model, Map.of());
  }

  /** With a sample for each draw. */
  @Internal
  public static Uncertainty of(JointDraws draws) {
    Map<String, UncertainInput> inputs = new LinkedHashMap<>();
    draws
        .columns()
        .forEach(
            (name, column) ->
                inputs.put(
                    name,
                    new UncertainInput(name, "posterior", p -> column[(int) (p * column.length)])));
    Uncertainty study = new Uncertainty(draws.model(), inputs);
    study.drawn = draws;
    study.samples = draws.count();
    study.start = draws.start();
    return study;
  }

  /** The same for a variant of the model that they were drawn for. */
  @Internal
  public static Uncertainty of(JointDraws draws, Model variant) {
    JointDraws own = draws.in(variant, List.of(), Feedback::notice);
    return own.columns().isEmpty() ? of(variant).startingAt(draws.start()) : of(own);
  }

  /** Any value between the two is equally likely. */
  public Uncertainty uniform(String name, double low, double high) {
    requireRange(name, low, high);
    return with(name, "uniform" + range(low, high), p -> low + p * (high - low));
  }

  /** Any order of magnitude between the two is equally likely. */
  public Uncertainty logUniform(String name, double low, double high) {
    requireRange(name, low, high);
    require(low > 0, "A log-uniform range for `" + name + "` must start above 0.");
    return with(name, "log-uniform" + range(low, high), p -> low * Math.pow(high / low, p));
  }

  public Uncertainty triangular(String name, double low, double mode, double high) {
    requireRange(name, low, high);
    require(
        low <= mode && mode <= high,
        "The mode of `" + name + "` must lie between its ends: give low, mode, high.");
    return with(
        name,
        "triangular" + range(low, high) + ", mode " + Numbers.brief(mode),
        new TriangularDistribution(null, low, mode, high)::inverseCumulativeProbability);
  }

  /** A normal distribution, cut off at zero if its mean is above zero, as a rate must be. */
  public Uncertainty normal(String name, double mean, double sd) {
    require(
        Double.isFinite(mean + sd) && sd > 0,
        "`" + name + "` needs a finite mean, and a standard deviation above 0.");
    double cut = mean > 0 ? NORMAL.cumulativeProbability(-mean / sd) : 0;
    return with(
        name,
        "normal, mean %s, sd %s%s"
            .formatted(Numbers.brief(mean), Numbers.brief(sd), mean > 0 ? ", above 0" : ""),
        p -> mean + sd * NORMAL.inverseCumulativeProbability(cut + p * (1 - cut)));
  }

  /** The logarithm is normal, with the standard deviation {@code sdOfLog}. */
  public Uncertainty logNormal(String name, double median, double sdOfLog) {
    require(
        Double.isFinite(median + sdOfLog) && median > 0 && sdOfLog > 0,
        "`" + name + "` needs a median and a standard deviation that are above 0.");
    return with(
        name,
        "log-normal, median %s, sd of log %s"
            .formatted(Numbers.brief(median), Numbers.brief(sdOfLog)),
        p -> median * Math.exp(sdOfLog * NORMAL.inverseCumulativeProbability(p)));
  }

  /** Any distribution of Commons Math, such as a beta or a gamma. */
  public Uncertainty distribution(String name, RealDistribution distribution) {
    return with(
        name, distribution.getClass().getSimpleName(), distribution::inverseCumulativeProbability);
  }

  /**
   * Uniform within a share of the present value, such as 0.25 for ±25%. With no names, it applies
   * to each parameter that is not zero and has no range yet. A p of a {@code 1 - p} stays at most
   * 1.
   */
  public Uncertainty around(double share, String... names) {
    require(
        share > 0 && share <= 1,
        "Give a share above 0 and at most 1, such as 0.25 for ±25%, not "
            + Numbers.brief(share)
            + ".");
    List<String> chosen =
        names.length > 0
            ? Arrays.stream(names)
                .map(model.structure()::settable)
                .flatMap(this::eachStratum)
                .toList()
            : model.parameters().stream()
                .filter(p -> !inputs.containsKey(p) && model.value(p) != 0)
                .toList();
    Set<String> proportions = new HashSet<>();
    model.structure().flows().forEach(flow -> findProportions(flow.rate(), proportions));
    model.structure().lets().values().forEach(let -> findProportions(let, proportions));
    Uncertainty wider = this;
    for (String name : chosen) {
      double value = model.value(name);
      require(value != 0, "`" + name + "` is 0, so a share of it is no range. Use `uniform`.");
      double reach = share * Math.abs(value);
      double limit = proportions.contains(name) && value <= 1 ? 1 : Double.POSITIVE_INFINITY;
      wider = wider.uniform(name, value - reach, Math.min(limit, value + reach));
    }
    return wider;
  }

  /** A parameter with a value for each stratum has no one value to vary around. */
  private Stream<String> eachStratum(String name) {
    return model
        .structure()
        .strata()
        .filter(strata -> strata.isGroup(name))
        .map(strata -> strata.cells(name))
        .filter(model.parameters()::containsAll)
        .orElse(List.of(name))
        .stream();
  }

  private static void findProportions(Expr expr, Set<String> found) {
    List<Expr> parts = expr.children();
    if (expr instanceof Expr.Sum && parts.contains(Algebra.ONE)) {
      for (Expr part : parts) {
        if (part instanceof Expr.Neg neg && neg.operand() instanceof Expr.Sym sym) {
          found.add(sym.name());
        }
      }
    }
    parts.forEach(part -> findProportions(part, found));
  }

  /** How many sets of values to draw; 1,024 by default. */
  public Uncertainty samples(int count) {
    require(
        count >= 2 && count <= MAX_RUNS, "Give from 2 to a billion samples, not " + count + ".");
    return changed(copy -> copy.samples = count);
  }

  /** Another seed gives another sample; the default is 1. */
  public Uncertainty seed(long value) {
    return changed(copy -> copy.seed = value);
  }

  /** Draws a Latin hypercube, as all but {@link #sobol} do by default. */
  public Uncertainty latinHypercube() {
    return changed(copy -> copy.sobolPoints = false);
  }

  /** Draws Sobol points, which are most even when the number of samples is a power of 2. */
  public Uncertainty sobolPoints() {
    return changed(copy -> copy.sobolPoints = true);
  }

  /** What intervals and bands cover; 0.95 by default. */
  public Uncertainty level(double share) {
    require(
        share > 0 && share <= 0.99,
        "Give a level above 0 and at most 0.99, such as 0.9, not " + Numbers.brief(share) + ".");
    return changed(copy -> copy.level = share);
  }

  /** When the runs behind outcomes start; 0 by default. */
  public Uncertainty startingAt(double time) {
    require(Double.isFinite(time), "The start must be a finite time.");
    if (drawn != null) {
      drawn.requireStart(time);
    }
    return changed(copy -> copy.start = time);
  }

  /**
   * Partial rank correlations with an outcome, largest first: {@code parameter}, {@code prcc},
   * {@code lower}, {@code upper} and {@code p value}.
   */
  public Table prcc(String outcome) {
    return study().prcc(outcome);
  }

  /**
   * Each input's share of an outcome's variance, alone ({@code first}) and with its interactions
   * ({@code total}), with intervals. For k inputs it takes k + 2 runs a sample.
   */
  public Table sobol(String outcome) {
    return study().sobol(outcome);
  }

  /** The mean, standard deviation, median and interval of each outcome; by default, of R0. */
  public Table summary(String... outcomes) {
    return study().summary(outcomes.length == 0 ? List.of("R0") : Arrays.asList(outcomes));
  }

  /** The sample itself: a row for each set of values, with a column for each outcome. */
  public Table values(String... outcomes) {
    return study().values(Arrays.asList(outcomes));
  }

  /** Each outcome in every sample. */
  @Internal
  public List<double[]> columns(List<String> outcomes) {
    return study().columns(outcomes);
  }

  /**
   * At each time, the median of each column or expression X, with {@code X lower} and {@code X
   * upper}; by default, of every compartment.
   */
  public Table bands(double[] times, String... columns) {
    return study()
        .bands(times, columns.length == 0 ? model.compartments() : Arrays.asList(columns));
  }

  /** The same from the start to {@code end}. */
  public Table bands(double end, String... columns) {
    return bands(times(start, end), columns);
  }

  /** The usual output times of a run from a start other than 0. */
  @Internal
  public static double[] times(double start, double end) {
    return start == 0 ? Times.upTo(end) : Times.linspace(start, end, 501);
  }

  @Override
  @Internal
  public String html() {
    return "<div>" + new TableView(study().describe()).html() + "<p>" + size() + "</p></div>";
  }

  @Override
  public String toString() {
    return new TableView(study().describe()) + "\n" + size();
  }

  private String size() {
    return String.format(Locale.ROOT, "%,d samples, seed %d.", samples, seed);
  }

  private UncertaintyStudy study() {
    return new UncertaintyStudy(
        model, List.copyOf(inputs.values()), samples, seed, sobolPoints, drawn, level, start);
  }

  private Uncertainty with(String name, String distribution, DoubleUnaryOperator quantile) {
    String declared = model.structure().settable(name);
    require(
        drawn == null || !drawn.columns().containsKey(declared),
        "`"
            + declared
            + "` comes from the posterior. To change its distribution, change its prior.");
    require(
        !model.compartments().contains(declared) || quantile.applyAsDouble(1e-12) >= 0,
        "`" + declared + "` is a compartment, so its range must not go below 0.");
    return changed(
        copy -> copy.inputs.put(declared, new UncertainInput(declared, distribution, quantile)));
  }

  private Uncertainty changed(Consumer<Uncertainty> change) {
    Uncertainty copy = new Uncertainty(model, inputs);
    copy.samples = samples;
    copy.seed = seed;
    copy.sobolPoints = sobolPoints;
    copy.level = level;
    copy.start = start;
    copy.drawn = drawn;
    change.accept(copy);
    return copy;
  }

  private static String range(double low, double high) {
    return " from " + Numbers.brief(low) + " to " + Numbers.brief(high);
  }

  private static void requireRange(String name, double low, double high) {
    require(
        low < high && Double.isFinite(high - low),
        "`%s` needs a finite range with the lower end first, not%s. To fix its value, use `m.with`."
            .formatted(name, range(low, high)));
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }
}

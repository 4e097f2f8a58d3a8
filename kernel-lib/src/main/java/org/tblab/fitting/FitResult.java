package org.tblab.fitting;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.expr.Expr;
import org.tblab.fitting.problem.DataChecks;
import org.tblab.fitting.problem.FitProblem;
import org.tblab.fitting.problem.Trial;
import org.tblab.fitting.problem.Unknown;
import org.tblab.fitting.profile.ConfidenceRegion;
import org.tblab.fitting.profile.CumulativeCheck;
import org.tblab.fitting.profile.FitChecks;
import org.tblab.fitting.profile.MultiStart;
import org.tblab.fitting.profile.Predictions;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.support.Displayable;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A fitted model. Intervals and bands are 95% profile-likelihood ones, within the bounds. They take
 * the model and its other values as right, and the observations as independent.
 */
public final class FitResult implements Displayable {
  private final FitProblem problem;
  private final ConfidenceRegion region;
  private final List<Trial> ends;
  private final List<String> warnings;
  private final Predictions predictions;
  private final Supplier<Interval> r0;

  private FitResult(FitProblem problem, ConfidenceRegion region, List<Trial> ends) {
    this.problem = problem;
    this.region = region;
    this.ends = ends;
    warnings =
        Stream.of(
                FitChecks.warnings(problem, region, ends),
                DataChecks.warnings(problem, region.best.position()),
                CumulativeCheck.warnings(problem, region.best))
            .flatMap(List::stream)
            .toList();
    predictions = new Predictions(problem, region);
    r0 = Suppliers.memoize(() -> region.interval(problem.models::r0));
  }

  static FitResult of(FitProblem problem) {
    List<Trial> ends =
        MultiStart.search(
            problem.likelihood, problem.unknowns, problem.spec.starts, problem.spec.seed);
    if (ends.isEmpty()) {
      String cause = "The fit to the data is not a finite number.";
      try {
        problem.means(Unknown.guesses(problem.unknowns));
      } catch (NoResultException e) {
        cause = String.valueOf(e.getMessage());
      }
      throw new IllegalArgumentException(
          "The model could not be run at any of the values tried within the bounds. At its own values: "
              + cause);
    }
    ConfidenceRegion region = ConfidenceRegion.around(problem.likelihood, ends);
    return problem
        .rescaled(region.best)
        .map(FitResult::of)
        .orElseGet(() -> new FitResult(problem, region, ends));
  }

  /**
   * The columns {@code parameter}, {@code estimate}, {@code lower} and {@code upper}. An interval
   * that the data leave open stops at the bound. Any {@link #warnings} are shown too.
   */
  public Table estimates() {
    warnings.forEach(Feedback::notice);
    return table();
  }

  /**
   * The model with the estimates. Its initial values are those at the fit's start. Dated data give
   * it an {@code origin}, if it has none and does not count calendar years.
   */
  public Model model() {
    return problem.models.model(region.best.position());
  }

  /**
   * R0 at the start and before any intervention, with its interval; for periodic rates, the
   * periodic R0.
   */
  public Interval r0() {
    Interval interval = r0.get();
    if (problem.models.template.structure().dependsOnTime()) {
      problem.models.noticeR0(region.best.position());
    }
    return interval;
  }

  /** An expression such as {@code "1/gamma"} or {@code "I/N"} at the start, with its interval. */
  public Interval interval(String expression) {
    Structure structure = problem.models.template.structure();
    Expr parsed = structure.expression(expression, false);
    double start = problem.dataTimes.start;
    return interval(
        model -> {
          double[] state = new double[model.compartments().size()];
          structure.initialState(model.values(), start, state);
          return structure.evaluate(parsed, start, state, model.values());
        });
  }

  /**
   * Any number that follows from the model, such as the cases that a programme averts, with its
   * interval. The function is called some hundreds of times, on several threads.
   */
  public Interval interval(ToDoubleFunction<Model> quantity) {
    double estimate = quantity.applyAsDouble(model());
    if (!Double.isFinite(estimate)) {
      throw new IllegalArgumentException(
          "The quantity is " + estimate + " at the best fit, so it has no interval.");
    }
    // Whatever the function has to remark, it has just done so.
    try (var unused = Feedback.divert()) {
      return region.interval(position -> quantity.applyAsDouble(problem.models.model(position)));
    }
  }

  /**
   * The fit at the data's rows: {@code time}, and for each observed column X the model's value
   * {@code X}, its band {@code X lower} and {@code X upper}, and {@code X observed}.
   */
  public Table predictions() {
    return predictions.atData();
  }

  /**
   * The same at other values of t, such as future ones, and without the data. A flow is counted
   * over as long as in the data.
   */
  public Table predictions(double... times) {
    return times.length == 0 ? predictions() : predictions.at(times);
  }

  /** The predictions at the data's rows and between them, for drawing. */
  public Table curve() {
    return predictions.curve();
  }

  /** {@code X residual} for each series, in standard deviations; for counts, deviance residuals. */
  public Table residuals() {
    return predictions.residuals();
  }

  /** The log-likelihood of the best fit, constants included. */
  public double logLikelihood() {
    return -region.best.cost() / 2;
  }

  /** Akaike's criterion, lower for the better of two fits to the same observations. */
  public double aic() {
    return region.best.cost()
        + 2 * (problem.unknowns.size() + problem.likelihood.estimatedSpreads());
  }

  /** Whether the search ended where it could improve no further. */
  public boolean converged() {
    return region.converged();
  }

  /** Reasons not to take this fit at face value, as sentences; empty if none was found. */
  public List<String> warnings() {
    return warnings;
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
    return new FitView(this, table(), problem, region, ends);
  }

  Table table() {
    return ResultTable.builder("Estimates", problem.spec.model.timeUnit())
        .add(
            Role.RESULT,
            StringColumn.create("parameter", problem.unknowns.stream().map(Unknown::name)))
        .add(Role.RESULT, "estimate", values(j -> region.best.position()[j]))
        .add(Role.RESULT, "lower", values(j -> region.limit(j, -1)))
        .add(Role.RESULT, "upper", values(j -> region.limit(j, 1)))
        .build();
  }

  private double[] values(IntToDoubleFunction position) {
    return IntStream.range(0, problem.unknowns.size())
        .mapToDouble(j -> problem.unknowns.get(j).value(position.applyAsDouble(j)))
        .toArray();
  }
}

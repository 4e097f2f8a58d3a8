package org.tblab.simulation.outcome;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.expr.Subexpressions;
import org.tblab.expr.Tape;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.simulation.Members;
import org.tblab.simulation.RunRemarks;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.Solver;
import org.tblab.simulation.StepCurve;
import org.tblab.simulation.Tolerance;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Heap;
import org.tblab.support.Internal;
import org.tblab.system.Outputs;
import org.tblab.system.RunFailedException;

/**
 * One question about a run, ready to be put to many: a peak, a crossing, a total, or rows with
 * weighted flows. Every call that reports one of these gets it here. A single answer comes as
 * {@code result[0]}: its value, and then its time.
 */
@Internal
public final class RunQuery {
  /** A run to be asked about. The times must have been checked. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Run(Model model, double[] times, Tolerance tolerance) {
    /** A run with no rows between its ends. */
    public Run(Model model, double start, double end) {
      this(model, Times.checked(new double[] {start, end}), Tolerance.DEFAULT);
    }

    /** An expression that names a flow has a value for each interval, at that interval's end. */
    public RunQuery peak(Expr expr) {
      return search(this, expr, () -> new PeakSearch(tolerance));
    }

    /**
     * When it first reaches the level or, if falling, from when it stays at or below it; or NaN.
     */
    public RunQuery crossing(Expr expr, double level, boolean falling) {
      return search(this, expr, () -> new CrossingSearch(level, falling));
    }

    /** Its value at the end, with flows counted from the start. */
    public RunQuery atEnd(Expr expr) {
      return last(ends(), expr, false);
    }

    /** The same where the user has asked for an amount, and so may expect a sum over the run. */
    public RunQuery amount(Expr expr) {
      RunQuery end = atEnd(expr);
      return new RunQuery(
          end.simulation,
          end.finish,
          Caveats.join(end.caveat, Caveats.ofAmount(model.structure(), expr)));
    }

    /**
     * Its integral, in which a flow stands for its rate; for a ratio of flows, that of two
     * integrals.
     */
    public RunQuery total(Expr expr) {
      return last(ends(), expr, true);
    }

    /** By expression and then by time, with flows counted from the previous time. */
    public RunQuery rows(List<Expr> exprs) {
      FlowAmounts amounts = new FlowAmounts(model.structure());
      Simulation simulation =
          simulation(this, amounts, exprs.stream().map(amounts::atEnd).toList());
      return new RunQuery(
          simulation,
          rows -> finite(exprs, times, rows),
          amounts.takesEndValues
              ? "Where a flow stands beside something that changes, as in `cases + 5*I`, the flow is the amount since the previous time, and the rest is taken at that row's time alone. It is not added up over the interval."
              : "");
    }

    /** The expression with each flow's name standing for its rate. */
    public Expr withRates(Expr expr) {
      return FlowAmounts.withRates(model.structure(), expr);
    }

    private Run ends() {
      return new Run(model, new double[] {times[0], times[times.length - 1]}, tolerance);
    }

    private StepCurve.Source curve(Expr expr) {
      return new StepCurve.Source(
          expr, new Outputs(model.structure(), List.of(withRates(expr)), true), tolerance);
    }
  }

  private final Simulation simulation;
  private final UnaryOperator<double[][]> finish;
  private final String caveat;

  private RunQuery(Simulation simulation, UnaryOperator<double[][]> finish, String caveat) {
    this.simulation = simulation;
    this.finish = finish;
    this.caveat = caveat;
  }

  /** Reads every member's run, and adds to the remarks. */
  public void solveAll(Members members, Supplier<Simulation.Sink> sinks, RunRemarks remarks) {
    simulation.solveAll(
        members,
        () -> {
          Simulation.Sink sink = sinks.get();
          return (member, result) -> sink.accept(member, finish.apply(result));
        },
        remarks);
  }

  /** Reads the model's own run, and gives its notices. */
  public double[][] solve() {
    Solver solver = solver();
    double[][] result = solver.solve(simulation.model().values());
    solver.remarks().notice();
    return result;
  }

  /** Reads one run after another, on one thread. */
  public Solver solver() {
    Solver solver = simulation.solver();
    return new Solver() {
      @Override
      public double[][] solve(double[] values, DoubleConsumer reached) {
        return finish.apply(solver.solve(values, reached));
      }

      @Override
      public RunRemarks remarks() {
        return solver.remarks();
      }
    };
  }

  /** Gives up on a run after so many steps between two interventions. */
  public RunQuery withStepLimit(int steps) {
    return new RunQuery(simulation.withStepLimit(steps), finish, caveat);
  }

  /** Whether anything in the expression but its flows can change during a run. */
  public static boolean changes(Structure structure, Expr expr) {
    return new FlowAmounts(structure).changes(expr);
  }

  /** Whether its amount over an interval is the sum of those over the interval's parts. */
  public static boolean addsUp(Structure structure, Expr expr) {
    return new FlowAmounts(structure).isLinear(expr, false);
  }

  /** Whether an expression with no flow's name looks like people per unit of time. */
  public static boolean isRate(Structure structure, Expr expr) {
    return Caveats.isRate(structure, expr);
  }

  /** How an expression was read, for a notice, if it could be read in two ways. */
  public Optional<String> caveat() {
    return Optional.of(caveat).filter(text -> !text.isEmpty());
  }

  private static RunQuery search(Run run, Expr expr, Supplier<Search> searches) {
    double[] times = run.times;
    if (!new FlowAmounts(run.model.structure()).hasFlow(expr)) {
      StepCurve.Source curve = run.curve(expr);
      return new RunQuery(
          Simulation.of(run.model, run.ends().times, curve.outputs)
              .with(run.tolerance)
              .observedBy(() -> new SearchObserver(curve, searches.get(), times[times.length - 1])),
          found -> found,
          "");
    }
    RunQuery rows = run.rows(List.of(expr));
    return new RunQuery(
        rows.simulation,
        result -> {
          double[] values = rows.finish.apply(result)[0];
          Search search = searches.get();
          search.start();
          for (int row = 1; row < times.length; row++) {
            search.point(times[row], values[row]);
          }
          return new double[][] {search.found()};
        },
        rows.caveat);
  }

  private static RunQuery last(Run run, Expr expr, boolean total) {
    FlowAmounts amounts = new FlowAmounts(run.model.structure());
    Expr result = total ? amounts.total(expr) : amounts.atEnd(expr);
    return new RunQuery(
        simulation(run, amounts, List.of(result)),
        rows -> new double[][] {{finite(List.of(expr), run.times, rows)[0][1], run.times[1]}},
        Caveats.ofWholeRun(run.model.structure(), expr, amounts, total));
  }

  /**
   * With integrals, the solver reports the other parts of the results, and an observer joins them.
   */
  private static Simulation simulation(Run run, FlowAmounts amounts, List<Expr> results) {
    Structure structure = run.model.structure();
    // A solver holds each result, and each integral with the parts that it is joined to.
    Heap.require(
        8.0 * run.times.length * (results.size() + 2 * amounts.integrals.size()),
        String.format(Locale.ROOT, "A run with %,d times", run.times.length),
        "Use fewer times.");
    if (amounts.integrals.isEmpty()) {
      return Simulation.of(run.model, run.times, new Outputs(structure, results, true))
          .with(run.tolerance);
    }
    List<String> names = new ArrayList<>(amounts.integrals.keySet());
    List<Expr> reported = new ArrayList<>();
    List<Expr> joined =
        results.stream().map(result -> withNamedParts(result, names, reported)).toList();
    Tape.Builder tape = new Tape.Builder();
    for (int i = 0; i < names.size(); i++) {
      tape.bind(names.get(i), new Tape.State(i));
    }
    joined.forEach(tape::output);
    CompiledTape code = CompiledTape.of(tape.build());
    List<StepCurve.Source> integrands =
        amounts.integrals.values().stream().map(run::curve).toList();
    return Simulation.of(run.model, run.times, new Outputs(structure, reported, true))
        .with(run.tolerance)
        .observedBy(() -> new IntegralObserver(integrands, run.times, code));
  }

  /** Gives a name to each largest part that holds no integral, and lists it to be reported. */
  private static Expr withNamedParts(Expr expr, List<String> names, List<Expr> reported) {
    if (!Collections.disjoint(expr.names(), names)) {
      return Subexpressions.map(expr, part -> withNamedParts(part, names, reported));
    }
    reported.add(expr);
    names.add("#" + names.size());
    return new Expr.Sym(names.get(names.size() - 1));
  }

  /** A share such as D/(D + R) is 0/0 at the start of a run, and that is no fault. */
  private static double[][] finite(List<Expr> exprs, double[] times, double[][] rows) {
    for (int i = 0; i < rows.length; i++) {
      for (int row = 1; row < times.length; row++) {
        if (Double.isNaN(rows[i][row])) {
          throw RunFailedException.notFinite(exprs.get(i).text(), Double.NaN, times[row]);
        }
      }
    }
    return rows;
  }
}

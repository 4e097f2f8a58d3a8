package org.tblab.analysis.uncertainty;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.analysis.network.ConstantRatesNotice;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.expr.Algebra;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.outcome.Quantity;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Interrupts;
import org.tblab.support.Names;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import org.tblab.support.Parallel;
import org.tblab.system.CompiledModel;

/** One number from each member of a sample, as the user asked for it: "R0", "peak I by 50". */
final class Outcome {
  private static final Pattern AT = Pattern.compile("(.+)\\sat\\s+(\\S.*)");
  private static final Pattern OVER =
      Pattern.compile(
          "(time of peak|peak|total)\\s+(?:of\\s+)?([\\p{L}\\p{N}(].*?)(?:\\sby\\s+(\\S.*))?");

  /** A peak or an integral is taken from so many equal steps. */
  private static final int STEPS = 400;

  private static final int BATCH = 256;

  private final InputSample sample;
  private final Model model;
  private final Structure structure;
  private final double start;

  private Outcome(InputSample sample, double start) {
    this.sample = sample;
    this.start = start;
    model = sample.model;
    structure = model.structure();
  }

  /** The outcome of each member, for runs that begin at {@code start}. */
  static double[] of(String text, InputSample sample, double start) {
    sample.requireRoom(1);
    return new Outcome(sample, start).read(Quantity.of(text).formula());
  }

  private double[] read(String text) {
    Matcher over = OVER.matcher(text);
    Matcher at = AT.matcher(text);
    if (over.matches()) {
      if (over.group(3) == null) {
        throw new IllegalArgumentException(
            "Say how long the run is, as in \"%s by 50\".".formatted(text));
      }
      return over(over.group(1), structure.expression(over.group(2), true), time(over.group(3)));
    } else if (at.matches()) {
      Expr expr = withRates(structure.expression(at.group(1), true));
      return simulated(expr, new double[] {start, time(at.group(2))}, run -> run[1]);
    } else if (Names.key(text).matches("[Rr]_?0") && structure.kind(text).isEmpty()) {
      ConstantRatesNotice.notice(model, "R0", sample.names());
      return computed(() -> ReproductionNumber.of(model)::at);
    }
    Expr expr = structure.expression(text, true);
    if (expr.names().stream().anyMatch(structure.flowNames()::contains)) {
      throw new IllegalArgumentException(
          "A flow needs a time: write \"total %s by 50\" for the amount, or \"%<s at 50\" for the rate."
              .formatted(text));
    }
    CompiledTape code = CompiledModel.of(model).compile(List.of(expr));
    return computed(() -> formula(text, code.evaluator()));
  }

  private double time(String text) {
    if (!structure.expression(text, false).names().isEmpty() || !(model.value(text) > start)) {
      throw new IllegalArgumentException(
          "The time must be a number after the start, %s, and not `%s`."
              .formatted(Numbers.brief(start), text));
    }
    return model.value(text);
  }

  private double[] over(String kind, Expr expr, double end) {
    if (kind.equals("total") && isAmount(expr)) {
      return simulated(expr, new double[] {start, end}, run -> run[1]);
    }
    double step = (end - start) / STEPS;
    ToDoubleFunction<double[]> summary =
        switch (kind) {
          case "total" -> run -> step * simpson(run);
          case "peak" -> run -> peak(run).height();
          default -> run -> start + step * peak(run).place();
        };
    return simulated(withRates(expr), Times.linspace(start, end, STEPS + 1), summary);
  }

  /** Whether it is a flow or a sum of flows, whose total the solver keeps exactly. */
  private boolean isAmount(Expr expr) {
    return expr instanceof Expr.Sym sym
        ? structure.flowNames().contains(sym.name())
        : expr instanceof Expr.Sum sum && sum.terms().stream().allMatch(this::isAmount);
  }

  private Expr withRates(Expr expr) {
    return expr.replace(
        sym -> {
          List<Expr> rates =
              structure.flows().stream()
                  .filter(flow -> sym.name().equals(flow.name()))
                  .map(Flow::rate)
                  .toList();
          return rates.isEmpty() ? sym : Algebra.sum(rates);
        });
  }

  private static double simpson(double[] run) {
    double sum = 0;
    for (int i = 0; i < STEPS; i += 2) {
      sum += run[i] + 4 * run[i + 1] + run[i + 2];
    }
    return sum / 3;
  }

  private record Peak(double place, double height) {}

  /**
   * The top of the parabola through the highest point and its neighbours, unless there is a jump.
   */
  private static Peak peak(double[] run) {
    int top = 0;
    for (int i = 1; i < run.length; i++) {
      top = run[i] > run[top] ? i : top;
    }
    if (top < 2 || top > run.length - 3) {
      return new Peak(top, run[top]);
    }
    double slope = (run[top + 1] - run[top - 1]) / 2;
    double bend = bend(run, top);
    boolean smooth = bend(run, top - 1) < bend / 4 && bend(run, top + 1) < bend / 4;
    return smooth
        ? new Peak(top - slope / bend, run[top] - slope * slope / (2 * bend))
        : new Peak(top, run[top]);
  }

  private static double bend(double[] run, int at) {
    return run[at - 1] - 2 * run[at] + run[at + 1];
  }

  private double[] simulated(Expr expr, double[] times, ToDoubleFunction<double[]> summary) {
    double[] outcomes = new double[sample.count()];
    Simulation.of(model, times, List.of(expr))
        .solveAll(sample, () -> (member, run) -> outcomes[member] = summary.applyAsDouble(run[0]));
    return outcomes;
  }

  private ToDoubleFunction<double[]> formula(String text, CompiledTape.Evaluator code) {
    double[] state = new double[model.compartments().size()];
    double[] out = new double[1];
    return values -> {
      structure.initialState(values, start, state);
      code.evaluate(start, state, values, out);
      if (!Double.isFinite(out[0])) {
        throw new NoResultException(
            "`%s` comes to %s. Narrow the ranges to where it is defined.".formatted(text, out[0]));
      }
      return out[0];
    };
  }

  private double[] computed(Supplier<ToDoubleFunction<double[]>> functions) {
    double[] outcomes = new double[sample.count()];
    Parallel.forEach(
        "Sampling",
        (outcomes.length - 1) / BATCH + 1,
        () -> {
          ToDoubleFunction<double[]> function = functions.get();
          double[] values = model.values();
          return batch -> {
            int end = (int) Math.min(outcomes.length, (batch + 1L) * BATCH);
            for (int member = batch * BATCH; member < end; member++) {
              Interrupts.check();
              sample.write(member, values);
              try {
                outcomes[member] = function.applyAsDouble(values);
              } catch (NoResultException e) {
                throw sample.blame(member, e);
              }
            }
          };
        });
    return outcomes;
  }

  /** Refuses outcomes that differ only by rounding, for which no index means anything. */
  static double[] varying(String text, double[] outcomes) {
    var range = Arrays.stream(outcomes).summaryStatistics();
    if (range.getMax() - range.getMin() <= 1e-12 * Math.abs(range.getMax())) {
      throw new IllegalArgumentException(
          ("`%s` is %s in every sample, so nothing that is varied affects it. A compartment on its own"
                  + " means its initial value; for a run, write \"I at 20\" or \"peak I by 50\".")
              .formatted(text, Numbers.brief(range.getMax())));
    }
    return outcomes;
  }
}

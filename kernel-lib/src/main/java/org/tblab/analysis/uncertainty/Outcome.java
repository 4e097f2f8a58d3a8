package org.tblab.analysis.uncertainty;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.model.Intervention;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.simulation.RunRemarks;
import org.tblab.simulation.outcome.Quantity;
import org.tblab.simulation.outcome.RunQuery;
import org.tblab.support.Feedback;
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
          "(time of peak|peak|total)\\s+(?:of\\s+)?([\\p{L}\\p{N}(].*?|-.*?(?=\\sby\\s))(?:\\sby\\s+(\\S.*))?");

  private static final int BATCH = 256;

  private final InputSample sample;
  private final Model model;
  private final Structure structure;
  private final double start;

  /** Those of the longest runs so far, which hold all that shorter ones would. */
  private RunRemarks remarks = new RunRemarks();

  private double longest = Double.NEGATIVE_INFINITY;

  /** For runs that begin at {@code start}. */
  Outcome(InputSample sample, double start) {
    this.sample = sample;
    this.start = start;
    model = sample.model;
    structure = model.structure();
  }

  /** One outcome of each member, with the notices of its runs. */
  static double[] of(String text, InputSample sample, double start) {
    Outcome outcome = new Outcome(sample, start);
    double[] values = outcome.values(text);
    outcome.notice();
    return values;
  }

  /** An outcome of each member. Call {@link #notice} after the last. */
  double[] values(String text) {
    sample.requireRoom(1);
    return read(Quantity.of(text).formula());
  }

  void notice() {
    remarks.notice();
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
      Expr expr = structure.expression(at.group(1), true);
      double end = time(at.group(2));
      RunQuery.Run run = new RunQuery.Run(model, start, end);
      return simulated(run.atEnd(run.withRates(expr)), end, 0);
    } else if (Names.key(text).matches("[Rr]_?0") && structure.kind(text).isEmpty()) {
      ReproductionNumber.of(model, start).notice(model, "R0", sample.names());
      return computed(() -> ReproductionNumber.of(model, start)::at);
    }
    Expr expr = structure.expression(text, true);
    if (expr.names().stream().anyMatch(structure.flowNames()::contains)) {
      throw new IllegalArgumentException(
          "A flow needs a time: write \"total %s by 50\" for the amount, or \"%<s at 50\" for the rate."
              .formatted(text));
    }
    noticeEarlierChange(text, expr);
    CompiledTape code = CompiledModel.of(model).compile(List.of(expr));
    return computed(() -> formula(text, code.evaluator()));
  }

  /** A run from the start has such a change in force, and a plain expression does not. */
  private void noticeEarlierChange(String text, Expr expr) {
    for (Intervention change : structure.interventions()) {
      if (!change.move()
          && structure.parameters().contains(change.to())
          && structure.uses(expr).contains(change.to())
          && structure.evaluate(change.time(), start, model.initialState(), model.values())
              <= start) {
        Feedback.notice(
            "`%s` is taken before any intervention, and so without `%s`. For its value in a run, add a time, as in \"%1$s at %s\"."
                .formatted(text, change.text(), Numbers.brief(start + 1)));
        return;
      }
    }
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
    RunQuery.Run run = new RunQuery.Run(model, start, end);
    return kind.equals("total")
        ? simulated(run.total(expr), end, 0)
        : simulated(run.peak(run.withRates(expr)), end, kind.equals("peak") ? 0 : 1);
  }

  /** Each member's value, which is part 0 of a query, or its time, which is part 1. */
  private double[] simulated(RunQuery query, double end, int part) {
    double[] outcomes = new double[sample.count()];
    RunRemarks found = new RunRemarks();
    query.solveAll(sample, () -> (member, result) -> outcomes[member] = result[0][part], found);
    query.caveat().ifPresent(Feedback::notice);
    if (end > longest) {
      longest = end;
      remarks = found;
    }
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

package org.tblab.fitting.problem;

import java.util.Arrays;
import java.util.Collections;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Expr;
import org.tblab.expr.ModelException;
import org.tblab.fitting.Noise;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.outcome.RunQuery;
import org.tblab.support.DataColumns;
import org.tblab.support.Internal;
import org.tblab.support.LabException;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;

/** A column of observations, in order of time, and what it measures. */
@Internal
public final class ObservedSeries {
  public final String name;
  public final Expr expression;

  /** With a number for its spread, if that is known. */
  public final Noise noise;

  /** The expression for the spread, if it depends on the unknowns. */
  public final @Nullable Expr spread;

  /** Whether the expression names a flow, and so needs an interval. */
  public final boolean flows;

  /** One for each reading of the {@link ObservationGrid}, NaN where the cell is empty. */
  public final double[] values;

  /** The readings that take part in the fit. */
  public final int[] used;

  public final Likelihood.Sample sample;

  /** For binomial noise, one for each reading. */
  private final double @Nullable [] tested;

  /** The data's rows are taken in this order, which is that of the grid's readings. */
  ObservedSeries(
      FitSpec spec,
      FitSpec.Observation observation,
      int[] rows,
      ObservationGrid grid,
      Model model) {
    name = observation.column();
    expression = observation.expression();
    flows = namesFlow(observation, model);
    values = column(spec, name, rows);
    Noise asked = Objects.requireNonNullElse(observation.noise(), spec.noise);
    String text = asked.text();
    if (asked.family() == NoiseFamily.BINOMIAL) {
      tested =
          text == null
              ? Arrays.stream(values).map(unused -> asked.known()).toArray()
              : column(spec, text, rows);
      spread = null;
      noise = asked;
    } else {
      tested = null;
      Expr formula = text == null ? null : spreadFormula(text, model.structure());
      boolean fixed =
          formula != null
              && Collections.disjoint(model.structure().uses(formula), spec.unknowns.keySet());
      spread = fixed ? null : formula;
      noise = fixed && text != null ? asked.withSpread(checkedSpread(model.value(text))) : asked;
    }
    used =
        IntStream.range(0, values.length)
            .filter(i -> !Double.isNaN(values[i]) && (!flows || grid.hasInterval(i)))
            .filter(i -> !(values[i] == 0 && tested(i) == 0))
            .toArray();
    if (used.length == 0) {
      throw new IllegalArgumentException(
          "The column `"
              + name
              + "` has no observations to fit. "
              + (flows
                  ? "A flow needs an interval of time: see startAt and coversNext."
                  : "Check the table, and any filter that made it."));
    }
    Arrays.stream(used).forEach(i -> requirePossible(i, grid));
    sample = new Likelihood.Sample(noise, usedOf(values), tested == null ? null : usedOf(tested));
  }

  static boolean namesFlow(FitSpec.Observation observation, Model model) {
    return !Collections.disjoint(observation.expression().names(), model.structure().flowNames());
  }

  /** Of one number for each reading, those that take part in the fit. */
  public double[] usedOf(double[] all) {
    return Vectors.pick(all, used);
  }

  /** The number tested at a reading; 1 for any noise but the binomial. */
  public double tested(int reading) {
    return tested == null ? 1 : tested[reading];
  }

  /** The observation in the units of the model's value: for a binomial, as a proportion. */
  public double comparable(int reading) {
    return values[reading] / tested(reading);
  }

  /** The same for all that take part in the fit. */
  public double[] comparable() {
    return Arrays.stream(used).mapToDouble(this::comparable).toArray();
  }

  /** Throws {@link NoResultException} unless it is above 0. */
  public double checkedSpread(double value) {
    if (!(value > 0)) {
      throw new NoResultException(
          "The spread of the noise of `%s` is %s, and must be above 0."
              .formatted(name, Numbers.brief(value)));
    }
    return value;
  }

  private static double[] column(FitSpec spec, String name, int[] rows) {
    return Vectors.pick(DataColumns.numbers(DataColumns.find(spec.data, name)), rows);
  }

  private Expr spreadFormula(String text, Structure structure) {
    Expr formula;
    try {
      formula = structure.expression(text, false);
    } catch (ModelException e) {
      throw LabException.within(
          "The noise of `%s` must be an expression of the model's parameters. Add one with m.plus(\"parameter sigma = 1\"). "
              .formatted(name),
          e);
    }
    if (RunQuery.changes(structure, formula)) {
      throw new IllegalArgumentException(
          "The noise of `%s` has one spread for all rows, but `%s` changes during a run. For scatter that grows with the value, use Noise.logNormal."
              .formatted(name, text));
    }
    return formula;
  }

  private void requirePossible(int reading, ObservationGrid grid) {
    double value = values[reading];
    String fault = null;
    if (noise.family().counts() && value < 0) {
      fault = "a count cannot be negative. Empty that cell, or use least squares";
    } else if (noise.family() == NoiseFamily.LOG_NORMAL && value <= 0) {
      fault = "log-normal noise needs values above 0. For counts, use Noise.negativeBinomial()";
    } else if (tested != null && Double.isNaN(tested[reading])) {
      fault = "the number tested there is missing. Give it, or empty both cells";
    } else if (tested != null && value > tested[reading]) {
      fault = "that is more than the " + Numbers.brief(tested[reading]) + " tested";
    }
    if (fault != null) {
      throw new IllegalArgumentException(
          "`%s` is %s at t = %s, and %s."
              .formatted(name, Numbers.brief(value), Numbers.brief(grid.times[reading]), fault));
    }
  }
}

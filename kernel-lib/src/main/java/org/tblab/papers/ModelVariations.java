package org.tblab.papers;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.tblab.model.Model;
import org.tblab.support.Interrupts;
import org.tblab.support.Names;
import org.tblab.support.Numbers;

/** A model and seeded variations of its values, on which formulas and theorems are tried. */
final class ModelVariations {
  /** The largest factors by which values are scaled, in turn. The large ones take R0 across 1. */
  private static final double[] SPREADS = {2, 5, 20};

  /** A zero hides every term that it multiplies, so it is varied around this instead. */
  private static final double STAND_IN_FOR_ZERO = 0.1;

  /** Short values can be typed in again. Rounding down keeps a proportion below 1. */
  private static final MathContext THREE_DIGITS = new MathContext(3, RoundingMode.DOWN);

  /** Any fixed seed will do: a verdict must be the same on every run. */
  private static final long SEED = 1882;

  /** Allows for rounding when a value is compared with the sum of the initial values. */
  private static final double SUM_TOLERANCE = 1e-9;

  private final Random random = new Random(SEED);
  private final List<Model> drawn = new ArrayList<>();

  ModelVariations(Model model) {
    drawn.add(model);
  }

  /** The model itself is number 0. */
  Model get(int index) {
    while (drawn.size() <= index) {
      double[] values = drawn.get(0).values();
      double spread = SPREADS[drawn.size() % SPREADS.length];
      for (int i = 0; i < values.length; i++) {
        double varied = vary(values[i], StrictMath.pow(spread, 2 * random.nextDouble() - 1));
        // An empty compartment stays so: in a closed population, R0 depends on who starts immune.
        boolean empty = values[i] == 0 && i >= drawn.get(0).parameters().size();
        if (!empty && Double.isFinite(varied)) {
          values[i] = new BigDecimal(varied).round(THREE_DIGITS).doubleValue();
        }
      }
      keepPopulation(values);
      drawn.add(drawn.get(0).withValues(values));
    }
    return drawn.get(index);
  }

  /**
   * Papers take S + I + R = 1, or = N, for granted. So the initial values keep their total, and a
   * parameter that states it keeps its value.
   */
  private void keepPopulation(double[] values) {
    Model own = drawn.get(0);
    int first = own.parameters().size();
    double total = Arrays.stream(own.initialState()).sum();
    if (total == 0 || !own.structure().initialFormulas().isEmpty()) {
      return;
    }
    double scale = total / Arrays.stream(values, first, values.length).sum();
    double[] stated = own.values();
    for (int i = 0; i < values.length; i++) {
      if (i >= first) {
        values[i] *= scale;
      } else if (Math.abs(stated[i] - total) < SUM_TOLERANCE * total
          && (total > 1 + SUM_TOLERANCE || own.parameters().get(i).equals("N"))) {
        values[i] = stated[i];
      }
    }
  }

  /** A value up to 1 may be a proportion, so it is its odds that are scaled. */
  private static double vary(double value, double factor) {
    if (value < 0 || value > 1) {
      return value * factor;
    }
    double share = value == 0 ? STAND_IN_FOR_ZERO : value == 1 ? 1 - STAND_IN_FOR_ZERO : value;
    return share * factor / (1 - share + share * factor);
  }

  /** Resets to the model's own each value that a counter-example can do without. */
  Model simplest(Model example, Predicate<Model> stillFails) {
    double[] own = drawn.get(0).values();
    Model simplest = example;
    int parameters = example.parameters().size();
    for (int i = 0; i <= parameters; i++) {
      Interrupts.check();
      double[] values = simplest.values();
      // The initial values go back together, so that they keep their total.
      System.arraycopy(own, i, values, i, i < parameters ? 1 : own.length - i);
      if (!Arrays.equals(values, simplest.values())) {
        Model nearer = simplest.withValues(values);
        simplest = stillFails.test(nearer) ? nearer : simplest;
      }
    }
    return simplest;
  }

  /** A sentence that lists the values in which a variation differs from the model. */
  String locate(Model variation) {
    Model own = drawn.get(0);
    List<String> changes =
        Stream.concat(own.parameters().stream(), own.compartments().stream())
            .filter(name -> variation.value(name) != own.value(name))
            .map(name -> Names.unicode(name) + " = " + Numbers.brief(variation.value(name)))
            .toList();
    return changes.isEmpty()
        ? "Computed at the model's values."
        : "Computed with " + String.join(", ", changes) + ".";
  }
}

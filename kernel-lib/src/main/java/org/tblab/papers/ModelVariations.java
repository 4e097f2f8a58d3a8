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
  /** Near draws stay in the paper's regime; far ones reach the other side of R0 = 1. */
  private static final double[] SPREADS = {2, 5, 20};

  /** A zero hides every term that it multiplies, so it is varied around this instead. */
  private static final double FOR_ZERO = 0.1;

  /** Short values can be typed in again. Rounding down keeps a proportion below 1. */
  private static final MathContext SHORT = new MathContext(3, RoundingMode.DOWN);

  private final Random random = new Random(1882);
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
          values[i] = new BigDecimal(varied).round(SHORT).doubleValue();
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
      } else if (Math.abs(stated[i] - total) < 1e-9 * total
          && (total > 1 + 1e-9 || own.parameters().get(i).equals("N"))) {
        values[i] = stated[i];
      }
    }
  }

  /** A value up to 1 may be a proportion, so it is its odds that are scaled. */
  private static double vary(double value, double factor) {
    if (value < 0 || value > 1) {
      return value * factor;
    }
    double share = value == 0 ? FOR_ZERO : value == 1 ? 1 - FOR_ZERO : value;
    return share * factor / (1 - share + share * factor);
  }

  /** A counter-example with every value put back that it does not need. */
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

  /** A sentence that says where a sample lies. */
  String locate(Model sample) {
    Model own = drawn.get(0);
    List<String> changes =
        Stream.concat(own.parameters().stream(), own.compartments().stream())
            .filter(name -> sample.value(name) != own.value(name))
            .map(name -> Names.unicode(name) + " = " + Numbers.brief(sample.value(name)))
            .toList();
    return changes.isEmpty()
        ? "Computed at the model's values."
        : "Computed with " + String.join(", ", changes) + ".";
  }
}

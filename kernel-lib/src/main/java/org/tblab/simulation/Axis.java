package org.tblab.simulation;

import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.Spelling;

/** The values that a sweep gives to a parameter, an initial value or a let. */
public final class Axis implements RunOption {
  private final String name;
  private final double[] values;

  private Axis(String name, double[] values) {
    this.name = name;
    this.values = values;
  }

  @Internal
  public static Axis of(String name, double... values) {
    if (name == null || name.isBlank()) {
      throw new IllegalArgumentException("Name what to vary, as in vary(\"beta\", 0.2, 0.4).");
    }
    if (values == null || values.length == 0) {
      throw new IllegalArgumentException(
          "Give `%s` at least one value, as in vary(\"%<s\", 0.2, 0.4).".formatted(name));
    }
    double[] copy = Times.copy(values);
    for (int i = 0; i < copy.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw new IllegalArgumentException(
            "`" + name + "` needs finite numbers, not " + values[i] + ".");
      }
      copy[i] = values[i] + 0.0; // Turns -0.0 into 0.0.
    }
    return new Axis(name.strip(), copy);
  }

  public String name() {
    return name;
  }

  /** A copy of the values, in the order given. */
  public double[] values() {
    return Times.copy(values);
  }

  @Override
  public String toString() {
    return name + " = " + Spelling.list(Lists.transform(Doubles.asList(values), Numbers::brief));
  }
}

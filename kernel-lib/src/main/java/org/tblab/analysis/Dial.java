package org.tblab.analysis;

import java.util.BitSet;

/** The one thing that varies along a curve of equilibria, as a function of a coordinate q. */
sealed interface Dial {
  /** Nothing varies. */
  Dial NONE = new Boost(new BitSet());

  /** Some flows are multiplied by exp(q), so the model itself is at q = 0. */
  record Boost(BitSet flows) implements Dial {}

  /** A parameter or an initial value is exp(q) or, if the unit is not zero, q units. */
  record Setting(int slot, double unit) implements Dial {
    double value(double q) {
      return unit == 0 ? Math.exp(q) : q * unit;
    }

    double slope(double q) {
      return unit == 0 ? Math.exp(q) : unit;
    }

    double coordinate(double value) {
      return unit == 0 ? Math.log(value) : value / unit;
    }
  }
}

package org.tblab.analysis.equilibrium;

import java.util.BitSet;
import org.tblab.support.Internal;

/** The one thing that varies along a curve of equilibria, as a function of a coordinate q. */
@Internal
public sealed interface ContinuationParameter {
  /** Nothing varies. */
  ContinuationParameter NONE = new ScaledFlows(new BitSet());

  /** Some flows are multiplied by exp(q), so the model itself is at q = 0. */
  record ScaledFlows(BitSet flows) implements ContinuationParameter {}

  /** A parameter or an initial value is exp(q) or, if the unit is not zero, q units. */
  record ModelValue(int slot, double unit) implements ContinuationParameter {
    public double value(double q) {
      return unit == 0 ? Math.exp(q) : q * unit;
    }

    double slope(double q) {
      return unit == 0 ? Math.exp(q) : unit;
    }

    public double coordinate(double value) {
      return unit == 0 ? Math.log(value) : value / unit;
    }
  }
}

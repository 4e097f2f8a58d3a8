package org.tblab.control.problem;

import org.tblab.support.Internal;

/** A parameter that is free to change in time, within bounds. */
@Internal
public record Control(String name, double low, double high) {
  public double range() {
    return high - low;
  }

  /** The value at a share of the way from the lower bound to the upper. */
  public double at(double share) {
    return share == 1 ? high : low + share * range();
  }
}

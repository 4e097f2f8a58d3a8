package org.tblab.numerics;

import java.util.Random;
import org.tblab.support.Internal;

/**
 * Numbers in general position, for testing whether an identity holds everywhere by evaluating it
 * where no term vanishes by chance. They are the same on every run. They are not for statistics.
 */
@Internal
public final class GenericPoints {
  private GenericPoints() {}

  /** A fresh generator, which gives the same sequence to every caller. */
  public static Random sequence() {
    return new Random(1);
  }

  /** A number that depends on the key alone. Whole keys never repeat one, since π is irrational. */
  public static double between(double low, double high, double key) {
    return (low + high) / 2 + (high - low) / 2 * Math.sin(key);
  }
}

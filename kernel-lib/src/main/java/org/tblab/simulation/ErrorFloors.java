package org.tblab.simulation;

import org.tblab.support.Internal;

/**
 * The absolute part of the error tolerance, and how negative a value may be and still count as
 * zero. Single runs and lanes must agree to the tolerance, so their constants stand side by side.
 */
@Internal
public final class ErrorFloors {
  /**
   * A compartment is held to the relative tolerance down to this share of a reference size. In a
   * single run that is the most it has held. Lanes keep no history, and take the smallest initial
   * value above zero, which is stricter.
   */
  public static final double SHARE_OF_SIZE = 1e-6;

  /**
   * The same within a lineage, of what the lineage holds now, since it can grow back from any
   * trace.
   */
  public static final double SHARE_OF_LINEAGE = 1e-9;

  /** The least absolute error of a single run: well above 1e-308, where doubles underflow. */
  public static final double LEAST_ERROR = 1e-280;

  /** The same for lanes, whose floor is a size: the relative tolerance still multiplies it. */
  public static final double LEAST_SIZE_IN_LANES = 1e-270;

  /**
   * A single run sets to zero a value that is negative by up to so many allowed errors. It can be
   * generous, since it first checks that the rates would not take the value below zero.
   */
  public static final double NEAR_ZERO = 1e4;

  /** Lanes make no such check, so they clip less, and leave any other case to a single run. */
  public static final double NEAR_ZERO_IN_LANES = 100;

  private ErrorFloors() {}
}

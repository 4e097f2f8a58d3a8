package org.tblab.simulation;

import org.tblab.support.Internal;

/** Finds where one compartment is lowest within a step, if that is below zero. For one thread. */
@Internal
public final class DipFinder implements CurveScanner.Reader {
  /** The curve is a polynomial already, so a rough fit shows where it turns. */
  private static final double TOLERANCE = 1e-5;

  private final CurveScanner scanner;
  private double lowest;
  private double place;

  public DipFinder(CurveScanner.Curve compartment) {
    scanner = new CurveScanner(compartment, TOLERANCE);
  }

  /** The lowest value after the step's start, or zero if none is below that. */
  public double lowest() {
    lowest = 0;
    scanner.scan(0, 1, this);
    return lowest;
  }

  /** The share of the step at which {@link #lowest} found it. */
  public double place() {
    return place;
  }

  @Override
  public boolean needsTurns(double low, double high) {
    return low < 0;
  }

  @Override
  public void segment(double from, double first, double to, double last) {
    if (last < lowest) {
      lowest = last;
      place = to;
    }
  }
}

package org.tblab.simulation.outcome;

/**
 * When a curve first reaches a level, or from when it stays at or below one. NaN if it does not.
 */
final class CrossingSearch implements Search {
  private final double level;
  private final boolean falling;
  private double crossed;

  CrossingSearch(double level, boolean falling) {
    this.level = level;
    this.falling = falling;
  }

  @Override
  public void start() {
    crossed = Double.NaN;
  }

  @Override
  public boolean needsTurns(double low, double high) {
    return low <= level && level <= high;
  }

  @Override
  public double level() {
    return level;
  }

  @Override
  public void point(double time, double value) {
    if (falling && value > level) {
      crossed = Double.NaN;
    } else if (Double.isNaN(crossed) && (falling || value >= level)) {
      crossed = time;
    }
  }

  @Override
  public double[] found() {
    return new double[] {level, crossed};
  }
}

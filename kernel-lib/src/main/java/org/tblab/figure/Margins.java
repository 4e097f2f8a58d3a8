package org.tblab.figure;

/** The space around a plot's area. */
record Margins(double top, double left, double bottom, double right) {
  static final Margins NONE = new Margins(0, 0, 0, 0);
}

package org.tblab.figure.axes;

import org.tblab.support.Internal;

/** The space around a plot's area. */
@Internal
public record Margins(double top, double left, double bottom, double right) {
  public static final Margins NONE = new Margins(0, 0, 0, 0);
}

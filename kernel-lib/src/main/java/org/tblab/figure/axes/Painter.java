package org.tblab.figure.axes;

import java.awt.Graphics2D;
import org.tblab.support.Internal;

/** Draws a chart with axes, which panels can line up with its neighbours. */
@Internal
public interface Painter {
  /** The layout at this size, with margins no less than {@code least}. */
  AxesLayout layout(int width, int height, Margins least);

  void paint(Graphics2D g, int width, int height, Margins least);
}

package org.tblab.figure;

import java.awt.Graphics2D;

/** Draws a chart with axes, which panels can line up with its neighbours. */
interface Painter {
  Frame frame(int width, int height, Margins least);

  void paint(Graphics2D g, int width, int height, Margins least);
}

package org.tblab.figure;

import java.awt.Graphics2D;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tblab.figure.export.Page;
import org.tblab.figure.surface.SurfacePainter;
import org.tblab.support.Internal;
import tech.tablesaw.api.Table;

/** A value over two axes, in three dimensions. The methods change the figure and return it. */
public final class Surface extends Figure {
  private static final double USUAL_ELEVATION = 25;

  /** The map has the grid, the colours, the titles of the axes and the size. */
  private final HeatMap map;

  private @Nullable Double azimuth;
  private double elevation = USUAL_ELEVATION;

  Surface(HeatMap map) {
    this.map = map;
  }

  @Override
  public Surface title(String text) {
    super.title(text);
    return this;
  }

  /**
   * Sets the view, in degrees as in MATLAB: the azimuth turns the eye anticlockwise from in front
   * of the first axis, and the elevation raises it, from 5 to 80.
   *
   * <pre>{@code surface(r0(m, vary("beta", 0.1, 0.3, 0.5), vary("gamma", 0.1, 0.3))).view(50, 20)}
   * </pre>
   */
  public Surface view(double azimuth, double elevation) {
    if (!Double.isFinite(azimuth) || !(elevation >= 5 && elevation <= 80)) {
      throw new IllegalArgumentException(
          "A view needs an azimuth in degrees and an elevation from 5 to 80, as in view(-37, 25). For the view from above, use heatmap.");
    }
    this.azimuth = azimuth;
    this.elevation = elevation;
    return this;
  }

  /** Sets the title of the first axis. */
  public Surface xLabel(String text) {
    map.xLabel(text);
    return this;
  }

  /** Sets the title of the second axis. */
  public Surface yLabel(String text) {
    map.yLabel(text);
    return this;
  }

  /** Sets the title of the upright axis. */
  public Surface zLabel(String text) {
    map.getHeatMapSeries().setLabel(text);
    return this;
  }

  /**
   * Chooses the upright axis's scale. By default it is logarithmic where the values span decades.
   */
  public Surface logZ(boolean logarithmic) {
    map.logColours(logarithmic);
    return this;
  }

  /** Sets the size below the heading in screen pixels, of which 96 make an inch. */
  public Surface size(int width, int height) {
    map.size(width, height);
    return this;
  }

  HeatMap map() {
    return map;
  }

  /** At this width, on the scale that it shares with maps and surfaces of its quantity. */
  Figure among(List<HeatMap> neighbours, int width) {
    int height = Page.height(map, width);
    return resized(width, height, g -> paint(g, neighbours, width, height));
  }

  private void paint(Graphics2D g, List<HeatMap> neighbours, int width, int height) {
    new SurfacePainter(map.painter(neighbours), azimuth, elevation, width, height).paint(g);
  }

  @Internal
  @Override
  public Figure atWidth(int width) {
    return among(List.of(map), width);
  }

  @Override
  public int getWidth() {
    return map.getWidth();
  }

  @Internal
  @Override
  public int bodyHeight() {
    return map.getHeight();
  }

  @Internal
  @Override
  public void paintBody(Graphics2D g) {
    paint(g, List.of(map), getWidth(), bodyHeight());
  }

  @Internal
  @Override
  public String describe() {
    return map.toString()
        .replaceFirst("Heat map", "Surface")
        .replace("with a line at", "crossing the plane");
  }

  @Internal
  @Override
  public Table data() {
    return map.data();
  }
}

package org.tblab.figure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tblab.figure.Figures.heatmap;
import static org.tblab.figure.Figures.surface;
import static org.tblab.figure.SampleFigures.grid;
import static org.tblab.figure.SampleFigures.image;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tblab.figure.axes.Extent.Span;
import tech.tablesaw.api.Table;

class SurfaceTest {
  /** The share of the box's middle that is a strong red, which the plane would dull. */
  private static double red(Surface surface) {
    BufferedImage image = image(surface);
    return IntStream.range(0, 400)
            .mapToObj(
                k ->
                    new Color(
                        image.getRGB(
                            image.getWidth() / 2 + 16 + 2 * (k % 20),
                            image.getHeight() / 2 - 58 + 2 * (k / 20))))
            .filter(colour -> colour.getRed() > colour.getBlue() + 8)
            .count()
        / 400.0;
  }

  @Test
  void aRidgeHidesThePlaneBehindItAndThePlaneCoversTheValley() {
    // A step from 2 down to 0.5 along the second axis. From the high side, the line of sight
    // through the box's middle meets the top; from the low side, it passes the plane to the valley.
    Table step = grid(41, "R0", (x, y) -> y < 0.8 ? 2 : 0.5);
    assertThat(red(surface(step).view(0, 60))).isGreaterThan(0.9);
    assertThat(red(surface(step).view(180, 80))).isZero();
  }

  @Test
  void aNarrowPeakOfADenseGridIsKept() {
    Table flat = grid(201, "R0", (x, y) -> x + y == 0 ? 3 : 0.5);
    Table peak =
        grid(201, "R0", (x, y) -> x + y == 0 || Math.hypot(x - 1.03, y - 1.03) < 0.015 ? 3 : 0.5);
    assertThat(red(surface(flat).view(30, 20))).isZero();
    assertThat(red(surface(peak).view(30, 20))).isPositive();
  }

  @Test
  void saysWhatItShowsAndChecksTheView() {
    Surface surface = surface(grid(5, "R0", (x, y) -> x * y));
    assertThat(surface.toString())
        .isEqualTo("Surface of R₀ over β and ρ, from 0 to 4, crossing the plane R₀ = 1.");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> surface.view(0, -10))
        .withMessageContaining("elevation");
  }

  @Test
  void mapsOfOneQuantityShareAScale() {
    HeatMap low = heatmap(grid(3, "I", (x, y) -> x + y));
    HeatMap high = heatmap(grid(3, "I", (x, y) -> 10 + x + y));
    HeatMap other = heatmap(grid(3, "S", (x, y) -> 100 + x));
    List<HeatMap> all = List.of(low, high, other);
    assertThat(low.painter(all).scale().span()).isEqualTo(new Span(0, 14, false));
    assertThat(other.painter(all).scale().span()).isEqualTo(new Span(100, 102, false));
    high.colourRange(10, 20);
    assertThat(low.painter(all).scale().span()).isEqualTo(new Span(0, 4, false));
  }
}

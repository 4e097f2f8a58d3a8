package org.tblab.figure.heatmap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.figure.Figures.heatmap;
import static org.tblab.figure.SampleFigures.colourAt;
import static org.tblab.figure.SampleFigures.column;
import static org.tblab.figure.SampleFigures.grid;
import static org.tblab.figure.SampleFigures.image;
import static org.tblab.figure.SampleFigures.run;

import java.awt.Color;
import java.awt.geom.Line2D;
import java.awt.image.BufferedImage;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tblab.figure.HeatMap;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.export.Pictures;
import org.tblab.simulation.Axis;
import tech.tablesaw.api.Table;

class HeatMapTest {
  @Test
  void theContourOfACircleIsACircle() {
    Table table = grid(41, "R0", (x, y) -> x * x + y * y);
    List<Line2D> line =
        new Contour(1, "").segments(new ValueGrid(table, ValueGrid.Layout.of(table, List.of())));
    assertThat(line)
        .allSatisfy(s -> assertThat(s.getP1().distance(0, 0)).isCloseTo(1, within(1e-3)));
    assertThat(line.stream().mapToDouble(s -> s.getP1().distance(s.getP2())).sum())
        .isCloseTo(Math.PI / 2, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"21", "101"}) // Drawn as shapes, and as an image.
  void isBlueBelowOneRedAboveAndBlackBetween(int points) {
    HeatMap map = heatmap(grid(points, "R0", (x, y) -> 2 * x / (1 + y)));
    AxesLayout axes = map.painter().layout(map.getWidth(), map.getHeight(), Margins.NONE);
    BufferedImage image = image(map);
    Color low = new Color(colourAt(image, axes, 0.2, 1.8));
    Color high = new Color(colourAt(image, axes, 1.8, 0.2));
    assertThat(low.getBlue()).isGreaterThan(low.getRed() + 50);
    assertThat(high.getRed()).isGreaterThan(high.getBlue() + 50);
    assertThat(colourAt(image, axes, 0.7, 0.4)).isEqualTo(Color.BLACK.getRGB());
    assertThat(map.toString())
        .isEqualTo("Heat map of R₀ over β and ρ, from 0 to 4, with a line at R₀ = 1.");
  }

  @Test
  void coloursAreLogarithmicWhereLinearOnesWouldHideMostOfTheMap() {
    ValueGrid.Layout layout = new ValueGrid.Layout("beta", "rho", "R0");
    assertThat(
            ColourScale.spansDecades(
                new ValueGrid(grid(11, "R0", (x, y) -> 3 / (1 + 50 * y)), layout), true))
        .isTrue();
    assertThat(
            ColourScale.spansDecades(new ValueGrid(grid(11, "R0", (x, y) -> x + y), layout), true))
        .isFalse();
  }

  @Test
  void oneColourRangeMakesMapsComparable() {
    HeatMap small = heatmap(grid(5, "deaths", (x, y) -> x)).colourRange(0, 4);
    HeatMap large = heatmap(grid(5, "deaths", (x, y) -> 2 * x)).colourRange(0, 4);
    AxesLayout axes = small.painter().layout(small.getWidth(), small.getHeight(), Margins.NONE);
    assertThat(colourAt(image(small), axes, 1, 1)).isEqualTo(colourAt(image(large), axes, 0.5, 1));
  }

  @Test
  void steppedColoursTurnAtOne() {
    Table table = grid(5, "R0", (x, y) -> 0.25 + x + y);
    HeatMap map = heatmap(table);
    map.getStyler().setPiecewise(true);
    ValueGrid values = new ValueGrid(table, ValueGrid.Layout.of(table, List.of()));
    ColourScale scale = new ColourScale(values, map.getStyler(), false, true);
    assertThat(scale.colour(0.99).getBlue()).isGreaterThan(scale.colour(0.99).getRed());
    assertThat(scale.colour(1.01).getRed()).isGreaterThan(scale.colour(1.01).getBlue());
  }

  @Test
  void takesRowsInAnyOrder() {
    Table table = grid(5, "deaths", (x, y) -> x + 3 * y);
    assertThat(Pictures.of(heatmap(table.sortDescendingOn("deaths"))).png())
        .isEqualTo(Pictures.of(heatmap(table)).png());
  }

  @ParameterizedTest
  @CsvSource({"0", "1", "NaN", "Infinity"})
  void drawsAConstantMapWithoutALine(double value) {
    assertThat(Pictures.of(heatmap(grid(3, "R0", (x, y) -> value))).alt()).doesNotContain("line");
  }

  @Test
  void refusesWhatIsNoGrid() {
    Table cloud =
        Table.create(
            column("a", 1, 2, 3, 4, 5), column("b", 5, 3, 1, 2, 4), column("c", 1, 1, 1, 1, 1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> heatmap(cloud))
        .withMessageContaining("not a grid");
    Table runs = run(Axis.of("beta", 0.2, 0.3), Axis.of("gamma", 0.1, 0.2));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> heatmap(runs, "I"))
        .withMessageContaining("Filter");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> heatmap(runs, "beta", "gamma", "I"))
        .withMessageContaining("more than one `I`");
  }
}

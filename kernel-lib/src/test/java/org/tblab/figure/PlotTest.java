package org.tblab.figure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.figure.Figures.diagram;
import static org.tblab.figure.Figures.panels;
import static org.tblab.figure.Figures.plot;
import static org.tblab.figure.SampleFigures.SIR;
import static org.tblab.figure.SampleFigures.axes;
import static org.tblab.figure.SampleFigures.colourAt;
import static org.tblab.figure.SampleFigures.column;
import static org.tblab.figure.SampleFigures.image;
import static org.tblab.figure.SampleFigures.legend;
import static org.tblab.figure.SampleFigures.names;
import static org.tblab.figure.SampleFigures.run;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.knowm.xchart.AnnotationLine;
import org.knowm.xchart.XYSeries;
import org.tblab.Reference;
import org.tblab.analysis.Analysis;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.axes.ReferenceLine;
import org.tblab.figure.axes.Ticks;
import org.tblab.figure.export.Pictures;
import org.tblab.figure.style.CompartmentColours;
import org.tblab.figure.style.Theme;
import org.tblab.simulation.Axis;
import org.tblab.simulation.Scenario;
import org.tblab.simulation.StochasticRuns;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class PlotTest {
  @Test
  void drawsTheCompartmentsWithNamedAxes() {
    Plot plot = plot(run());
    assertThat(names(plot)).containsExactly("S", "I", "R");
    assertThat(legend(plot)).containsExactly("S", "Infectious, I", "R");
    assertThat(plot.getXAxisTitle()).isEqualTo("Time (days)");
    assertThat(plot.getSeries("I").getYData()).isEqualTo(run().doubleColumn("I").asDoubleArray());
    assertThat(Pictures.data(plot).columnNames()).containsExactly("time", "S", "I", "R");
  }

  @Test
  void aCompartmentKeepsItsColour() {
    Color colour = plot(run()).getSeries("R").getLineColor();
    assertThat(plot(run().selectColumns("time", "R")).getSeries("R").getLineColor())
        .isEqualTo(colour);
    assertThat(plot(run(), "cases").getSeries("cases").getLineColor()).isNotEqualTo(colour);
  }

  @Test
  void customaryNamesKeepTheirColoursAcrossModels() {
    CompartmentColours sir = new CompartmentColours(List.of("S", "I", "R"));
    List<String> names = List.of("V", "R_md", "S", "E", "L", "I1", "I2", "R", "A", "B", "C", "D");
    CompartmentColours larger = new CompartmentColours(names);
    assertThat(List.of(larger.of("S"), larger.of("I1"), larger.of("R")))
        .containsExactly(sir.of("S"), sir.of("I"), sir.of("R"));
    assertThat(names.stream().map(larger::of)).doesNotHaveDuplicates();
  }

  @Test
  void overlaysSweepsAndScenarios() {
    Table sweep = run(Axis.of("beta", 0.3, 0.300001));
    assertThat(legend(plot(sweep, "I"))).containsExactly("β = 0.3", "β = 0.300001");
    assertThat(legend(plot(sweep, "S", "R"))).containsExactly("S", "R", "β = 0.3", "β = 0.300001");
    Table scenarios = run(Scenario.of("as now", SIR), Scenario.of("masks", SIR.with("beta", 0.2)));
    assertThat(legend(plot(scenarios, "I"))).containsExactly("as now", "masks");
  }

  @Test
  void drawsFinalValuesAgainstTheSweptParameter() {
    Table sweep = run(Axis.of("beta", 0.5, 0.2, 0.3));
    Plot plot = plot(sweep.where(sweep.doubleColumn("time").isEqualTo(100)), "R");
    assertThat(plot.getXAxisTitle()).isEqualTo("Transmission rate, β");
    assertThat(plot.getSeries("R").getXData()).containsExactly(0.2, 0.3, 0.5);
  }

  @Test
  void aFlowIsCountedPerIntervalFromTheFirstInterval() {
    Plot plot = plot(run(), "cases");
    assertThat(plot.getYAxisTitle()).isEqualTo("Cases per 2 days");
    assertThat(plot.getSeries("cases").getXData()[0]).isEqualTo(2);
    assertThat(axes(plot).xSpan().low()).isZero();
  }

  @Test
  void findsTheGroupsOfAPlainLongTable() {
    Table table =
        Table.create(
            StringColumn.create("country", "A", "A", "B", "B"),
            column("year", 2000, 2001, 2000, 2001),
            column("cases", 1, 2, 3, 4));
    assertThat(names(plot(table))).containsExactly("A", "B");
    assertThat(plot(table).getSeries("B").getYData()).containsExactly(3, 4);
  }

  @Test
  void showsTheThresholdEvenWhereR0StaysFarAboveIt() {
    Plot plot = plot(Table.create(column("beta", 1, 2), column("R0", 8, 9)));
    assertThat(plot.extras().referenceLines)
        .containsExactly(new ReferenceLine(1, false, "R₀ = 1", 0));
    assertThat(axes(plot).ySpan().contains(1)).isTrue();
  }

  @Test
  void dashesUnstableBranches() {
    Table table =
        Table.create(
            column("beta", 1, 2, 3, 4),
            column("R0", 0.4, 0.8, 1.2, 1.6),
            column("branch", 1, 1, 1, 1),
            BooleanColumn.create("stable", true, true, false, false),
            column("I", 0, 0, 0, 0));
    Plot plot = plot(table, "I");
    assertThat(plot.getSeries("I, stable").getLineStyle().getDashArray()).isNull();
    assertThat(plot.getSeries("I, unstable").getLineStyle().getDashArray()).isNotEmpty();
    assertThat(plot.extras().referenceLines.get(0).value()).isCloseTo(2.5, within(1e-12));
    assertThat(plot.against("R0").extras().referenceLines)
        .containsExactly(new ReferenceLine(1, true, "R₀ = 1", 0));
  }

  @Test
  void drawsABandAndObservations() {
    Plot plot =
        plot(
            Table.create(
                column("time", 0, 1),
                column("I", 5, 5),
                column("I lower", 3, 3),
                column("I upper", 8, 8),
                column("I observed", 1, Double.NaN)));
    assertThat(legend(plot)).containsExactly("Model", "Observed");
    BufferedImage image = image(plot);
    assertThat(colourAt(image, axes(plot), 0.5, 7.5)).isNotEqualTo(Color.WHITE.getRGB());
    assertThat(colourAt(image, axes(plot), 0.5, 2.5)).isEqualTo(Color.WHITE.getRGB());
    assertThat(colourAt(image, axes(plot), 0, 1)).isEqualTo(Theme.INK.getRGB());
  }

  @Test
  void drawsTheBandsOfStochasticRuns() {
    Plot plot = plot(StochasticRuns.of(SIR, new double[] {0, 10, 20}).runs(20).bands());
    assertThat(names(plot)).containsExactly("S", "I", "R");
    assertThat(plot.extras().intervals).hasSize(3);
  }

  @Test
  void marksTheFoldOfABackwardBifurcation() {
    Plot plot =
        plot(Analysis.bifurcation(Reference.model("reinfection"), Axis.of("beta", 2, 6, 12)), "I");
    // The fold is at beta = 4.973000 in reinfection.csv.
    assertThat(plot.getSeries("I, fold").getXData())
        .containsExactly(new double[] {4.973}, within(1e-5));
    assertThat(legend(plot)).containsExactly("Stable", "Unstable", "Fold");
    assertThat(plot.toString())
        .contains("I, stable from 4.97 to 12", "I, unstable from 4.97 to", "I, fold at 4.97");
  }

  @Test
  void ranksIndicesAsATornado() {
    Plot plot =
        plot(
            Table.create(
                StringColumn.create("parameter", "mu", "d1", "beta"),
                column("value", 7, 8, 9),
                column("index", 0.1, -0.9, 0.5)));
    assertThat(plot.toString()).endsWith("d₁ −0.9; β 0.5; μ 0.1.");
  }

  @Test
  void twoAxesShareOutColoursAndDashes() {
    List<XYSeries> series =
        List.copyOf(
            plot(run(Axis.of("beta", 0.2, 0.3), Axis.of("gamma", 0.1, 0.2, 0.3)), "I")
                .getSeriesCollection());
    assertThat(series.get(0).getLineColor())
        .isEqualTo(series.get(2).getLineColor())
        .isNotEqualTo(series.get(3).getLineColor());
    assertThat(series.get(1).getLineStyle())
        .isEqualTo(series.get(4).getLineStyle())
        .isNotEqualTo(series.get(0).getLineStyle());
  }

  @Test
  void eigenvaluesLieInTheComplexPlane() {
    Plot plot =
        plot(
            Table.create(
                StringColumn.create("kind", "endemic", "endemic"),
                column("real", -1, -1),
                column("imaginary", 2, -2)));
    assertThat(plot.getSeries("endemic").getYData()).containsExactly(2, -2);
    assertThat(axes(plot).xSpan().contains(0)).isTrue();
  }

  @Test
  void aLogAxisReachesEveryPanel() {
    assertThat(panels(run()).logY().plots())
        .hasSize(3)
        .allMatch(p -> p.getStyler().isYAxisLogarithmic());
    assertThatIllegalArgumentException().isThrownBy(() -> diagram(SIR).logY());
  }

  @Test
  void showsRestylingThroughXChart() {
    Plot plot = plot(Table.create(column("time", 0, 1, 2, 3), column("I", 0, 1, 10, 100)));
    plot.getStyler().setYAxisLogarithmic(true).setAnnotationLineColor(Color.GREEN);
    plot.getSeries("I").setLineColor(Color.RED);
    plot.addAnnotation(new AnnotationLine(0.5, true, false));
    AxesLayout axes = axes(plot);
    BufferedImage image = image(plot);
    assertThat(axes.y(10)).isCloseTo((axes.y(1) + axes.y(100)) / 2, within(1e-9));
    assertThat(colourAt(image, axes, 2.5, Math.sqrt(1000))).isEqualTo(Color.RED.getRGB());
    assertThat(image.getRGB((int) (2 * axes.x(0.5)) - 4, (int) (2 * axes.y(30)), 8, 1, null, 0, 8))
        .contains(Color.GREEN.getRGB());
  }

  @Test
  void aUsersPaletteRecoloursAllButWhatTheyColouredThemselves() {
    Plot plot = plot(run());
    plot.getStyler().setSeriesColors(new Color[] {Color.RED, Color.GREEN});
    plot.getSeries("I").setLineColor(Color.BLUE);
    assertThat(plot.painter(true).keys().stream().map(Legend.Key::colour))
        .containsExactly(Color.RED, Color.BLUE, Color.GREEN);
  }

  @Test
  void fixedRangesAreKept() {
    AxesLayout axes = axes(plot(run()).xRange(10, 20).yRange(-1, 5));
    assertThat(axes.xSpan()).isEqualTo(new Extent.Span(10, 20, false));
    assertThat(axes.ySpan()).isEqualTo(new Extent.Span(-1, 5, false));
  }

  @Test
  void aSmallValueIsNotCalledZero() {
    assertThat(plot(Table.create(column("time", 0, 1, 2), column("I", 0, 3e8, 50))).toString())
        .endsWith("I starts at 0, peaks at 300000000 and ends at nearly 0.");
  }

  @Test
  void anAddedSeriesJoinsTheData() {
    Plot plot = plot(run(), "I");
    plot.addSeries("target", new double[] {0, 100}, new double[] {5, 5});
    assertThat(Pictures.data(plot).stringColumn("series").asSet())
        .containsExactlyInAnyOrder("I", "target");
  }

  @ParameterizedTest
  @CsvSource({
    "0,0",
    "5,5",
    "-3,-3",
    "1e9,1.0000001e9",
    "1e-300,1e300",
    "NaN,NaN",
    "1,Infinity",
    "1e-320,2e-320"
  })
  void awkwardValuesStillGetAnAxis(double first, double second) {
    Table table = Table.create(column("time", 0, 1), column("I", first, second));
    for (Plot plot : List.of(plot(table), plot(table).logY().logX(), plot(table.first(1)))) {
      assertThat(image(plot.size(300, 200)).getWidth()).isEqualTo(600);
      assertThat(axes(plot).yTicks().labelled().stream().map(Ticks.Tick::label))
          .hasSizeGreaterThan(1)
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void refusesWhatItCannotDraw() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(run(), "case"))
        .withMessageContaining("`cases`");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(run().emptyCopy()))
        .withMessageContaining("no rows");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(run()).yRange(2, 1))
        .withMessageContaining("lower end first");
    Table text = Table.create(column("time", 0, 1), StringColumn.create("note", "a", "b"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(text, "note"))
        .withMessageContaining("does not hold numbers");
  }
}

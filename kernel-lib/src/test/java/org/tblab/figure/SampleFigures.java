package org.tblab.figure;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.export.Pictures;
import org.tblab.model.Model;
import org.tblab.simulation.RunOption;
import org.tblab.simulation.schedule.Times;
import org.tblab.simulation.table.Trajectories;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Small inputs for the tests of figures, and ways to look at the results. */
public final class SampleFigures {
  public static final Model SIR =
      Model.parse(
          """
          time days
          compartment S = 990
          compartment I = 10   # infectious, at home
          compartment R = 0
          parameter beta = 0.3 # transmission rate
          parameter gamma = 0.1
          S => I : beta*S*I/1000 as cases
          I -> R : gamma*I
          """);

  private SampleFigures() {}

  public static Table run(RunOption... options) {
    return Trajectories.simulate(SIR, Times.linspace(0, 100, 51), options);
  }

  public static DoubleColumn column(String name, double... values) {
    return DoubleColumn.create(name, values);
  }

  /** A value on a square grid from 0 to 2. */
  public static Table grid(int points, String name, DoubleBinaryOperator value) {
    double[] axis = Times.linspace(0, 2, points);
    double[] x = IntStream.range(0, points * points).mapToDouble(i -> axis[i / points]).toArray();
    double[] y = IntStream.range(0, points * points).mapToDouble(i -> axis[i % points]).toArray();
    double[] values =
        IntStream.range(0, x.length).mapToDouble(i -> value.applyAsDouble(x[i], y[i])).toArray();
    return Table.create(column("beta", x), column("rho", y), column(name, values));
  }

  public static List<String> names(Plot plot) {
    return plot.getSeriesCollection().stream().map(XYSeries::getName).toList();
  }

  static List<String> legend(Plot plot) {
    return plot.painter(true).keys().stream().map(Legend.Key::label).toList();
  }

  public static AxesLayout axes(Plot plot) {
    return plot.painter(true).layout(plot.getWidth(), plot.getHeight(), Margins.NONE);
  }

  public static BufferedImage image(IChart chart) {
    try {
      return ImageIO.read(new ByteArrayInputStream(Pictures.of(chart).png()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The colour that the picture has at a point of the data. */
  public static int colourAt(BufferedImage image, AxesLayout axes, double x, double y) {
    return image.getRGB((int) (2 * axes.x(x)), (int) (2 * axes.y(y)));
  }
}

package org.tblab.figure.sliders;

import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.knowm.xchart.XYSeries;
import org.tblab.analysis.network.NoInfectionException;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.figure.Figure;
import org.tblab.figure.Figures;
import org.tblab.figure.Plot;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.export.Page;
import org.tblab.figure.style.NumberText;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.Expressions;
import org.tblab.figure.table.TableColumns;
import org.tblab.model.Model;
import org.tblab.model.UnsupportedFeatureException;
import org.tblab.model.inference.FullModel;
import org.tblab.simulation.Axis;
import org.tblab.simulation.table.AxisGrid;
import org.tblab.simulation.table.Trajectories;
import org.tblab.support.Displayable;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.NoResultException;
import tech.tablesaw.api.Table;

/**
 * Trajectories for every position of one or two sliders, solved beforehand so that the page needs
 * no kernel. As a picture, it shows the position nearest to the model's own values.
 */
@Internal
public final class Sliders extends Figure implements Displayable {
  /** Keeps a figure within 300 kB, as a stored curve takes about 80 bytes. */
  private static final int MOST_CURVES = 2700;

  /** About one for every two pixels of a slider's track. */
  private static final int MOST_POSITIONS = 201;

  /** How far down a log axis follows the runs in which the disease dies out. */
  private static final double LOG_DEPTH = 1e-6;

  /** One slider: its symbol, its caption, the label of each position, and where it starts. */
  record Slider(String symbol, String caption, List<String> labels, int start) {}

  private final List<Slider> sliders = new ArrayList<>();
  private final List<String> readouts;
  private final Table runs;
  private final List<String> outputs;
  private final int rowsEach;
  private final Plot still;

  public Sliders(Model model, double[] times, List<Axis> asked, String... columns) {
    Axis[] axes = thinned(asked, columns.length > 0 ? columns.length : model.compartments().size());
    AxisGrid grid = AxisGrid.of(model, axes);
    Expressions.Resolved resolved =
        Expressions.resolve(Trajectories.simulate(model, times, axes), columns);
    runs = resolved.table();
    rowsEach = runs.rowCount() / grid.count();
    readouts = readouts(grid, times[0]);
    List<String> swept = runs.columnNames().subList(0, axes.length);
    int cell = 0;
    for (int a = 0; a < axes.length; a++) {
      sliders.add(slider(swept.get(a), axes[a].values(), model.value(grid.names().get(a))));
      cell = cell * axes[a].values().length + sliders.get(a).start;
    }
    Table run =
        runs.inRange(cell * rowsEach, (cell + 1) * rowsEach)
            .rejectColumns(swept.toArray(String[]::new));
    List<String> named =
        resolved.columns().stream().map(c -> TableColumns.inForce(runs, c)).toList();
    outputs = ColumnRoles.of(run, named, null).outputs();
    still = Figures.plot(run, outputs.toArray(String[]::new)).title(heading(cell));
    Extent all = new Extent(false);
    Extent positive = new Extent(true);
    outputs.stream()
        .map(column -> TableColumns.numbers(runs, column))
        .forEach(
            values -> {
              all.add(values);
              positive.add(values);
            });
    double floor = LOG_DEPTH * all.max();
    still.extras().reach =
        new double[] {
          all.min() < floor ? Math.min(0, all.min()) : all.min(),
          Math.max(positive.min(), floor),
          all.max()
        };
  }

  /** Each axis in rising order, with every nth value if all would be too much to store. */
  private static Axis[] thinned(List<Axis> axes, int curvesEach) {
    List<double[]> values =
        axes.stream().map(axis -> TableColumns.distinct(axis.values())).toList();
    int[] counts = values.stream().mapToInt(v -> Math.min(v.length, MOST_POSITIONS)).toArray();
    while (Arrays.stream(counts).reduce(curvesEach, (a, b) -> a * b) > MOST_CURVES
        && Arrays.stream(counts).anyMatch(n -> n > 5)) {
      counts[counts[0] > counts[counts.length - 1] ? 0 : counts.length - 1]--;
    }
    Axis[] kept = new Axis[axes.size()];
    for (int a = 0; a < kept.length; a++) {
      String name = axes.get(a).name();
      double[] all = values.get(a);
      if (all.length < 2) {
        throw new IllegalArgumentException(
            "A slider needs two or more values of `"
                + name
                + "`, as in vary(\""
                + name
                + "\", linspace(0, 1, 21)).");
      }
      int stride = (all.length - 2) / (counts[a] - 1) + 1;
      double[] some =
          IntStream.range(0, all.length)
              .filter(i -> i % stride == 0 || i == all.length - 1)
              .mapToDouble(i -> all[i])
              .toArray();
      if (some.length < all.length) {
        Feedback.notice(
            "To keep the notebook small, the slider for "
                + name
                + " stops at "
                + some.length
                + " of its "
                + all.length
                + " values.");
      }
      kept[a] = Axis.of(name, some);
    }
    return kept;
  }

  private Slider slider(String column, double[] values, double own) {
    int start =
        IntStream.range(0, values.length)
            .boxed()
            .min(Comparator.comparing(i -> Math.abs(values[i] - own)))
            .orElseThrow();
    return new Slider(
        Captions.symbol(runs, column),
        Captions.axis(runs, column),
        NumberText.apart(values),
        start);
  }

  /** "R₀ = 2.31" for each cell. A model without infection has none, and its sliders still work. */
  private static List<String> readouts(AxisGrid grid, double start) {
    Model model = grid.model();
    if (FullModel.of(model).infected().isEmpty()) {
      return Collections.nCopies(grid.count(), "");
    }

    List<String> readouts = new ArrayList<>();
    ReproductionNumber r0 = null;
    double[] values = model.values();
    String failure = null;
    for (int cell = 0; cell < grid.count(); cell++) {
      Interrupts.check();
      grid.write(cell, values);
      try {
        r0 = r0 == null ? ReproductionNumber.of(model, start) : r0;
        readouts.add("R₀ = " + NumberText.besideOne(r0.at(values)));
      } catch (NoResultException | NoInfectionException | UnsupportedFeatureException e) {
        failure = failure == null ? grid.blame(cell, e).getMessage() : failure;
        readouts.add("R₀ has no value");
      }
    }
    if (r0 != null) {
      r0.notice(model, "R0", grid.names());
    }
    if (failure != null) {
      Feedback.notice("Not every position has an R0. " + failure);
    }
    return readouts;
  }

  private String heading(int cell) {
    String setting =
        String.join(
            ", ", sliders.stream().map(s -> s.symbol + " = " + s.labels.get(s.start)).toList());
    return readouts.get(cell).isEmpty() ? setting : readouts.get(cell) + " at " + setting;
  }

  @Override
  public String html() {
    AxesLayout axes = still.painter(true).layout(still.getWidth(), still.getHeight(), Margins.NONE);
    SliderPage page = new SliderPage(this, axes, getHeight() - bodyHeight());
    List<XYSeries> series = List.copyOf(still.getSeriesCollection());
    for (int output = 0; output < outputs.size(); output++) {
      double[] values = TableColumns.numbers(runs, outputs.get(output));
      double[] times = series.get(output).getXData(); // A flow's curve lacks the first row.
      page.addCurves(
          series.get(output),
          IntStream.rangeClosed(1, readouts.size())
              .mapToObj(
                  end ->
                      Polyline.encode(
                          axes,
                          times,
                          Arrays.copyOfRange(
                              values, end * rowsEach - times.length, end * rowsEach)))
              .toList());
    }
    return page.html(sliders, readouts);
  }

  @Override
  public int getWidth() {
    return still.getWidth();
  }

  @Override
  public List<Plot> plots() {
    return List.of(still);
  }

  @Override
  public int bodyHeight() {
    return still.getHeight();
  }

  @Override
  public void paintBody(Graphics2D g) {
    still.paint(g, still.getWidth(), still.getHeight());
  }

  @Override
  public Figure atWidth(int width) {
    int height = Page.height(still, width);
    return resized(width, height, g -> still.paint(g, width, height));
  }

  @Override
  public String describe() {
    return still.toString();
  }

  @Override
  public Table data() {
    return still.data();
  }
}

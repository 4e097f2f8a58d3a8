package org.tblab.figure.plot;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYSeries;
import org.tblab.figure.Plot;
import org.tblab.figure.plot.PlotExtras.Interval;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.RowGroups;
import org.tblab.figure.table.TableColumns;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/** Fills a plot with a table's curves: one for each output in each run. */
@Internal
public final class CurvePlot {
  private static final int MOST_CURVES = 500;

  private final Plot plot;
  private final PlotExtras layers;
  private final ColumnRoles reading;
  private final Table table;
  private final boolean sample;
  private final @Nullable BifurcationPlot branches;
  private final Map<String, double[]> numbers = new HashMap<>();

  public CurvePlot(Plot plot, ColumnRoles reading) {
    this.plot = plot;
    this.layers = plot.layers();
    this.reading = reading;
    this.table = reading.table();
    this.sample = ColumnRoles.isSample(table);
    String stable = reading.stable();
    this.branches = stable == null ? null : new BifurcationPlot(plot, reading, stable);
  }

  public void draw() {
    List<int[]> runs = thinned(RowGroups.split(table, reading.groups()), reading.outputs().size());
    List<String> labels = RowGroups.labels(table, reading.groups(), runs);
    SeriesStyles looks = new SeriesStyles(reading, runs, labels);
    for (int run = 0; run < runs.size(); run++) {
      List<int[]> curves = curves(runs.get(run), runs.size());
      for (int output = 0; output < reading.outputs().size(); output++) {
        String column = reading.outputs().get(output);
        String name =
            reading.groups().isEmpty()
                ? column
                : reading.outputs().size() == 1 ? labels.get(run) : column + ", " + labels.get(run);
        drawOutput(column, name, curves, looks.of(output, run));
      }
    }
    if (sample && table.rowCount() > 100) {
      plot.getStyler().setMarkerSize(4);
    }
    layers.keys.addAll(looks.runKeys());
    layers.namesRun = !reading.groups().isEmpty();
    layers.dates = TableColumns.isDate(table, reading.x());
    if (branches != null) {
      branches.annotate();
    }
    addRules();
    plot.xLabel(Captions.axis(table, reading.x())).yLabel(Captions.values(reading));
    plot.drew(reading.used());
  }

  private List<int[]> curves(int[] run, int runs) {
    String replicate = reading.replicate();
    return replicate == null
        ? List.of(run)
        : thinned(RowGroups.split(table, List.of(replicate), run), runs * reading.outputs().size());
  }

  private static List<int[]> thinned(List<int[]> runs, int curvesEach) {
    List<int[]> kept =
        RowGroups.spread(runs, Math.max(SeriesStyles.MOST_KEYS, MOST_CURVES / curvesEach));
    if (kept.size() < runs.size()) {
      Feedback.notice(
          "The plot shows " + kept.size() + " of " + runs.size() + " runs, evenly chosen.");
    }
    return kept;
  }

  private void drawOutput(String column, String name, List<int[]> curves, SeriesStyles.Look look) {
    int before = plot.getSeriesCollection().size();
    for (int[] curve : curves) {
      Interrupts.check();
      int[] rows = withoutOpeningZero(column, ordered(curve));
      if (branches != null) {
        branches.draw(column, name, rows, look.colour());
      } else if (sample || ColumnRoles.isResidual(column) || isCloud(rows)) {
        plot.addPoints(name, pick(reading.x(), rows), pick(column, rows), look.colour());
      } else {
        XYSeries series =
            plot.add(name, pick(reading.x(), rows), pick(column, rows), look.colour());
        series.setLineStyle(look.stroke());
        if (curves.size() > 1) {
          series.setLineColor(
              Theme.translucent(look.colour(), Math.max(0.15, 2.4 / Math.sqrt(curves.size() + 6))));
          series.setLineWidth(1.1f);
        }
        addBand(series, column, rows);
      }
    }
    List<XYSeries> added = plot.getSeriesCollection().stream().skip(before).toList();
    added.forEach(series -> series.setLabel(look.label()).setShowInLegend(false));
    XYSeries first =
        added.stream()
            .filter(s -> look.stroke().equals(s.getLineStyle()))
            .findFirst()
            .orElse(added.get(0));
    first.setShowInLegend(look.inLegend());
    reading
        .companion(column, "observed")
        .ifPresent(c -> drawObserved(c, curves.get(0), first, look));
  }

  /** Times and swept values may come in any order; other curves follow their rows. */
  private int[] ordered(int[] rows) {
    double[] x = numbers(reading.x());
    boolean sortable =
        TableColumns.isTime(table, reading.x()) || TableColumns.isSwept(table, reading.x());
    if (IntStream.range(1, rows.length).allMatch(i -> x[rows[i - 1]] <= x[rows[i]])) {
      return rows;
    }
    if (!sortable || branches != null) {
      layers.padded = true;
      return rows;
    }
    return Arrays.stream(rows)
        .boxed()
        .sorted((a, b) -> Double.compare(x[a], x[b]))
        .mapToInt(i -> i)
        .toArray();
  }

  /** Points in no order, such as samples, which a line would scribble through. */
  private boolean isCloud(int[] rows) {
    double[] x = pick(reading.x(), rows);
    boolean plain =
        TableColumns.role(table, reading.x()) == null; // A user's table may repeat an x.
    long turns =
        IntStream.range(2, x.length)
            .filter(
                i -> (x[i] - x[i - 1]) * (x[i - 1] - x[i - 2]) < 0 || (plain && x[i] == x[i - 1]))
            .count();
    return 3 * turns > x.length;
  }

  /** A flow's first row is no interval, and its zero would look like a jump. */
  private int[] withoutOpeningZero(String column, int[] rows) {
    boolean opening =
        TableColumns.role(table, column) == Role.FLOW
            && TableColumns.isTime(table, reading.x())
            && rows.length > 1
            && numbers(column)[rows[0]] == 0;
    if (!opening) {
      return rows;
    }
    layers.start = numbers(reading.x())[rows[0]];
    return Arrays.copyOfRange(rows, 1, rows.length);
  }

  private void addBand(XYSeries series, String column, int[] rows) {
    Optional<String> lower = reading.companion(column, "lower");
    Optional<String> upper = reading.companion(column, "upper");
    if (lower.isPresent() && upper.isPresent()) {
      layers.intervals.put(series, new Interval(pick(lower.get(), rows), pick(upper.get(), rows)));
    }
  }

  private void drawObserved(String column, int[] rows, XYSeries fitted, SeriesStyles.Look look) {
    boolean alone = reading.outputs().size() == 1 && reading.groups().isEmpty();
    XYSeries points =
        plot.addPoints(
            column, pick(reading.x(), rows), pick(column, rows), alone ? Theme.INK : look.colour());
    points
        .setLabel(alone ? "Observed" : look.label() + ", observed")
        .setShowInLegend(look.inLegend());
    if (alone) {
      fitted.setLabel("Model");
    }
  }

  private void addRules() {
    String first = reading.outputs().get(0);
    if (reading.outputs().stream().allMatch(c -> Captions.isReproductionNumber(table, c))) {
      plot.horizontal(1, Captions.threshold(first));
    } else if (reading.outputs().stream().allMatch(ColumnRoles::isResidual)) {
      plot.horizontal(0, "");
      layers.signed = true;
    }
    if (Captions.isReproductionNumber(table, reading.x())) {
      plot.vertical(1, Captions.threshold(reading.x()));
    }
  }

  private double[] numbers(String column) {
    return numbers.computeIfAbsent(column, c -> TableColumns.numbers(table, c));
  }

  private double[] pick(String column, int[] rows) {
    return RowGroups.pick(numbers(column), rows);
  }
}

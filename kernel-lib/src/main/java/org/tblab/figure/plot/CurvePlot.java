package org.tblab.figure.plot;

import java.util.Arrays;
import java.util.BitSet;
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
import org.tblab.numerics.Vectors;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/** Fills a plot with a table's curves: one for each output in each run. */
@Internal
public final class CurvePlot {
  /** More curves merge into a blur, and only slow the drawing. */
  private static final int MOST_CURVES = 500;

  private final Plot plot;
  private final PlotExtras extras;
  private final ColumnRoles roles;
  private final Table table;
  private final boolean sample;
  private final @Nullable BifurcationPlot branches;
  private final Map<String, double[]> numbers = new HashMap<>();
  private final Map<String, BitSet> openings = new HashMap<>();
  private final Map<String, Optional<ColumnRoles.Bounds>> boundsOf = new HashMap<>();

  public CurvePlot(Plot plot, ColumnRoles roles) {
    this.plot = plot;
    this.extras = plot.extras();
    this.roles = roles;
    this.table = roles.table();
    this.sample = ColumnRoles.isSample(table);
    String stable = roles.stable();
    this.branches = stable == null ? null : new BifurcationPlot(plot, roles, stable);
  }

  public void draw() {
    List<int[]> runs = thinned(RowGroups.split(table, roles.groups()), roles.outputs().size());
    List<String> labels = RowGroups.labels(table, roles.groups(), runs);
    SeriesStyles styles = new SeriesStyles(roles, runs, labels);
    for (int run = 0; run < runs.size(); run++) {
      List<int[]> curves = curves(runs.get(run), runs.size());
      for (int output = 0; output < roles.outputs().size(); output++) {
        String column = roles.outputs().get(output);
        String name =
            roles.groups().isEmpty()
                ? column
                : roles.outputs().size() == 1 ? labels.get(run) : column + ", " + labels.get(run);
        drawOutput(
            column, name, curves, styles.of(output, run), output + run * roles.outputs().size());
      }
    }
    if (sample && table.rowCount() > 100) {
      plot.getStyler().setMarkerSize(4);
    }
    extras.keys.addAll(styles.runKeys());
    extras.namesRun = !roles.groups().isEmpty();
    extras.dates = TableColumns.isDate(table, roles.x());
    if (branches != null) {
      branches.annotate();
    }
    addReferenceLines();
    plot.xLabel(Captions.axis(table, roles.x())).yLabel(Captions.values(roles));
    plot.drew(roles.used());
  }

  private List<int[]> curves(int[] run, int runs) {
    String replicate = roles.replicate();
    return replicate == null
        ? List.of(run)
        : thinned(RowGroups.split(table, List.of(replicate), run), runs * roles.outputs().size());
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

  private void drawOutput(
      String column, String name, List<int[]> curves, SeriesStyles.Style style, int index) {
    int before = plot.getSeriesCollection().size();
    for (int[] curve : curves) {
      Interrupts.check();
      int[] rows = withoutOpeningZero(column, ordered(curve));
      if (branches != null) {
        branches.draw(column, name, rows, style);
      } else if (sample || ColumnRoles.isResidual(column) || isCloud(rows)) {
        XYSeries points =
            plot.addPoints(name, pick(roles.x(), rows), pick(column, rows), style.colour());
        points.setMarker(Theme.marker(index));
        addBand(points, column, rows);
      } else {
        XYSeries series = plot.add(name, pick(roles.x(), rows), pick(column, rows), style.colour());
        series.setLineStyle(style.stroke());
        extras.strokes.put(series, style.stroke());
        if (curves.size() > 1) {
          series.setLineColor(
              Theme.translucent(
                  style.colour(), Math.max(0.15, 2.4 / Math.sqrt(curves.size() + 6))));
          series.setLineWidth(1.1f);
        }
        addBand(series, column, rows);
      }
    }
    List<XYSeries> added = plot.getSeriesCollection().stream().skip(before).toList();
    added.forEach(series -> series.setLabel(style.label()).setShowInLegend(false));
    XYSeries first =
        added.stream()
            .filter(s -> style.stroke().equals(s.getLineStyle()))
            .findFirst()
            .orElse(added.get(0));
    first.setShowInLegend(style.inLegend());
    roles
        .companion(column, "observed")
        .ifPresent(c -> drawObserved(c, curves.get(0), first, style));
    var source =
        new PlotExtras.Source(roles, column, extras.formulas.getOrDefault(column, column), 1);
    plot.getSeriesCollection().stream()
        .skip(before)
        .forEach(series -> extras.sources.put(series, source));
  }

  /** Times and swept values may come in any order; other curves follow their rows. */
  private int[] ordered(int[] rows) {
    double[] x = numbers(roles.x());
    boolean sortable =
        TableColumns.isTime(table, roles.x()) || TableColumns.isSwept(table, roles.x());
    if (IntStream.range(1, rows.length).allMatch(i -> x[rows[i - 1]] <= x[rows[i]])) {
      return rows;
    }
    if (!sortable || branches != null) {
      extras.padded = true;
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
    double[] x = pick(roles.x(), rows);
    boolean plain = TableColumns.role(table, roles.x()) == null; // A user's table may repeat an x.
    long turns =
        IntStream.range(2, x.length)
            .filter(
                i -> (x[i] - x[i - 1]) * (x[i - 1] - x[i - 2]) < 0 || (plain && x[i] == x[i - 1]))
            .count();
    return 3 * turns > x.length;
  }

  /** A flow's first row counts over no time, and its zero would look like a jump. */
  private int[] withoutOpeningZero(String column, int[] rows) {
    boolean timed = TableColumns.isTime(table, roles.x());
    boolean opening =
        rows.length > 1
            && (opens(column, rows[0])
                || opens(roles.x(), rows[0])
                || (TableColumns.role(table, roles.x()) == Role.TIME
                    && TableColumns.role(table, column) == null
                    && Double.isNaN(numbers(column)[rows[0]])));
    if (!opening) {
      return rows;
    }
    extras.start = timed ? numbers(roles.x())[rows[0]] : Double.NaN;
    return Arrays.copyOfRange(rows, 1, rows.length);
  }

  private boolean opens(String column, int row) {
    return openings.computeIfAbsent(column, c -> TableColumns.openingRows(table, c)).get(row);
  }

  private void addBand(XYSeries series, String column, int[] rows) {
    boundsOf
        .computeIfAbsent(column, roles::bounds)
        .map(bounds -> new Interval(pick(bounds.lower(), rows), pick(bounds.upper(), rows)))
        .ifPresent(interval -> extras.intervals.put(series, interval));
  }

  private void drawObserved(String column, int[] rows, XYSeries fitted, SeriesStyles.Style style) {
    boolean alone = roles.outputs().size() == 1 && roles.groups().isEmpty();
    XYSeries points =
        plot.addPoints(
            column, pick(roles.x(), rows), pick(column, rows), alone ? Theme.INK : style.colour());
    points
        .setLabel(alone ? "Observed" : style.label() + ", observed")
        .setShowInLegend(style.inLegend());
    if (alone) {
      fitted.setLabel("Model");
    }
  }

  private void addReferenceLines() {
    String first = roles.outputs().get(0);
    if (roles.outputs().stream().allMatch(c -> Captions.isReproductionNumber(table, c))) {
      plot.horizontal(1, Captions.threshold(first));
    } else if (roles.outputs().stream().allMatch(ColumnRoles::isResidual)) {
      plot.horizontal(0, "");
      extras.signed = true;
    }
    if (Captions.isReproductionNumber(table, roles.x())) {
      plot.vertical(1, Captions.threshold(roles.x()));
    }
  }

  private double[] numbers(String column) {
    return numbers.computeIfAbsent(column, c -> TableColumns.numbers(table, c));
  }

  private double[] pick(String column, int[] rows) {
    return Vectors.pick(numbers(column), rows);
  }
}

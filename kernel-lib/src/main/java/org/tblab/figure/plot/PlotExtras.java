package org.tblab.figure.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.knowm.xchart.XYSeries;
import org.tblab.figure.Plot;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.axes.ReferenceLine;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.TableColumns;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import tech.tablesaw.api.Table;

/** What a {@link Plot} shows that XChart's series and styler have no field for. */
@Internal
public final class PlotExtras {
  /** Bounds for each point of a series: a band about a line, or whiskers on bars and points. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Interval(double[] lower, double[] upper) {
    public static Interval of(Table table, ColumnRoles.Bounds bounds, int[] rows) {
      return new Interval(
          Vectors.pick(TableColumns.numbers(table, bounds.lower()), rows),
          Vectors.pick(TableColumns.numbers(table, bounds.upper()), rows));
    }
  }

  /**
   * The table and the column that a series shows.
   *
   * @param formula the expression behind a column that the user named; otherwise the column
   * @param tableNumber 1 for the plot's own table, and then counting those laid over it
   */
  public record Source(ColumnRoles roles, String column, String formula, int tableNumber) {}

  /** The expressions behind the columns that the user named. */
  public final Map<String, String> formulas = new HashMap<>();

  public final Map<XYSeries, Interval> intervals = new HashMap<>();
  public final Map<XYSeries, Source> sources = new LinkedHashMap<>();

  /** The line that each series began with, which the styler's own lines replace. */
  final Map<XYSeries, BasicStroke> strokes = new HashMap<>();

  /** The series that are stacked. */
  final Set<XYSeries> layers = new HashSet<>();

  /** The series that carry arrows. */
  public final Set<XYSeries> directed = new HashSet<>();

  /** The text alternative, where the rise and fall of each series would say nothing. */
  public String description = "";

  /** The series that are bars, with lengths as x and minus the index of a category as y. */
  final List<XYSeries> bars = new ArrayList<>();

  /** The colour that each series began with. */
  public final Map<XYSeries, Color> colours = new HashMap<>();

  final List<String> categories = new ArrayList<>();
  public final List<ReferenceLine> referenceLines = new ArrayList<>();

  /** Legend entries for what several series share, such as a dash pattern. */
  public final List<Legend.Key> keys = new ArrayList<>();

  /** Values that the vertical axis must reach besides those drawn. */
  public double[] reach = {};

  /** A time that the horizontal axis must reach, though no curve does. */
  double start = Double.NaN;

  /** Whether the horizontal axis is in days since 1970. */
  public boolean dates;

  /** Whether this is a bifurcation diagram, whose dashes show stability. */
  public boolean branches;

  /** Whether the values lie either side of zero by nature, as residuals do. */
  public boolean signed;

  /** Whether the curves turn back, so that their ends need room. */
  public boolean padded;

  /** Whether a lone series is still worth a legend, because its label names a run. */
  public boolean namesRun;

  /** Whether {@code rightAxis} has made a second axis, which has a range of its own. */
  boolean rightAxis;

  public boolean hasBars() {
    return !bars.isEmpty();
  }

  public void clear() {
    intervals.clear();
    sources.clear();
    strokes.clear();
    layers.clear();
    colours.clear();
    referenceLines.clear();
    keys.clear();
    start = Double.NaN;
    rightAxis = false;
  }
}

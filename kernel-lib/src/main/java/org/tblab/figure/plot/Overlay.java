package org.tblab.figure.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.knowm.xchart.style.Styler.YAxisPosition;
import org.tblab.calendar.Periods;
import org.tblab.calendar.TimeScale;
import org.tblab.figure.Plot;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.ReferenceLine;
import org.tblab.figure.plot.PlotExtras.Source;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.DateColumns;
import org.tblab.figure.table.Expressions;
import org.tblab.figure.table.TableColumns;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/** Adds to a plot of curves: those of another table, or a second vertical axis. */
@Internal
public record Overlay(Plot plot) {
  private Map<XYSeries, Source> sources() {
    return plot.extras().sources;
  }

  /** What the plot drew first. */
  public ColumnRoles roles() {
    return sources().values().stream()
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "This is no plot of a table's curves, so none can be added to it."))
        .roles();
  }

  /**
   * Takes over the other plot's series, in dashes and colours that are still free.
   *
   * @param ownTable whether they are further columns of the plot's own table
   */
  public void add(Plot other, boolean ownTable) {
    ColumnRoles theirs = new Overlay(other).roles();
    Optional<DoubleUnaryOperator> byDate = DateColumns.onto(roles(), theirs.table(), theirs.x());
    if (byDate.isEmpty()) {
      requireSameAxis(roles(), theirs);
      compareOrigins(theirs.table(), theirs.x());
    } else if (plot.extras().dates) {
      new Overlay(other).noticeEndsOfFlows(roles().table(), roles().x());
    } else {
      noticeEndsOfFlows(theirs.table(), theirs.x());
    }
    other.extras().sources.values().stream()
        .filter(Overlay::isAmount)
        .findFirst()
        .ifPresent(this::compareIntervals);
    List<XYSeries> old = List.copyOf(sources().keySet());
    boolean oneQuantity = columnsOf(1).size() == 1;
    int number = ownTable ? 1 : tables().size() + 1;
    int used = (int) old.stream().filter(XYSeries::isShowInLegend).count();
    Map<String, Integer> places = new HashMap<>();
    Map<String, Color> colours = new HashMap<>();
    List<XYSeries> added = new ArrayList<>();
    other
        .extras()
        .sources
        .forEach(
            (series, source) -> {
              int place = places.computeIfAbsent(series.getLabel(), label -> used + places.size());
              Color colour = series.getLineColor();
              if (oneQuantity
                  && old.stream().anyMatch(s -> s.getLineColor().equals(series.getLineColor()))) {
                colour =
                    colours.computeIfAbsent(
                        series.getLabel(), label -> unlike(plot.getSeriesCollection()));
              }
              double[] x = series.getXData();
              XYSeries copy =
                  plot.add(
                      series.getName(),
                      byDate.map(move -> Arrays.stream(x).map(move).toArray()).orElse(x),
                      series.getYData(),
                      colour);
              copy.setLabel(series.getLabel()).setShowInLegend(series.isShowInLegend());
              copy.setLineStyle(series.getLineStyle()).setLineWidth(series.getLineWidth());
              series
                  .getXYSeriesRenderStyle()
                  .ifPresent(
                      kind -> copy.setXYSeriesRenderStyle(kind).setMarker(series.getMarker()));
              if (other.extras().strokes.containsKey(series)) {
                BasicStroke stroke =
                    other.extras().keys.isEmpty() && source.roles().replicate() == null
                        ? Theme.dashed(place)
                        : series.getLineStyle();
                plot.extras().strokes.put(copy, stroke);
                copy.setLineStyle(stroke);
              }
              Optional.ofNullable(other.extras().intervals.get(series))
                  .ifPresent(bounds -> plot.extras().intervals.put(copy, bounds));
              copy.setYAxisGroup(axisOf(source.column()));
              sources()
                  .put(copy, new Source(source.roles(), source.column(), source.formula(), number));
              added.add(copy);
            });
    other.extras().keys.stream()
        .filter(key -> plot.extras().keys.stream().noneMatch(k -> k.label().equals(key.label())))
        .forEach(plot.extras().keys::add);
    tellApart(old, added);
  }

  /** The places of a column's values on the horizontal axis. */
  public double[] across(Table data, String column) {
    double[] values = TableColumns.numbers(data, column);
    if (!sources().isEmpty()) {
      Optional<DoubleUnaryOperator> byDate = DateColumns.onto(roles(), data, column);
      if (byDate.isPresent()) {
        noticeEndsOfFlows(data, column);
        return Arrays.stream(values).map(byDate.get()).toArray();
      }
      compareOrigins(data, column);
    }
    requireSameKind(values, TableColumns.isDate(data, column), column);
    return values;
  }

  /** Whether the horizontal axis is a run's time, on which dates have a place. */
  public boolean hasCalendar() {
    return !sources().isEmpty() && DateColumns.calendar(roles().table(), roles().x()).isPresent();
  }

  public Extent drawnAcross() {
    Extent extent = new Extent(false);
    sources().keySet().forEach(series -> extent.add(series.getXData()));
    return extent;
  }

  /**
   * Without a calendar, dates and numbers share an axis only if the numbers are days since 1970.
   */
  private void requireSameKind(double[] values, boolean dates, String column) {
    Extent drawn = drawnAcross();
    Extent added = new Extent(false).add(values);
    if (dates != plot.extras().dates
        && !drawn.isEmpty()
        && (added.min() > drawn.max() || added.max() < drawn.min())) {
      throw new IllegalArgumentException(
          "The plot runs along %s and `%s` holds %s, so they cannot share an axis. Give the model an `origin`. Or, if the numbers are days, give as x \"%s %s \" + LocalDate.of(2021, 3, 1).toEpochDay(), with the date of day 0."
              .formatted(
                  dates ? "numbers" : "dates",
                  column,
                  dates ? "dates" : "numbers",
                  column,
                  dates ? "-" : "+"));
    }
  }

  /** Weeks and months are most often dated by their first day, and this plot's flows are not. */
  private void noticeEndsOfFlows(Table data, String column) {
    if (TableColumns.isDate(data, column)
        && sources().values().stream().anyMatch(Overlay::isAmount)
        && Periods.of(data, data.column(column))
            .filter(
                dates -> dates.unit().compareTo(Periods.Unit.DAY) > 0 && !dates.areLastDays(column))
            .isPresent()) {
      Feedback.notice(
          "The run's flows are drawn at the ends of their intervals. If the dates in `%s` begin their periods, the same counts stand one period apart."
              .formatted(column));
    }
  }

  /** Two waves may well be laid over each other from their starts, so this is no error. */
  private void compareOrigins(Table other, String time) {
    Optional<TimeScale> drawn = DateColumns.calendar(roles().table(), roles().x());
    Optional<TimeScale> added = DateColumns.calendar(other, time);
    if (drawn.isPresent() && added.isPresent() && !drawn.equals(added)) {
      Feedback.notice(
          "A place on the time axis is not the same date in both runs. In the plot, %s In the added run, %s To line up their dates, give both models one `origin`."
              .formatted(drawn.get().meaning(), added.get().meaning()));
    }
  }

  /** The names of the tables that are drawn, in the order of their numbers. */
  private List<String> tables() {
    Map<Integer, String> names = new TreeMap<>();
    sources()
        .values()
        .forEach(
            s ->
                names.putIfAbsent(s.tableNumber(), Objects.toString(s.roles().table().name(), "")));
    return List.copyOf(names.values());
  }

  private Set<String> columnsOf(int tableNumber) {
    return sources().values().stream()
        .filter(source -> source.tableNumber() == tableNumber)
        .map(Source::column)
        .collect(Collectors.toSet());
  }

  /** XChart's number for the axis that shows this column; the left one's if none does. */
  public int axisOf(String column) {
    return showing(column).stream().mapToInt(XYSeries::getYAxisGroup).min().orElse(0);
  }

  /** Says so if the plot has flows that count over another interval than this one does. */
  public void compareIntervals(Source added) {
    if (isAmount(added)) {
      String interval = Captions.interval(added.roles());
      // Two different expressions may make up for their intervals, as cases/7 does.
      intervals(
              sources().values().stream()
                  .filter(s -> s.formula().equals(added.formula()) || (isFlow(s) && isFlow(added)))
                  .toList())
          .stream()
          .filter(drawn -> !drawn.equals(interval))
          .findFirst()
          .ifPresent(
              drawn ->
                  Feedback.notice(
                      "The plot's flows are amounts per %s and the added ones per %s, so their heights cannot be compared. Simulate both at the same times."
                          .formatted(drawn, interval)));
    }
  }

  private static boolean isFlow(Source source) {
    return TableColumns.role(source.roles().table(), source.column()) == Role.FLOW;
  }

  private static boolean isAmount(Source source) {
    return Expressions.isAmount(source.roles().table(), source.formula());
  }

  private static List<String> intervals(Collection<Source> sources) {
    return sources.stream()
        .distinct()
        .filter(Overlay::isAmount)
        .map(s -> Captions.interval(s.roles()))
        .distinct()
        .toList();
  }

  /** The theme's colour that is farthest from all that are in use. */
  private static Color unlike(Collection<XYSeries> drawn) {
    ToDoubleFunction<Color> nearest =
        colour ->
            drawn.stream()
                .map(XYSeries::getLineColor)
                .filter(Objects::nonNull)
                .mapToDouble(
                    used ->
                        Math.abs(used.getRed() - colour.getRed())
                            + Math.abs(used.getGreen() - colour.getGreen())
                            + Math.abs(used.getBlue() - colour.getBlue()))
                .min()
                .orElse(0);
    return Stream.of(Theme.addedColours()).max(Comparator.comparingDouble(nearest)).orElseThrow();
  }

  private static void requireSameAxis(ColumnRoles first, ColumnRoles second) {
    List<String> units =
        Stream.of(first, second)
            .map(
                r ->
                    TableColumns.isDate(r.table(), r.x())
                        ? "dates"
                        : TableColumns.isTime(r.table(), r.x())
                            ? ResultTable.timeUnit(r.table()).replaceFirst(" since .*", "")
                            : "")
            .toList();
    boolean unstated = units.contains("") && !units.contains("dates");
    // A user's column of any name may hold times, but a model's other quantities do not.
    boolean quantity =
        Stream.of(first, second)
            .map(r -> TableColumns.role(r.table(), r.x()))
            .anyMatch(role -> role != null && role != Role.TIME);
    if ((!unstated && !units.get(0).equals(units.get(1)))
        || (quantity && !first.x().equals(second.x()))) {
      throw new IllegalArgumentException(
          "The plot runs along %s and the other table along %s, so they cannot share an axis. Set them side by side with `panels`."
              .formatted(
                  Captions.axis(first.table(), first.x()),
                  Captions.axis(second.table(), second.x())));
    }
  }

  /**
   * Where labels clash, adds the column's symbol, the table's name or, failing those, its number.
   */
  private void tellApart(List<XYSeries> old, List<XYSeries> added) {
    Set<String> clashes =
        old.stream().map(XYSeries::getLabel).collect(Collectors.toCollection(HashSet::new));
    clashes.retainAll(added.stream().map(XYSeries::getLabel).toList());
    List<String> tables = tables();
    boolean named = tables.stream().filter(n -> !n.isBlank()).distinct().count() == tables.size();
    boolean sameColumns =
        tables.size() > 1
            && IntStream.rangeClosed(1, tables.size()).mapToObj(this::columnsOf).distinct().count()
                == 1;
    sources()
        .forEach(
            (series, source) -> {
              Table table = source.roles().table();
              String label = series.getLabel();
              String own = Captions.legend(table, source.column());
              if (!sameColumns && clashes.contains(label) && !label.equals(own)) {
                series.setLabel(Captions.symbol(table, source.column()) + ", " + label);
              } else if (clashes.contains(label) || (sameColumns && label.equals(own))) {
                String name = named ? table.name() : "Table " + source.tableNumber();
                boolean alone = sameColumns && label.equals(own) && columnsOf(1).size() == 1;
                series.setLabel(alone ? name : label + ", " + name);
              }
            });
  }

  /** The series that show a column, named in any spelling. */
  public List<XYSeries> showing(String column) {
    String key = Names.key(column);
    return sources().entrySet().stream()
        .filter(e -> Names.key(e.getValue().column()).equals(key))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Gives the series the right-hand axis, and each axis the title of what it is left with. */
  public void moveRight(List<XYSeries> moved) {
    if (sources().keySet().stream().allMatch(s -> moved.contains(s) || s.getYAxisGroup() == 1)) {
      throw new IllegalArgumentException(
          "That would leave the left axis empty. Draw another column as well.");
    }
    boolean ownTitle = !plot.getYAxisTitle().equals(title(0));
    for (XYSeries series : moved) {
      series.setYAxisGroup(1);

      plot.extras().layers.remove(series);
    }
    plot.getStyler().setYAxisGroupPosition(1, YAxisPosition.Right);
    if (plot.getStyler().getLegendPosition() == LegendPosition.OutsideE) {
      plot.getStyler().setLegendPosition(LegendPosition.OutsideS); // Or the area is squeezed.
    }
    plot.extras().rightAxis = true;
    plot.setYAxisGroupTitle(1, title(1));
    markThreshold(moved);
    if (!ownTitle) {
      plot.yLabel(title(0));
    }
  }

  /** Reproduction numbers take their line at 1 to the right-hand axis. */
  private void markThreshold(List<XYSeries> moved) {
    List<Source> shown = moved.stream().map(sources()::get).toList();
    if (shown.stream()
        .allMatch(s -> Captions.isReproductionNumber(s.roles().table(), s.column()))) {
      plot.extras()
          .referenceLines
          .add(new ReferenceLine(1, false, Captions.threshold(shown.get(0).column()), 1));
    }
  }

  /** The title for the columns that the first table on this axis has there. */
  public String title(int group) {
    List<Source> shown =
        sources().entrySet().stream()
            .filter(e -> e.getKey().getYAxisGroup() == group)
            .map(Map.Entry::getValue)
            .toList();
    ColumnRoles first = shown.get(0).roles();
    List<String> outputs =
        shown.stream()
            .map(Source::column)
            .distinct()
            .filter(first.table()::containsColumn)
            .toList();
    String title =
        Captions.values(
            new ColumnRoles(
                first.table(),
                first.x(),
                outputs,
                first.groups(),
                first.replicate(),
                first.stable()));
    return intervals(shown).size() > 1
        ? title.replace(" per " + Captions.interval(first), " per interval (lengths differ)")
        : title;
  }
}

package org.tblab.figure.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.knowm.xchart.HeatMapSeries;
import org.knowm.xchart.HorizontalBarSeries;
import org.knowm.xchart.PieSeries;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.internal.chartpart.IChart;
import org.knowm.xchart.internal.series.AxesChartSeriesCategory;
import org.knowm.xchart.internal.series.AxesChartSeriesNumerical;
import org.knowm.xchart.internal.series.Series;
import org.tblab.figure.Figure;
import org.tblab.figure.HeatMap;
import org.tblab.figure.Plot;
import org.tblab.support.Internal;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The numbers behind a chart, as a table. */
@Internal
public final class ChartData {
  private static final Object MISSING = Double.NaN;

  private final List<String> series = new ArrayList<>();
  private final List<Object> xs = new ArrayList<>();
  private final List<Object> ys = new ArrayList<>();

  private ChartData() {}

  public static Table of(IChart chart) {
    if (chart instanceof Figure figure) {
      return figure.data();
    }
    if (chart instanceof Plot plot && plot.showsItsTable()) {
      return plot.data();
    }
    if (chart instanceof HeatMap map && map.showsItsTable()) {
      return map.data();
    }
    ChartData data = new ChartData();
    if (chart instanceof Chart<?, ?> any) {
      any.getSeriesCollection().stream().filter(Series::isEnabled).forEach(data::add);
    }
    return ResultTable.builder(chart.getTitle(), "")
        .add(Role.SCENARIO, StringColumn.create("series", data.series))
        .add(Role.RESULT, column("x", data.xs))
        .add(Role.RESULT, column("y", data.ys))
        .build();
  }

  /** The tables one below the other, with every column that any of them has. */
  public static Table stacked(List<Table> tables, IntFunction<String> names) {
    Map<String, List<Object>> cells = new LinkedHashMap<>();
    List<String> panel = new ArrayList<>();
    for (int i = 0; i < tables.size(); i++) {
      for (Column<?> column : tables.get(i).columns()) {
        List<Object> own =
            padded(cells.computeIfAbsent(column.name(), name -> new ArrayList<>()), panel.size());
        for (int row = 0; row < column.size(); row++) {
          own.add(column.isMissing(row) ? MISSING : column.get(row));
        }
      }
      panel.addAll(Collections.nCopies(tables.get(i).rowCount(), names.apply(i)));
    }
    ResultTable.Builder table =
        ResultTable.builder("Panels", "").add(Role.SCENARIO, StringColumn.create("panel", panel));
    cells.forEach((name, own) -> table.add(Role.RESULT, column(name, padded(own, panel.size()))));
    return table.build();
  }

  private static List<Object> padded(List<Object> cells, int size) {
    cells.addAll(Collections.nCopies(size - cells.size(), MISSING));
    return cells;
  }

  private void add(Series one) {
    if (one instanceof AxesChartSeriesNumerical line) {
      add(
          one.getName(),
          Arrays.stream(line.getXData()).boxed().toList(),
          Arrays.stream(line.getYData()).boxed().toList());
    } else if (one instanceof AxesChartSeriesCategory bars) {
      add(one.getName(), bars.getXData(), Arrays.stream(bars.getYData()).boxed().toList());
    } else if (one instanceof HorizontalBarSeries bars) {
      add(one.getName(), bars.getXData(), bars.getYData());
    } else if (one instanceof PieSeries slice) {
      add(one.getName(), List.of(one.getName()), List.of(slice.getValue()));
    } else if (one instanceof HeatMapSeries map) {
      for (Number[] cell : map.getHeatData()) {
        add(
            String.valueOf(map.getYData().get(cell[1].intValue())),
            List.of(map.getXData().get(cell[0].intValue())),
            List.of(cell[2]));
      }
    }
  }

  private void add(String name, Collection<?> x, Collection<?> y) {
    var next = x.iterator();
    for (Object value : y) {
      series.add(name);
      xs.add(next.hasNext() ? next.next() : name);
      ys.add(value == null ? MISSING : value);
    }
  }

  private static Column<?> column(String name, List<Object> cells) {
    return cells.stream().allMatch(Number.class::isInstance)
        ? DoubleColumn.create(name, cells.stream().mapToDouble(c -> ((Number) c).doubleValue()))
        : StringColumn.create(
            name, cells.stream().map(c -> MISSING.equals(c) ? "" : c.toString()).toList());
  }
}

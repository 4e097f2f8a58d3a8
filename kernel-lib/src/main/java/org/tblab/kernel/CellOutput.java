package org.tblab.kernel;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.Array;
import java.util.Base64;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.data.DataFiles;
import org.tblab.figure.export.Pictures;
import org.tblab.support.Displayable;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** What a notebook is sent for one value: its forms by MIME type, and their metadata. */
record CellOutput(Map<String, Object> data, Map<String, Object> metadata) {
  static final CellOutput NOTHING = new CellOutput(Map.of(), Map.of());

  /** The types that {@link #of} shows. */
  static final List<Class<?>> TYPES =
      List.of(
          Displayable.class,
          Table.class,
          IChart.class,
          Column.class,
          Row.class,
          List.class,
          Set.class,
          Map.class,
          Double.class,
          Float.class,
          double[].class,
          float[].class,
          int[].class,
          long[].class,
          boolean[].class,
          Object[].class,
          Double[].class,
          Integer[].class,
          String[].class,
          double[][].class,
          int[][].class);

  private static final int LISTED = 12;

  /** Set by the tools that publish figures' data, and that check stored figures against it. */
  private static final boolean WITH_FIGURE_DATA = System.getenv("TBLAB_FIGURE_DATA") != null;

  static CellOutput of(Object value) {
    if (value instanceof IChart chart) {
      return figure(chart);
    }
    if (value instanceof Column<?> column) {
      return of(Table.create(column));
    }
    if (!(value instanceof Table || value instanceof Displayable)) {
      return new CellOutput(Map.of("text/plain", brief(value)), Map.of());
    }
    Displayable shown =
        value instanceof Table table ? ResultTable.view(table) : (Displayable) value;
    String html = shown.html();
    Map<String, Object> data = new HashMap<>(html(html, shown.toString()).data());
    LatexForm.of(value, html).ifPresent(latex -> data.put("text/latex", latex));
    return new CellOutput(data, Map.of());
  }

  /** Java would show seventeen digits of a number, and only the address of an array. */
  private static String brief(@Nullable Object value) {
    if (value instanceof Double || value instanceof Float) {
      return Numbers.brief(((Number) value).doubleValue());
    }
    if (value instanceof Row row) {
      Map<String, @Nullable Object> cells = new LinkedHashMap<>();
      row.columnNames().forEach(name -> cells.put(name, row.getObject(name)));
      return brief(cells);
    }
    // A class of the user's may print itself in its own way.
    boolean standard =
        value != null && value.getClass().getName().matches("(java|com\\.google)\\..*");
    if (standard && value instanceof Collection<?> all) {
      return all.stream().map(CellOutput::brief).collect(joining(", ", "[", "]"));
    }
    if (standard && value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> brief(entry.getKey()) + "=" + brief(entry.getValue()))
          .collect(joining(", ", "{", "}"));
    }
    if (value == null || !value.getClass().isArray()) {
      return String.valueOf(value);
    }
    int length = Array.getLength(value);
    String comma = value.getClass().getComponentType().isArray() ? ",\n " : ", ";
    String first =
        IntStream.range(0, Math.min(length, LISTED))
            .mapToObj(i -> brief(Array.get(value, i)))
            .collect(joining(comma));
    return length <= LISTED
        ? "[" + first + "]"
        : "[%1$s%2$s…%2$s%3$s] (%4$s values)"
            .formatted(first, comma, brief(Array.get(value, length - 1)), length);
  }

  private static CellOutput figure(IChart chart) {
    Map<String, Object> data = new HashMap<>();
    Map<String, Object> metadata = new HashMap<>();
    if (chart instanceof Displayable live) {
      data.putAll(html(live.html(), live.toString()).data());
    }
    if (data.isEmpty() || WITH_FIGURE_DATA) {
      Pictures.Picture picture = Pictures.of(chart);
      data.put("image/png", Base64.getEncoder().encodeToString(picture.png()));
      data.putIfAbsent("text/plain", picture.alt());
      // No height, so that a narrow page shrinks the picture in proportion.
      metadata.put(
          "image/png", new TreeMap<>(Map.of("width", picture.width(), "alt", picture.alt())));
    }
    if (WITH_FIGURE_DATA) {
      data.put("text/csv", DataFiles.csv(Pictures.data(chart)));
    }
    return new CellOutput(data, metadata);
  }

  static CellOutput html(String html, String text) {
    return new CellOutput(Map.of("text/html", html, "text/plain", text), Map.of());
  }
}

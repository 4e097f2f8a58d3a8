package org.tblab.figure;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.figure.diagram.Diagram;
import org.tblab.figure.diagram.DiagramGraph;
import org.tblab.figure.export.Page;
import org.tblab.figure.export.Pdf;
import org.tblab.figure.export.Pictures;
import org.tblab.figure.export.Svg;
import org.tblab.figure.heatmap.ValueGrid;
import org.tblab.figure.phase.PhasePlane;
import org.tblab.figure.plot.BarPlot;
import org.tblab.figure.plot.CurvePlot;
import org.tblab.figure.plot.EigenvaluePlot;
import org.tblab.figure.sliders.Sliders;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.DateColumns;
import org.tblab.figure.table.Expressions;
import org.tblab.fitting.FitResult;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.model.strata.Contacts;
import org.tblab.model.strata.Stratification;
import org.tblab.simulation.Axis;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.OutputFiles;
import org.tblab.support.Spelling;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** The package's verbs. Users reach them through {@code Lab}. */
@Internal
public final class Figures {
  /** Four dots to a pixel, above the 300 an inch that journals ask for. */
  private static final int USUAL_RESOLUTION = 4 * Page.PIXELS_AN_INCH;

  private Figures() {}

  /** The columns as curves or bars, whichever the table holds; by default, its compartments. */
  public static Plot plot(Table given, String... columns) {
    Expressions.Resolved resolved = Expressions.resolve(given, columns);
    List<String> asked = resolved.columns();
    Table table = DateColumns.dated(resolved.table(), asked);
    Plot plot = new Plot(resolved.table(), asked, columns);
    List<String> names = BarPlot.names(table, asked);
    if (asked.isEmpty() && EigenvaluePlot.suits(table)) {
      EigenvaluePlot.draw(plot, table);
    } else if (!names.isEmpty()) {
      BarPlot.draw(plot, table, names, asked);
    } else {
      new CurvePlot(plot, ColumnRoles.of(table, asked, null)).draw();
    }
    return plot;
  }

  /** For each observed series, the fit with its band and the data, and beside it the residuals. */
  public static Figure plot(FitResult fit) {
    Table curve = fit.curve();
    Table residuals = fit.residuals();
    List<Plot> charts = new ArrayList<>();
    for (String series : ColumnRoles.of(curve, List.of(), null).outputs()) {
      charts.add(plot(curve, series));
      charts.add(plot(residuals, series + " residual").yLabel("Standardised residual"));
    }
    return new Panels(charts, 2);
  }

  /** A value over two axes. The names are none, the value's, or x, y and the value's. */
  public static HeatMap heatmap(Table given, String... columns) {
    if (columns.length == 0 && Contacts.isMatrix(given)) {
      return matrix(given, "Contacts");
    }
    Expressions.Resolved resolved = Expressions.resolve(given, columns);
    Table table = resolved.table();
    ValueGrid.Layout layout = ValueGrid.Layout.of(table, resolved.columns());
    return new HeatMap(
        DateColumns.datedBy(DateColumns.datedBy(table, layout.x()), layout.y()), layout);
  }

  /** A matrix of a stratified model, or a formula of its matrices. */
  public static HeatMap heatmap(Model model, String name) {
    String description = Captions.clause(model.structure().description(name));
    return matrix(
        Contacts.of(model, name), description.isEmpty() ? name : description + ", " + name);
  }

  /** The person is along the horizontal axis, as contact surveys draw it. */
  private static HeatMap matrix(Table contacts, String value) {
    List<String> labels = Contacts.labels(contacts);
    String strata = contacts.column(0).name();
    int size = labels.size();
    ValueGrid.Layout layout =
        new ValueGrid.Layout(
            "Person's " + strata + " (row)", "Contact's " + strata + " (column)", value, labels);
    return new HeatMap(
        Table.create(
            DoubleColumn.create(
                layout.x(),
                IntStream.range(0, size * size).mapToDouble(i -> Math.floorDiv(i, size))),
            DoubleColumn.create(
                layout.y(), IntStream.range(0, size * size).mapToDouble(i -> i % size)),
            DoubleColumn.create(value, Contacts.entries(contacts))),
        layout);
  }

  /** The same value as a surface in three dimensions. */
  public static Surface surface(Table table, String... columns) {
    return new Surface(heatmap(table, columns));
  }

  /**
   * Paths in the plane of two compartments: over the times' range or, given none, until they
   * settle.
   */
  public static Plot phasePlane(Model model, String x, String y, double @Nullable [] times) {
    Plot plot = new Plot(Table.create(), List.of());
    new PhasePlane(plot, model, x, y, times).draw();
    return plot;
  }

  public static Figure panels(List<? extends IChart> charts) {
    return new Panels(charts, Panels.suitableColumns(charts.size()));
  }

  public static Figure panels(int columns, List<? extends IChart> charts) {
    return new Panels(charts, columns);
  }

  /** One panel for each column that {@link #plot} would draw. */
  public static Figure panels(Table given, String... columns) {
    Expressions.Resolved resolved = Expressions.resolve(given, columns);
    List<String> asked = resolved.columns();
    Table table = DateColumns.dated(resolved.table(), asked);
    List<String> outputs = ColumnRoles.of(table, asked, null).outputs();
    return panels(outputs.stream().map(column -> plot(table, column)).toList());
  }

  /** The flow diagram of the named compartments; by default, of all. */
  public static Figure diagram(Model model, String... compartments) {
    Optional<Stratification> strata =
        model
            .structure()
            .strata()
            .filter(s -> Arrays.stream(compartments).allMatch(c -> Names.index(c).isEmpty()));
    List<String> all = strata.map(s -> s.totals(Kind.COMPARTMENT)).orElse(model.compartments());
    Set<String> keys = all.stream().map(Names::key).collect(Collectors.toCollection(HashSet::new));
    for (String name : compartments) {
      if (!keys.contains(Names.key(name))) {
        throw new IllegalArgumentException(
            "`" + name + "` is not a compartment" + Spelling.advice(name, all));
      }
    }
    if (compartments.length > 0) {
      keys.retainAll(Arrays.stream(compartments).map(Names::key).toList());
    }
    List<String> shown = all.stream().filter(c -> keys.contains(Names.key(c))).toList();
    return Diagram.of(
        strata
            .map(s -> DiagramGraph.of(s, shown))
            .orElseGet(() -> DiagramGraph.of(model.structure(), shown)));
  }

  /** Trajectories with a slider for each of one or two axes. */
  public static Figure sliders(Model model, double[] times, List<Axis> axes, String... columns) {
    return new Sliders(model, times, axes, columns);
  }

  /** Writes PNG, SVG or PDF, by the file's extension, and returns the file. */
  public static Path save(IChart chart, Path file) {
    return save(Page.of(chart), file, USUAL_RESOLUTION);
  }

  /** The same, laid out for a width on paper. */
  public static Path save(IChart chart, Path file, double centimetres, int dotsAnInch) {
    if (dotsAnInch < 50 || dotsAnInch > 2400) {
      throw new IllegalArgumentException(
          "A picture cannot have "
              + dotsAnInch
              + " dots an inch. Give from 50 to 2400: journals ask for 300 to 1200.");
    }
    return save(Page.of(chart, centimetres), file, dotsAnInch);
  }

  private static Path save(Page page, Path file, int dotsAnInch) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
      case ".png" -> OutputFiles.write(file, out -> out.write(Pictures.png(page, dotsAnInch)));
      case ".svg" -> OutputFiles.write(file, out -> out.write(Svg.of(page)));
      case ".pdf" -> OutputFiles.write(file, out -> out.write(Pdf.of(page)));
      default ->
          throw new IllegalArgumentException(
              "Cannot tell the format of `" + file + "`. End its name with .png, .svg or .pdf.");
    }
    return file;
  }
}

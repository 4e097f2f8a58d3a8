package org.tblab.fitting;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.tblab.analysis.network.NoInfectionException;
import org.tblab.fitting.problem.DataChecks;
import org.tblab.fitting.problem.FitProblem;
import org.tblab.fitting.problem.ObservedSeries;
import org.tblab.fitting.problem.Trial;
import org.tblab.fitting.profile.ConfidenceRegion;
import org.tblab.model.UnsupportedFeatureException;
import org.tblab.model.inference.FullModel;
import org.tblab.support.Displayable;
import org.tblab.support.Feedback;
import org.tblab.support.Html;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import org.tblab.support.TableView;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** A fit as it is shown: the estimates, then the warnings, then what was done. */
final class FitView implements Displayable {
  /** Starts that end within this cost of each other found the same fit. */
  private static final double SAME_COST = 0.1;

  private final TableView estimates;
  private final List<String> warnings;
  private final List<String> lines;

  FitView(Table table, List<String> warnings, List<String> lines) {
    estimates = new TableView(rounded(table));
    this.warnings = warnings;
    this.lines = lines;
  }

  FitView(
      FitResult result,
      Table table,
      FitProblem problem,
      ConfidenceRegion region,
      List<Trial> ends) {
    this(table, result.warnings(), new ArrayList<>());
    if (!FullModel.of(problem.spec.model).infected().isEmpty()) {
      try (var notices = Feedback.divert()) {
        lines.add("R0 at the start: " + result.r0() + ".");
        lines.addAll(notices.notices());
      } catch (NoResultException | NoInfectionException | UnsupportedFeatureException e) {
        lines.add("No R0: " + e.getMessage());
      }
    }
    for (int s = 0; s < problem.series.size(); s++) {
      ObservedSeries series = problem.series.get(s);
      boolean given = !series.noise.estimatesSpread();
      lines.add(describe(series, series.noise.family().describe(region.best.spreads()[s], given)));
    }
    lines.add(DataChecks.reading(problem, region.best.position()));
    lines.add(
        String.format(
            Locale.ROOT,
            "AIC %.1f. %s; %d of %d starts reached this fit. Intervals are 95%%, by profile likelihood.",
            result.aic(),
            result.converged() ? "Converged" : "Not converged",
            ends.stream().filter(end -> end.cost() < region.best.cost() + SAME_COST).count(),
            ends.size()));
  }

  static String describe(ObservedSeries series, String noise) {
    return String.format(
        Locale.ROOT,
        "`%s` as `%s`: %d observations, %s.",
        series.name,
        series.expression.text(),
        series.used.length,
        noise);
  }

  @Override
  public String html() {
    String alerts =
        warnings.stream()
            .map(
                text ->
                    "<p style=\"border-left:3px solid #E69F00;padding-left:0.6em\"><b>Warning.</b> "
                        + marked(text)
                        + "</p>")
            .collect(Collectors.joining());
    return estimates.html()
        + alerts
        + lines.stream().map(FitView::marked).collect(Collectors.joining("<br>", "<p>", "</p>"));
  }

  @Override
  public String toString() {
    String alerts =
        warnings.stream().map(text -> "Warning. " + text + "\n").collect(Collectors.joining());
    return estimates.toString().stripTrailing() + "\n" + alerts + String.join("\n", lines);
  }

  /** Four digits, or as many as it takes to show the interval's width. */
  private static Table rounded(Table table) {
    double[] widths =
        table.doubleColumn("upper").subtract(table.doubleColumn("lower")).asDoubleArray();
    for (String name : table.columnNames().subList(1, table.columnCount())) {
      DoubleColumn column = table.doubleColumn(name);
      boolean diagnostic = name.equals("ess") || name.equals("rhat");
      for (int row = 0; row < widths.length; row++) {
        double value = column.getDouble(row);
        int digits = (int) Math.min(15, 2 + Math.ceil(Math.log10(Math.abs(value) / widths[row])));
        column.set(
            row, Double.parseDouble(Numbers.rounded(value, diagnostic ? 4 : Math.max(4, digits))));
      }
    }
    return table;
  }

  private static String marked(String text) {
    return Html.text(text).replaceAll("`([^`]*)`", "<code>$1</code>");
  }
}

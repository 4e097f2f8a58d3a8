package org.tblab.report;

import java.util.function.Function;
import java.util.regex.Pattern;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.figure.export.Pictures;
import org.tblab.model.Model;
import org.tblab.model.ParameterTable;
import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.TableView;
import tech.tablesaw.api.Table;

/**
 * A piece of a report, as HTML, as plain text and as LaTeX. The LaTeX is made from the HTML, except
 * where a screen shows less than a manuscript needs: for tables, figures and the model itself.
 */
record ReportBlock(String html, String text, Function<Manuscript, String> latex) {
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");

  ReportBlock(String html, String text) {
    this(html, text, manuscript -> HtmlToLatex.convert(html));
  }

  /** A paragraph, in which back quotes mark code. */
  static ReportBlock say(String text) {
    return new ReportBlock(
        "<p>" + CODE.matcher(Html.text(text)).replaceAll("<code>$1</code>") + "</p>", text);
  }

  static ReportBlock of(Displayable result) {
    return new ReportBlock(result.html(), result.toString());
  }

  static ReportBlock of(Model model) {
    String equations = "<p>The model is</p>" + Html.math(model.latex()) + model.notes();
    return new ReportBlock(
        model.html(),
        model.toString(),
        manuscript ->
            HtmlToLatex.convert(equations)
                + manuscript.table(ParameterTable.initialValues(model), "The compartments.")
                + manuscript.table(model.parameterTable(), "The parameters."));
  }

  static ReportBlock of(Table table) {
    return of(table, "");
  }

  /** The caption is for a manuscript. */
  static ReportBlock of(Table table, String caption) {
    TableView view = new TableView(table);
    return new ReportBlock(
        view.html(), view.toString(), manuscript -> manuscript.table(table, caption));
  }

  /** The caption is for a manuscript. */
  static ReportBlock of(IChart chart, String caption) {
    Pictures.Picture picture = Pictures.of(chart);
    return new ReportBlock(
        "<div>" + picture.html() + "</div>",
        "[" + picture.alt() + "]",
        manuscript -> manuscript.figure(chart, caption));
  }

  /** Shut until the reader opens it, and left out of the plain text. A manuscript shows it. */
  ReportBlock folded(String summary) {
    String heading = "<summary>" + Html.text(summary) + "</summary>";
    return new ReportBlock(
        "<details>" + heading + html + "</details>",
        "",
        manuscript -> HtmlToLatex.convert(heading) + latex.apply(manuscript));
  }

  /** Left out of a manuscript, as advice on what to type is. */
  ReportBlock onScreenOnly() {
    return new ReportBlock(html, text, manuscript -> "");
  }
}

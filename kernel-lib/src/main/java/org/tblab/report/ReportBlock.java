package org.tblab.report;

import java.util.regex.Pattern;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.figure.export.Pictures;
import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.TableView;
import tech.tablesaw.api.Table;

/** A piece of a report, as HTML and as plain text. */
record ReportBlock(String html, String text) {
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");

  /** A paragraph, in which back quotes mark code. */
  static ReportBlock say(String text) {
    return new ReportBlock(
        "<p>" + CODE.matcher(Html.text(text)).replaceAll("<code>$1</code>") + "</p>", text);
  }

  static ReportBlock of(Displayable result) {
    return new ReportBlock(result.html(), result.toString());
  }

  static ReportBlock of(Table table) {
    return of(new TableView(table));
  }

  static ReportBlock of(IChart chart) {
    Pictures.Picture picture = Pictures.of(chart);
    return new ReportBlock("<div>" + picture.html() + "</div>", "[" + picture.alt() + "]");
  }

  /** Shut until the reader opens it, and left out of the plain text. */
  ReportBlock folded(String summary) {
    return new ReportBlock(
        "<details><summary>" + Html.text(summary) + "</summary>" + html + "</details>", "");
  }
}

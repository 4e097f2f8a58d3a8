package org.tblab.report;

import java.util.regex.Pattern;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.figure.Pictures;
import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.TableView;
import tech.tablesaw.api.Table;

/** A piece of a report, as HTML and as plain text. */
record Block(String html, String text) {
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");

  /** A paragraph, in which back quotes mark code. */
  static Block say(String text) {
    return new Block(
        "<p>" + CODE.matcher(Html.text(text)).replaceAll("<code>$1</code>") + "</p>", text);
  }

  static Block of(Displayable result) {
    return new Block(result.html(), result.toString());
  }

  static Block of(Table table) {
    return of(new TableView(table));
  }

  static Block of(IChart chart) {
    Pictures.Picture picture = Pictures.of(chart);
    return new Block("<div>" + picture.html() + "</div>", "[" + picture.alt() + "]");
  }

  /** Shut until the reader opens it, and left out of the plain text. */
  Block folded(String summary) {
    return new Block(
        "<details><summary>" + Html.text(summary) + "</summary>" + html + "</details>", "");
  }
}

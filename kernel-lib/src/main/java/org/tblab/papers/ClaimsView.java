package org.tblab.papers;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.TableView;
import tech.tablesaw.api.Table;

/** Shows claims or remarks: the totals, then what differs, with the rest folded. */
final class ClaimsView implements Displayable {
  /** The order in which a reader wants them. */
  private static final List<Verdict> ORDER =
      List.of(Verdict.DIFFERS, Verdict.NOT_CHECKABLE, Verdict.REPRODUCED);

  /** In a table of no more rows than this, nothing is folded. */
  private static final int FEW = 4;

  private static final Pattern SUBSCRIPTED =
      Pattern.compile("(?<![\\p{L}\\p{N}_])\\p{L}_[\\p{L}\\p{N}]{1,4}(?![\\p{L}\\p{N}_])");

  /** Styles are inline, because a notebook that is not trusted loses its style sheets. */
  private static final String CELL = "text-align:left;vertical-align:top;max-width:none";

  private final Table table;
  private final Listing listing;
  private final Map<String, String> formulas;

  private ClaimsView(Table table, Listing listing, Map<String, String> formulas) {
    this.table = table;
    this.listing = listing;
    this.formulas = formulas;
  }

  /**
   * The view of some or all of the rows. A table whose columns or verdicts the user has changed is
   * shown as any other.
   *
   * @param formulas the HTML of each printed formula, by its text in the table
   */
  static Displayable of(Table table, Listing listing, Map<String, String> formulas) {
    List<String> verdicts = ORDER.stream().map(listing::word).toList();
    boolean intact =
        !table.isEmpty()
            && table.columnNames().equals(listing.columns())
            && verdicts.containsAll(table.column(listing.result).asList());
    return intact ? new ClaimsView(table, listing, formulas) : new TableView(table);
  }

  @Override
  public String html() {
    StringBuilder html = new StringBuilder("<div><p><strong>" + totals() + "</strong></p>\n");
    for (Verdict verdict : ORDER) {
      Table rows = having(verdict);
      boolean open =
          verdict == Verdict.DIFFERS
              || table.rowCount() <= FEW
              || (verdict == Verdict.NOT_CHECKABLE && rows.rowCount() == table.rowCount());
      if (!rows.isEmpty()) {
        html.append("<details" + (open ? " open" : "") + "><summary style=\"cursor:pointer\">");
        html.append(heading(verdict) + "</summary>" + html(rows, verdict) + "</details>\n");
      }
    }
    return html + "</div>";
  }

  private String html(Table rows, Verdict verdict) {
    boolean unchecked = verdict == Verdict.NOT_CHECKABLE;
    StringBuilder html = new StringBuilder("<div style=\"overflow-x:auto\">");
    html.append("<table style=\"table-layout:auto;width:100%;margin-left:0\"><thead><tr>");
    html.append(cell("th", ";width:24%", capitalised(listing.subject)));
    html.append(cell("th", ";width:38%", listing.stated));
    html.append(cell("th", ";width:38%", unchecked ? "Why not" : "The model gives"));
    html.append("</tr></thead><tbody>\n");
    for (int row = 0; row < rows.rowCount(); row++) {
      String printed = rows.getString(row, listing.text);
      String computed = text(rows.getString(row, "computed"));
      String note = text(rows.getString(row, "note"));
      String where = "<strong>" + text(rows.getString(row, "where")) + "</strong> ";
      html.append("<tr>" + cell("td", "", where + text(rows.getString(row, listing.subject))));
      html.append(cell("td", "", formulas.getOrDefault(printed, text(printed))));
      String below = note.isEmpty() ? "" : "<div style=\"opacity:0.75\">" + note + "</div>";
      html.append(cell("td", "", computed.isEmpty() ? note : computed + below) + "</tr>\n");
    }
    return html + "</tbody></table></div>";
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>(List.of(totals()));
    for (Verdict verdict : ORDER) {
      Table rows = having(verdict);
      for (int row = 0; row < rows.rowCount(); row++) {
        lines.add(row == 0 ? "\n" + heading(verdict) : "");
        lines.add(
            "  " + rows.getString(row, "where") + ": " + rows.getString(row, listing.subject));
        for (String column : List.of(listing.text, "computed", "note")) {
          String cell = rows.getString(row, column);
          lines.add(cell.isEmpty() ? "" : "    " + column + ": " + cell);
        }
      }
    }
    return lines.stream().filter(line -> !line.isEmpty()).collect(Collectors.joining("\n"));
  }

  private String totals() {
    return Paper.counted(table.rowCount(), listing.subject)
        + List.of(Verdict.values()).stream()
            .filter(verdict -> !having(verdict).isEmpty())
            .map(verdict -> listing.counted(having(verdict).rowCount(), verdict))
            .collect(Collectors.joining(", ", ": ", "."));
  }

  private String heading(Verdict verdict) {
    return capitalised(listing.word(verdict)) + " (" + having(verdict).rowCount() + ")";
  }

  private Table having(Verdict verdict) {
    return table.where(table.stringColumn(listing.result).isEqualTo(listing.word(verdict)));
  }

  private static String cell(String tag, String style, String html) {
    return "<" + tag + " style=\"" + CELL + style + "\">" + html + "</" + tag + ">";
  }

  private static String text(String text) {
    return SUBSCRIPTED
        .matcher(Html.text(text))
        .replaceAll(name -> Matcher.quoteReplacement(FormulaHtml.name(name.group())));
  }

  private static String capitalised(String word) {
    return Character.toUpperCase(word.charAt(0)) + word.substring(1);
  }
}

package org.tblab.kernel;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.tblab.kernel.docs.ApiDocs;
import org.tblab.kernel.docs.DocEntry;
import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.Internal;
import org.tblab.support.Spelling;

/** The display of {@code help}: calls and methods, each with its description and an example. */
@Internal
public final class Help implements Displayable {
  private final List<DocEntry> entries;
  private final boolean full;

  private Help(List<DocEntry> entries, boolean full) {
    this.entries = entries;
    this.full = full;
  }

  /** Shows every call with a line and an example, and the names of each class's methods. */
  public static void show() {
    Notebook.show(overview(ApiDocs.LIBRARY));
  }

  /** Shows, in full, the calls, methods and classes whose name or description has this word. */
  public static void show(String word) {
    Notebook.show(about(word, ApiDocs.LIBRARY));
  }

  static Help overview(ApiDocs docs) {
    List<DocEntry> entries = new ArrayList<>(List.of(DocEntry.MODEL_CELL));
    entries.addAll(docs.calls());
    for (Class<?> type : docs.types()) {
      String methods = docs.of(type).stream().map(DocEntry::name).distinct().collect(joining(", "));
      if (!methods.isEmpty()) {
        String section = "Methods, of which help(\"Model\") or help(\"with\") tells more";
        entries.add(new DocEntry(section, ApiDocs.name(type), List.of(), methods, "", ""));
      }
    }
    return new Help(entries, false);
  }

  static Help about(String word, ApiDocs docs) {
    List<DocEntry> all =
        Stream.concat(Stream.of(DocEntry.MODEL_CELL), docs.all().stream()).toList();
    String wanted = word.strip().replaceAll("\\(.*\\)$|^[.%]+", "").toLowerCase(Locale.ROOT);
    List<DocEntry> found = all.stream().filter(entry -> isNamed(entry, wanted)).toList();
    if (found.isEmpty()) {
      found =
          all.stream()
              .filter(
                  e -> (e.name() + " " + e.prose(true)).toLowerCase(Locale.ROOT).contains(wanted))
              .toList();
    }
    if (found.isEmpty()) {
      List<String> names = all.stream().map(DocEntry::name).distinct().toList();
      throw new IllegalArgumentException(
          "No call is about `" + word + "`" + Spelling.advice(word, names));
    }
    return new Help(found, true);
  }

  private static boolean isNamed(DocEntry entry, String wanted) {
    return Stream.of(
            entry.name().replace("%", ""), entry.section(), entry.section() + "." + entry.name())
        .anyMatch(wanted::equalsIgnoreCase);
  }

  @Override
  public String html() {
    String cell = "<td style=\"text-align:left;vertical-align:top\">";
    StringBuilder html = new StringBuilder("<table style=\"table-layout:auto;margin-left:0\">");
    String section = "";
    for (DocEntry entry : entries) {
      if (!entry.section().equals(section)) {
        section = entry.section();
        html.append("<tr><th colspan=\"2\" style=\"text-align:left;font-size:1.2em\">");
        html.append(Html.text(section) + "</th></tr>\n");
      }
      html.append("<tr>" + cell + "<b>" + Html.text(entry.name()) + "</b></td>");
      html.append(cell + entry.html(full) + "</td></tr>\n");
    }
    return html.append("</table>").toString();
  }

  @Override
  public String toString() {
    return entries.stream().map(entry -> entry.text(full)).collect(joining("\n"));
  }
}

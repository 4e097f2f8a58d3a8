package org.tblab.kernel;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.Internal;
import org.tblab.support.Spelling;

/** The list of calls, read from the Javadoc of {@code Lab}, whose source the jar carries. */
@Internal
public final class Help implements Displayable {
  /** One call: the first sentence of its Javadoc, the rest of its prose, and its example. */
  record Entry(String section, String name, String summary, String more, String example) {}

  private static final String SOURCE = "/META-INF/tblab/Lab.java";
  private static final Pattern SECTION_OR_CALL =
      Pattern.compile(
          "(?m)^  // (?<section>.+)$"
              + "|^  /\\*\\*(?<doc>(?s).*?)\\*/\\s+(?:@.*\\s+)*public static [^(]*?(?<name>\\w+)\\(");
  private static final Pattern JAVADOC =
      Pattern.compile(
          "(?s)\\s*(?<summary>.*?\\.)\\s(?<more>.*?)<pre>\\s*\\{@code(?<example>.*?)\\}\\s*</pre>.*");
  private static final Entry MODEL =
      new Entry(
          "Models",
          "%%model",
          "At the top of a cell, defines a model from its flows or equations, and shows it.",
          "",
          """
          %%model m
          compartment S = 990
          compartment I = 10
          compartment R = 0
          parameter beta = 0.3
          parameter gamma = 0.1
          parameter mu = 0.01
          let N = S + I + R
            -> S : mu*N
          S => I : beta*S*I/N as cases
          I -> R : gamma*I
          S ->   : mu*S
          I ->   : mu*I
          R ->   : mu*R""");

  private final List<Entry> entries;
  private final boolean full;

  private Help(List<Entry> entries, boolean full) {
    this.entries = entries;
    this.full = full;
  }

  /** Shows every call with a line and an example. */
  public static void show() {
    Notebook.show(new Help(entries(), false));
  }

  /** Shows, in full, the calls whose name or description has this word. */
  public static void show(String word) {
    Notebook.show(about(word));
  }

  static Help about(String word) {
    List<Entry> all = entries();
    String wanted = word.strip().replace("()", "").toLowerCase(Locale.ROOT);
    List<Entry> found = all.stream().filter(e -> e.name().equalsIgnoreCase(wanted)).toList();
    if (found.isEmpty()) {
      found =
          all.stream()
              .filter(
                  e ->
                      (e.name() + e.summary() + e.more()).toLowerCase(Locale.ROOT).contains(wanted))
              .toList();
    }
    if (found.isEmpty()) {
      List<String> names = all.stream().map(Entry::name).distinct().toList();
      throw new IllegalArgumentException(
          "No call is about `" + word + "`" + Spelling.advice(word, names));
    }
    return new Help(found, true);
  }

  static List<Entry> entries() {
    List<Entry> entries = new ArrayList<>(List.of(MODEL));
    String section = "";
    for (Matcher found = SECTION_OR_CALL.matcher(source()); found.find(); ) {
      if (found.group("section") != null) {
        section = found.group("section");
        continue;
      }
      Matcher doc = JAVADOC.matcher(found.group("doc").replaceAll("(?m)^ *\\* ?", ""));
      if (doc.matches()) {
        entries.add(
            new Entry(
                section,
                found.group("name"),
                plain(doc.group("summary")),
                plain(doc.group("more")),
                doc.group("example").strip()));
      }
    }
    return entries;
  }

  @Override
  public String html() {
    String cell = "<td style=\"text-align:left;vertical-align:top\">";
    StringBuilder html = new StringBuilder("<table style=\"table-layout:auto;margin-left:0\">");
    String section = "";
    for (Entry entry : entries) {
      if (!entry.section().equals(section)) {
        section = entry.section();
        html.append(
            "<tr><th colspan=\"2\" style=\"text-align:left;font-size:1.2em\">"
                + Html.text(section));
        html.append("</th></tr>\n");
      }
      String prose = Html.text(prose(entry)).replaceAll("`([^`]+)`", "<code>$1</code>");
      html.append("<tr>" + cell + "<b>" + Html.text(entry.name()) + "</b></td>");
      html.append(cell + prose);
      html.append("<pre style=\"margin:0.3em 0 0 1.5em;background:none;white-space:pre-wrap\">");
      html.append(Html.escape(entry.example()) + "</pre></td></tr>\n");
    }
    return html.append("</table>").toString();
  }

  @Override
  public String toString() {
    List<String> parts =
        entries.stream()
            .map(e -> e.name() + ": " + prose(e) + "\n" + e.example().indent(4))
            .toList();
    return String.join("\n", parts);
  }

  private String prose(Entry entry) {
    return full ? (entry.summary() + " " + entry.more()).strip() : entry.summary();
  }

  private static String plain(String javadoc) {
    return javadoc
        .replaceAll("</?p>", "")
        .replaceAll("\\s+", " ")
        .replaceAll("\\{@(?:code|link) #?([^}]*)\\}", "`$1`")
        .strip();
  }

  private static String source() {
    try (InputStream in = Objects.requireNonNull(Help.class.getResourceAsStream(SOURCE), SOURCE)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

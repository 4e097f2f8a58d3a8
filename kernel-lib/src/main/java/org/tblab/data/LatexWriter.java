package org.tblab.data;

import java.io.IOException;
import java.io.Writer;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tblab.support.Feedback;
import org.tblab.support.Interrupts;
import org.tblab.support.Names;
import org.tblab.support.Spelling;
import org.tblab.support.TableView;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Writes a table as a LaTeX tabular that needs no package, with numbers as they are displayed. */
final class LatexWriter {
  /** The article class at 10 pt has 46 lines on a page. */
  private static final int ROWS_ON_A_PAGE = 44;

  /** Columns with longer text wrap, and share this part of the line. */
  private static final int UNWRAPPED_LENGTH = 40;

  private static final double WRAPPED_SHARE = 0.6;

  private static final Pattern NUMBER = Pattern.compile("(-?[\\d.]+)(?:e(-?\\d+))?");

  /** Letters and marks that pdflatex reads from UTF-8 in its default font encoding. */
  private static final Pattern BUILT_IN =
      Pattern.compile("[ -~¡-¬®-ÿĀ-ſ–—‘’“”†‡•…‰€™&&[^«»ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ]]");

  /** Characters, and in the same order the commands that set them in mathematics. */
  private static final String SYMBOLS = "<>|−≤≥≠≈∞→←⇒∂√∑∈′ϑ∆";

  private static final List<String> COMMANDS =
      List.of(
          ("< > | - \\leq \\geq \\neq \\approx \\infty \\rightarrow \\leftarrow \\Rightarrow"
                  + " \\partial \\surd \\sum \\in ' \\vartheta \\Delta")
              .split(" ", -1));

  private static final Map<Character, String> ESCAPES =
      Map.of(
          '\\', "\\textbackslash{}",
          '~', "\\textasciitilde{}",
          '^', "\\textasciicircum{}",
          '`', "\\textasciigrave{}",
          '"', "\\texttt{\\char34}",
          // At the start of a row, these would be read as part of the \\ before them.
          '[', "{[}",
          '*', "{*}");

  private final Table table;
  private final Set<String> unsupported = new LinkedHashSet<>();

  LatexWriter(Table table) {
    if (table.columnCount() == 0) {
      throw new IllegalArgumentException("The table has no columns, and LaTeX needs one.");
    }
    this.table = table;
  }

  void write(Writer out) throws IOException {
    List<Column<?>> columns = table.columns();
    List<IntFunction<String>> shown = columns.stream().map(TableView::cells).toList();
    out.write("\\begin{tabular}{" + alignments() + "}\n\\hline\n");
    out.write(row(columns.stream().map(column -> text(column.name())).toList()) + "\\hline\n");
    for (int r = 0; r < table.rowCount(); r++) {
      Interrupts.check();
      List<String> cells = new ArrayList<>();
      for (int c = 0; c < columns.size(); c++) {
        String cell = shown.get(c).apply(r);
        cells.add(columns.get(c) instanceof NumericColumn ? number(cell) : text(cell));
      }
      out.write(row(cells));
    }
    out.write("\\hline\n\\end{tabular}\n");
    if (!unsupported.isEmpty()) {
      Feedback.notice(
          "pdflatex cannot set %s without a package. Use xelatex or lualatex, with a font that has them."
              .formatted(Spelling.list(List.copyOf(unsupported))));
    }
    if (table.rowCount() > ROWS_ON_A_PAGE) {
      Feedback.notice(
          "A tabular stays on one page, which may not hold %s rows. Write fewer, or change `tabular` to `longtable` and load that package."
              .formatted(table.rowCount()));
    }
  }

  private String alignments() {
    List<Column<?>> wrapped = table.columns().stream().filter(LatexWriter::isLong).toList();
    String width = Double.toString(Math.floor(100 * WRAPPED_SHARE / wrapped.size()) / 100);
    return table.columns().stream()
        .map(
            c -> c instanceof NumericColumn ? "r" : isLong(c) ? "p{" + width + "\\linewidth}" : "l")
        .collect(Collectors.joining());
  }

  private static boolean isLong(Column<?> column) {
    return !(column instanceof NumericColumn)
        && IntStream.range(0, column.size())
            .anyMatch(row -> column.getString(row).length() > UNWRAPPED_LENGTH);
  }

  private static String row(List<String> cells) {
    return String.join(" & ", cells) + " \\\\\n";
  }

  private String number(String shown) {
    Matcher parts = NUMBER.matcher(shown);
    if (!parts.matches()) {
      return text(shown.replace("-Infinity", "−∞").replace("Infinity", "∞"));
    }
    String power = parts.group(2) == null ? "" : " \\times 10^{" + parts.group(2) + "}";
    return "$" + parts.group(1) + power + "$";
  }

  private String text(String text) {
    return Cells.clean(text)
        .replaceAll("[\\s\\p{Cc}]+", " ")
        .codePoints()
        .mapToObj(c -> character(Character.toString(c)))
        .collect(Collectors.joining())
        .replaceAll("-(?=-)", "-{}");
  }

  private String character(String character) {
    char c = character.charAt(0);
    if ("&%$#_{}".indexOf(c) >= 0) {
      return "\\" + c;
    }
    if (SYMBOLS.indexOf(c) >= 0) {
      return "$" + COMMANDS.get(SYMBOLS.indexOf(c)) + "$";
    }
    if (BUILT_IN.matcher(character).matches()) {
      return ESCAPES.getOrDefault(c, character);
    }
    if (character.matches("[Α-Ωα-ωϵϕ&&[^ς]]")) {
      return "$" + Names.latex(character) + "$";
    }
    if (character.matches("[⁰⁴-⁻ⁿ₀-₋ₐ-ₓₕ-ₜᵢ-ᵥ&&[^ₔ]]")) {
      String plain = Normalizer.normalize(character, Normalizer.Form.NFKC).replace('−', '-');
      return "$" + (c >= '⁰' && c <= 'ⁿ' ? "^" : "_") + "{" + plain + "}$";
    }
    unsupported.add(character);
    return character;
  }
}

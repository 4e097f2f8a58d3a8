package org.tblab.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tblab.support.Html;
import org.tblab.support.LatexText;

/**
 * Turns the HTML that this library writes, and no other, into LaTeX. So whatever shows itself in a
 * notebook can stand in a manuscript. An element that is not known here keeps its text.
 */
final class HtmlToLatex {
  private static final Pattern PIECE =
      Pattern.compile(MathMl.MATH.pattern() + "|<(/?)(\\w+)[^>]*>|[^<][^<$\\\\]*");

  private final Matcher piece;

  private HtmlToLatex(String html) {
    piece = PIECE.matcher(html);
  }

  static String convert(String html) {
    return new HtmlToLatex(html).content(LatexText::prose).replaceAll("\n{3,}", "\n\n").strip()
        + "\n";
  }

  /** Reads up to the end of the element that has begun. */
  private String content(UnaryOperator<String> text) {
    StringBuilder latex = new StringBuilder();
    while (piece.find() && !"/".equals(piece.group(3))) {
      MatchResult found = piece.toMatchResult();
      if (found.group(1) != null) {
        latex.append("\n").append(EquationLayout.display(Html.unescape(found.group(1))));
      } else if (found.group(2) != null) {
        latex.append(EquationLayout.inline(Html.unescape(found.group(2))));
      } else if (found.group(4) != null) {
        latex.append(element(found.group(4), text));
      } else {
        latex.append(text.apply(Html.unescape(found.group())));
      }
    }
    return latex.toString();
  }

  private String element(String tag, UnaryOperator<String> text) {
    return switch (tag) {
      case "br" -> "\n\n";
      case "hr", "img" -> "";
      case "p" -> "\n\n" + content(text).strip() + "\n\n";
      case "h3", "h4", "summary" -> "\n\n\\subsection*{" + content(text) + "}\n";
      case "h5" -> "\n\n\\paragraph{" + content(text) + "}\n";
      case "ul" -> list("itemize", content(text));
      case "ol" -> list("enumerate", content(text));
      case "li" -> "\\item " + content(text).strip() + "\n";
      case "strong", "b" -> "\\textbf{" + content(text) + "}";
      case "em", "i" -> "\\textit{" + content(text) + "}";
      case "sub" -> "\\textsubscript{" + content(text) + "}";
      case "sup" -> "\\textsuperscript{" + content(text) + "}";
      case "code" -> "\\texttt{" + content(LatexText::escape) + "}";
      case "pre" ->
          "\n\\begin{flushleft}\\small\\ttfamily\\parskip=0pt\n"
              + listing()
              + "\n\\end{flushleft}\n";
      case "table" -> table(content(text));
      case "tr" -> content(text).strip().replaceFirst(" &$", " \\\\tabularnewline\n");
      case "td" -> "\\raggedright " + content(text).replaceAll("\n+", " ") + " & ";
      case "th" -> "\\raggedright\\textbf{" + content(text) + "} & ";
      default -> content(text);
    };
  }

  private static String list(String kind, String items) {
    return items.isBlank() ? "" : "\n\\begin{%s}\n%s\\end{%1$s}\n".formatted(kind, items);
  }

  /** A listing is never mathematics, whatever it holds. */
  private String listing() {
    List<String> pieces = new ArrayList<>();
    while (piece.find() && !piece.group().equals("</pre>")) {
      pieces.add(piece.group(4) == null ? piece.group() : "");
    }
    return Html.unescape(String.join("", pieces))
        .lines()
        .map(LatexText::escape)
        .collect(Collectors.joining("\\par\n"));
  }

  /** With columns of equal width. {@link ReportBlock} sets a table of numbers better. */
  private static String table(String rows) {
    int columns = rows.lines().mapToInt(row -> row.split(" & ", -1).length).max().orElse(1);
    String column = "p{\\dimexpr\\linewidth/" + columns + "-2\\tabcolsep}";
    return "\n\\begin{longtable}{%s}\n\\toprule\n%s\\bottomrule\n\\end{longtable}\n\\addtocounter{table}{-1}\n"
        .formatted(column.repeat(columns), rows.strip() + "\n");
  }
}

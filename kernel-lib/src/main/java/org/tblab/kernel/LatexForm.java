package org.tblab.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.model.Model;
import org.tblab.support.Html;

/** The {@code text/latex} form of equations and formulas, for viewers that typeset no HTML. */
final class LatexForm {
  private static final Pattern BLOCK =
      Pattern.compile("(?s)<div>(\\$\\$.*?\\$\\$)</div>|<p>(.*?)</p>");
  private static final Pattern MATH_OR_SPECIAL =
      Pattern.compile("(?s)\\\\\\(.*?\\\\\\)|<span>[$\\\\]</span>|&#?\\w+;|[_%#{}^~]");

  private LatexForm() {}

  /**
   * For a value that has a {@code latex()} method. It is taken from the display, which has the
   * captions and conditions too, and cuts a large model short.
   */
  static Optional<String> of(Object value, String html) {
    if (Arrays.stream(value.getClass().getMethods()).noneMatch(m -> m.getName().equals("latex"))) {
      return Optional.empty();
    }
    List<String> blocks = new ArrayList<>();
    for (Matcher block = BLOCK.matcher(html); block.find(); ) {
      if (block.group(1) != null) {
        blocks.add(Html.unescape(block.group(1)));
      } else if (!(value instanceof Model) || block.group(2).startsWith("The first")) {
        // A model's other paragraphs head tables and listings, which this form lacks.
        String text =
            MATH_OR_SPECIAL
                .matcher(block.group(2))
                .replaceAll(m -> Matcher.quoteReplacement(escaped(m.group())));
        blocks.add(Html.unescape(text.replaceAll("<[^>]*>", "")));
      }
    }
    return Optional.of(String.join("\n\n", blocks)).filter(latex -> latex.contains("$$"));
  }

  private static String escaped(String found) {
    return switch (found) {
      case "<span>$</span>" -> "\\$";
      case "<span>\\</span>" -> "\\textbackslash{}";
      case "&amp;" -> "\\&amp;";
      case "^", "~" -> "\\" + found + "{}";
      default -> found.length() == 1 ? "\\" + found : found;
    };
  }
}

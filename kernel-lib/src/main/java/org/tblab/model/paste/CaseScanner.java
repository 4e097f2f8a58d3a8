package org.tblab.model.paste;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.tblab.expr.Form;
import org.tblab.model.paste.Piece.Category;

/**
 * Cuts out the words and signs of {@code if}, {@code linear} and the like, and of a formula in
 * {@code cases}. Each becomes a piece of prose in the spelling of model text, so that no {@code =}
 * among them starts a clause.
 */
final class CaseScanner {
  static final String COLUMN = "&";
  static final String ROW = "\\\\";

  /** With two commas, and not on the left of a definition, which leaves the words free as names. */
  private static final Pattern CALL =
      Pattern.compile(
          "(?<![\\p{L}\\d_])(?:\\\\operatorname\\{)?(if|linear|steps|smooth)\\}?(?=(?:\\\\left)?\\((?:[^,\n]*+,){2})(?!\\([^()]*+\\) *+:?=)");

  private static final Pattern BEGIN = Pattern.compile("\\\\begin\\{d?cases\\}");
  private static final Pattern END = Pattern.compile("\\\\end\\{d?cases\\}");

  /** The first row of a formula, as against that of a system of equations in a brace. */
  private static final Pattern FIRST_CASE =
      Pattern.compile("[^&=]*+&\\s*+\\\\text\\{ ?(?:if|for|when)\\b");

  private static final String WORDS = "(if|for|when|otherwise|else|and|or|not)";
  private static final Pattern WORD =
      Pattern.compile(
          "\\\\(?:text|textrm|mbox|mathrm) ?\\{ *+@[ ,.]*+\\}|(?<![\\p{L}\\d_])@(?![\\p{L}\\d_])"
              .replace("@", WORDS));
  private static final Pattern PART = Pattern.compile("&|\\\\\\\\(?:\\[[\\w.]++\\])?");

  private static final List<Map.Entry<Pattern, Form>> COMPARISONS =
      List.of(
          sign("<=|[≤⩽]|\\\\le(?:q|qslant)?", Form.AT_MOST),
          sign(">=|[≥⩾]|\\\\ge(?:q|qslant)?", Form.AT_LEAST),
          sign("!=|≠|\\\\neq?", Form.UNEQUAL),
          sign("==?", Form.EQUAL),
          sign("<|\\\\lt", Form.LESS),
          sign(">|\\\\gt", Form.GREATER));

  private final Cursor in;
  private int openCases;

  /** Where the brackets of the last {@code if} close. */
  private int callEnd;

  CaseScanner(Cursor in) {
    this.in = in;
  }

  private static Map.Entry<Pattern, Form> sign(String spellings, Form form) {
    return Map.entry(Pattern.compile("(?:" + spellings + ")(?!(?<=[a-z])[A-Za-z])"), form);
  }

  /** Reads on, if what is next is one of these. */
  boolean read() {
    if (in.take(CALL)) {
      in.add(Category.FUNCTION, in.group(1));
      callEnd = in.group(1).equals("if") ? Math.max(callEnd, closing()) : callEnd;
      return true;
    }
    if (in.take(BEGIN)) {
      boolean formula = openCases > 0 || in.follows("=+-*/") || in.sees(FIRST_CASE);
      if (formula) {
        openCases++;
        in.add(Category.FUNCTION, "cases");
        in.add(Category.SIGN, "(");
      } else {
        in.at = in.start;
      }
      return formula;
    }
    if (openCases > 0 && in.take(END)) {
      openCases--;
      in.add(Category.SIGN, ")");
      return true;
    }
    return (openCases > 0 || in.at < callEnd) && readWithin();
  }

  private boolean readWithin() {
    String text = null;
    if (openCases > 0 && in.take(PART)) {
      text = in.group(0).equals(COLUMN) ? COLUMN : ROW;
    } else if (in.take(WORD)) {
      text = in.group(1) + in.group(2);
    }
    for (Map.Entry<Pattern, Form> sign : COMPARISONS) {
      text = text == null && in.take(sign.getKey()) ? sign.getValue().label() : text;
    }
    if (text != null) {
      in.add(Category.PROSE, text);
    }
    return text != null;
  }

  private int closing() {
    int at = in.at;
    for (int open = 0; at < in.end && (at == in.at || open > 0); at++) {
      char c = in.source.text.charAt(at);
      open += c == '(' ? 1 : c == ')' ? -1 : 0;
    }
    return at;
  }
}

package org.tblab.model.paste;

import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Lexer;
import org.tblab.expr.SyntaxHints;
import org.tblab.model.paste.Piece.Category;
import org.tblab.model.paste.Piece.Gap;
import org.tblab.support.Interrupts;
import org.tblab.support.Names;

/** Cuts text into pieces. It leaves commands, braces and subscripts to {@link LatexScanner}. */
final class PieceScanner {
  private static final Pattern WORD =
      Pattern.compile("(?<![\\p{L}\\d_])[A-Za-z][a-z]++(?![\\p{L}\\d_])");
  private static final Pattern MORE_WORDS = Pattern.compile(" [a-z]{3}| an? [a-z]{3}| \\$?\\d");
  private static final Pattern DEFINED = Pattern.compile(" *+[=*']");
  private static final Pattern FUNCTION =
      Pattern.compile(
          "(?<![a-z_])(exp|log|ln|sqrt|sinh?|cosh?|tanh?|abs|min|max)(?= ?[(\\[{^²]| \\p{L})");
  private static final Pattern DIGITS = Pattern.compile("\\d++(?!\\.\\d)");
  private static final Pattern RAISED = Pattern.compile("[⁻⁺]?[⁰¹²³⁴-⁹]++");
  private static final Pattern LOWERED =
      Pattern.compile("[₀-₉\\u1d62-\\u1d6a\\u2090-\\u209c\\u2c7c]++");
  private static final Pattern HTML = Pattern.compile("<su([bp])>([-\\p{L}\\d]{1,20})</su[bp]>");
  private static final Pattern DEFINES = Pattern.compile(":=|[≈≃≡≔]");
  private static final Pattern COMPARES = Pattern.compile("[<>]=?|[≤≥⩽⩾]");

  /** An equation's number, at the end of its row: (1), (2a), (3.1), (A.2). */
  private static final Pattern TAG =
      Pattern.compile(
          "(?:\\\\[lc]?dots|\\.{3,80}+|…{1,40}+)? *+\\( ?([A-Z]\\.?)?[1-9]\\d?(?:\\.\\d\\d?){0,2}([a-z])? ?\\)"
              + "(?=[ \t,.]*+(?:\n|\\z|\\$|\\\\\\\\|\\\\end|\\\\\\]))");

  /** Word's brackets around a product, which do not show in print. */
  private static final Pattern HIDDEN = Pattern.compile("〖[^-+/〖〗\n]{1,80}+〗");

  /** The parts of a tall brace, and the marks of Markdown's code. */
  private static final String DECORATION = "⎧⎨⎩⎪⎫⎬⎭`\uF8F1\uF8F2\uF8F3\uF8F4";

  private static final Map<Character, String> MARKS =
      Map.of(
          '\u0307', "dot", '˙', "dot", '\u0303', "tilde", '˜', "tilde", '\u0302', "hat", 'ˆ', "hat",
          '\u0304', "bar", '\u0305', "bar", '¯', "bar");

  private final Cursor in;
  private final LatexScanner latex;
  private final CaseScanner cases;
  private int brackets;
  private int bracketRow;
  private boolean inBars;
  private boolean inHidden;

  /** An accent that a PDF put before its letter. */
  private @Nullable String early;

  private PieceScanner(Source source, int from, int to) {
    in = new Cursor(source, from, to);
    latex = new LatexScanner(in, this::next);
    cases = new CaseScanner(in);
  }

  static List<Piece> scan(Source source, int from, int to) {
    PieceScanner scanner = new PieceScanner(source, from, to);
    while (scanner.in.at < to) {
      scanner.next();
    }
    return scanner.in.pieces;
  }

  /** Raised or lowered characters as ordinary ones. */
  static String lowered(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC).replace('−', '-');
  }

  private void next() {
    Interrupts.check();
    in.start = in.at;
    if (cases.read()) {
      return;
    }
    char c = in.peek();
    if (c == ' ' || c == '\t' || c == '~' || c == '\f') {
      skip(c == '\t' && !in.inLatex() ? Gap.BREAK : Gap.SPACE);
    } else if (c == '\n') {
      skip(in.inMath() ? Gap.WIDE : Gap.BREAK);
    } else if (c == '&' || DECORATION.indexOf(c) >= 0) {
      skip(Gap.BREAK);
    } else if (Character.getType(c) == Character.FORMAT) {
      skip(Gap.NONE);
    } else if (c == '〗' ? inHidden : c == '〖' && !in.follows("^/") && in.sees(HIDDEN)) {
      inHidden = c == '〖';
      skip(Gap.NONE);
    } else if (c == '$') {
      dollar();
    } else if (in.sees(TAG) && isTag()) {
      in.take(TAG);
      in.widen(Gap.BREAK);
    } else if (!latex.read() && !number() && !scripts() && !mark() && !word() && !letter()) {
      sign();
    }
  }

  private void skip(Gap gap) {
    in.at++;
    in.widen(gap);
  }

  private void dollar() {
    skip(Gap.BREAK);
    boolean two = in.dollars != 1 && in.peek() == '$';
    in.at += two ? 1 : 0;
    in.dollars = in.dollars > 0 ? 0 : two ? 2 : 1;
  }

  /** Where (2a) could be a factor, it is left for the parser. */
  private boolean isTag() {
    Piece last = in.last();
    if (last == null || last.isAny("+-*/^=({") || last.category() == Category.FUNCTION) {
      return false;
    }
    boolean lettered = !in.group(1).isEmpty() || (in.inLatex() && !in.group(2).isEmpty());
    return in.gap == Gap.BREAK || last.isAny(",;.") || (in.gap != Gap.NONE && !lettered);
  }

  private boolean number() {
    if (in.touchesName() && !isExponent() && in.take(DIGITS)) {
      in.add(Category.DIGITS, in.group(0));
      return true;
    }
    if (!in.sees(NumberScanner.PLAIN)) {
      return false;
    }
    boolean listed = brackets > 0 && bracketRow == in.source.rowOf(in.at);
    NumberScanner number = new NumberScanner(in.source, in.at, in.end, in.last(), listed);
    for (; in.at < number.end; in.at++) {
      in.dollars = in.peek() == '$' ? (in.dollars > 0 ? 0 : 1) : in.dollars;
    }
    String problem = number.problem;
    in.add(
        problem == null ? Category.NUMBER : Category.BAD, problem == null ? number.value : problem);
    return true;
  }

  private boolean isExponent() {
    return in.inLatex() && in.pieces.size() > 1 && in.pieces.get(in.pieces.size() - 2).is("^");
  }

  private boolean scripts() {
    if (in.take(LOWERED)) {
      in.add(Category.SUBSCRIPT, Names.key(lowered(in.group(0))));
    } else if (in.take(RAISED)) {
      power(lowered(in.group(0)));
    } else if (!in.take(HTML)) {
      return false;
    } else if (in.group(1).equals("b") && !in.group(2).contains("-")) {
      in.add(Category.SUBSCRIPT, Names.key(in.group(2)));
    } else if (in.group(1).equals("p") && in.group(2).matches("-?\\d+")) {
      power(in.group(2));
    } else {
      in.add(Category.BAD, "Write a subscript with `_`, and a power with `^`.");
    }
    return true;
  }

  private void power(String exponent) {
    in.add(Category.SIGN, "^");
    if (exponent.startsWith("-")) {
      in.add(Category.SIGN, "-");
    }
    in.add(Category.NUMBER, exponent.replaceAll("\\D", ""));
  }

  private boolean mark() {
    char c = in.peek();
    String mark = "'′’ʹʼ´".indexOf(c) >= 0 ? "prime" : MARKS.get(c);
    if (mark == null) {
      return false;
    }
    in.at++;
    if (c == 'ˆ' && "0123456789-({".indexOf(in.peek()) >= 0) {
      in.add(Category.SIGN, "^");
    } else if ("˙˜ˆ¯".indexOf(c) >= 0 && !in.touchesName()) {
      in.skipSpaces();
      early = Character.isLetter(in.peek()) ? mark : null;
      if (early == null) {
        in.add(Category.BAD, "This accent has lost its letter.");
      }
    } else {
      in.add(Category.MARK, mark);
    }
    return true;
  }

  private boolean word() {
    if (in.take(FUNCTION)) {
      in.add(Category.FUNCTION, in.group(0));
      return true;
    }
    if (in.take(WORD)) {
      String word = in.group(0);
      boolean plain = word.length() > 2 || (!in.inMath() && in.sees(MORE_WORDS));
      if ((Units.isUnit(word) || (plain && Prose.isLinking(word))) && !in.sees(DEFINED)) {
        in.add(Category.PROSE, word);
        return true;
      }
      in.at = in.start;
    }
    return false;
  }

  private boolean letter() {
    int c = Character.codePointAt(in.source.text, in.at);
    if (c != '∆'
        && c != '∂'
        && (!Character.isLetter(c) || Character.getType(c) == Character.MODIFIER_LETTER)) {
      return false;
    }
    in.at += Character.charCount(c);
    String parts = Normalizer.normalize(Character.toString(c), Normalizer.Form.NFD);
    String accent = parts.length() == 2 ? MARKS.get(parts.charAt(1)) : null;
    String letter = Names.key(accent == null ? Character.toString(c) : parts.substring(0, 1));
    if (c == '∂') {
      in.add(Category.LETTER, "∂");
    } else {
      in.add(Category.LETTER, c == 'ε' || c == 'φ' ? in.source.variant(letter) : letter);
    }
    for (String mark : new String[] {accent, early}) {
      if (mark != null) {
        in.add(Category.MARK, mark);
      }
    }
    early = null;
    return true;
  }

  private void sign() {
    if (in.take(DEFINES)) {
      in.add(Category.SIGN, "=");
      return;
    }
    if (in.take(COMPARES)) {
      in.add(Category.SIGN, "<≤⩽".contains(in.group(0).substring(0, 1)) ? "<" : ">");
      return;
    }
    int c = Character.codePointAt(in.source.text, in.at);
    in.at += Character.charCount(c);
    String sign = ".;∈±%".indexOf(c) >= 0 ? Character.toString(c) : Lexer.sign(c);
    if (c == '*' && in.peek() == '*') {
      in.at++;
      in.add(Category.SIGN, "^");
    } else if (c == '√') {
      in.add(Category.FUNCTION, "sqrt");
    } else if (c == '|') {
      if (!inBars) {
        in.add(Category.FUNCTION, "abs");
      }
      in.add(Category.SIGN, inBars ? ")" : "(");
      inBars = !inBars;
    } else if (sign.length() == 1) {
      int row = in.source.rowOf(in.start);
      brackets =
          (row == bracketRow ? brackets : 0) + (sign.equals("(") ? 1 : sign.equals(")") ? -1 : 0);
      bracketRow = row;
      in.add(Category.SIGN, sign);
    } else {
      String shown = Character.toString(c);
      in.add(
          Category.BAD,
          "`%s` (U+%04X) has no meaning here. %s"
              .formatted(shown, c, SyntaxHints.character(shown, 0)));
    }
  }
}

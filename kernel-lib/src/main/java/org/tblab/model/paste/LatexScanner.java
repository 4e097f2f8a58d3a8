package org.tblab.model.paste;

import java.util.List;
import java.util.regex.Pattern;
import org.tblab.expr.Parser;
import org.tblab.model.paste.Piece.Category;
import org.tblab.model.paste.Piece.Gap;
import org.tblab.support.Names;

/** Cuts LaTeX's commands, groups, subscripts and superscripts into pieces. */
final class LatexScanner {
  private static final Pattern COMMAND = Pattern.compile("(?s)\\\\([A-Za-z]++|.?)");
  private static final Pattern OPTION = Pattern.compile("\\*?(?:\\[[^\\]\n]{0,60}\\])?");
  private static final Pattern ROW_SPACE =
      Pattern.compile("\\*?(?: ?\\[ ?-?[\\d.]++ ?[a-z]{2} ?\\])?");
  private static final Pattern LENGTH = Pattern.compile(" ?-?[\\d.]++ ?(?:pt|em|ex|mu|[cm]m|in)");
  private static final Pattern DOT = Pattern.compile(" ?\\{ ?(?:\\.|\\\\cdot|\\\\bullet) ?\\}");
  private static final Pattern POSITION = Pattern.compile("\\[[htbpcH!]{1,6}\\]");
  private static final Pattern OVER = Pattern.compile("\\\\over(?![A-Za-z])");
  private static final Pattern BRACE_LABEL = Pattern.compile("\\s*+[_^]\\s*+(?:\\\\text[a-z]*+)?");
  private static final Pattern BAR = Pattern.compile("\\||\\\\[lr]?vert");
  private static final Pattern RAISED_MARK =
      Pattern.compile("\\^ ?(\\{ ?)?(\\*|∗|'|\\\\(?:ast|star|prime|dagger)(?![A-Za-z]))");
  private static final Pattern ONE_SYMBOL = Pattern.compile("[\\p{L}\\d]|\\\\[A-Za-z]++");
  private static final Pattern IDENTIFIER =
      Pattern.compile("\\{ *+([A-Za-z](?:[A-Za-z\\d]|\\\\_){1,80}+) *+\\}");
  private static final Pattern PHRASE =
      Pattern.compile("\\{(?=[^{}]{0,400}?[A-Za-z]{2})([^{}$\\\\=]{1,400}+)\\}");
  private static final Pattern ROMAN_UNIT = Pattern.compile("\\{[ ~]*+([dyh])\\}(?=\\$?\\^\\{?-1)");
  private static final String STYLE =
      "\\\\(?:math(?:rm|it|bf|sf)|text(?:rm|it|sc)?|mbox|operatorname|rm|it|scriptscriptstyle|scriptstyle|tiny)(?![A-Za-z])|\\\\[,;! ]";

  private final Cursor in;

  /** Reads whatever comes next. */
  private final Runnable next;

  private int depth;

  /** The pieces of the last superscript in braces. */
  private int powerStart = -1;

  private int powerEnd = -1;

  LatexScanner(Cursor in, Runnable next) {
    this.in = in;
    this.next = next;
  }

  /** Reads on, if what is next is LaTeX's. */
  boolean read() {
    char c = in.peek();
    if ("\\_^".indexOf(c) < 0 && !((c == '{' || c == '}') && in.inLatex())) {
      return false;
    }
    if (++depth > Parser.MAX_DEPTH) {
      throw in.source.mistakes.last(in.source.error(in.at, in.at + 1, FormulaParser.TOO_DEEP));
    }
    if (in.take(COMMAND)) {
      command(in.group(1));
    } else if (c == '{') {
      group(false);
    } else if (c == '^') {
      superscript();
    } else if (c == '_') {
      in.at++;
      subscript();
    } else {
      in.at++;
      in.add(Category.BAD, "This brace closes nothing. Remove it, or add the opening one.");
    }
    depth--;
    return true;
  }

  private void command(String name) {
    String greek = name.replaceFirst("^up(?!silon)|^var(?=[A-Z])", "");
    String sign = LatexCommands.SIGNS.get(name);
    String mark = LatexCommands.MARKS.get(name);
    if (LatexCommands.isGreek(greek) || name.matches("ell|var(rho|sigma|pi|kappa)")) {
      greek(greek);
    } else if (name.equals("varepsilon") || name.equals("varphi")) {
      greek(in.source.variant(name.substring(3)));
    } else if (sign != null) {
      in.add(Category.SIGN, sign);
    } else if (mark != null) {
      accent(mark);
    } else if (LatexCommands.FRACTIONS.contains(name)) {
      in.add(Category.FRACTION, "frac");
      argument();
      argument();
    } else if (LatexCommands.FUNCTIONS.contains(name)) {
      function(name);
    } else if (LatexCommands.FONTS.contains(name) || LatexCommands.TEXT.contains(name)) {
      font(LatexCommands.TEXT.contains(name));
    } else if (LatexCommands.SKIPPED.contains(name)) {
      in.take(OPTION);
      String skipped = in.takeBraces();
      if (name.matches("caption|footnote") && skipped != null) {
        in.source.mistakes.attempt(
            () -> Units.requireUnscaled(in.source, in.start, in.at, skipped));
      }
    } else if (LatexCommands.BREAKS.contains(name)) {
      in.take(ROW_SPACE);
      in.widen(Gap.BREAK);
    } else if (LatexCommands.SPACES.contains(name)) {
      in.widen(Gap.SPACE);
    } else if (!LatexCommands.IGNORED.contains(name)) {
      structure(name);
    }
  }

  private void structure(String name) {
    switch (name) {
      case "begin", "end" -> environment(name.equals("begin"));
      case "[", "(", "]", ")" -> {
        in.environments = Math.max(0, in.environments + ("[(".contains(name) ? 1 : -1));
        in.widen(Gap.BREAK);
      }
      case "left", "right" -> delimiter(name.equals("left"));
      case "underbrace", "overbrace" -> labelled();
      case "overset", "stackrel" -> overset(name);
      case "textsuperscript" -> power();
      case "textsubscript" -> subscript();
      case "hskip", "vskip", "kern", "mkern" -> {
        in.take(LENGTH);
        in.widen(Gap.SPACE);
      }
      case "lvert" -> bar(true);
      case "prime" -> in.add(Category.MARK, "prime");
      case "partial" -> in.add(Category.LETTER, "∂");
      case "dd", "ud", "rmd", "dif" -> in.add(Category.LETTER, "d");
      case "dv", "odv", "diff", "deriv" -> {
        in.add(Category.FRACTION, "frac");
        for (int i = 0; i < 2; i++) {
          int first = in.pieces.size() + 1;
          argument();
          in.pieces.add(first, in.pieces.get(first - 1).as(Category.LETTER, "d"));
        }
      }
      default -> in.add(Category.BAD, LatexCommands.refusal(name));
    }
  }

  /** A term with a brace along it, and words that say what it is. */
  private void labelled() {
    in.skipSpaces();
    if (in.peek() == '{') {
      group(false);
      if (in.take(BRACE_LABEL) && in.takeBraces() == null) {
        in.add(Category.BAD, "Put the label of this brace in `{}`.");
      }
    }
  }

  private void greek(String letter) {
    in.widen(in.follows("^") ? Gap.NONE : Gap.SPACE);
    in.add(Category.LETTER, letter);
  }

  private void accent(String mark) {
    int first = in.pieces.size();
    int start = in.start;
    in.skipSpaces();
    if (in.at < in.end) {
      next.run();
    }
    in.start = start;
    List<Piece> under = in.pieces.subList(first, in.pieces.size());
    if (Piece.shape(under).matches("[Ldt][_']*")
        || (Piece.shape(under).matches("[Ldt_]+(\\^([Ld]|\\{[Ldt]+\\}))?") && mark.equals("dot"))) {
      in.add(Category.MARK, mark);
    } else if (Piece.shape(under).matches("[Ldt]_*\\(t\\)")) {
      in.pieces.add(in.pieces.size() - 3, under.get(0).as(Category.MARK, mark));
    } else {
      in.add(Category.BAD, "An accent must stand on one letter.");
    }
  }

  private void overset(String command) {
    if (in.take(DOT)) {
      accent("dot");
    } else {
      in.add(Category.BAD, LatexCommands.refusal(command));
    }
  }

  private void function(String name) {
    in.add(Category.FUNCTION, name);
    in.skipSpaces();
    if (in.peek() == '[' && name.equals("sqrt")) {
      in.add(Category.BAD, "Write a higher root as a power, such as `x^{1/3}`.");
    } else if (in.peek() == '{' || name.equals("sqrt")) {
      argument();
    }
  }

  private void font(boolean text) {
    in.skipSpaces();
    Piece last = in.last();
    if (last != null && last.category() == Category.NUMBER && in.take(ROMAN_UNIT)) {
      in.widen(Gap.SPACE);
      in.add(
          Category.PROSE,
          in.group(1).equals("d") ? "day" : in.group(1).equals("y") ? "year" : "hour");
    } else if (in.sees(IDENTIFIER) && !in.group(1).matches("d[A-Zt]")) {
      in.take(IDENTIFIER);
      String word = in.group(1).replace("\\_", "_");
      boolean prose =
          Units.isUnit(word) || Prose.isLinking(word) || (text && in.group(0).contains(" "));
      in.widen(prose ? Gap.SPACE : Gap.NONE);
      in.add(
          LatexCommands.FUNCTIONS.contains(word)
              ? Category.FUNCTION
              : prose ? Category.PROSE : Category.WORD,
          word);
    } else if (text && !in.sees(IDENTIFIER) && in.take(PHRASE)) {
      in.widen(Gap.SPACE);
      in.add(Category.PROSE, in.group(1).strip());
      in.widen(Gap.SPACE);
    }
  }

  private void environment(boolean begins) {
    in.skipSpaces();
    String name = String.valueOf(in.takeBraces()).replace("*", "");
    in.widen(Gap.BREAK);
    if (!LatexCommands.TEXT_ENVIRONMENTS.contains(name)) {
      in.environments = Math.max(0, in.environments + (begins ? 1 : -1));
    }
    if (!begins) {
      return;
    }
    in.take(POSITION);
    if (name.matches("array|tabular|align(ed)?at|IEEEeqnarray|numcases")) {
      in.skipSpaces();
      in.takeBraces();
    }
    int before = in.pieces.size() - (in.follows("(") ? 2 : 1);
    if (name.matches("d?cases|array") && before >= 0 && in.pieces.get(before).isAny("=+-*/")) {
      in.add(Category.BAD, "This formula in cases is not read. " + Prose.CONDITIONS);
    } else if (name.matches("[pbvBV]matrix")) {
      in.add(
          Category.BAD,
          "Vectors and matrices are not read. Write an equation for each compartment.");
    }
  }

  private void delimiter(boolean left) {
    in.skipSpaces();
    if (in.peek() == '.') {
      in.at++;
    } else if (in.take(BAR)) {
      bar(left);
    }
  }

  private void bar(boolean left) {
    if (left) {
      in.add(Category.FUNCTION, "abs");
    }
    in.add(Category.SIGN, left ? "(" : ")");
  }

  private void argument() {
    in.skipSpaces();
    in.start = Math.min(in.at, in.end);
    if (in.peek() == '{') {
      group(true);
      return;
    }
    in.add(Category.SIGN, "{");
    if (Character.isDigit(in.peek()) && in.peek() < 128) {
      in.at++;
      in.add(Category.NUMBER, in.source.text.substring(in.start, in.at));
    } else if (in.at < in.end) {
      next.run();
    }
    in.add(Category.SIGN, "}");
  }

  /** Braces that are no argument do not show in print, so they leave no piece unless it matters. */
  private void group(boolean argument) {
    Piece open = new Piece(Category.SIGN, "{", in.at, in.at + 1, in.gap, true);
    in.at++;
    if (argument) {
      in.add(Category.SIGN, "{");
    }
    int first = in.pieces.size();
    boolean over = false;
    while (in.at < in.end && in.peek() != '}') {
      if (!over && in.take(OVER)) {
        over = true;
        in.pieces.addAll(first, List.of(open.as(Category.FRACTION, "frac"), open));
        in.add(Category.SIGN, "}");
        in.add(Category.SIGN, "{");
      } else {
        next.run();
      }
    }
    if (in.at >= in.end) {
      in.pieces.add(
          first, open.as(Category.BAD, "This brace is never closed. Add `}` where it should end."));
      return;
    }
    in.start = in.at++;
    if (over) {
      in.add(Category.SIGN, "}");
    }
    if (!argument && isSum(in.pieces.subList(first, in.pieces.size()))) {
      in.pieces.add(first, open.as(Category.SIGN, "⟨"));
      in.add(Category.SIGN, "}");
    } else if (argument) {
      in.gap = Gap.NONE;
      in.add(Category.SIGN, "}");
    }
  }

  private static boolean isSum(List<Piece> pieces) {
    boolean sum = false;
    int depth = 0;
    for (int i = 0; i < pieces.size(); i++) {
      Piece piece = pieces.get(i);
      depth += piece.isAny("({⟨") ? 1 : piece.isAny(")}") ? -1 : 0;
      sum |= depth == 0 && i > 0 && piece.isAny("+-");
      if (piece.is("=")) {
        return false;
      }
    }
    return sum;
  }

  private void superscript() {
    if (in.take(RAISED_MARK)) {
      boolean braced = !in.group(1).isEmpty();
      String mark =
          in.group(2).matches("'|.prime")
              ? "prime"
              : in.group(2).equals("\\dagger") ? "dagger" : "star";
      in.add(Category.MARK, mark);
      while (braced && (in.peek() == ' ' || in.peek() == '*')) {
        if (in.source.text.charAt(in.at++) == '*') {
          in.add(Category.MARK, "star");
        }
      }
      if (braced && in.peek() != '}') {
        in.add(Category.BAD, "Only one mark can stand in this superscript.");
      }
      in.at += braced && in.peek() == '}' ? 1 : 0;
      return;
    }
    in.at++;
    power();
  }

  private void power() {
    int first = in.pieces.size();
    in.add(Category.SIGN, "^");
    in.skipSpaces();
    if (in.peek() == '{') {
      argument();
      powerStart = first;
      powerEnd = in.pieces.size();
    }
  }

  private void subscript() {
    in.skipSpaces();
    String label = in.takeBraces();
    boolean closed = label != null;
    if (label == null && in.take(ONE_SYMBOL)) {
      label = in.group(0);
      closed = label.startsWith("\\");
      label = label.matches(STYLE) ? in.takeBraces() : label;
    }
    String plain =
        String.valueOf(label)
            .replaceAll(STYLE, "")
            .replaceAll("\\\\(to|rightarrow)(?![A-Za-z])|,|\\\\_", "_")
            .replaceAll("\\\\var(?=epsilon|phi)|[\\\\{}\\s]", "")
            .replaceAll("(?<=[A-Za-z]{2})-(?=[A-Za-z])", "_");
    if (label == null || !plain.matches("[\\p{L}\\d_]+")) {
      in.add(
          Category.BAD,
          plain.matches("[tnk][-+]\\d")
              ? LeftSide.DIFFERENCE
              : "A subscript is made of letters and digits.");
      return;
    }
    int size = in.pieces.size();
    boolean afterPower = size > 1 && in.inLatex() && in.pieces.get(size - 2).is("^");
    in.add(closed ? Category.SUBSCRIPT : Category.OPEN_SUBSCRIPT, Names.key(plain));
    // I^2_h is I_h^2.
    if (size == powerEnd || afterPower) {
      in.pieces.add(size == powerEnd ? powerStart : size - 2, in.pieces.remove(size));
    }
  }
}

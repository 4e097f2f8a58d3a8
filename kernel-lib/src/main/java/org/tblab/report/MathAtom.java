package org.tblab.report;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A piece of LaTeX mathematics that TeX keeps on one line: a symbol with its scripts, a fraction, a
 * root, a matrix, or what {@code \left} and {@code \right} enclose.
 *
 * @param latex its source, with the space that follows it
 * @param width an estimate in ems, from Computer Modern's metrics, that errs on the wide side
 * @param parts the same quantity as atoms that a line can break between; empty if there are none
 * @param cells a matrix's rows; otherwise empty
 */
record MathAtom(String latex, double width, List<MathAtom> parts, List<List<MathAtom>> cells) {
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)(\\\\(?:begin|end)\\{\\w+}(?:\\{[clr|]+})?|\\\\\\\\(?:\\[[\\w.]+])?"
              + "|\\\\(?:left|right)(?:\\\\[a-zA-Z]+|\\\\.|[^a-zA-Z])|\\\\[a-zA-Z]+|\\\\.|[\\d.]+|.)\\s*");
  private static final Pattern END = Pattern.compile("}|&|\\\\\\\\|\\\\end\\{|\\\\right(?![a-z])");
  private static final Pattern SIGN =
      Pattern.compile(
          "[-+=<>]|\\\\(pm|cdot|times|[lgn]eq?|approx|in|to|iff|implies|q?quad|\\w*arrow)");
  private static final Pattern FUNCTION = Pattern.compile("\\\\(exp|log|ln|sin|cos|min|max|det)");
  private static final Pattern WITH_ARGUMENT =
      Pattern.compile("\\\\(math\\w+|text\\w*|operatorname|dot|hat|bar|tilde|overline)");
  private static final double SCRIPT_SCALE = 0.8;

  static List<MathAtom> parse(String latex) {
    Reader reader = new Reader(latex.strip());
    List<MathAtom> atoms = reader.row();
    while (reader.hasMore()) {
      atoms.add(of(reader.next(), 0));
      atoms.addAll(reader.row());
    }
    return atoms;
  }

  static MathAtom of(String latex, double width) {
    return new MathAtom(latex, width, List.of(), List.of());
  }

  static double width(List<MathAtom> atoms) {
    return atoms.stream().mapToDouble(MathAtom::width).sum();
  }

  static String latex(List<MathAtom> atoms) {
    return atoms.stream().map(MathAtom::latex).collect(Collectors.joining()).strip();
  }

  static double matrixWidth(List<List<MathAtom>> rows) {
    double width = 1;
    for (int c = 0; c < rows.stream().mapToInt(List::size).max().orElse(0); c++) {
      int column = c;
      width +=
          1
              + rows.stream()
                  .filter(row -> column < row.size())
                  .mapToDouble(row -> row.get(column).width())
                  .max()
                  .orElse(0);
    }
    return width;
  }

  /** An operator, a relation or a wide space. */
  boolean isSign() {
    return SIGN.matcher(latex.strip()).matches();
  }

  boolean opens() {
    return latex.matches("(?s)([(\\[]|\\\\Bigl).*");
  }

  boolean closes() {
    return latex.matches("(?s)([)\\]]|\\{?\\\\Bigr).*");
  }

  private static final class Reader {
    private final String source;
    private int at;

    Reader(String source) {
      this.source = source;
    }

    boolean hasMore() {
      return at < source.length();
    }

    String next() {
      Matcher token = TOKEN.matcher(source).region(at, source.length());
      if (!token.lookingAt()) {
        return "";
      }
      at = token.end();
      return token.group();
    }

    /** Reads up to whatever ends a group, a cell or a bracket, and leaves that unread. */
    List<MathAtom> row() {
      List<MathAtom> atoms = new ArrayList<>();
      while (hasMore() && !END.matcher(source).region(at, source.length()).lookingAt()) {
        atoms.add(withScripts());
      }
      return atoms;
    }

    private MathAtom withScripts() {
      int start = at;
      MathAtom base = atom();
      int scripts = at;
      double widest = 0;
      while (source.startsWith("^", at) || source.startsWith("_", at)) {
        next();
        widest = Math.max(widest, SCRIPT_SCALE * atom().width() + 0.05);
      }
      List<MathAtom> parts = new ArrayList<>(base.parts());
      if (at > scripts && !parts.isEmpty()) {
        MathAtom last = parts.remove(parts.size() - 1);
        if (!last.closes()) {
          return of(source.substring(start, at), base.width() + widest);
        }
        parts.add(
            of("{" + last.latex() + "}" + source.substring(scripts, at), last.width() + widest));
      }
      return new MathAtom(source.substring(start, at), base.width() + widest, parts, base.cells());
    }

    /** Its source is left for {@link #withScripts} to fill in. */
    private MathAtom atom() {
      String token = next().strip();
      if (token.equals("{")) {
        List<MathAtom> group = row();
        next();
        return new MathAtom("", width(group), group, List.of());
      } else if (token.matches("\\\\[dt]?frac")) {
        List<MathAtom> above = argument();
        List<MathAtom> below = argument();
        List<MathAtom> parts = bracketed("[", above, "]");
        parts.addAll(bracketed("[", below, "]^{-1}"));
        return new MathAtom("", 0.3 + Math.max(width(above), width(below)), parts, List.of());
      } else if (token.equals("\\sqrt")) {
        List<MathAtom> inside = argument();
        return new MathAtom("", 1.1 + width(inside), bracketed("[", inside, "]^{1/2}"), List.of());
      } else if (token.matches("\\\\left[^a-z].*")) {
        List<MathAtom> inside = row();
        String close = next().strip().replace("\\right", "");
        List<List<MathAtom>> cells = inside.size() == 1 ? inside.get(0).cells() : List.of();
        List<MathAtom> parts = bracketed(token.replace("\\left", ""), inside, close);
        return new MathAtom("", 1.8 + width(inside), cells.isEmpty() ? parts : List.of(), cells);
      } else if (token.startsWith("\\begin")) {
        return matrix(token.contains("matrix") || token.contains("array"));
      }
      return of("", WITH_ARGUMENT.matcher(token).matches() ? atom().width() : symbolWidth(token));
    }

    private List<MathAtom> argument() {
      if (!source.startsWith("{", at)) {
        return List.of(withScripts());
      }
      return atom().parts();
    }

    private MathAtom matrix(boolean ofEntries) {
      List<List<MathAtom>> rows = new ArrayList<>();
      for (String before = "\\\\"; !before.startsWith("\\end") && hasMore(); before = next()) {
        if (before.startsWith("\\\\")) {
          rows.add(new ArrayList<>());
        }
        List<MathAtom> cell = row();
        rows.get(rows.size() - 1).add(new MathAtom(latex(cell), width(cell), cell, List.of()));
      }
      return new MathAtom("", matrixWidth(rows), List.of(), ofEntries ? rows : List.of());
    }

    private static List<MathAtom> bracketed(String open, List<MathAtom> inside, String close) {
      List<MathAtom> parts = new ArrayList<>(List.of(of("\\Bigl" + open + " ", 0.6)));
      parts.addAll(inside);
      parts.add(of("\\Bigr" + close + " ", close.contains("^") ? 2 : 0.6));
      return parts;
    }

    private static double symbolWidth(String token) {
      if (SIGN.matcher(token).matches()) {
        return token.equals("\\qquad") ? 2 : 1.3;
      } else if (FUNCTION.matcher(token).matches()) {
        return 2;
      } else if (token.matches("[\\d.]+")) {
        return 0.5 * token.length();
      }
      return token.matches("[mMWN]|[^\\p{ASCII}]")
          ? 1
          : token.matches("\\\\?[A-Z].*") ? 0.8 : token.matches("\\\\?[a-z].*") ? 0.58 : 0.42;
    }
  }
}

package org.tblab.model.paste;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.expr.Lexer;
import org.tblab.expr.Mistakes;
import org.tblab.expr.ModelException;
import org.tblab.expr.Token;

/** The pasted text, and what there is to tell the user about it. Places are offsets into it. */
final class Source {
  static final Pattern LATEX = Pattern.compile("\\\\[A-Za-z\\\\(\\[]|\\$|[_^]\\{");

  private static final int LONGEST_QUOTE = 60;

  /** With one kind of space, minus sign and line end. Parts that have been read are blanked. */
  final StringBuilder text;

  final Mistakes mistakes = new Mistakes();
  final Set<String> remarks = new LinkedHashSet<>();

  /** Signs that something was lost in copying. They are notices, and not only remarks. */
  final Set<String> doubts = new LinkedHashSet<>();

  /** If so, a comma in a number is not the decimal sign. */
  final boolean hasDecimalPoints;

  /** If so, a point before three digits may part the thousands. */
  final boolean hasDecimalCommas;

  /** Whether a derivative is written with ∂, so that Δ may be the Laplacian. */
  final boolean hasPartials;

  /** Whether the derivatives are in τ, which is then named t. */
  boolean timeIsTau;

  private final String original;
  private final boolean hasMacros;
  private final List<String> rows = new ArrayList<>();
  private final List<Integer> starts = new ArrayList<>();
  private final BitSet latexRows = new BitSet();
  private final Set<String> variants = new LinkedHashSet<>();

  Source(String pasted) {
    original = Macros.expand(pasted);
    hasMacros = !original.equals(pasted);
    text = new StringBuilder(original.replaceAll(Lexer.MINUS, "-").replaceAll("[\\p{Z}\r]", " "));
    int start = 0;
    for (Matcher end = Lexer.LINE_BREAK.matcher(original); end.find(); start = end.end()) {
      addRow(start, end.start());
      text.setCharAt(end.end() - 1, '\n');
    }
    addRow(start, original.length());
    hasDecimalPoints = Pattern.compile("(?<!\\d)0\\.\\d").matcher(original).find();
    hasDecimalCommas = Pattern.compile("[\t;|&] *+0,\\d").matcher(original).find();
    hasPartials = original.contains("∂") || original.contains("\\partial");
    for (String letter : List.of("epsilon ϵ ε", "phi ϕ φ")) {
      String[] forms = letter.split(" ", -1);
      if ((original.contains("\\" + forms[0]) && original.contains("\\var" + forms[0]))
          || (original.contains(forms[1]) && original.contains(forms[2]))) {
        variants.add(forms[0]);
      }
    }
  }

  private void addRow(int from, int to) {
    String row = original.substring(from, to);
    latexRows.set(rows.size(), LATEX.matcher(row).find() || (hasMacros && row.contains("{")));
    rows.add(row);
    starts.add(from);
  }

  /** The name of ε or φ. Each has two forms, which are one letter unless the text has both. */
  String variant(String letter) {
    return variants.contains(letter) ? "var" + letter : letter;
  }

  int rowCount() {
    return rows.size();
  }

  /** Counted from 0. */
  int rowOf(int offset) {
    int found = Collections.binarySearch(starts, offset);
    return found >= 0 ? found : -found - 2;
  }

  int start(int row) {
    return starts.get(row);
  }

  int end(int row) {
    return start(row) + rows.get(row).length();
  }

  /** What is still unread of a row. */
  String row(int row) {
    return text.substring(start(row), end(row));
  }

  String original(int from, int to) {
    return original.substring(from, to);
  }

  boolean isLatex(int offset) {
    return latexRows.get(rowOf(offset));
  }

  void blank(int from, int to) {
    for (int i = from; i < to; i++) {
      text.setCharAt(i, text.charAt(i) == '\n' ? '\n' : ' ');
    }
  }

  Token token(int from, int to, String spelling) {
    int row = rowOf(from);
    int first = Math.min(from, end(row)) - start(row);
    int last = Math.max(first, Math.min(to, end(row)) - start(row));
    return new Token(Token.Kind.NAME, spelling, rows.get(row), row + 1, first, last);
  }

  Token token(List<Piece> pieces, String spelling) {
    return token(pieces.get(0).from(), pieces.get(pieces.size() - 1).to(), spelling);
  }

  ModelException error(int from, int to, String problem) {
    return token(from, to, "").error(problem);
  }

  ModelException error(Piece piece, String problem) {
    return error(piece.from(), piece.to(), problem);
  }

  ModelException error(List<Piece> pieces, String problem) {
    return token(pieces, "").error(problem);
  }

  /** Throws for the first piece that could not be read. */
  void requireReadable(List<Piece> pieces) {
    for (Piece piece : pieces) {
      if (piece.category() == Piece.Category.BAD) {
        throw error(piece, piece.text());
      }
    }
  }

  /** A stretch of the user's text, short and on one line. */
  String quote(int from, int to) {
    String quote = original.substring(from, Math.max(from, Math.min(to, from + LONGEST_QUOTE)));
    return quote.replaceAll("\\s+", " ").strip() + (to > from + LONGEST_QUOTE ? "…" : "");
  }

  String quote(List<Piece> pieces) {
    return quote(pieces.get(0).from(), pieces.get(pieces.size() - 1).to());
  }

  void doubt(List<Piece> pieces, String reading) {
    doubts.add(
        "Line %d: `%s` %s".formatted(rowOf(pieces.get(0).from()) + 1, quote(pieces), reading));
  }

  void remark(int offset, String remark) {
    remarks.add("Line " + (rowOf(offset) + 1) + ": " + remark);
  }
}

package org.tblab.model.paste;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tblab.model.paste.LeftSide.Style;
import org.tblab.model.paste.Piece.Category;
import org.tblab.model.paste.Piece.Gap;

/** Finds the clauses in running text: a left side before each equals sign, and a formula after. */
final class ClauseFinder {
  /** Numbers alone, and then their interval, error or citation in brackets. */
  private static final Pattern WITH_INTERVAL =
      Pattern.compile("[N0F][N0F*/{}()]*?(?<=[N0)}])(\\([N0](?:[-,]N)?\\))");

  private record Head(@Nullable LeftSide left, int start, int equals) {}

  final List<Clause> clauses = new ArrayList<>();

  /** What is in no clause. */
  final List<List<Piece>> unread = new ArrayList<>();

  private final Source source;
  private final Units units;
  private final List<Piece> pieces;

  ClauseFinder(Source source, Units units) {
    this.source = source;
    this.units = units;
    pieces = Rearrangement.of(source, PieceScanner.scan(source, 0, source.text.length()));
    List<Head> heads = new ArrayList<>();
    for (int i = 0, floor = 0; i < pieces.size(); i++) {
      if (pieces.get(i).is("=")) {
        // In μ = 1/70 = 0.0143, the second number is for the same name.
        boolean again =
            floor > 0
                && i > floor
                && i - floor < LeftSide.LONGEST
                && Piece.shape(pieces.subList(floor, i)).matches("[N0/*F{}()]+");
        heads.add(again ? new Head(heads.get(heads.size() - 1).left(), i, i) : head(floor, i));
        floor = i + 1;
      }
    }
    unread.add(pieces.subList(0, heads.isEmpty() ? pieces.size() : heads.get(0).start()));
    List<LeftSide> chain = new ArrayList<>();
    for (int i = 0; i < heads.size(); i++) {
      Head head = heads.get(i);
      int limit = i + 1 < heads.size() ? heads.get(i + 1).start() : pieces.size();
      if (head.left() != null) {
        chain.add(head.left());
      }
      // In E(0) = R(0) = 0, both take the one formula.
      boolean chained =
          limit == head.equals() + 1
              && limit < pieces.size()
              && pieces.get(limit).gap() != Gap.BREAK;
      if (!chained && head.left() != null) {
        source.mistakes.attempt(() -> add(chain, head.equals(), limit));
      }
      if (!chained) {
        chain.clear();
      }
    }
  }

  /** The longest left side that ends at this equals sign. */
  private Head head(int floor, int equals) {
    for (int start = Math.max(floor, equals - LeftSide.LONGEST); start < equals; start++) {
      boolean touches =
          start > floor
              && pieces.get(start).gap() == Gap.NONE
              && !pieces.get(start - 1).isAny(",;:(");
      LeftSide left = touches ? null : LeftSide.of(source, pieces.subList(start, equals));
      if (left != null && start > floor && isBullet(start, left)) {
        return new Head(left, start - 1, equals);
      }
      if (left != null && (start == floor || canStart(floor, start, left))) {
        return new Head(left, start, equals);
      }
    }
    int start = Math.max(floor, equals - 1);
    while (start > floor
        && pieces.get(start).gap() != Gap.BREAK
        && !pieces.get(start - 1).isAny(",;")) {
      start--;
    }
    List<Piece> left = pieces.subList(start, equals);
    boolean second = start == floor && floor > 0;
    source.mistakes.attempt(
        () -> {
          source.requireReadable(left);
          throw source.error(
              pieces.subList(equals - left.size(), equals + 1),
              second
                  ? "This is a second `=` in one statement. Keep one formula for each name."
                  : LeftSide.refusal(
                      left.subList(Math.max(0, left.size() - LeftSide.LONGEST), left.size())));
        });
    return new Head(null, second ? equals : start, equals);
  }

  private boolean isBullet(int start, LeftSide left) {
    Piece before = pieces.get(start - 1);
    Gap gap = pieces.get(start).gap();
    int row = source.rowOf(before.from());
    return before.isAny("-*")
        && row == source.rowOf(pieces.get(start).from())
        && before.from() - source.start(row) < 9
        && source.text.substring(source.start(row), before.from()).isBlank()
        && (gap == Gap.BREAK
            || (gap == Gap.SPACE && !left.isDerivative() && left.form() != Style.PRIMED));
  }

  private boolean canStart(int floor, int start, LeftSide left) {
    Piece first = pieces.get(start);
    Piece before = pieces.get(start - 1);
    if (before.isAny("+-*/^{") || before.category() == Category.FUNCTION) {
      return false;
    }
    if (first.gap().compareTo(Gap.WIDE) >= 0
        || before.isAny(",;.:(")
        || before.category() == Category.PROSE) {
      return true;
    }
    // "is" by itself could be a product, so the word before it decides.
    String word =
        Piece.plain(pieces.subList(Math.max(floor, start - 24), start))
            .replaceFirst("( is| be| to| as)+$", "")
            .replaceFirst(".* ", "");
    boolean sameRow =
        floor > 0 && source.rowOf(pieces.get(floor - 1).from()) == source.rowOf(first.from());
    boolean derivative = left.isDerivative() || left.form() == Style.PRIMED;
    return Prose.hasWord(word)
        || (!first.latex()
            && sameRow
            && (derivative || (before.category() == Category.NUMBER && start == floor + 1)));
  }

  private void add(List<LeftSide> lefts, int equals, int limit) {
    List<Piece> rest = pieces.subList(equals + 1, limit);
    int end = formulaLength(rest);
    if (end == 0) {
      throw source.error(pieces.get(equals), "A formula or a number is missing after `=`.");
    }
    List<Piece> formula = rest.subList(0, end);
    int row = source.rowOf(formula.get(end - 1).from());
    int rowEnd = end;
    while (rowEnd < rest.size() && source.rowOf(rest.get(rowEnd).from()) == row) {
      rowEnd++;
    }
    int words = end + spreadLength(rest.subList(end, rowEnd));
    String spread = words == end ? "" : source.quote(rest.subList(end, words));
    String tail = Prose.tail(source, rest.subList(words, rowEnd));
    lefts.forEach(left -> clauses.add(new Clause(left, formula, (spread + " " + tail).strip())));
    if (Piece.shape(formula).matches("[N0/]+")) {
      units.add(Vocabulary.spelling(lefts.get(0).name()), tail);
    }
    unread.add(rest.subList(words, rest.size()));
  }

  /** How many of the pieces after a value are its error or its interval. */
  static int spreadLength(List<Piece> pieces) {
    Matcher spread =
        Pattern.compile("±N|\\([N0](?:[-,]N)?\\)")
            .matcher(Piece.shape(pieces.subList(0, Math.min(5, pieces.size()))));
    return spread.lookingAt() ? spread.end() : 0;
  }

  /** How many of the pieces belong to the formula that they start with. */
  static int formulaLength(List<Piece> pieces) {
    Matcher interval =
        WITH_INTERVAL.matcher(Piece.shape(pieces.subList(0, Math.min(20, pieces.size()))));
    if (interval.lookingAt() && isInterval(pieces, interval.start(1), interval.end(1))) {
      return interval.start(1);
    }
    int depth = 0;
    for (int i = 0; i < pieces.size(); i++) {
      Piece piece = pieces.get(i);
      if (depth <= 0 && i > 0) {
        Piece before = pieces.get(i - 1);
        if (piece.category() == Category.PROSE) {
          return before.is("/") && Units.isUnit(piece.text()) ? i - 1 : i;
        }
        boolean joined =
            before.isAny("+-*/^") || piece.isAny("+-*/^") || before.category() == Category.FUNCTION;
        boolean aside =
            piece.is("(") && piece.gap() != Gap.NONE && !joined && opensWords(pieces, i);
        if (piece.isAny(",;.:<>∈±") || aside || (piece.gap() == Gap.BREAK && !joined)) {
          return i;
        }
      }
      depth += piece.isAny("({⟨") ? 1 : piece.isAny(")}") ? -1 : 0;
    }
    return pieces.size();
  }

  /** 0.3 (0.2-0.4) has an interval, and 0.5 (1-0.2) is a product. */
  private static boolean isInterval(List<Piece> pieces, int open, int end) {
    boolean last =
        end == pieces.size()
            || !pieces.get(end).isAny("+-*/^(")
            || pieces.get(end).gap() == Gap.BREAK;
    return last
        && (end - open == 3
            ? pieces.get(open).gap() != Gap.NONE
            : Double.parseDouble(pieces.get(open + 1).text())
                < Double.parseDouble(pieces.get(open + 3).text()));
  }

  /** Whether a bracket after a number holds words only, as in 0.3 (assumed). */
  private static boolean opensWords(List<Piece> pieces, int open) {
    if (pieces.get(open - 1).category() != Category.NUMBER) {
      return false;
    }
    String text = Piece.plain(pieces.subList(open, Math.min(pieces.size(), open + 40)));
    return text.matches(
            "\\( ?(?:(?:per|days?|years?)\\b|1/[a-z]{3}|[A-Za-z][a-z]{3,},? ?(?:[a-z]{2}|(?:19|20)\\d\\d|\\))).*")
        && Prose.hasWord(text.replaceFirst("\\).*", ""));
  }
}

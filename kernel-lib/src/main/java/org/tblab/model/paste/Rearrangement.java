package org.tblab.model.paste;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tblab.model.paste.Piece.Category;
import org.tblab.model.paste.Piece.Gap;

/** Puts pieces in the order of plain clauses, where print has them in another. */
final class Rearrangement {
  /** Three rows, as poppler's readers give a derivative: dS, then = and the formula, then dt. */
  private static final Pattern LATE_DT =
      Pattern.compile("(?m)^d[Ldt][Ldt_]*+(?:\\(t\\))?\n(=.*+(?<![-+*/^(=])\n)(dt\n)");

  /**
   * A fraction whose halves each have a row to themselves, between a sign and the end of the term.
   * In any other layout, it is not plain where the halves start and end.
   */
  private static final Pattern STACKED =
      Pattern.compile(
          "(?<=[-+=(]\n)(@)(@)(?=[-+,.;)P]|\\z|d[Ldt_]++(?:\\(t\\))?\ndt|(?!dt)[Ldt'].*=)"
              .replace("@", "(?!dt)[LdtN(][-+()LdtN_]*+(?<![-+(])\n"));

  /** The lower half of a derivative that is a left side. */
  private static final Pattern BY = Pattern.compile("[/{ ]d ?(t|tau)\\}? ?=");

  private Rearrangement() {}

  static List<Piece> of(Source source, List<Piece> pieces) {
    return withoutTuples(source, withFractionsJoined(source, inTime(source, pieces)));
  }

  /** A rescaled model's time τ becomes t. */
  private static List<Piece> inTime(Source source, List<Piece> pieces) {
    List<String> times =
        BY.matcher(Piece.plain(pieces)).results().map(by -> by.group(1)).distinct().toList();
    if (!times.equals(List.of("tau"))) {
      return pieces;
    }
    source.timeIsTau = true;
    source.remarks.add("The time τ is named `t`.");
    List<Piece> out = new ArrayList<>(pieces);
    for (int i = 0; i < out.size(); i++) {
      boolean bare = i + 1 == out.size() || !out.get(i + 1).isAttached();
      if (bare && out.get(i).isGreek() && out.get(i).text().equals("tau")) {
        out.set(i, out.get(i).as(Category.LETTER, "t"));
      }
    }
    return out;
  }

  private static List<Piece> withFractionsJoined(Source source, List<Piece> pieces) {
    List<Piece> rows = new ArrayList<>();
    for (int i = 0; i < pieces.size(); i++) {
      Piece piece = pieces.get(i);
      rows.add(piece);
      if (i + 1 == pieces.size()
          || source.rowOf(pieces.get(i + 1).from()) != source.rowOf(piece.from())) {
        rows.add(piece.as(Category.SIGN, "\n"));
      }
    }
    for (Matcher late = LATE_DT.matcher(Piece.shape(rows)); late.find(); ) {
      Collections.rotate(rows.subList(late.start(1), late.end(2)), late.group(2).length());
    }
    List<Piece> out = new ArrayList<>();
    int at = 0;
    for (Matcher halves = STACKED.matcher(Piece.shape(rows)); halves.find(); ) {
      List<Piece> above = rows.subList(halves.start(1), halves.end(1) - 1);
      List<Piece> below = rows.subList(halves.start(2), halves.end(2) - 1);
      if (!above.get(0).latex()) {
        source.doubt(
            above, "was read as divided by `" + source.quote(below) + "`, on the next line.");
        out.addAll(rows.subList(at, halves.start()));
        out.add(above.get(0).as(Category.FRACTION, "frac"));
        for (List<Piece> half : List.of(above, below)) {
          out.add(brace("{", half.get(0)));
          out.addAll(half);
          out.add(brace("}", half.get(half.size() - 1)));
        }
        at = halves.end();
      }
    }
    out.addAll(rows.subList(at, rows.size()));
    out.removeIf(piece -> piece.is("\n"));
    return out;
  }

  private static Piece brace(String sign, Piece at) {
    return new Piece(Category.SIGN, sign, at.from(), at.to(), Gap.NONE, false);
  }

  /** Makes (a, b) = (1, 2) into a = 1, b = 2. */
  private static List<Piece> withoutTuples(Source source, List<Piece> pieces) {
    int[] closes = closes(pieces);
    List<Piece> out = new ArrayList<>();
    for (int at = 0; at < pieces.size(); ) {
      List<List<List<Piece>>> sides = new ArrayList<>();
      int end = at - 1;
      if (closes[at] > 0 && standsApart(pieces, at, at - 1)) {
        do {
          end = side(pieces, closes, end + 1, sides);
        } while (end > 0 && end + 1 < pieces.size() && pieces.get(end).is("="));
      }
      if (end < 0 || sides.size() < 2 || !standsApart(pieces, end, end)) {
        out.add(pieces.get(at++));
        continue;
      }
      List<Piece> whole = pieces.subList(at, end);
      source.mistakes.attempt(() -> pair(source, whole, sides, out));
      at = end;
    }
    return out;
  }

  /** For each opening bracket, where it closes; 0 for any other piece. */
  private static int[] closes(List<Piece> pieces) {
    int[] closes = new int[pieces.size()];
    Deque<Integer> open = new ArrayDeque<>();
    for (int i = 0; i < pieces.size(); i++) {
      if (pieces.get(i).is("(")) {
        open.push(i);
      } else if (pieces.get(i).is(")") && !open.isEmpty()) {
        closes[open.pop()] = i;
      }
    }
    return closes;
  }

  /** Whether the piece beside a list, across the gap before {@code edge}, is no part of it. */
  private static boolean standsApart(List<Piece> pieces, int edge, int beside) {
    if (beside < 0 || beside == pieces.size()) {
      return true;
    }
    Piece piece = pieces.get(beside);
    return !piece.isAny("=+-*/^")
        && (piece.isAny(",;.:")
            || piece.category() == Category.PROSE
            || pieces.get(edge).gap().compareTo(beside < edge ? Gap.SPACE : Gap.WIDE) >= 0);
  }

  /** Adds the items of the list at {@code open}, and gives its end; -1 if there is no list. */
  private static int side(
      List<Piece> pieces, int[] closes, int open, List<List<List<Piece>>> sides) {
    int close = closes[open];
    List<Piece> after = pieces.subList(close + 1, Math.min(pieces.size(), close + 4));
    // In (S, I)(0), each name takes the (0).
    List<Piece> shared = Piece.shape(after).equals("(0)") ? after : List.of();
    List<List<Piece>> items = new ArrayList<>();
    for (int i = open + 1, from = i; i <= close; i = Math.max(i, closes[i]) + 1) {
      if (i == close || pieces.get(i).is(",")) {
        items.add(Stream.concat(pieces.subList(from, i).stream(), shared.stream()).toList());
        from = i + 1;
      }
    }
    sides.add(items);
    return items.size() < 2 ? -1 : close + 1 + shared.size();
  }

  private static void pair(
      Source source, List<Piece> whole, List<List<List<Piece>>> sides, List<Piece> out) {
    int size = sides.get(0).size();
    if (sides.stream().anyMatch(side -> side.size() != size || side.contains(List.of()))
        || whole.stream().anyMatch(piece -> piece.text().matches("0\\d\\d"))) {
      throw source.error(
          whole, "These lists do not pair off. Give each name one value, with no commas in it.");
    }
    for (int i = 0; i < size; i++) {
      for (int side = 0; side < sides.size(); side++) {
        List<Piece> item = sides.get(side).get(i);
        out.add(item.get(0).as(Category.SIGN, side == 0 ? "," : "="));
        out.addAll(item);
      }
    }
  }
}

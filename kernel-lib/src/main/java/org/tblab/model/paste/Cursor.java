package org.tblab.model.paste;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tblab.model.paste.Piece.Category;
import org.tblab.model.paste.Piece.Gap;

/** A place in a stretch of the text, and the pieces that have been cut up to it. */
final class Cursor {
  final Source source;
  final List<Piece> pieces = new ArrayList<>();
  final int end;
  int at;

  /** Where the piece that is being read starts. */
  int start;

  Gap gap = Gap.BREAK;

  /** The number of dollar signs that opened the present formula. */
  int dollars;

  int environments;

  private final Matcher matcher;

  Cursor(Source source, int from, int to) {
    this.source = source;
    at = from;
    end = to;
    matcher = Source.LATEX.matcher(source.text).useTransparentBounds(true);
  }

  /** The next character, or 0 at the end. */
  char peek() {
    return at < end ? source.text.charAt(at) : 0;
  }

  boolean sees(Pattern pattern) {
    return matcher.usePattern(pattern).region(at, end).lookingAt();
  }

  boolean take(Pattern pattern) {
    boolean found = sees(pattern);
    at = found ? matcher.end() : at;
    return found;
  }

  /** A group of the last match; empty if it took no part. */
  String group(int index) {
    String group = matcher.group(index);
    return group == null ? "" : group;
  }

  void skipSpaces() {
    while (peek() == ' ' || peek() == '\t' || peek() == '\n') {
      at++;
    }
  }

  /** Takes a group in braces, if one is next, and gives what is inside. */
  @Nullable String takeBraces() {
    int close = peek() == '{' ? closing(source.text, at, end) : -1;
    if (close < 0) {
      return null;
    }
    String inside = source.text.substring(at + 1, close);
    at = close + 1;
    return inside;
  }

  /** Where the brace at {@code open} closes, or -1. A label or a caption is never long. */
  static int closing(CharSequence text, int open, int end) {
    int depth = 0;
    for (int i = open; i < Math.min(end, open + 2000); i++) {
      char c = text.charAt(i);
      i += c == '\\' ? 1 : 0;
      depth += c == '{' ? 1 : c == '}' ? -1 : 0;
      if (depth == 0) {
        return i;
      }
    }
    return -1;
  }

  boolean inMath() {
    return dollars > 0 || environments > 0;
  }

  boolean inLatex() {
    return inMath() || source.isLatex(start);
  }

  void widen(Gap least) {
    gap = gap.compareTo(least) < 0 ? least : gap;
  }

  void add(Category category, String text) {
    pieces.add(new Piece(category, text, start, Math.min(at, end), gap, inLatex()));
    gap = Gap.NONE;
  }

  @Nullable Piece last() {
    return pieces.isEmpty() ? null : pieces.get(pieces.size() - 1);
  }

  boolean follows(String signs) {
    Piece last = last();
    return last != null && last.isAny(signs);
  }

  /** Whether a name, or a part of one, ends right here. */
  boolean touchesName() {
    Piece last = last();
    return gap == Gap.NONE && last != null && (last.startsName() || last.isAttached());
  }
}

package org.tblab.model.paste;

import java.util.List;

/**
 * A letter, number, sign or phrase of pasted text, in one spelling for LaTeX and Unicode.
 *
 * @param gap what parts it from the piece before
 * @param latex whether LaTeX's rules hold where it stands
 */
record Piece(Category category, String text, int from, int to, Gap gap, boolean latex) {
  enum Category {
    /** One letter. A Greek one is spelled out. */
    LETTER,
    /** Letters that are set as one word, as by {@code \mathrm}. */
    WORD,
    /** Digits that touch the letter before them. */
    DIGITS,
    /** A subscript without braces, which the letters after it may continue. */
    OPEN_SUBSCRIPT,
    SUBSCRIPT,
    MARK,
    NUMBER,
    /** An operator or a bracket. Braces are those around a command's argument. */
    SIGN,
    FRACTION,
    FUNCTION,
    PROSE,
    /** Something that cannot be read. The text says why. */
    BAD
  }

  enum Gap {
    NONE,
    SPACE,
    /** A new line inside LaTeX's mathematics, which is a space when typeset. */
    WIDE,
    /** A new row, column or formula. Only an operator carries a formula across it. */
    BREAK
  }

  boolean is(String sign) {
    return category == Category.SIGN && text.equals(sign);
  }

  /** Whether it is one of these signs, each of one character. */
  boolean isAny(String signs) {
    return category == Category.SIGN && signs.contains(text);
  }

  boolean isMark(String mark) {
    return category == Category.MARK && text.equals(mark);
  }

  boolean startsName() {
    return category == Category.LETTER || category == Category.WORD;
  }

  boolean isSubscript() {
    return category == Category.SUBSCRIPT || category == Category.OPEN_SUBSCRIPT;
  }

  /** Whether it belongs to the letter before it. */
  boolean isAttached() {
    return isSubscript() || category == Category.DIGITS || category == Category.MARK;
  }

  boolean isLowerLatin() {
    return category == Category.LETTER && text.matches("[a-z]");
  }

  boolean isGreek() {
    return category == Category.LETTER && text.length() > 2;
  }

  Piece as(Category other, String spelling) {
    return new Piece(other, spelling, from, to, gap, latex);
  }

  /** The pieces as plain text. */
  static String plain(List<Piece> pieces) {
    StringBuilder text = new StringBuilder();
    for (Piece piece : pieces) {
      text.append(piece.gap == Gap.NONE || piece.isAttached() ? "" : " ");
      text.append(piece.isSubscript() || piece.category == Category.MARK ? "_" : "");
      text.append(piece.category == Category.BAD ? "?" : piece.text);
    }
    return text.toString().strip();
  }

  /**
   * A character for each piece, for patterns to match: L, d or t for a letter, N or 0 for a number,
   * _ for what is attached to a letter, ' for a prime or dot, F for a fraction, and signs as such.
   */
  static String shape(List<Piece> pieces) {
    StringBuilder shape = new StringBuilder();
    for (Piece piece : pieces) {
      shape.append(
          switch (piece.category) {
            case LETTER -> piece.text.equals("d") || piece.text.equals("t") ? piece.text : "L";
            case WORD -> "L";
            case DIGITS, OPEN_SUBSCRIPT, SUBSCRIPT -> "_";
            case MARK -> piece.text.equals("prime") || piece.text.equals("dot") ? "'" : "_";
            case NUMBER -> piece.text.equals("0") ? "0" : "N";
            case SIGN -> piece.text;
            case FRACTION -> "F";
            case FUNCTION -> "f";
            case PROSE -> "P";
            case BAD -> "?";
          });
    }
    return shape.toString();
  }
}

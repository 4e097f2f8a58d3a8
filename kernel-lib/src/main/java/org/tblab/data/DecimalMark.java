package org.tblab.data;

import java.util.Locale;
import java.util.regex.Pattern;

/** The two ways of writing numbers. Text such as 1,234 is a number in both. */
enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.');

  private static final int LONGEST = 100;
  private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?(inf|infinity|∞)");

  private final char mark;
  private final char grouping;
  private final Pattern pattern;

  DecimalMark(char mark, char grouping) {
    this.mark = mark;
    this.grouping = grouping;
    // Groups of three, India's lakhs and crores, or groups set off by spaces or apostrophes.
    String whole =
        "\\d*|[1-9]\\d{0,2}(G\\d{3})+|[1-9]\\d?(G\\d\\d)+G\\d{3}|[1-9]\\d{0,2}([ '’]\\d{3})+";
    pattern =
        Pattern.compile(
            ("[+-]?(?=M?\\d)(" + whole + ")(M\\d*)?([eE][+-]?\\d+)?( ?%)?")
                .replace("G", "[" + grouping + "]")
                .replace("M", "[" + mark + "]"));
  }

  static boolean isNumber(String text) {
    return POINT.reads(text) || COMMA.reads(text);
  }

  boolean reads(String text) {
    if (isPlain(text)) {
      return true;
    }
    return text.length() <= LONGEST
        && (pattern.matcher(ascii(text)).matches() || INFINITY.matcher(ascii(text)).matches());
  }

  /** The value of text that this mark {@link #reads}. */
  double parse(String text) {
    if (isPlain(text)) {
      return Double.parseDouble(text.replace(mark, '.'));
    }
    String plain = ascii(text).toLowerCase(Locale.ROOT);
    if (INFINITY.matcher(plain).matches()) {
      return plain.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    String digits = plain.replace(grouping, ' ').replace(mark, '.').replaceAll("[ '’%]", "");
    if (plain.endsWith("%")) {
      return digits.contains("e")
          ? Double.parseDouble(digits) / 100
          : Double.parseDouble(digits + "e-2");
    }
    return Double.parseDouble(digits);
  }

  /** Digits with at most one mark: nearly every cell, so it is told without a pattern. */
  private boolean isPlain(String text) {
    int marks = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == mark) {
        marks++;
      } else if (c < '0' || c > '9') {
        return false;
      }
    }
    return marks <= 1 && text.length() > marks;
  }

  /** Typographic minus signs and other scripts' digits. Unicode's own folding would make 5² 52. */
  private static String ascii(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      int at = "−–－．，％".indexOf(chars[i]);
      if (at >= 0) {
        chars[i] = "---.,%".charAt(at);
      } else if (Character.isDigit(chars[i])) {
        chars[i] = Character.forDigit(Character.digit(chars[i], 10), 10);
      }
    }
    return new String(chars);
  }
}

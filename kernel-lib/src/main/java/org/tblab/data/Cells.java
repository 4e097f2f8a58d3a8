package org.tblab.data;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.tblab.calendar.DateOrder;

/** What one cell's text can be, before its column is known. */
final class Cells {
  private static final int LONGEST_QUOTE = 40;
  private static final Set<String> BLANKS =
      Set.of(
          "", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null", "-", "--", "–", "—", ".",
          "..", "...", "…", "?");
  private static final Pattern ERROR =
      Pattern.compile("#(DIV/0!|VALUE!|REF!|NAME\\?|NUM!|NULL!|SPILL!|CALC!)");
  private static final Pattern CODE = Pattern.compile("0\\d+|\\d{16,}");
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\x00-\\x08\\x1a\\u00ad\\u200b\\u200e\\u200f\\u2060\\ufeff]");
  private static final Pattern SPACE = Pattern.compile("\\p{Zs}");

  private Cells() {}

  /** Without stray spaces and invisible characters, and with accents in one form. */
  static String clean(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        String visible = SPACE.matcher(INVISIBLE.matcher(text).replaceAll("")).replaceAll(" ");
        return Normalizer.normalize(visible, Normalizer.Form.NFC).strip();
      }
    }
    return text.strip();
  }

  /** Whether it means "no value" among numbers or dates. Among text, NA is Namibia. */
  static boolean isBlank(String text) {
    if (!text.isEmpty() && Character.isDigit(text.charAt(0))) {
      return false;
    }
    return BLANKS.contains(text.toLowerCase(Locale.ROOT)) || isError(text);
  }

  static boolean isError(String text) {
    return text.startsWith("#") && ERROR.matcher(text).matches();
  }

  /** Digits that a number would not keep: 004, or an identifier longer than a double holds. */
  static boolean isCode(String text) {
    return (text.length() > 15 || (text.length() > 1 && text.charAt(0) == '0'))
        && CODE.matcher(text).matches();
  }

  static boolean isBoolean(String text) {
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
  }

  /** Whether it is a number, a date or a truth value, in any convention. */
  static boolean isValue(String text) {
    return DecimalMark.isNumber(text) || isBoolean(text) || DateOrder.isDate(text);
  }

  /** The text for a message. */
  static String quote(String text) {
    String line = text.replaceAll("\\s+", " ");
    return "`"
        + (line.length() > LONGEST_QUOTE ? line.substring(0, LONGEST_QUOTE) + "…" : line)
        + "`";
  }
}

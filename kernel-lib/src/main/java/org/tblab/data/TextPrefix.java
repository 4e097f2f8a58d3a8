package org.tblab.data;

import java.util.regex.Pattern;

/** The apostrophe that tells a spreadsheet "this is text": added on writing, removed on reading. */
final class TextPrefix {
  /** A spreadsheet that expects semicolons or tabs starts a cell after one, even inside quotes. */
  private static final String CELL_START = "(^|[;\t\r\n])";

  private static final String FORMULA = "(?='*+[\\p{Zs}\"\\s]{0,100}+[-=+@＝＋－＠])";
  private static final Pattern UNGUARDED = Pattern.compile(CELL_START + FORMULA);
  private static final Pattern GUARDED = Pattern.compile(CELL_START + "'" + FORMULA);

  private TextPrefix() {}

  /**
   * Text that no spreadsheet takes for a formula.
   *
   * @param mistakable whether, where it stands, it could be read back as a value, a note or a total
   */
  static String add(String text, boolean mistakable) {
    String safe = UNGUARDED.matcher(text).replaceAll("$1'");
    boolean guard =
        (mistakable || text.startsWith("'"))
            && isSpecial(text)
            && !UNGUARDED.matcher(text).lookingAt();
    return guard ? "'" + safe : safe;
  }

  /** The reverse of {@link #add}. Other apostrophes, as in 's-Hertogenbosch, stay. */
  static String remove(String text) {
    if (text.indexOf('\'') < 0) {
      return text;
    }
    String plain = GUARDED.matcher(text).replaceAll("$1");
    boolean guarded =
        text.startsWith("'") && !GUARDED.matcher(text).lookingAt() && isSpecial(plain);
    return guarded ? plain.substring(1) : plain;
  }

  private static boolean isSpecial(String text) {
    String bare = Cells.clean(text.replaceFirst("^'+", ""));
    return Cells.isValue(bare) || TableBounds.isNoteOrTotal(bare);
  }
}

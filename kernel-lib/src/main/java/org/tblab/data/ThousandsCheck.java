package org.tblab.data;

import java.util.regex.Pattern;

/** Finds counts such as 12.480 whose thousands separator has been taken for a decimal mark. */
final class ThousandsCheck {
  /** Names of things that come in whole numbers. */
  private static final Pattern COUNTS =
      Pattern.compile(
          "(?iu)((new|total|confirmed|reported|notified|jumlah|tb|number of)[ _.]?)*"
              + "(cases|deaths|count|notifications|population|kasus|kematian|penduduk|casos|óbitos"
              + "|muertes|población|população|cas|décès|fälle|todesfälle)([ _.](baru|tbc?|total))?");

  /**
   * Misread, 987 is up to a thousand times 1.002, its neighbour in size. Whole numbers among true
   * decimals are seldom even ten times the smallest of them.
   */
  private static final double SUSPECT_RATIO = 10;

  /** Spanish, for one, writes 9870 but 12.480. */
  private static final double LEAST_GROUPED = 10_000;

  private static final Pattern CANDIDATE = Pattern.compile("[-+]?(\\d+|[1-9]\\d*[.,]\\d{1,3})");

  private ThousandsCheck() {}

  /**
   * A cell that is probably a thousand times its value, or -1.
   *
   * @param markProven whether another column shows that the file has decimals with this mark
   */
  static int suspect(RawColumn column, double[] values, boolean markProven) {
    int first = -1;
    double leastMarked = Double.POSITIVE_INFINITY;
    double mostMarked = 0;
    double mostWhole = 0;
    boolean padded = false;
    int threeDigits = 0;
    int fewerDigits = 0;
    for (int i = 0; i < values.length; i++) {
      double size = Math.abs(values[i]);
      if (Double.isNaN(size)) {
        continue;
      }
      String cell = column.get(i);
      int mark = Math.max(cell.indexOf('.'), cell.indexOf(','));
      if (size >= (mark < 0 ? LEAST_GROUPED : 1000) || !CANDIDATE.matcher(cell).matches()) {
        return -1;
      }
      if (mark < 0) {
        mostWhole = Math.max(mostWhole, size);
        continue;
      }
      leastMarked = Math.min(leastMarked, size);
      mostMarked = Math.max(mostMarked, size);
      if (cell.length() - mark == 4) {
        first = first < 0 ? i : first;
        threeDigits++;
        padded |= cell.endsWith("0");
      } else {
        fewerDigits++;
      }
    }
    if (mostWhole >= 1000 && leastMarked < LEAST_GROUPED / 1000) {
      return -1; // What leaves 9870 whole would not write 1.234.
    }
    boolean counts = COUNTS.matcher(column.name).matches();
    boolean outsized = mostWhole > SUSPECT_RATIO * leastMarked;
    // A spreadsheet that has misread 12.480 saves it as 12.48.
    if (fewerDigits > 0) {
      return counts && outsized && threeDigits > 0 ? first : -1;
    }
    // Whatever pads 12.48 to 12.480 would pad 987 too.
    boolean unlikeDecimals = outsized && (padded || mostWhole > 2 * mostMarked);
    return unlikeDecimals || (counts && (outsized || !markProven)) ? first : -1;
  }
}

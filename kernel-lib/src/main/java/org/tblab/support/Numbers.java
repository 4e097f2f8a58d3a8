package org.tblab.support;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as text, the same in every locale and on every JDK. */
@Internal
public final class Numbers {
  private Numbers() {}

  /** Six significant digits, for messages and displays. */
  public static String brief(double value) {
    return rounded(value, 6);
  }

  /** So many significant digits, without trailing zeros; whole digits are kept up to 1e12. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal decimal = new BigDecimal(value);
    int whole = decimal.precision() - decimal.scale();
    return write(decimal.round(new MathContext(whole <= 12 ? Math.max(digits, whole) : digits)));
  }

  /** Short text that reads back as the same number. */
  public static String exact(double value) {
    for (int digits = 15; digits < 17; digits++) {
      String text = rounded(value, digits);
      if (Double.parseDouble(text) == value) {
        return text;
      }
    }
    return rounded(value, 17);
  }

  private static String write(BigDecimal value) {
    BigDecimal stripped = value.stripTrailingZeros();
    int exponent = stripped.precision() - stripped.scale() - 1;
    if (exponent >= -5 && exponent < 12) {
      return stripped.toPlainString();
    }
    return stripped.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }
}

package org.tblab.figure.style;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/** Numbers as figures write them: with a true minus, powers of ten, and parted thousands. */
@Internal
public final class NumberText {
  /** Thousands are parted from here up, so that years and other four-digit numbers stay whole. */
  public static final double GROUPED_FROM = 1e4;

  private static final int DIGITS = 4;

  /** A value below this share of a figure's largest cannot be told from zero by eye. */
  private static final double INVISIBLE = 1e-6;

  private static final Pattern SCIENTIFIC =
      Pattern.compile("(?<![\\p{L}\\d_.])([\\d.]+)[eE]([-+]?\\d{1,3})");

  private NumberText() {}

  /** Four significant digits. */
  public static String of(double value) {
    return set(Numbers.rounded(value, DIGITS), value);
  }

  public static String fixed(double value, int decimals) {
    return grouped(
        BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString(),
        false);
  }

  /** The values, with as many digits as it takes to tell them apart. */
  public static List<String> apart(double[] values) {
    long different = Arrays.stream(values).distinct().count();
    for (int digits = DIGITS; ; digits += 2) {
      int shown = digits;
      List<String> labels =
          Arrays.stream(values).mapToObj(v -> set(Numbers.rounded(v, shown), v)).toList();
      if (digits > 15 || labels.stream().distinct().count() == different) {
        return labels;
      }
    }
  }

  /**
   * One of a list. Values of about 1 line up, with the decimals that they have, up to three. Others
   * get three digits, or all their whole ones, since 1230 for 1234 would pass for exact.
   */
  public static String among(double value, double[] all) {
    double largest = Arrays.stream(all).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    if (value != 0 && largest >= 0.05 && largest < 10) {
      int decimals =
          Arrays.stream(all)
              .filter(Double::isFinite)
              .mapToInt(one -> BigDecimal.valueOf(one).stripTrailingZeros().scale())
              .reduce(0, Math::max);
      return fixed(value, Math.min(3, decimals));
    }
    return Math.abs(value) >= 1000 && Math.abs(value) < 1e9
        ? set(Long.toString(Math.round(value)), value)
        : brief(value);
  }

  /** Three significant digits. */
  public static String brief(double value) {
    return set(rough(value, 0), value);
  }

  /** A reproduction number, with two decimals or as many as show which side of 1 it is on. */
  public static String besideOne(double r0) {
    int decimals = 2;
    while (decimals < 6 && Math.abs(r0 - 1) > 1e-6 && Math.abs(r0 - 1) < Math.pow(10, -decimals)) {
      decimals++;
    }
    return r0 < 0.01 || r0 >= 1000 ? of(r0) : fixed(r0, decimals);
  }

  /** Three digits in plain text, or "nearly 0" for a value that is lost beside {@code size}. */
  public static String rough(double value, double size) {
    if (!Double.isFinite(value)) {
      return Numbers.brief(value);
    }
    return value != 0 && Math.abs(value) < INVISIBLE * size
        ? "nearly 0"
        : Numbers.brief(new BigDecimal(value).round(new MathContext(3)).doubleValue());
  }

  private static String set(String digits, double value) {
    return grouped(powersOfTen(digits), Math.abs(value) >= GROUPED_FROM);
  }

  /** Thousands are parted by a narrow space, which no country reads as a decimal mark. */
  public static String grouped(String number, boolean thousands) {
    String text =
        thousands
            ? number.replaceAll("(?<!\\.\\d{0,20})(?<=\\d)(?=(\\d{3})+(\\.|$))", "\u202f")
            : number;
    return text.replace('-', '−');
  }

  /** The text with each {@code 1.5e-7} written as 1.5×10⁻⁷. */
  public static String powersOfTen(String text) {
    return SCIENTIFIC.matcher(text).replaceAll(NumberText::powerOfTen);
  }

  private static String powerOfTen(MatchResult number) {
    String factor = number.group(1).equals("1") ? "" : number.group(1) + "×";
    return factor + "10" + Label.raised(Integer.parseInt(number.group(2)));
  }
}

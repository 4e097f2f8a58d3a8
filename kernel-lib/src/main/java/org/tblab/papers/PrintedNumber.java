package org.tblab.papers;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.support.Numbers;

/**
 * A number with the precision to which it was printed.
 *
 * @param value its scale is the place of the last printed digit; a percentage is held as a fraction
 */
record PrintedNumber(BigDecimal value, boolean percent) {
  /** How a computed value gives the printed one, best first. */
  enum Match {
    ROUNDED,
    TRUNCATED,
    TO_NINE_DIGITS,
    NONE
  }

  /**
   * Ten digits are all that a calculator, or Maple by default, works with. Each step rounds there,
   * so a result's tenth digit is noise, and no number is held to more than nine.
   */
  private static final int TRUSTED_DIGITS = 9;

  /** A bare 0 means exactly zero, up to a solver's error, and not anything that rounds to 0. */
  private static final double ZERO_TOLERANCE = 1e-9;

  /** Drops our own floating-point noise, so that 0.30999999999999994 truncates to 0.31. */
  private static final MathContext WITHOUT_NOISE = new MathContext(13);

  private static final Pattern NUMBER =
      Pattern.compile(
          "(?<sign>[-+]?) ?(?<digits>(?:[1-9]\\d{0,2}(?:[, ]\\d{3})+|\\d+)(?:\\.\\d*)?|\\.\\d+)"
              + "(?:(?:[eE]| ?[×x*·⋅] ?10\\^[({]?)(?<power>[-+]?\\d{1,3})[)}]?)? ?(?<percent>%?)");
  private static final Pattern SUPERSCRIPT = Pattern.compile("[⁺⁻⁰¹²³⁴-⁹]+");

  /** Longer than any printed number; it bounds the pattern's work on other text. */
  private static final int MAX_LENGTH = 60;

  /** Reads one number, or several with commas or semicolons between them. */
  static List<PrintedNumber> parseAll(String printed) {
    String plain =
        Normalizer.normalize(SUPERSCRIPT.matcher(printed).replaceAll("^$0"), Normalizer.Form.NFKC)
            .replaceAll("[−–‐‑]", "-")
            .replaceAll("\\s+", " ")
            .strip();
    String text = TupleText.unwrapped(plain);
    // A comma with no space after it separates thousands, unless a tuple has no other commas.
    boolean tight = !text.equals(plain) && !text.contains(", ");
    return TupleText.split(
            text, i -> text.startsWith(";", i) || text.startsWith(tight ? "," : ", ", i))
        .stream()
        .map(PrintedNumber::parse)
        .toList();
  }

  private static PrintedNumber parse(String text) {
    Matcher number = NUMBER.matcher(text);
    if (text.length() > MAX_LENGTH || !number.matches()) {
      throw new IllegalArgumentException(
          "`%s` cannot be read as a printed number. Write it with a decimal point and no unit, as in 0.050, 3,348,245, 6.21e-5, 7.6%% or (1.5, 0.25)."
              .formatted(text));
    }
    boolean percent = !number.group("percent").isEmpty();
    int power = number.group("power") == null ? 0 : Integer.parseInt(number.group("power"));
    String digits = number.group("sign") + number.group("digits").replaceAll("[, ]", "");
    return new PrintedNumber(
        new BigDecimal(digits).scaleByPowerOfTen(power - (percent ? 2 : 0)), percent);
  }

  Match match(double computed) {
    if (value.signum() == 0 && value.scale() == 0) {
      return Math.abs(computed) < ZERO_TOLERANCE ? Match.ROUNDED : Match.NONE;
    }
    BigDecimal excess = new BigDecimal(computed).round(WITHOUT_NOISE).subtract(value);
    BigDecimal outward =
        value.signum() == 0 ? excess.abs() : value.signum() < 0 ? excess.negate() : excess;
    if (excess.abs().multiply(BigDecimal.valueOf(2)).compareTo(value.ulp()) <= 0) {
      return Match.ROUNDED;
    }
    int untrusted = value.precision() - TRUSTED_DIGITS;
    if (untrusted > 0 && excess.abs().compareTo(value.ulp().scaleByPowerOfTen(untrusted)) < 0) {
      return Match.TO_NINE_DIGITS;
    }
    return outward.signum() > 0 && outward.compareTo(value.ulp()) < 0
        ? Match.TRUNCATED
        : Match.NONE;
  }

  /** A computed value in this number's form, with enough digits to compare the two by eye. */
  String show(double computed) {
    int digits = Math.min(Math.max(value.precision() + 1, 6), TRUSTED_DIGITS + 2);
    return Numbers.rounded(percent ? 100 * computed : computed, digits) + (percent ? "%" : "");
  }
}

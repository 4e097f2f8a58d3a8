package org.tblab.model.paste;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One number, with its thousands, its power of ten and its per cent sign. */
final class NumberScanner {
  private static final String SPACE = "(?:[ ~$]|\\\\[,;:! ]){0,6}+";
  private static final String TIMES = SPACE + "(\\{?\\\\times\\}?|\\\\cdot|[×·⋅∙∗*xX])" + SPACE;
  private static final String WHOLE = "(?!\\d|\\.\\d)";

  static final Pattern PLAIN = Pattern.compile("\\d++(?:\\.\\d++)?|\\.\\d++");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[1-9]\\d{0,2}(?:(?:,|\\{,\\}|\\\\[,; ]|~| (?=000)|(?<=\\D\\d{3}) )\\d{3}){1,5}(?!,?\\d)(?:\\.\\d++)?");
  private static final Pattern COMMA = Pattern.compile("(\\d++)(?:,|\\{,\\})(\\d++)(?![,.]\\d)");
  private static final Pattern RAISED_POINT =
      Pattern.compile("(\\d++)[·⋅∙](?!10[-^⁻⁰¹²³⁴-⁹])(\\d++)");
  private static final Pattern E = Pattern.compile("[eE]([-+]?\\d{1,3})" + WHOLE);
  private static final String RAISED =
      "\\{?10\\}?"
          + SPACE
          + "(?<e>(?:\\^|\\\\textsuperscript) ?(?:\\{ ?[-+]? ?\\d{1,3} ?\\}|\\([-+]?\\d{1,3}\\)|[-+]?\\d{1,3}"
          + WHOLE
          + ")|[⁻⁺]?[⁰¹²³⁴-⁹]{1,3}|<sup>[-+]?\\d{1,3}</sup>)(?! ?\\^)";
  private static final Pattern POWER = Pattern.compile(TIMES + RAISED);
  private static final Pattern LONE_POWER = Pattern.compile(RAISED);
  private static final Pattern LOST_POWER =
      Pattern.compile(TIMES + "10(?<e> ?- ?\\d\\d?| ?(?:[1-9]|1\\d))" + WHOLE + "(?! ?\\^)");
  private static final Pattern LONE_LOST_POWER = Pattern.compile("10 ?-(\\d\\d?)" + WHOLE);

  /** A power of ten whose exponent has gone to the next line, or has parted from its e. */
  private static final Pattern SPLIT_POWER =
      Pattern.compile(
          " ?[×·⋅∙xX] ?10(?=[ \t]*+(?:\n|\\z))|(?<=(?<![\\d.])10)(?= *+\n *+-\\d\\d? *+(?:\n|\\z))");

  private static final Pattern SPLIT_E =
      Pattern.compile(" ?[eED] ?- ?\\d\\d?(?![\\d.]| ?[\\p{L}\\\\(*/])");

  /** Papers print 4.1e-5 with its exponent raised, which makes it the exponential. */
  private static final Pattern RAISED_E =
      Pattern.compile(
          SPACE
              + "(?:e|E(?=\\^\\{?-|⁻)|\\\\(?:mathrm|text)\\{e\\})"
              + "(?<e>\\^\\{[-+]?\\d{1,3}\\}|\\^[-+]?\\d{1,3}(?![\\p{L}\\d.\\\\])|⁻?[⁰¹²³⁴-⁹]++)");

  private static final Pattern PERCENT = Pattern.compile(SPACE + "\\\\?%");

  private final Source source;
  private final Matcher matcher;
  private final int from;
  private final int limit;
  private boolean remarkable;

  /** As Java spells it. */
  String value = "";

  int end;

  /** Why it cannot be read, if so. */
  @Nullable String problem;

  /**
   * Reads the number that starts at {@code from}.
   *
   * @param before the piece before it; null at the start of a table's cell
   * @param listed whether it is in brackets, where commas part arguments
   */
  NumberScanner(Source source, int from, int limit, @Nullable Piece before, boolean listed) {
    this.source = source;
    this.from = from;
    this.limit = limit;
    matcher = PLAIN.matcher(source.text).useTransparentBounds(true);
    end = from;
    if (before != null && before.is("^")) {
      value = take(PLAIN) ? matcher.group() : "";
      return;
    }
    if (take(LONE_POWER)) {
      value = "1e" + exponent();
    } else if (!lonePower(before)) {
      mantissa(before == null, listed);
      power(before);
    }
    if (take(PERCENT)) {
      value = new BigDecimal(value).scaleByPowerOfTen(-2).stripTrailingZeros().toString();
      remarkable = true;
    }
    if (Double.isInfinite(Double.parseDouble(value))) {
      problem = "This number is too large; the largest is about 1e308.";
    }
    if (remarkable && problem == null) {
      source.remark(from, "`%s` was read as %s.".formatted(source.quote(from, end), value));
    }
  }

  /** Nobody writes 10−4 for six, and a range does not run downwards. */
  private boolean lonePower(@Nullable Piece before) {
    if ((before != null && !before.isAny("=*/")) || !take(LONE_LOST_POWER)) {
      return false;
    }
    String exponent = matcher.group(1);
    value = "1e-" + exponent;
    remarkable = true;
    if (Integer.parseInt(exponent) >= 10 || (before != null && !before.is("="))) {
      problem = twoReadings(value, "10 - " + exponent);
    }
    return true;
  }

  private void mantissa(boolean cell, boolean listed) {
    if (sees(GROUPED) && !(listed && matcher.group().matches("[\\d,.]*"))) {
      String printed = matcher.group().replace("{,}", ",");
      end = matcher.end();
      value = printed.replaceAll("[^\\d.]", "");
      if (printed.matches("\\d+,(?!000)\\d+") && !source.hasDecimalPoints) {
        problem = twoReadings(value, printed.replace(',', '.'));
      }
    } else if (!listed && sees(COMMA) && (cell || matcher.group().contains("{"))) {
      decimal();
      if (source.hasDecimalPoints && !value.startsWith("0")) {
        problem = "This could be a decimal or a list. Write one number, with a decimal point.";
      }
    } else if (sees(RAISED_POINT)) {
      decimal();
      if (!value.startsWith("0.")) {
        problem = twoReadings(value, value.replace('.', '*'));
      }
    } else if (take(PLAIN)) {
      value = matcher.group();
      if (source.hasDecimalCommas
          && !source.hasDecimalPoints
          && value.matches("[1-9]\\d{0,2}\\.\\d{3}")) {
        problem = twoReadings(value.replace(".", ""), value + "0");
      }
    }
  }

  private void decimal() {
    value = matcher.group(1) + "." + matcher.group(2);
    end = matcher.end();
    remarkable = true;
  }

  private void power(@Nullable Piece before) {
    String mantissa = value;
    boolean divides = before != null && before.is("/");
    if (take(E)) {
      value += "e" + matcher.group(1);
      if (end < limit && Character.isLetter(source.text.charAt(end))) {
        String letter = matcher.group().substring(0, 1);
        problem =
            twoReadings(value + " * …", mantissa + " " + letter + " " + matcher.group(1) + " …");
      }
      return;
    }
    if (take(RAISED_E)) {
      problem = twoReadings(value + "e" + exponent(), value + "*exp(" + exponent() + ")");
      return;
    }
    if (sees(POWER) && !(divides && matcher.group(1).equals("*"))) {
      end = matcher.end();
      value += "e" + exponent();
    } else if (sees(LOST_POWER) && !(matcher.group(1).equals("*") && !isNegativeAndTight())) {
      end = matcher.end();
      value += "e" + exponent();
      remarkable = true;
      double size = Double.parseDouble(mantissa);
      boolean negative = exponent().startsWith("-");
      boolean alone = before == null || before.is("=");
      if (matcher.group(1).equals("*")
          || (negative ? !alone && !isNegativeAndTight() : size < 1 || size >= 10)) {
        problem = twoReadings(value, mantissa + "*10" + exponent().replace("-", " - "));
      }
    } else {
      if (take(SPLIT_POWER) || ((before == null || before.is("=")) && take(SPLIT_E))) {
        problem = "This looks like a power of ten that has come apart. Write it as in `1.1e-4`.";
      }
      return;
    }
    if (divides) {
      problem = twoReadings("…/(" + value + ")", "…/" + mantissa + " * 1e" + exponent());
    }
  }

  private boolean isNegativeAndTight() {
    return matcher.group("e").matches(" ?-\\d+");
  }

  private String exponent() {
    return PieceScanner.lowered(matcher.group("e")).replaceAll("[^-\\d]", "");
  }

  private String twoReadings(String one, String other) {
    return Vocabulary.twoReadings(source.quote(from, end), one, other);
  }

  private boolean sees(Pattern pattern) {
    return matcher.usePattern(pattern).region(end, limit).lookingAt();
  }

  private boolean take(Pattern pattern) {
    boolean found = sees(pattern);
    end = found ? matcher.end() : end;
    return found;
  }
}

package org.tblab.expr;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Parser.Place;
import org.tblab.support.Feedback;

/**
 * Refuses numbers that print spells in a way that is also arithmetic. Copying from a PDF flattens
 * 1.1 × 10⁻⁴ to {@code 1.1 × 10-4}, and some journals print 0.5 as {@code 0·5}. Text that {@link
 * TextPrinter} writes is never refused, since it spaces its minus signs and multiplies by {@code
 * *}.
 */
final class AmbiguousNumbers {
  private static final String NUMBER = "(?:\\d+\\.?\\d*|\\.\\d+)";
  private static final String EXPONENT = "(?<e>\\d\\d?)(?!\\d|\\.\\d)";
  private static final String END = "(?=~(?:[,;.]~)?(?:#|$))";

  /** The sign × and its like are not typed, so they mark text that was copied from print. */
  private static final List<Pattern> LOST_MINUS_POWER =
      List.of(
          pattern("(?<m>N)~[×·⋅∙•∗xX]~10~-~E"),
          pattern("(?<m>N)~[×·⋅∙•∗xX]~\\(10-E\\)"),
          pattern("(?<m>N)[dD]-E"),
          pattern("(?<m>N)~\\*~10~-E"),
          pattern("(?<m>N)~\\*~10~[−–]~E"),
          pattern("(?<m>N)~[xX]~10~\\^~[({]?~-~E[)}]?"),
          pattern("(?<m>N)(?:_+[eE]~-~|[eE]_+-~|[eE]-_+)E"));

  private static final List<Pattern> LOST_POWER =
      List.of(
          pattern("(?<m>N)~[×·⋅∙•∗xX]~10(?<e>[1-9]|1\\d)(?![\\d^]|\\.\\d)"),
          pattern("(?<m>N)~[×·⋅∙•∗xX]~10(?:_+|\\+)E"),
          pattern("(?<m>N)~[xX]~10~\\^~E"));

  /** In plain ASCII this is ordinary arithmetic, so it gets only a notice. */
  private static final Pattern TYPED = Pattern.compile("[\\d.]+\\s*\\*\\s*10\\s*-\\d+");

  private static final Pattern ENDS_IN_NUMBER = pattern("(?<![\\p{L}\\w.])N~$");
  private static final Pattern LETTER_X = pattern("N~[xX]~10[⁻⁺⁰¹²³⁴-⁹]+");
  private static final Pattern BARE_POWER = pattern("10~-E");
  private static final Pattern LONE_POWER =
      pattern("10~(?:-|[−–]~)E(?:" + END + "|(?=~[/×·]~\\d))");
  private static final Pattern RAISED_POINT =
      pattern("(\\d+)[·⋅∙•](?!10~[\\^⁻⁰¹²³⁴-⁹*])(\\d+)(?!\\d|\\.\\d)");
  private static final Pattern RANGE = pattern("(N)(?:/(N))?(?:-|~–~)(N)(?:/(N))?" + END);

  private AmbiguousNumbers() {}

  /**
   * Checks the number that starts at a token.
   *
   * @param before the token before it, or null if it starts the expression
   */
  static void check(@Nullable Token before, Token number, Token after, Place place) {
    for (Pattern pattern : LOST_MINUS_POWER) {
      Matcher found = at(number, pattern);
      if (!found.lookingAt()) {
        continue;
      }
      if (!TYPED.matcher(found.group()).matches()) {
        throw power(number, found, found.group("m"), "-");
      }
      Feedback.notice(
          "`%s` was read as arithmetic: %s times 10, minus %s. For a power of ten, write `%2$se-%3$s`."
              .formatted(found.group(), found.group("m"), found.group("e")));
    }
    for (Pattern pattern : LOST_POWER) {
      Matcher found = at(number, pattern);
      if (found.lookingAt()) {
        throw power(number, found, found.group("m"), "");
      }
    }
    Matcher found = at(number, LETTER_X);
    if (found.lookingAt()) {
      throw whole(number, found).error("The letter x does not multiply. Write `*` in its place.");
    }
    boolean copied =
        before != null && before.is("*") && before.line().charAt(before.start()) != '*';
    boolean alone = before == null && place != Place.TIME && place != Place.PEOPLE;
    found = at(number, copied ? BARE_POWER : LONE_POWER);
    if ((copied || alone) && found.lookingAt()) {
      throw power(number, found, "1", "-");
    }
    if (before != null && before.is("*") && !copied) {
      noticeAfterName(before, number);
    }
    if (copied
        && number.text().equals("10")
        && after.is("-")
        && after.lineNumber() > number.lineNumber()) {
      throw after.error(
          "This could be the exponent of the 10 before it. If it is, write it on that line, as in `1.1e-4`. Otherwise multiply with `*`.");
    }
    raisedPoint(number, place);
    if (before == null && place == Place.VALUE) {
      range(number);
    }
  }

  /** {@code a*10-4}. After a number, {@link #TYPED} has given the notice. */
  private static void noticeAfterName(Token star, Token ten) {
    Matcher found = at(ten, BARE_POWER);
    if (found.lookingAt() && !ENDS_IN_NUMBER.matcher(star.line()).region(0, star.start()).find()) {
      Feedback.notice(
          "`*%s` was read as arithmetic: times 10, minus %s. For a power of ten, write `*1e-%2$s`."
              .formatted(found.group(), found.group("e")));
    }
  }

  private static void raisedPoint(Token number, Place place) {
    Matcher found = at(number, RAISED_POINT);
    if (found.lookingAt()
        && (place == Place.VALUE
            || place == Place.TIME
            || found.group(1).equals("0")
            || found.group(2).startsWith("0"))) {
      throw whole(number, found)
          .error(
              "`%s` could be a decimal or a product. Write `%2$s.%3$s` or `%2$s*%3$s`."
                  .formatted(found.group(), found.group(1), found.group(2)));
    }
  }

  /** Nobody writes a negative value as 0.2–0.5. */
  private static void range(Token number) {
    Matcher found = at(number, RANGE);
    if (found.lookingAt() && fraction(found, 1) < fraction(found, 3)) {
      throw whole(number, found)
          .error(
              "`%s` looks like a range. Give one value, and try others with `vary` or `uncertainty`. To subtract, put ` - ` between the two."
                  .formatted(found.group()));
    }
  }

  private static double fraction(Matcher found, int group) {
    String below = found.group(group + 1);
    return Double.parseDouble(found.group(group)) / (below == null ? 1 : Double.parseDouble(below));
  }

  private static ModelException power(Token number, Matcher found, String mantissa, String sign) {
    return whole(number, found)
        .error(
            "`%s` looks like a power of ten. If it is, write `%se%s%s`. If it is arithmetic, multiply with `*`, and subtract with ` - ` between spaces."
                .formatted(found.group(), mantissa, sign, found.group("e")));
  }

  private static Token whole(Token number, Matcher found) {
    return number.through(found.end(), found.group());
  }

  private static Matcher at(Token token, Pattern pattern) {
    return pattern.matcher(token.line()).region(token.start(), token.line().length());
  }

  /** In a form, N is a number, E an exponent, _ a space, ~ any spaces, and - any minus sign. */
  private static Pattern pattern(String form) {
    return Pattern.compile(
        form.replaceAll("(?<![1⁴])-", Lexer.MINUS)
            .replaceAll("(?<!e)E", Matcher.quoteReplacement(EXPONENT))
            .replace("N", NUMBER)
            .replace("~", "_*+")
            .replace("_", "[\\s\\p{Z}\\p{Cf}]"));
  }
}

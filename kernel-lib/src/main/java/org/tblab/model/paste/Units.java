package org.tblab.model.paste;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tblab.support.Feedback;

/** The units beside values. They are never converted, so those that would need it are caught. */
final class Units {
  private static final String TIME = "hour|day|week|month|year|yr";
  private static final String NAME = "(?:" + TIME + "|person|individual|human|time)s?|people";
  private static final Pattern UNIT = Pattern.compile("(?i)" + NAME);
  private static final Pattern TIME_UNIT =
      Pattern.compile("(?i)(?<![a-z])(" + TIME + ")s?(?![a-z])");

  /** The digits and signs in 1/day, day^-1 and day-1. */
  private static final Pattern POWERS =
      Pattern.compile(
          "(?i)(?:(?<![\\d.])1 ?)?/ ?(?=\\(?(?:"
              + NAME
              + "))|(?<=[a-z]{2}|\\)) ?(?:\\^ ?\\{? ?- ?[12] ?\\}?|-1)(?![\\d.]\\d|\\d)");

  private static final Pattern SCALE =
      Pattern.compile(
          "(?i)(?<!95)(?<!95\\\\)%|\\bper ?cent|\\b(?:hundred|thousand|[mb]illion|lakh)|(?:\\bper|/) ?\\$?10{2}|(?:\\bper|/) ?1[, ]000|\\b10 ?[\\^⁻²³⁴-⁹]|(?:×|\\\\times|[*x]) ?10|\\blog(?:10)?\\b");

  private final Map<String, String> examples = new TreeMap<>();

  static boolean isUnit(String word) {
    return UNIT.matcher(word).matches();
  }

  static String withoutPowers(String text) {
    return POWERS.matcher(text).replaceAll(" ");
  }

  /** Refuses words that make a value mean another number, such as "per 1000". */
  static void requireUnscaled(Source source, int from, int to, String words) {
    Matcher scale = SCALE.matcher(words);
    if (scale.find()) {
      throw source.error(
          from,
          to,
          "`%s` may scale a value, and units are not converted. Give the plain number that the equations need, and remove these words."
              .formatted(source.quote(from, to)));
    }
  }

  /** Notes the unit of time, if any, in which a name is given. */
  void add(String name, String unit) {
    Matcher time = TIME_UNIT.matcher(unit);
    if (time.find()) {
      examples.putIfAbsent(time.group(1).toLowerCase(Locale.ROOT).replace("yr", "year"), name);
    }
  }

  void noticeIfMixed() {
    if (examples.size() > 1) {
      Feedback.notice(
          examples.entrySet().stream()
              .map(entry -> "`" + entry.getValue() + "` in " + entry.getKey() + "s")
              .collect(
                  Collectors.joining(
                      ", ",
                      "The text has more than one unit of time: ",
                      ". Nothing was converted, so results are wrong unless the equations allow for it.")));
    }
  }
}

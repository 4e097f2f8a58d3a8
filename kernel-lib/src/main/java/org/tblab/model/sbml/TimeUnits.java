package org.tblab.model.sbml;

import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.tblab.expr.Algebra;
import org.tblab.model.Model;
import org.tblab.support.Numbers;

/** The unit of time, which SBML gives as a multiple of the second. */
final class TimeUnits {
  private static final List<ChronoUnit> NAMED =
      List.of(
          ChronoUnit.SECONDS,
          ChronoUnit.MINUTES,
          ChronoUnit.HOURS,
          ChronoUnit.DAYS,
          ChronoUnit.WEEKS,
          ChronoUnit.MONTHS,
          ChronoUnit.YEARS);

  /** Wide enough for a month of 30 days, and a year of 360. */
  private static final double TOLERANCE = 0.015;

  /** The origin is written apart from the unit. */
  private static final String SINCE = "(?i) since \\d{4}-.*";

  private TimeUnits() {}

  /** The model's unit in words, or empty. */
  static String read(Xml model, boolean level3) {
    // Level 2 has no attribute, and redefines `time`.
    String id = level3 ? model.get("timeUnits") : "time";
    return model.list("listOfUnitDefinitions").stream()
        .filter(definition -> definition.get("id").equals(id))
        .findFirst()
        .map(TimeUnits::words)
        .orElse(id.equals("second") ? "seconds" : "");
  }

  private static String words(Xml definition) {
    List<Xml> units = definition.list("listOfUnits");
    if (units.size() != 1 || number(units.get(0), "exponent", 1) != 1) {
      return "";
    }
    Xml unit = units.get(0);
    if (!unit.get("kind").equals("second")) {
      return SbmlReader.description(definition);
    }
    double seconds = number(unit, "multiplier", 1) * Math.pow(10, number(unit, "scale", 0));
    return NAMED.stream()
        .filter(named -> Math.abs(seconds / named.getDuration().toSeconds() - 1) < TOLERANCE)
        .findFirst()
        .map(named -> named.name().toLowerCase(Locale.ROOT))
        .orElse("units of " + Numbers.brief(seconds) + " s");
  }

  private static double number(Xml unit, String attribute, double otherwise) {
    String text = unit.get(attribute);
    return (text.isEmpty() ? Algebra.number(otherwise) : MathMlReader.decimal(text))
        .evaluate(unused -> 0);
  }

  /** A unit that is no multiple of the second, such as generations, has only its name. */
  static Xml write(Model model, String id) {
    String words = model.timeUnit().toUpperCase(Locale.ROOT);
    Optional<ChronoUnit> unit =
        model
            .calendar()
            .unit()
            .or(() -> NAMED.stream().filter(named -> named.name().equals(words)).findFirst());
    String kind = unit.isPresent() ? "second" : "dimensionless";
    String seconds = String.valueOf(unit.map(u -> u.getDuration().toSeconds()).orElse(1L));
    return Xml.of("unitDefinition", "id", id, "name", model.timeUnit().replaceFirst(SINCE, ""))
        .withList(
            "listOfUnits",
            List.of(
                Xml.of(
                    "unit", "kind", kind, "exponent", "1", "scale", "0", "multiplier", seconds)));
  }
}

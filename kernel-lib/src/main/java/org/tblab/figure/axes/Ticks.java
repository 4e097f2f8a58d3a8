package org.tblab.figure.axes;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.style.Label;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * Round values along an axis, with their labels.
 *
 * @param factor what the labels count in, such as "millions", or empty
 */
@Internal
public record Ticks(Span span, List<Tick> all, String factor) {
  /** A minor tick has an empty label. */
  public record Tick(double value, String label) {}

  /** At most about {@code count} intervals. */
  public static Ticks of(Span span, int count) {
    return span.log() && span.high() / span.low() > 8 ? decades(span, count) : linear(span, count);
  }

  /** One tick for each name, the first at the top. */
  public static Ticks categories(List<String> names) {
    List<Tick> ticks =
        IntStream.range(0, names.size()).mapToObj(i -> new Tick(-i, names.get(i))).toList();
    return new Ticks(new Span(0.4 - names.size(), 0.6, false), ticks, "");
  }

  /** The least of 1, 2 and 5 times a power of ten that gives at most {@code count} intervals. */
  static double step(double length, int count) {
    double least = length / Math.max(count, 2) * (1 - 1e-9);
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double ratio = least / power;
    return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
  }

  private static Ticks linear(Span span, int count) {
    double step = step((span.high() - span.low()) / 1.07, count);
    double largest = Math.max(Math.abs(span.low()), Math.abs(span.high()));
    int exponent =
        largest >= 2e6 || largest < 2e-3 ? 3 * (int) Math.floor(Math.log10(largest / 2) / 3) : 0;
    int decimals = Math.max(0, exponent - (int) Math.floor(Math.log10(step) + 1e-9));
    List<Tick> ticks = new ArrayList<>();
    double first = Math.ceil(span.low() / step - 1e-9);
    for (int i = 0; i <= 2 * count + 2 && span.contains((first + i) * step); i++) {
      double value = (first + i) * step;
      BigDecimal shown =
          BigDecimal.valueOf(value)
              .movePointLeft(exponent)
              .setScale(decimals, RoundingMode.HALF_EVEN);
      ticks.add(
          new Tick(
              value,
              value == 0 ? "0" : grouped(shown.toPlainString(), largest >= 1e4 && exponent == 0)));
    }
    if (ticks.size() < 2 && count < 8) {
      return linear(span, count + 1);
    }
    return new Ticks(span, ticks, factor(exponent));
  }

  private static String factor(int exponent) {
    return switch (exponent) {
      case 0 -> "";
      case 6 -> "millions";
      case 9 -> "billions";
      default -> "×10" + Label.raised(exponent);
    };
  }

  /** Thousands are parted by a narrow space, which no country reads as a decimal mark. */
  public static String grouped(String number, boolean thousands) {
    String text =
        thousands
            ? number.replaceAll("(?<!\\.\\d{0,20})(?<=\\d)(?=(\\d{3})+(\\.|$))", "\u202f")
            : number;
    return text.replace('-', '−');
  }

  private static Ticks decades(Span span, int count) {
    double decades = Math.log10(span.high()) - Math.log10(span.low());
    int stride = (int) Math.ceil(decades / (1.3 * Math.max(count, 2)));
    boolean between = decades < 3 && 3 * decades <= 1.5 * count + 1;
    boolean plain = span.low() > 2e-4 && span.high() < 1e5;
    List<Tick> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(Math.log10(span.low()));
        power <= Math.log10(span.high()) + 1e-9;
        power++) {
      for (int digit = 1; digit <= (decades <= 1.2 * count ? 9 : 1); digit++) {
        double value = digit * Math.pow(10, power);
        boolean labelled = digit == 1 ? power % stride == 0 : between && (digit == 2 || digit == 5);
        String label =
            plain
                ? grouped(Numbers.brief(value), value >= 1e4)
                : (digit == 1 ? "" : digit + "×") + "10" + Label.raised(power);
        if (span.contains(value)) {
          ticks.add(new Tick(value, labelled ? label : ""));
        }
      }
    }
    return new Ticks(span, ticks, "");
  }

  /** For a span in days since 1970: whole days, months or years. */
  public static Ticks dates(Span span, int count) {
    double days = (span.high() - span.low()) / Math.max(count, 2);
    LocalDate start = LocalDate.ofEpochDay((long) Math.ceil(span.low()));
    if (days <= 14) {
      return calendar(
          span,
          start,
          days <= 1 ? 1 : days <= 2 ? 2 : days <= 7 ? 7 : 14,
          ChronoUnit.DAYS,
          "d MMM uuuu");
    }
    if (days <= 183) {
      int months = days <= 31 ? 1 : days <= 92 ? 3 : 6;
      return calendar(span, start.withDayOfYear(1), months, ChronoUnit.MONTHS, "MMM uuuu");
    }
    int years = (int) Math.max(1, step(days / 365 * 2, 2));
    return calendar(
        span, LocalDate.of(start.getYear() / years * years, 1, 1), years, ChronoUnit.YEARS, "uuuu");
  }

  private static Ticks calendar(
      Span span, LocalDate start, int step, ChronoUnit unit, String pattern) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
    List<Tick> ticks = new ArrayList<>();
    for (LocalDate day = start;
        (double) day.toEpochDay() <= span.high();
        day = day.plus(step, unit)) {
      double value = (double) day.toEpochDay();
      if (span.contains(value)) {
        ticks.add(new Tick(value, format.format(day)));
      }
    }
    return new Ticks(span, ticks, "");
  }

  public List<Tick> labelled() {
    return all.stream().filter(tick -> !tick.label.isEmpty()).toList();
  }

  /** With a tick at the value, unless that is within {@code share} of the axis from another. */
  public Ticks with(double value, String label, double share) {
    if (!span.contains(value)
        || !factor.isEmpty()
        || labelled().stream()
            .anyMatch(t -> Math.abs(span.fraction(t.value) - span.fraction(value)) < share)) {
      return this;
    }
    return new Ticks(
        span, Stream.concat(all.stream(), Stream.of(new Tick(value, label))).toList(), factor);
  }

  Ticks relabelled(Function<Double, String> format) {
    List<Tick> ticks =
        all.stream()
            .map(t -> t.label.isEmpty() ? t : new Tick(t.value, format.apply(t.value)))
            .toList();
    return new Ticks(span, ticks, "");
  }

  /** The axis's title, with what its labels count in. */
  public String title(String name) {
    if (factor.isEmpty()) {
      return name;
    }
    return name.matches(".* \\([^()]*\\)")
        ? name.substring(0, name.length() - 1) + ", " + factor + ")"
        : name + " (" + factor + ")";
  }
}

package org.tblab.figure.axes;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.NumberText;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * Round values along an axis, with their labels.
 *
 * @param factor what the labels count in, such as "millions", or empty
 */
@Internal
public record Ticks(Span span, List<Tick> all, String factor) {
  /** Absorbs rounding error where a value should be exactly round. */
  private static final double ROUNDING = 1e-9;

  /** A log axis whose ends differ by a smaller factor gets evenly spaced values. */
  private static final double LEAST_LOG_RATIO = 8;

  /** Beyond these, labels would be long, so they count in a power of a thousand. */
  private static final double LARGEST_PLAIN = 2e6;

  private static final double SMALLEST_PLAIN = 2e-3;

  /** A minor tick has an empty label. */
  public record Tick(double value, String label) {}

  /** At most about {@code count} intervals. */
  public static Ticks of(Span span, int count) {
    return span.log() && span.high() / span.low() > LEAST_LOG_RATIO
        ? decades(span, count)
        : linear(span, count);
  }

  /** One tick for each name, the first at the top. */
  public static Ticks categories(List<String> names) {
    List<Tick> ticks =
        IntStream.range(0, names.size()).mapToObj(i -> new Tick(-i, names.get(i))).toList();
    return new Ticks(new Span(0.4 - names.size(), 0.6, false), ticks, "");
  }

  /**
   * The names at 0, 1, 2 and so on. Where they are too many for the room, every second or third.
   */
  public static Ticks named(Span span, List<String> names, int count) {
    int step = (names.size() - 1) / (2 * Math.max(1, count)) + 1;
    List<Tick> ticks =
        IntStream.range(0, names.size())
            .mapToObj(i -> new Tick(i, i % step == 0 ? names.get(i).replace('-', '–') : ""))
            .toList();
    return new Ticks(span, ticks, "");
  }

  /** The least of 1, 2 and 5 times a power of ten that gives at most {@code count} intervals. */
  static double step(double length, int count) {
    double least = length / Math.max(count, 2) * (1 - ROUNDING);
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double ratio = least / power;
    return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
  }

  private static Ticks linear(Span span, int count) {
    // The margins of a span must not tip its ticks over to the next larger step.
    double step = step((span.high() - span.low()) / 1.07, count);
    double largest = Math.max(Math.abs(span.low()), Math.abs(span.high()));
    int exponent =
        largest >= LARGEST_PLAIN || largest < SMALLEST_PLAIN
            ? 3 * (int) Math.floor(Math.log10(largest / 2) / 3)
            : 0;
    int decimals = Math.max(0, exponent - (int) Math.floor(Math.log10(step) + ROUNDING));
    List<Tick> ticks = new ArrayList<>();
    double first = Math.ceil(span.low() / step - ROUNDING);
    for (int i = 0; i <= 2 * count + 2 && span.contains((first + i) * step); i++) {
      double value = (first + i) * step;
      BigDecimal shown =
          BigDecimal.valueOf(value)
              .movePointLeft(exponent)
              .setScale(decimals, RoundingMode.HALF_EVEN);
      ticks.add(
          new Tick(
              value,
              value == 0
                  ? "0"
                  : NumberText.grouped(
                      shown.toPlainString(), largest >= NumberText.GROUPED_FROM && exponent == 0)));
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

  private static Ticks decades(Span span, int count) {
    double decades = Math.log10(span.high()) - Math.log10(span.low());
    int stride = (int) Math.ceil(decades / (1.3 * Math.max(count, 2)));
    boolean between = decades < 3 && 3 * decades <= 1.5 * count + 1;
    boolean plain = span.low() > 2e-4 && span.high() < 1e5;
    List<Tick> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(Math.log10(span.low()));
        power <= Math.log10(span.high()) + ROUNDING;
        power++) {
      for (int digit = 1; digit <= (decades <= 1.2 * count ? 9 : 1); digit++) {
        double value = digit * Math.pow(10, power);
        boolean labelled = digit == 1 ? power % stride == 0 : between && (digit == 2 || digit == 5);
        String label =
            plain
                ? NumberText.grouped(Numbers.brief(value), value >= NumberText.GROUPED_FROM)
                : (digit == 1 ? "" : digit + "×") + "10" + Label.raised(power);
        if (span.contains(value)) {
          ticks.add(new Tick(value, labelled ? label : ""));
        }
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

  List<Tick> minor() {
    return all.stream().filter(tick -> tick.label.isEmpty()).toList();
  }

  /** The least distance between labelled ticks, as a share of the axis. */
  public double closest() {
    double[] places = labelled().stream().mapToDouble(t -> span.fraction(t.value)).toArray();
    return IntStream.range(1, places.length)
        .mapToDouble(i -> Math.abs(places[i] - places[i - 1]))
        .min()
        .orElse(1);
  }

  /** Ticks on this span that stand level with another axis's. */
  Ticks levelWith(Ticks other) {
    List<Tick> ticks =
        other.labelled().stream()
            .map(tick -> span.at(other.span.fraction(tick.value)))
            .map(value -> Math.abs(value) < ROUNDING * span.high() && !span.log() ? 0 : value)
            .map(value -> new Tick(value, NumberText.of(value)))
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

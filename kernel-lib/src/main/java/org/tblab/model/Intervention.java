package org.tblab.model;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Expr;
import org.tblab.support.Internal;

/**
 * A change made at a given time: {@code at 10 set rho = 0.3}, {@code at 15 move 0.2*S from S to R}.
 * Those due at one time are made in the order written.
 *
 * @param time an expression of the parameters, like each timing, taken before any intervention. It
 *     keeps its dates as names, which {@link Structure#evaluate} places
 * @param amount the new value or the number moved, taken from the state just before the change
 * @param from the compartment that a move takes from; null for a set, or for people who arrive
 * @param to the parameter or compartment set, or moved into; null for people who are removed
 */
@Internal
public record Intervention(
    Expr time,
    boolean move,
    Expr amount,
    @Nullable String from,
    @Nullable String to,
    Map<Timing, Expr> timings,
    @Nullable Part part) {

  /**
   * Its place among the changes that one line makes in each stratum, which are made as one.
   *
   * @param whole that line
   */
  public record Part(Intervention whole, boolean first) {}

  /** What may follow an intervention. */
  public enum Timing {
    /** A parameter reaches its new value along a straight line, over this long. */
    OVER,
    /** A parameter keeps its new value for this long, after any scale-up, and then goes back. */
    FOR,
    /** The change is repeated at this interval. */
    EVERY,
    /** The last time at which it may be repeated. */
    UNTIL;

    String keyword() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Intervention {
    timings = Map.copyOf(timings);
  }

  /** Whether its amount is taken with that of the change before it. */
  public boolean continues() {
    return part != null && !part.first();
  }

  /** The line that the user wrote. */
  public Intervention written() {
    return part == null ? this : part.whole();
  }

  /** As a line of model text. */
  public String text() {
    return "at " + time.text() + " " + action();
  }

  /** What it does, as model text. */
  String action() {
    StringBuilder text = new StringBuilder();
    if (move) {
      text.append("move ").append(amount.text());
      text.append(from == null ? "" : " from " + from).append(to == null ? "" : " to " + to);
    } else {
      text.append("set ").append(to).append(" = ").append(amount.text());
    }
    for (Timing timing : Timing.values()) {
      Expr value = timings.get(timing);
      text.append(value == null ? "" : " " + timing.keyword() + " " + value.text());
    }
    return text.toString();
  }

  Intervention respelled(
      UnaryOperator<String> name, UnaryOperator<Expr> expr, Expr resolvedAmount) {
    Map<Timing, Expr> respelled = new EnumMap<>(Timing.class);
    timings.forEach((timing, value) -> respelled.put(timing, expr.apply(value)));
    return new Intervention(
        expr.apply(time),
        move,
        resolvedAmount,
        from == null ? null : name.apply(from),
        to == null ? null : name.apply(to),
        respelled,
        part);
  }
}

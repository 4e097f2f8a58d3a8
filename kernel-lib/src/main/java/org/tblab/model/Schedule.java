package org.tblab.model;

import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Parser;
import org.tblab.model.Intervention.Timing;

/**
 * When an intervention happens. It starts with {@link Model#at} or {@link Model#when}, and {@code
 * set} or {@code move} ends it with the new model: {@code m.at(10).over(5).set("rho", 0.3)}.
 */
public final class Schedule {
  private final Model model;
  private final ParsedExpr time;
  private final Map<Timing, ParsedExpr> timings;

  /** For a trigger, the statement without its change; null for an intervention at a time. */
  private final Statement.@Nullable When trigger;

  Schedule(Model model, ParsedExpr time, Map<Timing, ParsedExpr> timings) {
    this(model, time, timings, null);
  }

  Schedule(Model model, ParsedExpr condition) {
    this(
        model,
        Statement.When.NO_TIME,
        Map.of(),
        new Statement.When(condition, List.of(), false, false));
  }

  private Schedule(
      Model model,
      ParsedExpr time,
      Map<Timing, ParsedExpr> timings,
      Statement.@Nullable When trigger) {
    this.trigger = trigger;
    this.model = model;
    this.time = time;
    this.timings = timings;
  }

  /** Scales the parameter up or down along a straight line, over this long. */
  public Schedule over(double duration) {
    return and(Timing.OVER, duration);
  }

  /** Keeps the parameter's new value for this long, and then puts it back. */
  public Schedule lasting(double duration) {
    return and(Timing.FOR, duration);
  }

  /** Repeats the change at this interval. */
  public Schedule every(double interval) {
    return and(Timing.EVERY, interval);
  }

  /** Stops repeating after this time. */
  public Schedule until(double last) {
    return and(Timing.UNTIL, last);
  }

  /** Stops repeating after this date. */
  public Schedule until(LocalDate last) {
    return and(Timing.UNTIL, Model.literal(last));
  }

  /** Fires a trigger only the first time that its condition becomes true. */
  public Schedule once() {
    return firing(true, false);
  }

  /** Fires a trigger at the start of a run too, if its condition holds there. */
  public Schedule initially() {
    return firing(false, true);
  }

  private Schedule firing(boolean once, boolean initially) {
    if (trigger == null) {
      throw new IllegalArgumentException(
          "`once` and `initially` go with `when`, and not with `at`.");
    }
    return new Schedule(
        model,
        time,
        timings,
        new Statement.When(
            trigger.condition(),
            List.of(),
            once || trigger.once(),
            initially || trigger.initially()));
  }

  /** The model with a parameter or compartment set to a number at this time. */
  public Model set(String name, double value) {
    return add(false, Model.literal(name, value), null, name);
  }

  /** The same with an expression, such as {@code "0.5*beta"}, of the values just before. */
  public Model set(String name, String expression) {
    return add(false, Parser.expression(expression), null, name);
  }

  /**
   * The model with people moved at this time. The amount is an expression, such as {@code "0.2*S"}.
   * An empty {@code from} brings people in, and an empty {@code to} removes them.
   */
  public Model move(String amount, String from, String to) {
    return add(true, Parser.expression(amount), from, to);
  }

  private Schedule and(Timing timing, double value) {
    return and(timing, Model.literal(timing.keyword(), value));
  }

  private Schedule and(Timing timing, ParsedExpr value) {
    Map<Timing, ParsedExpr> more = new EnumMap<>(Timing.class);
    more.putAll(timings);
    more.put(timing, value);
    return new Schedule(model, time, more, trigger);
  }

  private Model add(boolean move, ParsedExpr amount, @Nullable String from, String to) {
    Statement.At change =
        new Statement.At(
            time, move, amount, Model.end(from), move ? Model.end(to) : Parser.name(to), timings);
    return model.plus(
        trigger == null
            ? change
            : new Statement.When(
                trigger.condition(), List.of(change), trigger.once(), trigger.initially()));
  }
}

package org.tblab.model;

import java.time.LocalDate;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Parser;
import org.tblab.model.Intervention.Timing;

/**
 * When an intervention happens. It starts with {@link Model#at}, and {@code set} or {@code move}
 * ends it with the new model: {@code m.at(10).over(5).set("rho", 0.3)}.
 */
public final class Schedule {
  private final Model model;
  private final ParsedExpr time;
  private final Map<Timing, ParsedExpr> timings;

  Schedule(Model model, ParsedExpr time, Map<Timing, ParsedExpr> timings) {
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
    return new Schedule(model, time, more);
  }

  private Model add(boolean move, ParsedExpr amount, @Nullable String from, String to) {
    return model.plus(
        new Statement.At(
            time, move, amount, Model.end(from), move ? Model.end(to) : Parser.name(to), timings));
  }
}

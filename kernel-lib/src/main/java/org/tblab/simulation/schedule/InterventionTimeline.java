package org.tblab.simulation.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.model.Intervention;
import org.tblab.model.Intervention.Timing;
import org.tblab.model.Structure;
import org.tblab.model.Trigger;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.Numbers;
import org.tblab.system.Outputs;
import org.tblab.system.RunFailedException;

/** Makes a model's interventions as a run reaches them, and keeps the parameters in force. */
@Internal
public final class InterventionTimeline {
  private static final double NEVER = Double.POSITIVE_INFINITY;
  private static final double MAX_REPEATS = 1e7;

  /** How far inside a stretch its ends are read, in units in the last place of the time. */
  private static final int INSIDE_ULPS = 32;

  /** The parameters in force. */
  public final double[] values;

  private final Structure structure;
  private final DoubleUnaryOperator rounding;
  private final List<Due> schedule = new ArrayList<>();
  private final ParameterOverrides overrides;
  private double runStart;
  private double runEnd;
  private double earliest;
  private double latest;

  public InterventionTimeline(Structure structure) {
    this(structure, people -> people, 0);
  }

  /**
   * The rounding is for the numbers of people that are moved or set. The values get room for the
   * sides of so many switches.
   */
  public InterventionTimeline(Structure structure, DoubleUnaryOperator rounding, int room) {
    this.structure = structure;
    this.rounding = rounding;
    values =
        new double[Math.max(room, structure.parameters().size() + structure.compartments().size())];
    overrides = new ParameterOverrides(values);
    structure
        .interventions()
        .forEach(intervention -> schedule.add(new Due(intervention, intervention.written()::text)));
  }

  /**
   * Begins a run. Parameters that were set before it are in force; people moved before it are taken
   * to be in the initial values already.
   */
  public void start(double[] declared, double start, double end, double[] state) {
    approach(declared, start, end, state);
    apply(start, state);
  }

  /** The same without the changes that are due at the start itself. */
  public void approach(double[] declared, double start, double end, double[] state) {
    plan(declared, start, end, state);
    for (double time = next(); !Times.reached(start, time); time = next()) {
      Interrupts.check();
      apply(time, state);
    }
  }

  /** Works out when the interventions are due in a run, and makes none. */
  public void plan(double[] declared, double start, double end, double[] state) {
    runStart = start;
    runEnd = end;
    overrides.reset(declared);
    for (Due due : schedule) {
      due.plan(start, end, state);
    }
  }

  /** A sentence for each intervention that has no effect on the planned run, by its place. */
  public Map<Integer, String> outside() {
    Map<Integer, String> missed = new TreeMap<>();
    for (int i = 0; i < schedule.size(); i++) {
      Due due = schedule.get(i);
      String when = due.whenOutside();
      if (!when.isEmpty() && !due.intervention.continues()) {
        missed.put(
            i,
            "`%s` has no effect, since it %s the run, which goes from time %s to %s."
                .formatted(due.text.get(), when, Numbers.brief(runStart), Numbers.brief(runEnd)));
      }
    }
    return missed;
  }

  /** The time of the next change, or infinity. */
  public double next() {
    double next = overrides.nextChange();
    for (Due due : schedule) {
      next = Math.min(next, due.time);
    }
    return next;
  }

  /** Whether some parameter is being scaled up or down. */
  public boolean gradual() {
    return overrides.gradual();
  }

  /** A rate may jump at a stretch's ends, as (t - 5)/abs(t - 5) does, so it is read just inside. */
  public void confine(double from, double to) {
    earliest = from == runStart ? from : from + INSIDE_ULPS * Math.ulp(from);
    latest = Math.max(from, to - INSIDE_ULPS * Math.ulp(to));
  }

  /** The time at which to read the rates, with the parameters brought to it. */
  public double enter(double time) {
    double inside = time < earliest ? earliest : time > latest ? latest : time;
    moveTo(inside);
    return inside;
  }

  /** Brings gradual changes to this time, which is not past {@link #next}. */
  public void moveTo(double time) {
    overrides.moveTo(time);
  }

  /** Makes the changes that are due at this time, in the order written. */
  public void apply(double time, double[] state) {
    if (schedule.isEmpty() && structure.triggers().isEmpty()) {
      return;
    }
    overrides.settle(time);
    List<Due> line = new ArrayList<>();
    for (Due due : schedule) {
      if (!due.intervention.continues()) {
        make(line, time, state);
        line.clear();
      }
      if (Times.reached(due.time, time)) {
        line.add(due);
        due.repeat(due.repeats + 1);
      }
    }
    make(line, time, state);
  }

  /** Takes all amounts before it makes any change. */
  private void make(List<Due> changes, double now, double[] state) {
    double[] amounts = new double[changes.size()];
    Arrays.setAll(amounts, i -> changes.get(i).amount(now, state));
    int first = 0;
    for (int end = 1; end <= amounts.length; end++) {
      if (end == amounts.length || !changes.get(end).intervention.continues()) {
        makeLine(changes.subList(first, end), Arrays.copyOfRange(amounts, first, end), now, state);
        first = end;
      }
    }
  }

  /** Makes the changes of one line: one, or one for each stratum. */
  private void makeLine(List<Due> parts, double[] amounts, double now, double[] state) {
    if (parts.size() > 1 && parts.get(0).slot < 0) {
      SharedAmounts.limit(amounts, parts.stream().mapToInt(part -> part.source).toArray(), state);
      SharedAmounts.round(amounts, rounding);
    }
    for (int i = 0; i < amounts.length; i++) {
      parts.get(i).make(amounts[i], now, state);
    }
  }

  /**
   * What makes a trigger's changes to a state, at the clock's time. All amounts are taken before
   * any is made.
   */
  Consumer<double[]> action(Trigger trigger, DoubleSupplier clock) {
    Supplier<String> text = () -> trigger.written().text();
    List<Due> changes = trigger.changes().stream().map(change -> new Due(change, text)).toList();
    return state -> {
      changes.forEach(change -> change.planLengths(state));
      make(changes, clock.getAsDouble(), state);
    };
  }

  /** Most amounts are a number or a parameter, which is not worth compiling. */
  private CompiledTape.Evaluator code(Expr amount) {
    if (amount instanceof Expr.Num number) {
      return (time, state, inForce, out) -> out[0] = number.value();
    }
    int slot = amount instanceof Expr.Sym sym ? structure.parameters().indexOf(sym.name()) : -1;
    return slot >= 0
        ? (time, state, inForce, out) -> out[0] = inForce[slot]
        : new Outputs(structure, List.of(amount), true).evaluator();
  }

  /** One intervention in one run. */
  private final class Due {
    private final Intervention intervention;
    private final Supplier<String> text;
    private final CompiledTape.Evaluator amount;
    private final double[] result = new double[1];
    private final int slot;

    /** The place in the state that a move takes from, or -1. */
    private final int source;

    private double first;
    private double every;
    private double until;
    private double over;
    private double lasting;
    private long repeats;
    private double time;

    Due(Intervention intervention, Supplier<String> text) {
      this.text = text;
      this.intervention = intervention;
      amount = code(intervention.amount());
      int target = intervention.to() == null ? -1 : structure.slot(intervention.to());
      slot = target < structure.parameters().size() ? target : -1;
      source = intervention.from() == null ? -1 : structure.index(intervention.from());
    }

    void plan(double start, double end, double[] state) {
      first = constant(intervention.time(), state);
      every = length(Timing.EVERY, 0, state);
      planLengths(state);
      Expr last = intervention.timings().get(Timing.UNTIL);
      until = last == null ? NEVER : constant(last, state);
      if (intervention.timings().containsKey(Timing.EVERY)
          && (every == 0 || (Math.min(end, until) - first) / every > MAX_REPEATS)) {
        throw refusal("would repeat more than ten million times. Use a longer interval, or a flow");
      }
      repeat(slot < 0 && every > 0 ? (long) Math.max(0, (start - first) / every - 1) : 0);
      while (slot < 0 && !Times.reached(start, time)) {
        repeat(repeats + 1);
      }
    }

    /**
     * Empty if it acts on the run, as a parameter that was set earlier and is still in force does.
     */
    String whenOutside() {
      if (!Times.reached(first, runEnd)) {
        return "comes after";
      }
      double limit = Math.min(runEnd, until);
      double count = every > 0 ? Math.max(0, Math.rint((limit - first) / every)) : 0;
      double last = first + count * every;
      last -= count > 0 && !Times.reached(last, limit) ? every : 0;
      if (Times.reached(runStart, last)
          || (slot >= 0 && !Times.reached(last + over + lasting, runStart))) {
        return "";
      }
      if (every > 0 && Times.reached(last + every, until)) {
        return "repeats only before and after";
      }
      return slot < 0 ? "comes before" : "is over before";
    }

    void planLengths(double[] state) {
      over = length(Timing.OVER, 0, state);
      lasting = length(Timing.FOR, NEVER, state);
    }

    void repeat(long count) {
      repeats = count;
      time = first + count * every;
      if ((count > 0 && every == 0) || !Times.reached(time, until)) {
        time = NEVER;
      }
    }

    private double length(Timing timing, double otherwise, double[] state) {
      Expr expr = intervention.timings().get(timing);
      double length = expr == null ? otherwise : constant(expr, state);
      if (length < 0) {
        throw refusal("has a negative length of time, " + Numbers.brief(length));
      }
      return length;
    }

    private double constant(Expr expr, double[] state) {
      double value =
          expr instanceof Expr.Num num ? num.value() : structure.evaluate(expr, 0, state, values);
      if (!Double.isFinite(value)) {
        throw refusal("needs finite times, but `" + expr.text() + "` is " + value);
      }
      return value;
    }

    double amount(double now, double[] state) {
      amount.evaluate(now, state, values, result);
      double value = result[0];
      if (!Double.isFinite(value)) {
        throw RunFailedException.notFinite(text.get(), value, now);
      }
      return value;
    }

    void make(double value, double now, double[] state) {
      if (slot >= 0) {
        overrides.set(slot, value, now, over, lasting);
        return;
      }
      if (value < 0) {
        throw refusal(
            "comes to %s people at time %s. To stop at none, write max(0, ...)"
                .formatted(Numbers.brief(value), Numbers.brief(now)));
      }
      double people = rounding.applyAsDouble(value);
      if (intervention.move()) {
        move(people, state);
      } else {
        state[structure.index(Objects.requireNonNull(intervention.to()))] = people;
      }
    }

    private void move(double wanted, double[] state) {
      double people = wanted;
      if (source >= 0) {
        people = Math.min(wanted, Math.max(0, state[source]));
        state[source] -= people;
      }
      if (intervention.to() != null) {
        state[structure.index(intervention.to())] += people;
      }
    }

    private RunFailedException refusal(String why) {
      return new RunFailedException("`" + text.get() + "` " + why + ".");
    }
  }
}

package org.tblab.model.sbml;

import static org.tblab.expr.Algebra.ONE;
import static org.tblab.expr.Algebra.ZERO;
import static org.tblab.expr.Algebra.call;
import static org.tblab.expr.Algebra.number;
import static org.tblab.expr.Algebra.product;
import static org.tblab.expr.Algebra.subtract;
import static org.tblab.expr.Algebra.sum;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Expr.Sym;
import org.tblab.expr.Form;
import org.tblab.expr.Op;
import org.tblab.model.Intervention;
import org.tblab.model.Intervention.Timing;
import org.tblab.model.Structure;
import org.tblab.model.Trigger;
import org.tblab.support.Feedback;

/**
 * Writes interventions and triggers as events. Their priorities give the order of a run: changes
 * that end, then interventions, then triggers, each as written.
 */
final class EventWriter {
  private static final Expr NOW = new Sym(Expr.TIME);

  /** Times that differ by this share are one time, parted only by rounding. */
  private static final Expr ROUNDING = number(1e-12);

  private record Event(String text, Expr condition, boolean initially, Map<Sym, Expr> changes) {}

  private final SbmlWriter out;
  private final Structure structure;
  private final Set<String> changed = new HashSet<>();

  /** The parameters that some change with {@code over} or {@code for} sets. */
  private final Set<String> gradual = new HashSet<>();

  private final Set<String> temporary = new HashSet<>();
  private final Map<String, Settings> settings = new LinkedHashMap<>();
  private final List<Event> endings = new ArrayList<>();

  EventWriter(SbmlWriter out) {
    this.out = out;
    structure = out.model.structure();
    for (Intervention change : structure.changes()) {
      String target = change.to();
      if (target != null) {
        changed.add(target);
        if (change.timings().containsKey(Timing.OVER)) {
          gradual.add(target);
        }
        if (change.timings().containsKey(Timing.FOR)) {
          temporary.add(target);
        }
      }
    }
  }

  /** That of the event at this place in the file, counted from 0. */
  static double priority(int place) {
    return -1.0 - place;
  }

  /** Declares one of the model's parameters. */
  void declare(String name, String description, String value) {
    if (gradual.contains(name) || temporary.contains(name)) {
      settings.put(name, new Settings(name, description, value));
    } else {
      out.parameter(out.ids.of(name), description, value, !changed.contains(name));
    }
  }

  List<Xml> events() {
    List<List<Intervention>> lines = new ArrayList<>();
    for (Intervention change : structure.interventions()) {
      if (!change.continues()) {
        lines.add(new ArrayList<>());
      }
      lines.get(lines.size() - 1).add(change);
    }
    List<Event> events = new ArrayList<>();
    lines.forEach(line -> events.add(intervention(line)));
    structure.triggers().forEach(trigger -> events.add(trigger(trigger)));
    events.addAll(0, endings);
    settings.values().forEach(Settings::writeRule);
    List<Xml> written = new ArrayList<>();
    events.forEach(event -> written.add(xml(event, written.size(), events.size() > 1)));
    return written;
  }

  private Xml xml(Event event, int place, boolean ordered) {
    List<Xml> assignments = new ArrayList<>();
    event.changes.forEach(
        (target, value) ->
            assignments.add(
                Xml.of("eventAssignment", "variable", target.name())
                    .with(MathMlWriter.math(value))));
    Xml priority = Xml.of("priority").with(MathMlWriter.math(number(priority(place))));
    return Xml.of(
            "event",
            "id",
            out.ids.fresh("event_" + (place + 1)),
            "name",
            event.text,
            "useValuesFromTriggerTime",
            "false")
        .with(
            Xml.of(
                    "trigger",
                    "initialValue",
                    String.valueOf(!event.initially),
                    "persistent",
                    "true")
                .with(MathMlWriter.math(event.condition)))
        .with(ordered ? List.of(priority) : List.of())
        .withList("listOfEventAssignments", assignments);
  }

  /** One line, which has a change for each stratum. */
  private Event intervention(List<Intervention> line) {
    Intervention first = line.get(0);
    String text = first.written().text();
    if (out.model.missing().isEmpty()
        && structure.evaluate(first.time(), 0, out.model.initialState(), out.model.values()) < 0) {
      throw new IllegalArgumentException(
          "SBML cannot hold `"
              + text
              + "`, since its runs start at time 0. Move it to 0 or later.");
    }
    Expr due = constant(first.time());
    Expr every = first.timings().get(Timing.EVERY);
    Map<Sym, Expr> changes = new LinkedHashMap<>();
    if (every != null) {
      Sym repeats = variable("repeats", "how often this was done: " + text, "0");
      due = sum(due, product(repeats, constant(every)));
      changes.put(repeats, sum(repeats, ONE));
    }
    Expr condition = Form.AT_LEAST.of(NOW, due);
    Expr until = first.timings().get(Timing.UNTIL);
    if (until != null) {
      condition = Form.AND.of(condition, Form.AT_MOST.of(justBefore(due), constant(until)));
    }
    line.forEach(change -> make(change, true, changes));
    return new Event(text, condition, true, changes);
  }

  private Event trigger(Trigger trigger) {
    String text = trigger.written().text();
    if (trigger.condition().piecewiseParts().stream()
        .anyMatch(
            part ->
                part.form() == Form.EQUAL && part.names().stream().anyMatch(structure::varies))) {
      Feedback.notice(
          "Other tools may step over the `==` in `" + text + "`. For them, write `>=` or `<=`.");
    }
    Expr condition = out.withIds(trigger.condition());
    Map<Sym, Expr> changes = new LinkedHashMap<>();
    if (trigger.once()) {
      Sym fired = variable("fired", "1 after this has fired: " + text, "0");
      condition = Form.AND.of(condition, Form.LESS.of(fired, ONE));
      changes.put(fired, ONE);
    }
    trigger.changes().forEach(change -> make(change, false, changes));
    return new Event(text, condition, trigger.initially(), changes);
  }

  private static Expr justBefore(Expr time) {
    return product(time, new Expr.Sum(List.of(ONE, new Expr.Neg(ROUNDING))));
  }

  private boolean changes(Expr expr) {
    return !Collections.disjoint(structure.uses(expr), changed);
  }

  /** An intervention's times are taken before any change is made. */
  private Expr constant(Expr time) {
    if (!changes(time)) {
      return out.withIds(time);
    }
    String id = out.ids.fresh("timing");
    out.parameter(id, time.text() + " at the start", "", true);
    out.initially(id, out.withIds(time));
    return new Sym(id);
  }

  private Sym variable(String wanted, String description, String value) {
    String id = out.ids.fresh(wanted);
    out.parameter(id, description, value, false);
    return new Sym(id);
  }

  private Sym id(String name) {
    return new Sym(out.ids.of(name));
  }

  /** Adds a change to those that its event has made so far. */
  private void make(Intervention change, boolean scheduled, Map<Sym, Expr> changes) {
    Expr amount = out.withIds(change.amount());
    if (!change.move()) {
      String target = Objects.requireNonNull(change.to());
      Settings timed = settings.get(target);
      if (timed == null) {
        changes.put(id(target), amount);
      } else {
        timed.set(change, scheduled, amount, changes);
      }
      return;
    }
    if (change.from() != null) {
      Sym from = id(change.from());
      Expr held = changes.getOrDefault(from, from);
      amount = call(Op.MIN, amount, call(Op.MAX, ZERO, held));
      if (changes.containsKey(from)) {
        // Written out, each further move from one compartment would double the formula.
        String moved = out.ids.fresh("moved");
        out.rule(moved, "what an event would now move from " + change.from(), amount);
        amount = new Sym(moved);
      }
      changes.put(from, subtract(held, amount));
    }
    if (change.to() != null) {
      Sym to = id(change.to());
      changes.put(to, sum(changes.getOrDefault(to, to), amount));
    }
  }

  /** A straight line from one value to another, and flat after it. */
  private record ScaleUp(Sym from, Sym start, Sym complete) {}

  /**
   * What one change gave a parameter.
   *
   * @param rank higher for a later change, and 0 for one that is not in force
   */
  private record Setting(Sym to, @Nullable ScaleUp scaleUp, @Nullable Sym rank) {
    Expr value() {
      if (scaleUp == null) {
        return to;
      }
      Expr share =
          Algebra.divide(subtract(NOW, scaleUp.start), subtract(scaleUp.complete, scaleUp.start));
      return Form.IF.of(
          Form.LESS.of(NOW, scaleUp.complete),
          sum(scaleUp.from, product(subtract(to, scaleUp.from), share)),
          to);
    }
  }

  /**
   * A parameter that is scaled up, or set for a while, as a rule: the value of the latest setting
   * that is in force. The changes that never end share one setting, and each other has its own.
   */
  private final class Settings {
    private final String name;
    private final String description;
    private final Setting lasting;
    private final List<Setting> ending = new ArrayList<>();
    private final @Nullable Sym latest;

    Settings(String name, String description, String value) {
      this.name = name;
      this.description = description;
      lasting = setting("_set", value, gradual.contains(name));
      latest =
          temporary.contains(name) ? new Sym(out.ids.fresh(id(name).name() + "_latest")) : null;
    }

    private Setting setting(String suffix, String value, boolean scaled) {
      String stem = id(name).name() + suffix;
      return new Setting(
          variable(stem, name + " as it was set", value),
          scaled
              ? new ScaleUp(
                  variable(stem + "_from", name + " when its scale-up began", "0"),
                  variable(stem + "_start", "when the scale-up of " + name + " began", "-1"),
                  variable(stem + "_complete", "when the scale-up of " + name + " ends", "0"))
              : null,
          temporary.contains(name)
              ? variable(stem + "_rank", "higher for a later change to " + name, "0")
              : null);
    }

    void set(Intervention change, boolean scheduled, Expr amount, Map<Sym, Expr> changes) {
      Expr over = change.timings().getOrDefault(Timing.OVER, ZERO);
      Expr length = change.timings().get(Timing.FOR);
      if (!scheduled && length != null && changes(sum(over, length))) {
        throw new IllegalArgumentException(
            "SBML cannot hold a trigger that sets `%s` for a length of time that itself changes."
                .formatted(name));
      }
      Expr complete = sum(NOW, scheduled ? constant(over) : out.withIds(over));
      Setting setting = length == null ? lasting : setting("_temporary", "0", !over.equals(ZERO));
      changes.put(setting.to, amount);
      if (setting.scaleUp != null) {
        changes.put(setting.scaleUp.from, id(name));
        changes.put(setting.scaleUp.start, NOW);
        changes.put(setting.scaleUp.complete, complete);
      }
      if (setting.rank != null) {
        changes.put(setting.rank, sum(Objects.requireNonNull(latest), ONE));
      }
      if (length != null) {
        Sym rank = Objects.requireNonNull(setting.rank);
        Sym end = variable(setting.to.name() + "_end", "when " + name + " goes back", "0");
        changes.put(end, justBefore(sum(complete, constant(length))));
        Expr condition = Form.AND.of(Form.AT_LEAST.of(NOW, end), Form.GREATER.of(rank, ZERO));
        endings.add(new Event(name + " goes back", condition, false, Map.of(rank, ZERO)));
        ending.add(setting);
      }
    }

    void writeRule() {
      Expr value = lasting.value();
      if (latest != null) {
        Expr highest = Objects.requireNonNull(lasting.rank);
        for (Setting setting : ending) {
          Sym rank = Objects.requireNonNull(setting.rank);
          highest = call(Op.MAX, highest, rank);
          Expr holds = Form.AT_LEAST.of(rank, call(Op.MAX, ONE, latest));
          value = Form.IF.of(holds, setting.value(), value);
        }
        out.rule(latest.name(), "the rank of the change to " + name + " that holds", highest);
      }
      out.rule(id(name).name(), description, value);
    }
  }
}

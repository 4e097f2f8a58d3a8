package org.tblab.model.sbml;

import static org.tblab.expr.Algebra.ONE;
import static org.tblab.expr.Algebra.ZERO;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Form;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Token;
import org.tblab.model.Definitions;
import org.tblab.model.Kind;
import org.tblab.model.Statement;
import org.tblab.model.Statement.Line;

/**
 * Reads events as triggers. A trigger takes its values as it fires, and fires even if its condition
 * has meanwhile become false. An event may ask otherwise, which matters only if another event
 * changes what it reads. It then gets parameters that remember, set by triggers that come first.
 */
final class EventReader {
  private final SymbolTable symbols;
  private final Map<String, Expr> lets;
  private final Multiset<String> targets = HashMultiset.create();
  private final List<Line> remembering = new ArrayList<>();
  private final List<Line> triggers = new ArrayList<>();

  EventReader(SymbolTable symbols, Map<String, Expr> lets) {
    this.symbols = symbols;
    this.lets = lets;
  }

  List<Line> lines(List<Xml> events) {
    events.stream()
        .flatMap(event -> event.list("listOfEventAssignments").stream())
        .forEach(assignment -> targets.add(symbols.names.of(assignment.get("variable"))));
    for (int i = 0; i < events.size(); i++) {
      Xml event = events.get(i);
      String which = event.get("id").isEmpty() ? "" : " (`" + event.get("id") + "`)";
      if (!isAbsentOr(event, "delay", 0)) {
        throw Sbml.unsupported("an event with a delay" + which);
      }
      // Our own priorities only repeat the order in the file.
      if (!isAbsentOr(event, "priority", EventWriter.priority(i))
          || event.child("priority").isPresent() != events.get(0).child("priority").isPresent()) {
        throw Sbml.unsupported("an event with a priority" + which);
      }
      event.child("trigger").ifPresent(trigger -> read(event, trigger));
    }
    remembering.addAll(triggers);
    return remembering;
  }

  private boolean isAbsentOr(Xml event, String part, double value) {
    return event
        .child(part)
        .flatMap(SymbolTable::formula)
        .map(symbols::number)
        .map(formula -> formula.names().isEmpty() && formula.evaluate(unused -> 0) == value)
        .orElse(true);
  }

  private void read(Xml event, Xml trigger) {
    Map<String, Expr> values = new LinkedHashMap<>();
    for (Xml assignment : event.list("listOfEventAssignments")) {
      SymbolTable.formula(assignment)
          .ifPresent(formula -> values.put(assignment.get("variable"), symbols.number(formula)));
    }
    Xml formula = SymbolTable.formula(trigger).orElse(null);
    if (formula == null || values.isEmpty()) {
      return;
    }
    Expr condition = symbols.math.condition(formula, symbols::meaning);
    boolean initially = !trigger.flag("initialValue", true);
    List<String> own = values.keySet().stream().map(symbols.names::of).toList();
    Predicate<Expr> changedByOthers =
        expr ->
            uses(expr).stream()
                .anyMatch(name -> targets.count(name) > (own.contains(name) ? 1 : 0));
    Map<String, Expr> remembered = new LinkedHashMap<>();
    Map<String, Expr> changes = new LinkedHashMap<>();
    values.forEach(
        (id, value) -> {
          if (!Collections.disjoint(uses(symbols.divisor(id)), own)) {
            throw Sbml.unsupported(
                "an event that sets both a concentration (`"
                    + id
                    + "`) and its compartment's size");
          }
          Expr taken = value;
          if (event.flag("useValuesFromTriggerTime", true) && changedByOthers.test(value)) {
            String name = memory(id + "_next", "the value when its event was triggered");
            remembered.put(name, value);
            taken = new Expr.Sym(name);
          }
          changes.put(symbols.names.of(id), symbols.amount(id, taken));
        });
    if (!trigger.flag("persistent", true) && changedByOthers.test(condition)) {
      String due = memory("event_due", "1 until its event fires, or another calls it off");
      Expr isDue = Form.GREATER.of(new Expr.Sym(due), ZERO);
      remembered.put(due, ONE);
      remembering.add(when(Form.NOT.of(condition), Map.of(due, ZERO), false, ""));
      changes.replaceAll((name, value) -> Form.IF.of(isDue, value, new Expr.Sym(name)));
      changes.put(due, ZERO);
    }
    if (!remembered.isEmpty()) {
      remembering.add(when(condition, remembered, initially, ""));
    }
    triggers.add(when(condition, changes, initially, SbmlReader.description(event)));
  }

  private Set<String> uses(Expr expr) {
    return Definitions.reach(expr.names(), lets);
  }

  private String memory(String wanted, String comment) {
    String name = symbols.names.fresh(wanted);
    remembering.add(SbmlReader.declaration(Kind.PARAMETER, name, ZERO, comment));
    return name;
  }

  private static Line when(
      Expr condition, Map<String, Expr> changes, boolean initially, String comment) {
    List<Statement.At> sets = new ArrayList<>();
    changes.forEach(
        (name, value) ->
            sets.add(
                new Statement.At(
                    ParsedExpr.of(Algebra.ZERO),
                    false,
                    ParsedExpr.of(value),
                    null,
                    Token.of(name),
                    Map.of(),
                    null)));
    return new Line(new Statement.When(ParsedExpr.of(condition), sets, false, initially), comment);
  }
}

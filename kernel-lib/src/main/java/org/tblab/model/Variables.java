package org.tblab.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.tblab.expr.DateLiterals;
import org.tblab.expr.Expr;
import org.tblab.expr.Mistakes;
import org.tblab.expr.Token;
import org.tblab.model.Statement.Declaration;
import org.tblab.model.Statement.Line;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/** A model's compartments, parameters and lets, checked, with their declared values. */
@Internal
public final class Variables {
  public static final int MAX_COMPARTMENTS = 1000;

  /** From a share of a population to the population of a large country. */
  private static final double[] STAND_IN_SIZES = {0.05, 100, 1e9};

  final ModelCalendar calendar;
  final Scope scope;
  public final List<String> compartments = new ArrayList<>();
  final List<String> parameters = new ArrayList<>();
  final Map<String, String> descriptions = new HashMap<>();
  public final Map<String, Expr> lets;

  /** Each parameter's and initial value's place in an array of values. */
  final Map<String, Integer> slots = new HashMap<>();

  /** The compartments, and the lets that depend on them. */
  public final Set<String> stateful;

  /** Those, the time, and the lets that depend on it. */
  final Set<String> varying;

  /** The initial values that are formulas and the lets that they use, in order of evaluation. */
  final Map<String, Expr> initial;

  private final Map<String, Declaration> declarations = new LinkedHashMap<>();

  /** The parameters and compartments whose values are left out. */
  final Set<String> missing = new LinkedHashSet<>();

  Variables(List<Line> lines, Mistakes mistakes) {
    calendar = new ModelCalendar(lines);
    scope = new Scope(calendar);
    for (Line line : lines) {
      if (line.statement() instanceof Declaration declaration) {
        mistakes.attempt(() -> declare(declaration, line.comment()));
      } else if (line.statement() instanceof Statement.Arrow flow && flow.name() != null) {
        descriptions.putIfAbsent(scope.declare(Kind.FLOW, flow.name()), line.comment());
      }
    }
    Map<String, Expr> written = new LinkedHashMap<>();
    Map<String, Expr> formulas = new LinkedHashMap<>();
    declarations.forEach(
        (name, declaration) -> {
          if (!isNumber(declaration)) {
            Map<String, Expr> into = declaration.kind() == Kind.COMPARTMENT ? formulas : written;
            mistakes.attempt(() -> into.put(name, scope.resolve(declaration.value(), false)));
          }
        });
    lets = Collections.unmodifiableMap(Definitions.ordered(written, this::circle));
    Set<String> wanted = Set.copyOf(formulas.keySet());
    formulas.putAll(lets);
    initial = Definitions.ordered(formulas, this::circle);
    initial.keySet().retainAll(Definitions.reach(wanted, formulas));
    parameters.forEach(name -> slots.put(name, slots.size()));
    compartments.forEach(name -> slots.put(name, slots.size()));
    Set<String> changing = new HashSet<>(compartments);
    stateful = Definitions.dependents(changing, lets);
    changing.add(Expr.TIME);
    varying = Definitions.dependents(changing, lets);
  }

  /** Whether the declaration gives a value that has a slot, and not a formula. */
  static boolean isNumber(Declaration declaration) {
    return declaration.kind() != Kind.LET && declaration.value().names().isEmpty();
  }

  private void declare(Declaration declaration, String comment) {
    Token name = declaration.name();
    Kind kind = declaration.kind();
    scope.declare(kind == Kind.PARAMETER && !isNumber(declaration) ? Kind.LET : kind, name);
    declarations.put(name.text(), declaration);
    descriptions.put(name.text(), comment);
    if (!declaration.hasValue()) {
      missing.add(name.text());
    }
    if (kind == Kind.COMPARTMENT) {
      if (compartments.size() == MAX_COMPARTMENTS) {
        throw name.error("A model can have 1,000 compartments at most. Merge some groups.");
      }
      compartments.add(name.text());
    } else if (isNumber(declaration)) {
      parameters.add(name.text());
    }
  }

  private RuntimeException circle(List<String> names) {
    String path = String.join(" → ", names.subList(0, Math.min(names.size(), 12)));
    return declaration(names.get(0))
        .name()
        .error(
            "`%s` is defined by itself (%s). Give one of these a number."
                .formatted(names.get(0), path));
  }

  Declaration declaration(String name) {
    return Objects.requireNonNull(declarations.get(name));
  }

  int slot(String name) {
    return Objects.requireNonNull(slots.get(name), name);
  }

  /** The parameters, then the initial values, with zero for formulas and NaN for those left out. */
  double[] declaredValues() {
    double[] values = new double[slots.size()];
    declarations.forEach(
        (name, declaration) -> {
          if (isNumber(declaration)) {
            values[slot(name)] = checked(name, declaration.value().expr().evaluate(n -> 0));
          }
        });
    return values;
  }

  /**
   * An arbitrary number in place of a missing value. Parameters lie between 0.1 and 0.2, so that
   * shares add up to less than 1, and no two values are equal or in a simple ratio. Each trial has
   * initial values of another size.
   */
  double standIn(String name, int trial) {
    int slot = slot(name);
    if (slot < parameters.size()) {
      return 0.1 + 0.1 * (Math.sqrt(2.5 + 1.37 * slot) * 61 % 1);
    }
    return STAND_IN_SIZES[trial] * (0.5 + Math.sqrt(2.5 + 1.37 * slot + 0.61 * trial) * 61 % 1);
  }

  /** Fills the start of {@code state} with the initial values. */
  void initialState(double[] values, double time, double[] state) {
    int first = parameters.size();
    System.arraycopy(values, first, state, 0, compartments.size());
    if (initial.isEmpty()) {
      return;
    }
    evaluate(initial, time, state, values)
        .forEach(
            (name, value) -> {
              if (slots.containsKey(name)) {
                state[slot(name) - first] = checked(name, value);
              }
            });
  }

  /** The value of each of the ordered definitions. */
  public Map<String, Double> evaluate(
      Map<String, Expr> ordered, double time, double[] state, double[] values) {
    Map<String, Double> known = new LinkedHashMap<>();
    ordered.forEach(
        (name, expr) -> known.put(name, expr.evaluate(n -> lookUp(n, known, time, state, values))));
    return known;
  }

  public double lookUp(
      String name, Map<String, Double> known, double time, double[] state, double[] values) {
    Double value = known.get(name);
    if (value != null) {
      return value;
    }
    if (name.equals(Expr.TIME)) {
      return time;
    }
    if (DateLiterals.isDate(name)) {
      return calendar.time(name);
    }
    int slot = slot(name);
    return slot < parameters.size() ? values[slot] : state[slot - parameters.size()];
  }

  private double checked(String name, double value) {
    Token place = declaration(name).value().start();
    if (Double.isNaN(value)
        && !Collections.disjoint(missing, Definitions.reach(Set.of(name), initial))) {
      return value;
    }
    if (!Double.isFinite(value)) {
      throw new InitialValueException(place.mark(notFinite(name, value)));
    }
    if (value < 0 && declaration(name).kind() == Kind.COMPARTMENT) {
      throw new InitialValueException(place.mark(negative(name, value)));
    }
    return value;
  }

  static String notFinite(String what, double value) {
    return "`%s` comes to %s. Look for a division by zero, %s, or an overflow, as of `exp` above 709."
        .formatted(
            what,
            value,
            Double.isNaN(value)
                ? "the root or logarithm of a negative number"
                : "the logarithm of zero");
  }

  static String negative(String compartment, double value) {
    return "`%s` would start at %s. A compartment must start at zero or more."
        .formatted(compartment, Numbers.brief(value));
  }
}

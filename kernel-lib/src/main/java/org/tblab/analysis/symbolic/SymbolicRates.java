package org.tblab.analysis.symbolic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.tblab.expr.Derivatives;
import org.tblab.expr.Expr;
import org.tblab.model.Definitions;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.model.inference.FullModel;
import org.tblab.model.inference.Seasons;
import org.tblab.support.Internal;

/**
 * A model's rates as fractions, with each compartment unknown or empty. Parameters, and the lets
 * that do not depend on compartments, stay as names.
 */
@Internal
public final class SymbolicRates {
  /** Rates are taken at the start and interventions are left out, as for the numeric R0. */
  private static final FeatureSupport FEATURES =
      new FeatureSupport(
          "`r0Formula`",
          Feature.RATES_IN_TIME,
          Feature.INTERVENTIONS,
          Feature.PIECEWISE_RATES,
          Feature.TRIGGERS);

  public final FullModel full;

  /** With any eliminated class restored. */
  public final Model model;

  /** Why formulas from these rates hold only at the present values; empty if they hold at any. */
  public final String caveat;

  public final Structure structure;
  public final FractionCalculus calculus = new FractionCalculus();
  public final FractionArithmetic arithmetic = calculus.arithmetic;

  private final Set<String> stateful;
  private final Map<String, Fraction> constants = new HashMap<>();
  private final Map<String, Fraction> current = new HashMap<>();
  private final Map<String, Fraction> initial = new HashMap<>();
  private final Map<String, Map<String, Fraction>> letGradients = new HashMap<>();
  private final double time;
  private final double[] start;

  /**
   * Reads the model's names.
   *
   * @param state the numbers that the unknowns are expected to come to, or NaN
   * @param empty the compartments that are zero
   */
  public SymbolicRates(FullModel full, double time, double[] state, Collection<String> empty) {
    this.full = full;
    this.time = time;
    model = full.model;
    caveat = caveat(full);
    structure = model.structure();
    Structure written = full.written.structure();
    FEATURES.require(written);
    start = full.initialState(full.written.values(), time);
    stateful = Definitions.dependents(Set.copyOf(model.compartments()), structure.lets());
    nameConstants();
    for (String name : model.compartments()) {
      Factor unknown = arithmetic.atom(new Factor.Unknown(name), state[structure.index(name)]);
      current.put(name, empty.contains(name) ? Fraction.ZERO : Fraction.of(unknown));
    }
    if (written.fromEquations()) {
      structure.lets().values().forEach(this::readSums);
      written.equations().values().forEach(this::readSums);
    }
  }

  private static String caveat(FullModel full) {
    if (new Seasons(FullModel.unchanged(full.written)).hasWaves()) {
      return "Each sine and cosine stands at its mean of 0, which gives the periodic R0 at these values.";
    }
    return full.holdsAlways() ? "" : "Births must balance deaths, as they do at these values.";
  }

  /** The flows take a printed (mu + gamma) apart. Reading it first keeps it as it was typed. */
  private void readSums(Expr expr) {
    if (expr instanceof Expr.Sum
        && expr.children().stream().allMatch(term -> term instanceof Expr.Sym)
        && Collections.disjoint(stateful, expr.names())) {
      read(expr);
    } else {
      expr.children().forEach(this::readSums);
    }
  }

  /** Factors sort as they were made, so products follow the order in which rates name things. */
  private void nameConstants() {
    Map<String, Double> numbers = new HashMap<>(Map.of(Expr.TIME, time));
    double[] values = model.values();
    model.parameters().forEach(name -> numbers.put(name, values[structure.slot(name)]));
    Map<String, Expr> lets = new LinkedHashMap<>(structure.lets());
    lets.keySet().removeAll(stateful);
    lets.forEach(
        (name, let) -> numbers.put(name, let.evaluate(n -> requireNonNull(numbers.get(n)))));
    Deque<String> next = new ArrayDeque<>();
    structure.flows().forEach(flow -> next.addAll(flow.rate().names()));
    next.addAll(model.parameters());
    next.addAll(lets.keySet());
    next.add(Expr.TIME);
    for (Set<String> seen = new HashSet<>(); !next.isEmpty(); ) {
      String name = next.remove();
      Double value = numbers.get(name);
      if (value != null) {
        constants.putIfAbsent(name, Fraction.of(arithmetic.atom(new Factor.Name(name), value)));
      } else if (seen.add(name) && structure.lets().containsKey(name)) {
        List<String> inner = new ArrayList<>(let(name).names());
        Collections.reverse(inner);
        inner.forEach(next::push);
      }
    }
  }

  public Fraction read(Expr expr) {
    return calculus.read(expr, this::value);
  }

  /** With a let such as {@code p = 1 - q} opened where that is shorter: r(p + q) is r. */
  Fraction shortened(Fraction fraction) {
    Fraction shortest = fraction;
    for (Factor leaf : fraction.leaves()) {
      if (leaf.form instanceof Factor.Name name && subtracts(name.name())) {
        Fraction opened =
            calculus.substitution(Map.of(leaf, read(let(name.name())))).apply(shortest);
        shortest = opened.size() < shortest.size() ? opened : shortest;
      }
    }
    return shortest;
  }

  /** With every let opened that subtracts, so that the names that are left are positive. */
  public Fraction opened(Fraction fraction) {
    Map<Factor, Fraction> lets = new HashMap<>();
    for (Factor leaf : fraction.leaves()) {
      if (leaf.form instanceof Factor.Name name && subtracts(name.name())) {
        lets.put(leaf, opened(read(let(name.name()))));
      }
    }
    return calculus.substitution(lets).apply(fraction);
  }

  private boolean subtracts(String name) {
    return isLet(name)
        && structure.uses(new Expr.Sym(name)).stream()
            .anyMatch(used -> isLet(used) && hasMinus(let(used)));
  }

  private static boolean hasMinus(Expr expr) {
    return expr instanceof Expr.Neg
        || (!(expr instanceof Expr.Call)
            && expr.children().stream().anyMatch(SymbolicRates::hasMinus));
  }

  /** A parameter, a let or a compartment. */
  public Fraction value(String name) {
    return stateful.contains(name)
        ? defined(name, current, structure.lets(), this::read)
        : requireNonNull(constants.get(name));
  }

  /** A compartment's initial value: its formula if it has one, else a name of its own. */
  public Fraction initial(String name) {
    if (!stateful.contains(name)) {
      return value(name);
    }
    Map<String, Expr> formulas = full.initialFormulas();
    return formulas.containsKey(name)
        ? defined(name, initial, formulas, expr -> calculus.read(expr, this::initial))
        : Fraction.of(arithmetic.atom(new Factor.Name(name), start[structure.index(name)]));
  }

  /** Reads a definition after those that it needs, so that long chains of them do not recurse. */
  private Fraction defined(
      String name,
      Map<String, Fraction> known,
      Map<String, Expr> definitions,
      Function<Expr, Fraction> reader) {
    if (!known.containsKey(name)) {
      Set<String> needed = structure.uses(requireNonNull(definitions.get(name)));
      definitions.forEach(
          (other, expr) -> {
            boolean wanted = other.equals(name) || needed.contains(other);
            if (wanted && stateful.contains(other) && !known.containsKey(other)) {
              known.put(other, reader.apply(expr));
            }
          });
    }
    return requireNonNull(known.get(name));
  }

  /** The derivatives of a rate by the compartments. */
  public Map<String, Fraction> gradient(Expr rate) {
    Map<String, List<Fraction>> terms = new LinkedHashMap<>();
    for (Map.Entry<String, Expr> partial :
        Derivatives.gradient(rate, stateful::contains).entrySet()) {
      String name = partial.getKey();
      Fraction outer = read(partial.getValue());
      if (!outer.isZero()) {
        (isLet(name) ? letGradient(name) : Map.of(name, Fraction.ONE))
            .forEach(
                (compartment, inner) ->
                    terms
                        .computeIfAbsent(compartment, c -> new ArrayList<>())
                        .add(outer.times(inner)));
      }
    }
    Map<String, Fraction> gradient = new LinkedHashMap<>();
    terms.forEach((compartment, parts) -> gradient.put(compartment, arithmetic.sum(parts)));
    return gradient;
  }

  private Map<String, Fraction> letGradient(String name) {
    if (!letGradients.containsKey(name)) {
      letGradients.put(name, gradient(let(name)));
    }
    return requireNonNull(letGradients.get(name));
  }

  /** The derivatives, by a parameter, of itself and of the constant lets. */
  Map<Factor, Fraction> slopes(String parameter) {
    Map<Factor, Fraction> slopes = new HashMap<>(Map.of(factor(parameter), Fraction.ONE));
    structure
        .lets()
        .forEach(
            (name, let) -> {
              if (!stateful.contains(name) && structure.uses(let).contains(parameter)) {
                slopes.put(factor(name), calculus.slope(read(let), slopes));
              }
            });
    return slopes;
  }

  /** The factor for a constant, or for a compartment that is not empty. */
  public Factor factor(String name) {
    return value(name).soleFactor().orElseThrow();
  }

  /**
   * The compartments that some rate depends on. The rest only keep a tally, and need not settle.
   */
  public List<String> live() {
    return model.compartments().stream().filter(name -> !structure.isTally(name)).toList();
  }

  /** Whether the parameter is in the fraction, itself or through a let. */
  boolean dependsOn(Fraction fraction, String parameter) {
    return fraction.leaves().stream()
        .anyMatch(
            leaf ->
                leaf.form instanceof Factor.Name name
                    && structure.uses(new Expr.Sym(name.name())).contains(parameter));
  }

  private boolean isLet(String name) {
    return structure.lets().containsKey(name);
  }

  private Expr let(String name) {
    return requireNonNull(structure.lets().get(name));
  }
}

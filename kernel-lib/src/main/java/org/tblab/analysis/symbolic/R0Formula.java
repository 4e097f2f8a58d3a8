package org.tblab.analysis.symbolic;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.r0.R0StandIns;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.analysis.symbolic.endemic.EndemicPolynomial;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.model.inference.FullModel;
import org.tblab.model.inference.Seasons;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.NoResultException;
import tech.tablesaw.api.Table;

/**
 * The basic reproduction number in symbols, by the next-generation matrix, and what goes with it.
 */
public final class R0Formula extends Formula {
  /** With more compartments than this, a stratified model's R0 is not sought as one formula. */
  private static final int MOST_FOR_ONE_FORMULA = 40;

  /** Stands for a formula where there are only the matrix's entries. */
  private static final DerivedEquation RADIUS =
      new DerivedEquation("R0", Typesetter.R0, Algebra.ZERO, Algebra.ZERO, Map.of(), List.of(), "");

  private final double start;

  /** Null for a model without strata. */
  private final @Nullable GroupEntries groups;

  private R0Formula(
      Model model, DerivedEquation derived, double start, @Nullable GroupEntries groups) {
    super(model, derived, R0Formula::derive, false);
    this.start = start;
    this.groups = groups;
  }

  @Internal
  public static R0Formula of(Model model) {
    return of(model, 0);
  }

  /** For a run that starts at the given time, which {@code t} then stands for. */
  @Internal
  public static R0Formula of(Model model, double start) {
    return attempt(
        "R0",
        "r0(m)",
        () ->
            model.structure().strata().isPresent()
                ? byGroup(model, start)
                : new R0Formula(model, state(new R0Derivation(model, start)), start, null));
  }

  private static R0Formula byGroup(Model model, double start) {
    GroupEntries groups = new GroupEntries(model, start);
    try {
      boolean small = model.compartments().size() <= MOST_FOR_ONE_FORMULA;
      return new R0Formula(
          model, small ? state(new R0Derivation(model, start)) : RADIUS, start, groups);
    } catch (NoFormulaException none) {
      return new R0Formula(model, RADIUS, start, groups);
    }
  }

  /**
   * The entries of the next-generation matrix, whose largest eigenvalue is R0, as {@code name},
   * {@code formula} and {@code value}. Below them are the names that they use.
   *
   * <pre>{@code r0Formula(m).nextGeneration()}</pre>
   */
  public Table nextGeneration() {
    return (groups != null
            ? groups
            : attempt("the matrix", "r0(m)", () -> new GroupEntries(model, start)))
        .table();
  }

  /** Whether R0 is one formula, and not only the largest eigenvalue of a matrix of them. */
  @Internal
  public boolean isClosedForm() {
    return !derived.equals(RADIUS);
  }

  private void requireClosedForm() {
    if (!isClosedForm()) {
      throw new NoResultException(
          "With these strata R0 is not one formula, but the largest eigenvalue of a matrix. `nextGeneration()` has its entries.");
    }
  }

  @Override
  public String text() {
    requireClosedForm();
    return super.text();
  }

  @Override
  public Formula named() {
    return isClosedForm() ? super.named() : this;
  }

  @Override
  public String latex() {
    return groups == null || isClosedForm() ? super.latex() : groups.latex(true);
  }

  @Override
  public double at(Model other) {
    return isClosedForm()
        ? super.at(other)
        : ReproductionNumber.of(other, start).at(other.values());
  }

  @Override
  @Internal
  public String html() {
    return (isClosedForm() ? super.html() : "") + (groups == null ? "" : groups.html());
  }

  @Override
  public String toString() {
    return ((isClosedForm() ? super.toString() : "") + (groups == null ? "" : "\n" + groups))
        .strip();
  }

  /** As {@link #of}, and says which values it used if the model's rates change. */
  @Internal
  public static R0Formula withNotice(Model model) {
    R0Formula formula = of(model);
    if (model.missing().isEmpty()) {
      ReproductionNumber.of(model).notice(model, "r0Formula", List.of());
    } else {
      ReproductionNumber.of(R0StandIns.of(model)).noticePaused();
      if (model.structure().dependsOnTime() || !model.structure().changes().isEmpty()) {
        Feedback.notice("r0Formula takes trends at t = 0, and applies no intervention.");
      }
    }
    return formula;
  }

  /** The steps to it: the disease-free state, F, V and the Jacobian. */
  public Steps steps() {
    return attempt("the steps", "r0(m)", () -> new Steps(new R0Derivation(model, start), this));
  }

  /** The compartments at the disease-free state. */
  public Formulas diseaseFreeState() {
    return formulas("the disease-free state", "equilibria(m)", R0Formula::diseaseFree);
  }

  /**
   * The compartments at the endemic equilibrium, where that is a ratio of polynomials. They
   * describe a population only where none is negative, which is usually where R0 is above 1.
   */
  public Formulas endemicState() {
    return formulas("the endemic state", "equilibria(m)", R0Formula::endemic);
  }

  /**
   * The polynomial whose positive roots are the endemic states, with its coefficients as formulas,
   * their signs, and R0 at any fold.
   *
   * <pre>{@code r0Formula(m.plus("R -> S : R/180")).endemicPolynomial()}</pre>
   */
  public EndemicPolynomial endemicPolynomial() {
    return polynomial(model);
  }

  private static EndemicPolynomial polynomial(Model model) {
    return attempt(
        "the endemic polynomial",
        "equilibria(m)",
        () -> {
          R0Derivation derivation = new R0Derivation(model, 0);
          Expr r0 = FractionWriter.PLAIN.write(derivation.general());
          return new EndemicPolynomial(model, withInfection(model), r0, R0Formula::polynomial);
        });
  }

  /** The normalised sensitivity index of each parameter that R0 depends on. */
  public Formulas sensitivity() {
    return formulas("the sensitivity indices", "sensitivity(m)", R0Formula::indices);
  }

  @Override
  String remarks() {
    Typesetter typesetter = typesetter();
    if (derived.full().names().stream().noneMatch(typesetter::isCompartment)) {
      return super.remarks();
    }
    return super.remarks()
        + "<p>The population keeps its size, so initial values appear, with the infected counted"
        + " where they were infected from.</p>";
  }

  private static DerivedEquation derive(Model model) {
    R0Formula formula = of(model);
    formula.requireClosedForm();
    return formula.derived;
  }

  private static DerivedEquation state(R0Derivation derivation) {
    Fraction r0 = derivation.r0();
    FractionWriter naming = derivation.naming();
    return DerivedEquation.of("R0", Typesetter.R0, w -> w.write(r0), naming, derivation.rates);
  }

  private static Map<String, DerivedEquation> diseaseFree(Model model) {
    R0Derivation derivation = new R0Derivation(model, 0);
    if (!derivation.steady) {
      throw new NoFormulaException("without infection the population never settles");
    }
    Model valued = R0StandIns.of(model);
    if (ReproductionNumber.of(valued).hasPeriodicState(valued.values())) {
      throw new NoFormulaException("without infection the population follows the seasons");
    }
    Map<String, Fraction> state = new HashMap<>(derivation.diseaseFree);
    derivation.rates.model.infected().forEach(name -> state.put(name, Fraction.ZERO));
    return equilibrium(state, derivation.rates);
  }

  /** The rates with every compartment unknown. */
  private static SymbolicRates withInfection(Model given) {
    Model written = R0StandIns.of(given);
    FullModel full = FullModel.of(written);
    Seasons seasons = new Seasons(full);
    if (seasons.hasWaves()) {
      full = seasons.withoutWaves(0);
      if (seasons.changes(written.values())) {
        throw new NoFormulaException("the rates are periodic, so infection does not settle");
      }
    }
    double[] unknown = new double[full.model.compartments().size()];
    Arrays.fill(unknown, Double.NaN);
    return new SymbolicRates(full, 0, unknown, List.of());
  }

  private static Map<String, DerivedEquation> endemic(Model written) {
    SymbolicRates rates = withInfection(written);
    Model model = rates.model;
    Map<Factor, Fraction> solved =
        new SymbolicSteadyState(rates, rates.structure.flows(), rates.live(), rates::initial)
            .solve();
    Map<String, Fraction> state = new HashMap<>();
    rates.live().forEach(name -> state.put(name, requireNonNull(solved.get(rates.factor(name)))));
    if (model.infected().stream().allMatch(n -> state.getOrDefault(n, Fraction.ZERO).isZero())) {
      throw new NoFormulaException("nobody is infected at any equilibrium");
    }
    SymbolicSteadyState.requireSingle(state.values());
    return equilibrium(state, rates);
  }

  private static Map<String, DerivedEquation> equilibrium(
      Map<String, Fraction> state, SymbolicRates rates) {
    rates
        .full
        .totals()
        .forEach(
            (total, members) ->
                state.put(
                    total,
                    rates.arithmetic.sum(
                        members.stream()
                            .map(name -> state.getOrDefault(name, Fraction.ZERO))
                            .toList())));
    state.keySet().retainAll(rates.full.written.compartments());
    FractionWriter naming = FractionWriter.naming(List.copyOf(state.values()), rates.structure);
    Map<String, DerivedEquation> equations = new LinkedHashMap<>();
    for (String name : rates.model.compartments()) {
      Fraction value = state.get(name);
      if (value != null) {
        String left = Typesetter.starred(name);
        equations.put(
            name,
            DerivedEquation.of(
                name + FractionWriter.STAR, left, w -> w.writePositive(value), naming, rates));
      }
    }
    return equations;
  }

  private static Map<String, DerivedEquation> indices(Model model) {
    R0Derivation derivation = new R0Derivation(model, 0);
    SymbolicRates rates = derivation.rates;
    Map<String, Fraction> indices = new LinkedHashMap<>();
    model.parameters().stream()
        .filter(parameter -> rates.dependsOn(derivation.r0(), parameter))
        .forEach(parameter -> indices.put(parameter, derivation.index(parameter)));
    if (indices.isEmpty()) {
      throw new NoFormulaException("R0 depends on no parameter");
    }
    FractionWriter naming = FractionWriter.naming(List.copyOf(indices.values()), rates.structure);
    Map<String, DerivedEquation> equations = new LinkedHashMap<>();
    indices.forEach(
        (name, index) -> {
          String left = "\\Upsilon_{" + Names.latex(name) + "}";
          equations.put(
              name,
              DerivedEquation.of("index of " + name, left, w -> w.write(index), naming, rates));
        });
    return equations;
  }

  private Formulas formulas(
      String what, String numericCall, Function<Model, Map<String, DerivedEquation>> derivation) {
    return new Formulas(model, other -> attempt(what, numericCall, () -> derivation.apply(other)));
  }

  private static <T> T attempt(String what, String numericCall, Supplier<T> work) {
    try {
      return work.get();
    } catch (NoFormulaException e) {
      throw new NoResultException(
          "No formula for %s was found: %s. Use `%s` for the numbers."
              .formatted(what, e.getMessage(), numericCall));
    }
  }
}

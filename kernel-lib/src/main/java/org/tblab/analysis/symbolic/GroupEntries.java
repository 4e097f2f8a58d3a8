package org.tblab.analysis.symbolic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.network.DiseaseFreeSolver;
import org.tblab.analysis.r0.R0StandIns;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.LatexPrinter;
import org.tblab.model.Definitions;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.numerics.Eigenvalues;
import org.tblab.numerics.StrongComponents;
import org.tblab.support.Html;
import org.tblab.support.Names;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * The entries of the next-generation matrix K = FV⁻¹, among the compartments that new infections
 * enter. The disease-free state stays as symbols, and long parts of V⁻¹ get names, so that they
 * stay short where R0 itself has no formula.
 */
final class GroupEntries {
  /** Beyond this, nobody could read the entries, and writing them takes seconds. */
  private static final int MOST_GROUPS = 40;

  /** A time of more characters than this gets a name. */
  private static final int LONG = 40;

  private static final int SHOWN = 9;
  private static final String MEANING =
      "R0 is the largest eigenvalue of K. K[i; j] is the number in group i whom one person, newly"
          + " infected in group j, goes on to infect. time[X; j] is how long that person spends in"
          + " X, and a star or dfe(X) marks the disease-free state.";

  private final Model model;
  private final boolean valued;
  private final SymbolicRates rates;
  private final Structure structure;
  private final List<String> infected;
  private final List<String> groups;
  private final double[] state;
  private final double[] parameters;
  private final double start;

  /** The terms of F and of V, by row and then column. */
  private final Map<String, Map<String, List<Fraction>>> infections = new HashMap<>();

  private final Map<String, Map<String, List<Fraction>>> transitions = new HashMap<>();

  /** The inverse of V among the compartments that people can go round, by row and then column. */
  private final Map<String, Map<String, Expr>> inverses = new HashMap<>();

  private final Map<List<String>, Expr> times = new HashMap<>();
  private final Map<String, Expr> entries = new LinkedHashMap<>();
  private final Map<String, Expr> definitions = new LinkedHashMap<>();
  private final Map<String, String> latex = new HashMap<>();
  private final Map<String, Double> values = new HashMap<>();

  GroupEntries(Model given, double start) {
    this.start = start;
    valued = given.missing().isEmpty();
    ReproductionNumber number = ReproductionNumber.of(R0StandIns.of(given), start);
    model = number.network.full.model;
    structure = model.structure();
    parameters = model.values();
    infected = model.infected();
    Set<String> entered =
        structure.flows().stream()
            .filter(Flow::infection)
            .map(Flow::to)
            .collect(Collectors.toSet());
    groups = infected.stream().filter(entered::contains).toList();
    if (groups.size() > MOST_GROUPS) {
      throw new NoFormulaException(
          "its next-generation matrix has %s rows, and entries are written for %s at most"
              .formatted(groups.size(), MOST_GROUPS));
    }
    double expected = number.at(parameters);
    state = new DiseaseFreeSolver(number.balance).find(parameters).state();
    List<String> empty =
        model.compartments().stream().filter(name -> state[structure.index(name)] == 0).toList();
    rates = new SymbolicRates(number.network.full, start, state, empty);
    structure.flows().forEach(this::differentiate);
    invertCycles();
    double radius = Eigenvalues.of(matrix()).stream().mapToDouble(Complex::abs).max().orElse(0);
    if (!R0Derivation.agrees(radius, expected)) {
      throw new NoFormulaException("it is not that of one next-generation matrix, as with seasons");
    }
  }

  private void differentiate(Flow flow) {
    if (Stream.of(flow.from(), flow.to()).anyMatch(end -> end != null && infected.contains(end))) {
      Map<String, Fraction> gradient = rates.gradient(flow.rate());
      gradient.keySet().retainAll(Set.copyOf(infected));
      gradient.forEach(
          (by, slope) -> {
            add(transitions, flow.from(), by, slope);
            add(
                flow.infection() ? infections : transitions,
                flow.to(),
                by,
                flow.infection() ? slope : slope.negated());
          });
    }
  }

  private static void add(
      Map<String, Map<String, List<Fraction>>> matrix,
      @Nullable String row,
      String column,
      Fraction term) {
    if (row != null && !term.isZero()) {
      matrix
          .computeIfAbsent(row, key -> new LinkedHashMap<>())
          .computeIfAbsent(column, key -> new ArrayList<>())
          .add(term);
    }
  }

  private Fraction v(String row, String column) {
    return rates.arithmetic.sum(
        transitions.getOrDefault(row, Map.of()).getOrDefault(column, List.of()));
  }

  private void invertCycles() {
    double[][] links = new double[infected.size()][infected.size()];
    for (int i = 0; i < links.length; i++) {
      for (String column : transitions.getOrDefault(infected.get(i), Map.of()).keySet()) {
        links[i][infected.indexOf(column)] = 1;
      }
    }
    for (int[] block : StrongComponents.of(links)) {
      List<String> cycle = Arrays.stream(block).mapToObj(infected::get).toList();
      int size = cycle.size();
      if (size == 1 && v(cycle.get(0), cycle.get(0)).isZero()) {
        continue; // Those who stay for ever can have no part in a finite R0.
      }
      FractionMatrix inverse =
          R0Derivation.solve(
              rates.calculus,
              FractionMatrix.of(size, size, (i, j) -> v(cycle.get(i), cycle.get(j))),
              FractionMatrix.of(
                  size, size, (i, j) -> (int) i == (int) j ? Fraction.ONE : Fraction.ZERO));
      for (int i = 0; i < size * size; i++) {
        inverses
            .computeIfAbsent(cycle.get(i / size), key -> new LinkedHashMap<>())
            .put(cycle.get(i % size), FractionWriter.PLAIN.write(inverse.get(i / size, i % size)));
      }
    }
  }

  private double[][] matrix() {
    double[][] matrix = new double[groups.size()][groups.size()];
    for (int i = 0; i < matrix.length; i++) {
      Map<String, Expr> row = new LinkedHashMap<>();
      infections
          .getOrDefault(groups.get(i), Map.of())
          .forEach(
              (by, terms) -> row.put(by, FractionWriter.PLAIN.write(rates.arithmetic.sum(terms))));
      for (int j = 0; j < matrix.length; j++) {
        String group = groups.get(j);
        List<Expr> terms = new ArrayList<>();
        row.forEach((by, rate) -> terms.add(product(rate, time(by, group))));
        String name = "K[%s; %s]".formatted(label(groups.get(i)), label(group));
        latex.put(name, "K_{%s;\\,%s}".formatted(latexLabel(groups.get(i)), latexLabel(group)));
        matrix[i][j] = define(name, Algebra.sum(terms), entries);
      }
    }
    return matrix;
  }

  /** An entry of V⁻¹: the time that someone who is infected in a group spends in a compartment. */
  private Expr time(String compartment, String group) {
    Expr known = times.get(List.of(compartment, group));
    if (known != null) {
      return known;
    }
    Map<String, Expr> cycle = inverses.getOrDefault(compartment, Map.of());
    List<Expr> terms = new ArrayList<>();
    cycle.forEach(
        (entry, stay) -> {
          List<Expr> arrivals =
              new ArrayList<>(List.of(entry.equals(group) ? Algebra.ONE : Algebra.ZERO));
          for (String from : transitions.getOrDefault(entry, Map.of()).keySet()) {
            Expr before = cycle.containsKey(from) ? Algebra.ZERO : time(from, group);
            if (!before.equals(Algebra.ZERO)) {
              arrivals.add(product(FractionWriter.PLAIN.write(v(entry, from).negated()), before));
            }
          }
          terms.add(product(Algebra.sum(arrivals), stay));
        });
    Expr time = Algebra.sum(terms);
    if (time.text().length() > LONG) {
      String name = "time[%s; %s]".formatted(compartment, label(group));
      latex.put(
          name, "\\mathrm{time}(%s;\\,%s)".formatted(Names.latex(compartment), latexLabel(group)));
      define(name, time, definitions);
      time = new Expr.Sym(name);
    }
    times.put(List.of(compartment, group), time);
    return time;
  }

  /** As one fraction, with the divisors last. */
  private static Expr product(Expr one, Expr other) {
    Expr product = Algebra.product(one, other);
    return product instanceof Expr.Product
        ? new Expr.Product(
            product.children().stream()
                .sorted(Comparator.comparing(factor -> factor instanceof Expr.Inv))
                .toList())
        : product;
  }

  private double define(String name, Expr formula, Map<String, Expr> into) {
    into.put(name, formula);
    values.put(name, formula.evaluate(this::value));
    return value(name);
  }

  private double value(String name) {
    return values.computeIfAbsent(
        name,
        key ->
            structure.evaluate(
                new Expr.Sym(key.replace(FractionWriter.STAR, "")), start, state, parameters));
  }

  /** A group's strata, or its compartment where new infections enter several. */
  private List<String> index(String group) {
    boolean one = groups.stream().map(Names::base).distinct().count() == 1;
    return one ? Names.index(group) : List.of();
  }

  private String label(String group) {
    return index(group).isEmpty() ? group : String.join(", ", index(group));
  }

  private String latexLabel(String group) {
    return index(group).isEmpty()
        ? Names.latex(group)
        : index(group).stream().map(Names::latexIndex).collect(Collectors.joining(","));
  }

  /** Some entries, and the times that they use. */
  private Map<String, Expr> formulas(List<String> some) {
    Map<String, Expr> formulas = new LinkedHashMap<>();
    some.forEach(name -> formulas.put(name, entries.get(name)));
    Set<String> used =
        Definitions.reach(new Expr.Sum(List.copyOf(formulas.values())).names(), definitions);
    definitions.keySet().stream()
        .filter(used::contains)
        .forEach(n -> formulas.put(n, definitions.get(n)));
    return formulas;
  }

  /** Every formula, and then each compartment that they use at the disease-free state. */
  Table table() {
    Map<String, Expr> formulas = formulas(List.copyOf(entries.keySet()));
    List<String> names = new ArrayList<>(formulas.keySet());
    model.compartments().stream()
        .map(c -> c + FractionWriter.STAR)
        .filter(values::containsKey)
        .forEach(names::add);
    return ResultTable.builder("Next-generation matrix", model.timeUnit())
        .add(Role.RESULT, StringColumn.create("name", names.stream().map(GroupEntries::plain)))
        .add(
            Role.RESULT,
            StringColumn.create(
                "formula",
                names.stream().map(n -> formulas.containsKey(n) ? text(formulas.get(n)) : "")))
        .add(
            Role.RESULT,
            "value",
            names.stream().mapToDouble(n -> valued ? value(n) : Double.NaN).toArray())
        .build();
  }

  /** All of a small matrix; of a large one, only the last group's entry, which is the shortest. */
  private Map<String, Expr> shown() {
    if (entries.size() <= SHOWN) {
      return formulas(List.copyOf(entries.keySet()));
    }
    return formulas(List.copyOf(entries.keySet()).subList(entries.size() - 1, entries.size()));
  }

  String latex(boolean all) {
    Typesetter typesetter = new Typesetter(structure);
    List<String> rows = new ArrayList<>(List.of(Typesetter.R0 + " &= \\rho(K)"));
    (all ? formulas(List.copyOf(entries.keySet())) : shown())
        .forEach(
            (name, formula) -> {
              List<String> terms = new ArrayList<>();
              for (Expr term :
                  formula instanceof Expr.Sum ? formula.children() : List.of(formula)) {
                terms.add(
                    term.latexWith(
                        n ->
                            latex.containsKey(n)
                                ? requireNonNull(latex.get(n))
                                : typesetter.latex(new Expr.Sym(n))));
              }
              rows.add(
                  latex.get(name)
                      + " &= "
                      + String.join(terms.size() > 2 ? " \\\\\n&\\quad {}+ " : " + ", terms));
            });
    return LatexPrinter.aligned(rows);
  }

  private static String text(Expr formula) {
    return formula.textWith(GroupEntries::plain);
  }

  /** Beside a sign of multiplication, a star would read as a power. */
  private static String plain(String name) {
    return name.endsWith(FractionWriter.STAR)
        ? "dfe(" + name.replace(FractionWriter.STAR, "") + ")"
        : name;
  }

  private String note() {
    return MEANING
        + (entries.size() <= SHOWN
            ? ""
            : " This is the last of its " + entries.size() + " entries.")
        + " `nextGeneration()` lists them all, with their values.";
  }

  String html() {
    return Html.math(latex(false)) + "<p>" + Html.text(note().replace("`", "")) + "</p>";
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(note());
    shown()
        .forEach(
            (name, formula) ->
                text.append("\n  ").append(name).append(" = ").append(text(formula)));
    return text.toString();
  }
}

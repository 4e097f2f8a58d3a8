package org.tblab.control.symbols;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.control.problem.Control;
import org.tblab.control.problem.ControlProblem;
import org.tblab.control.problem.Corners;
import org.tblab.control.problem.Limit;
import org.tblab.expr.Algebra;
import org.tblab.expr.Derivatives;
import org.tblab.expr.Expr;
import org.tblab.expr.Form;
import org.tblab.expr.LatexPrinter;
import org.tblab.expr.Op;
import org.tblab.expr.Subexpressions;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.Names;
import org.tblab.support.Numbers;

/**
 * Derives the conditions for a minimum. The Hamiltonian is kept as a sum of weighted rates, so that
 * each flow appears once, times the difference of the adjoints at its ends. Limits are adjoined
 * directly (Hartl, Sethi and Vickson, 1995).
 */
@Internal
public final class Pontryagin {
  /** A sentence, which holds none of the user's names, and the equations that follow it. */
  public record Section(String words, String text, String latex) {}

  private final ControlProblem problem;
  private final Structure structure;
  private final Notation notation;
  private final String letter;

  /** The Hamiltonian, as each weight and the rate that it multiplies. */
  private final Map<Expr, Expr> weighted = new LinkedHashMap<>();

  private final Map<Limit, Expr> multipliers = new LinkedHashMap<>();
  private final Map<String, Map<String, Expr>> letSlopes = new HashMap<>();
  private final List<Section> sections = new ArrayList<>();
  private final Expr hamiltonian;

  public Pontryagin(ControlProblem problem) {
    this.problem = problem;
    structure = problem.structure();
    notation = new Notation(structure);
    letter = notation.freeLetter("lambda", "p", "psi", "xi");
    hamiltonian =
        notation.freeLetter("H").equals("H")
            ? new Expr.Sym("H")
            : notation.named("Hamiltonian", "\\mathcal{H}");
    weighted.put(Algebra.ONE, problem.running());
    for (Flow flow : structure.flows()) {
      Expr gain = flow.to() == null ? Algebra.ZERO : adjoint(flow.to());
      Expr loss = flow.from() == null ? Algebra.ZERO : adjoint(flow.from());
      if (flow.to() == null) {
        weighted.merge(loss, Algebra.negate(flow.rate()), Algebra::sum);
      } else {
        weighted.merge(Algebra.subtract(gain, loss), flow.rate(), Algebra::sum);
      }
    }
    problem.countedFlows().forEach(flow -> weighted.put(adjoint(flow), problem.rate(flow)));
    for (boolean total : new boolean[] {false, true}) {
      List<Limit> limits = problem.limits(total);
      String own =
          total
              ? notation.freeLetter("nu", "kappa", "zeta")
              : notation.freeLetter("eta", "omega", "chi");
      for (int i = 0; i < limits.size(); i++) {
        Limit limit = limits.get(i);
        Expr multiplier = notation.symbol(own, limits.size() > 1 ? String.valueOf(i + 1) : "");
        multipliers.put(limit, multiplier);
        weighted.put(multiplier, total ? limit.signed(limit.quantity()) : limit.excess());
      }
    }
    addHamiltonian();
    addAdjoints();
    problem.controls().forEach(this::addControl);
    addLimits();
  }

  public List<Section> sections() {
    return sections;
  }

  private Expr adjoint(String name) {
    return notation.symbol(letter, name);
  }

  private void add(String words, List<Notation.Row> rows) {
    if (!rows.isEmpty()) {
      sections.add(
          new Section(
              words,
              rows.stream().map(row -> "  " + row.text()).collect(Collectors.joining("\n")),
              LatexPrinter.aligned(rows.stream().map(Notation.Row::latex).toList())));
    }
  }

  private void addHamiltonian() {
    List<Expr> terms = new ArrayList<>(List.of(problem.running()));
    structure
        .equations()
        .forEach((name, change) -> terms.add(Algebra.product(adjoint(name), change)));
    problem
        .countedFlows()
        .forEach(flow -> terms.add(Algebra.product(adjoint(flow), problem.rate(flow))));
    multipliers
        .values()
        .forEach(
            multiplier ->
                terms.add(
                    Algebra.product(multiplier, Objects.requireNonNull(weighted.get(multiplier)))));
    Expr sum = Algebra.sum(terms);
    List<Notation.Row> rows = new ArrayList<>(List.of(notation.equation(hamiltonian, sum)));
    Set<String> used = structure.uses(Algebra.sum(sum, problem.terminal()));
    structure.lets().entrySet().stream()
        .filter(let -> used.contains(let.getKey()))
        .forEach(let -> rows.add(notation.equation(new Expr.Sym(let.getKey()), let.getValue())));
    add(
        "The Hamiltonian"
            + (multipliers.isEmpty() ? "" : ", with a multiplier for each limit,")
            + (structure.interventions().isEmpty()
                ? " is"
                : " is as follows. Parameters have the values that the interventions give them at each time."),
        rows);
  }

  private void addAdjoints() {
    List<Notation.Row> equations = new ArrayList<>();
    List<Notation.Row> ends = new ArrayList<>();
    String end = Numbers.exact(problem.end());
    for (String name :
        Stream.concat(structure.compartments().stream(), problem.countedFlows().stream())
            .toList()) {
      String text = notation.text(adjoint(name));
      String latex = notation.latex(adjoint(name));
      equations.add(
          notation.equation(
              text + "'",
              "\\frac{d" + latex + "}{dt}",
              combined(rate -> Algebra.negate(slope(rate, name)))));
      ends.add(
          notation.equation(
              text + "(" + end + ")",
              latex + "(" + notation.latex(Algebra.number(problem.end())) + ")",
              Tidy.of(slope(problem.terminal(), name))));
    }
    add("Each adjoint changes at minus the Hamiltonian's derivative by its state:", equations);
    add("The transversality conditions give their values at the end:", ends);
  }

  /** The Hamiltonian with something done to each of its rates. */
  private Expr combined(UnaryOperator<Expr> change) {
    List<Expr> terms = new ArrayList<>();
    weighted.forEach(
        (weight, rate) ->
            terms.add(
                weight.equals(Algebra.ONE)
                    ? Tidy.of(change.apply(rate))
                    : Tidy.times(weight, change.apply(rate))));
    return Algebra.sum(terms);
  }

  /** The derivative through the lets, which keep their names. */
  private Expr slope(Expr expr, String by) {
    Map<String, Expr.Piecewise> pieces = new HashMap<>();
    List<Expr> terms = new ArrayList<>();
    Derivatives.gradient(
            withNamedPieces(expr, pieces),
            name ->
                name.equals(by) || structure.lets().containsKey(name) || pieces.containsKey(name))
        .forEach(
            (name, partial) -> {
              Expr.Piecewise piece = pieces.get(name);
              Expr inner =
                  name.equals(by)
                      ? Algebra.ONE
                      : piece == null ? letSlope(name, by) : pieceSlope(piece, by);
              terms.add(
                  Algebra.product(
                      withoutTies(partial)
                          .replace(
                              sym -> Objects.<Expr>requireNonNullElse(pieces.get(sym.name()), sym)),
                      inner));
            });
    return Algebra.sum(terms);
  }

  /** {@link Derivatives} would turn them into operations that model text does not have. */
  private static Expr withNamedPieces(Expr expr, Map<String, Expr.Piecewise> pieces) {
    if (expr instanceof Expr.Piecewise piece) {
      String name = "#" + pieces.size();
      pieces.put(name, piece);
      return new Expr.Sym(name);
    }
    return Subexpressions.map(expr, part -> withNamedPieces(part, pieces));
  }

  /**
   * An {@code if} or a {@code steps} turns on time alone, since the problem refuses other jumps.
   */
  private Expr pieceSlope(Expr.Piecewise piece, String by) {
    if (!depends(piece, by)) {
      return Algebra.ZERO;
    } else if (piece.form() == Form.LINEAR) {
      return slope(Corners.ofLinear(piece), by);
    } else if (piece.form() == Form.SMOOTH) {
      throw new IllegalArgumentException(
          "The conditions need the slope of `%s` by `%s`, which has no short formula. Use `linear`, or a formula of your own."
              .formatted(piece.text(), by));
    }
    List<Expr> parts = new ArrayList<>(piece.arguments());
    int stride = piece.form() == Form.IF ? 1 : 2;
    for (int i = stride; i < parts.size(); i += stride) {
      parts.set(i, Tidy.of(slope(parts.get(i), by)));
    }
    return piece.withChildren(parts);
  }

  private Expr letSlope(String let, String by) {
    Interrupts.check();
    Map<String, Expr> known = letSlopes.computeIfAbsent(by, name -> new HashMap<>());
    Expr slope = known.get(let);
    if (slope == null) {
      slope = Tidy.of(slope(Objects.requireNonNull(structure.lets().get(let)), by));
      known.put(let, slope);
    }
    return slope;
  }

  /** Without the terms that hold only exactly at a corner. */
  private static Expr withoutTies(Expr expr) {
    return expr instanceof Expr.Call call && call.op() == Op.IF_ZERO
        ? Algebra.ZERO
        : Algebra.simplify(Subexpressions.map(expr, Pontryagin::withoutTies));
  }

  private boolean depends(Expr expr, String name) {
    return structure.uses(expr).contains(name);
  }

  private void addControl(Control control) {
    String name = control.name();
    Expr first = combined(rate -> slope(rate, name));
    Expr second = combined(rate -> slope(slope(rate, name), name));
    Expr best = notation.named(name + "*", "{" + Names.latex(name) + "}^{*}");
    Expr derivative =
        notation.named(
            "d%s/d%s".formatted(notation.text(hamiltonian), name),
            "\\frac{\\partial %s}{\\partial %s}"
                .formatted(notation.latex(hamiltonian), Names.latex(name)));
    Expr low = Algebra.number(control.low());
    Expr high = Algebra.number(control.high());
    List<Notation.Row> rows = new ArrayList<>(List.of(notation.equation(derivative, first)));
    if (!depends(first, name)) {
      rows.add(cases(best, low, high, derivative, "singular"));
      add(
          "The Hamiltonian is linear in this control, so the sign of its switching function decides. Where that stays zero over an interval, the control is singular, and takes the value that keeps it zero:",
          rows);
    } else if (!depends(second, name)
        && !hasCorner(first, name)
        && !(isConstant(second) && !isPositive(second))) {
      Expr pull = combined(rate -> Algebra.negate(atZero(slope(rate, name), name)));
      Expr free =
          pull instanceof Expr.Sum
              ? Algebra.divide(pull, second)
              : Tidy.of(Algebra.divide(pull, second));
      if (!Notation.fitsHalfALine(pull)) {
        // A fraction cannot be broken across lines, and a sum can.
        free = notation.named(name + "~", "\\tilde{" + Names.latex(name) + "}");
        rows.add(notation.equation(Algebra.product(second, free), pull));
      }
      rows.add(
          notation.equation(best, Algebra.call(Op.MIN, high, Algebra.call(Op.MAX, low, free))));
      add(
          "This control makes the Hamiltonian's derivative zero, if its bounds allow"
              + (isConstant(second)
                  ? ":"
                  : ". That is a minimum where the second derivative is positive; elsewhere the control is at the better bound:"),
          rows);
    } else {
      rows.add(cases(best, low, high, derivative, "between"));
      add("This control makes the Hamiltonian least within its bounds, so that:", rows);
    }
  }

  /** A value that was left out is taken to be positive, as a weight in a cost is. */
  private boolean isPositive(Expr constant) {
    Model valued = problem.model().withStandIns(0);
    return valued
            .structure()
            .evaluate(constant, problem.start(), valued.initialState(), valued.values())
        > 0;
  }

  private boolean isConstant(Expr expr) {
    return expr.names().stream().allMatch(name -> structure.kind(name).isPresent())
        && !problem.changes(expr);
  }

  /** A step in the slope, which no second derivative shows. */
  private boolean hasCorner(Expr expr, String name) {
    if (expr instanceof Expr.Sym sym) {
      Expr let = structure.lets().get(sym.name());
      return let != null && hasCorner(let, name);
    }
    return (expr instanceof Expr.Call call && call.op() != Op.POW && depends(call, name))
        || expr.children().stream().anyMatch(child -> hasCorner(child, name));
  }

  private Expr atZero(Expr expr, String name) {
    return Algebra.simplify(
        expr.replace(
            sym ->
                sym.name().equals(name)
                    ? Algebra.ZERO
                    : depends(sym, name)
                        ? atZero(Objects.requireNonNull(structure.lets().get(sym.name())), name)
                        : sym));
  }

  private Notation.Row cases(Expr best, Expr low, Expr high, Expr derivative, String otherwise) {
    String inline = notation.latex(derivative).replaceFirst("\\\\frac\\{(.*?)}\\{(.*)}", "$1 / $2");
    return new Notation.Row(
        "%s = %s if %4$s > 0, %s if %4$s < 0, and %5$s if it is 0"
            .formatted(
                notation.text(best), low.text(), high.text(), notation.text(derivative), otherwise),
        "%s &= \\begin{cases} %s & \\text{if } %4$s > 0 \\\\ \\text{%5$s} & \\text{if } %4$s = 0 \\\\ %s & \\text{if } %4$s < 0 \\end{cases}"
            .formatted(notation.latex(best), low.latex(), high.latex(), inline, otherwise));
  }

  private void addLimits() {
    add(
        "A limit that holds at every time has a multiplier that is zero wherever the limit is not reached. If no control enters the limit, the adjoints may jump where it is reached or left, by a multiple of minus its gradient:",
        problem.limits(false).stream().map(limit -> slackness(limit, limit.excess())).toList());
    List<Notation.Row> budgets = new ArrayList<>();
    for (Limit limit : problem.limits(true)) {
      Expr from = Algebra.number(problem.start());
      Expr to = Algebra.number(problem.end());
      Expr quantity = limit.quantity();
      String integrand =
          (quantity instanceof Expr.Sum ? "\\left(%s\\right)" : "%s")
              .formatted(notation.latex(quantity));
      Expr integral =
          notation.named(
              "integral(" + quantity.text() + ")",
              "\\int_{%s}^{%s} %s \\, dt".formatted(from.latex(), to.latex(), integrand));
      budgets.add(
          limit.exact()
              ? notation.equation(integral, limit.bound())
              : slackness(limit, limit.signed(Algebra.subtract(integral, limit.bound()))));
    }
    add(
        "The multiplier of a total is constant, and is zero unless the total is at its bound:",
        budgets);
  }

  private Notation.Row slackness(Limit limit, Expr excess) {
    Expr multiplier = Objects.requireNonNull(multipliers.get(limit));
    return new Notation.Row(
        "%1$s >= 0, %2$s <= 0, %1$s*(%2$s) = 0"
            .formatted(notation.text(multiplier), notation.text(excess)),
        "%1$s &\\ge 0, \\quad %2$s \\le 0, \\quad %1$s \\left(%2$s\\right) = 0"
            .formatted(notation.latex(multiplier), notation.latex(excess)));
  }
}

package org.tblab.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.tblab.control.problem.Control;
import org.tblab.control.problem.ControlProblem;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Structure;

/**
 * What is paid for the controls within a running cost.
 *
 * @param paid the terms that name a control, through lets and through a factor such as a discount
 * @param harmLeftOut whether others are harm that a control lessens, as {@code (1 - u)*S*I} is
 */
record ControlTerms(List<Expr> paid, boolean harmLeftOut) {
  static ControlTerms of(ControlProblem problem) {
    List<Expr> all = of(problem, problem.running());
    List<Expr> paid = all.stream().filter(term -> !isHarm(problem, term)).toList();
    return new ControlTerms(paid, paid.size() < all.size());
  }

  private static List<Expr> of(ControlProblem problem, Expr expr) {
    if (!problem.usesControl(expr)) {
      return List.of();
    } else if (expr instanceof Expr.Sum || expr instanceof Expr.Neg) {
      Stream<Expr> terms = expr.children().stream().flatMap(term -> of(problem, term).stream());
      return (expr instanceof Expr.Neg ? terms.map(Algebra::negate) : terms).toList();
    } else if (expr instanceof Expr.Sym sym && !problem.isControl(sym.name())) {
      return of(problem, Objects.requireNonNull(problem.structure().lets().get(sym.name())));
    }
    List<Expr> controlled = expr.children().stream().filter(problem::usesControl).toList();
    if (expr instanceof Expr.Product && controlled.size() == 1) {
      List<Expr> others = new ArrayList<>(expr.children());
      others.remove(controlled.get(0));
      return of(problem, controlled.get(0)).stream()
          .map(term -> Algebra.product(Algebra.product(others), term))
          .toList();
    }
    return List.of(expr);
  }

  /** Whether it counts people, and falls as some control rises, while no other raises it. */
  private static boolean isHarm(ControlProblem problem, Expr term) {
    Structure structure = problem.structure();
    if (Collections.disjoint(structure.uses(term), structure.compartments())) {
      return false;
    }
    // An empty compartment would hide the term.
    double[] state = Arrays.stream(problem.initialState()).map(x -> x == 0 ? 1 : x).toArray();
    double[] values = problem.model().values();
    problem.controls().forEach(one -> values[structure.slot(one.name())] = one.at(0.5));
    double time = (problem.start() + problem.end()) / 2;
    double middle = structure.evaluate(term, time, state, values);
    boolean falls = false;
    for (Control control : problem.controls()) {
      double[] raised = values.clone();
      raised[structure.slot(control.name())] = control.at(0.75);
      double change = structure.evaluate(term, time, state, raised) - middle;
      if (change > 0) {
        return false;
      }
      falls |= change < 0;
    }
    return falls;
  }
}

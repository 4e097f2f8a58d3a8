package org.tblab.control;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.tblab.control.problem.ControlProblem;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;

/** Finds what is paid for the controls within a running cost. */
final class ControlTerms {
  private ControlTerms() {}

  /** The terms that name a control, through lets and through a factor such as a discount. */
  static List<Expr> of(ControlProblem problem) {
    return of(problem, problem.running());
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
      List<Expr> factors = new ArrayList<>(expr.children());
      factors.set(factors.indexOf(controlled.get(0)), Algebra.sum(of(problem, controlled.get(0))));
      return List.of(Algebra.product(factors));
    }
    return List.of(expr);
  }
}

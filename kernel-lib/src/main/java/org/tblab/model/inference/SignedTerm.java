package org.tblab.model.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.model.Variables;

/** A term of a sum, as its sign and its factors. */
record SignedTerm(boolean negative, List<Expr> factors) {
  /** Once a sum has this many terms, or this many were opened, the rest stay as they are. */
  private static final int MAX_OPENED = 500;

  /** The terms of a sum, with nothing opened. */
  static List<SignedTerm> of(Expr sum) {
    return Terms.signed(sum).stream()
        .map(
            term ->
                term instanceof Expr.Neg neg
                    ? new SignedTerm(true, Terms.factors(neg.operand()))
                    : new SignedTerm(false, Terms.factors(term)))
        .toList();
  }

  /**
   * The terms, with lets that depend on the state written out.
   *
   * @param opens whether to multiply out a bracket that depends on the state, in a given term
   */
  static List<SignedTerm> opened(
      Expr sum, Variables variables, BiPredicate<Expr.Sum, SignedTerm> opens) {
    List<SignedTerm> terms = new ArrayList<>(of(sum));
    for (int i = 0, count = 0; i < terms.size() && count + terms.size() < MAX_OPENED; ) {
      SignedTerm term = terms.get(i);
      Expr factor =
          term.factors.stream()
              .filter(f -> f.names().stream().anyMatch(variables.stateful::contains))
              .filter(
                  f ->
                      f instanceof Expr.Sum bracket
                          ? opens.test(bracket, term)
                          : f instanceof Expr.Sym sym && variables.lets.containsKey(sym.name()))
              .findFirst()
              .orElse(null);
      if (factor == null) {
        i++;
        continue;
      }
      count++;
      List<Expr> inside =
          factor instanceof Expr.Sym sym
              ? List.of(variables.lets.getOrDefault(sym.name(), sym))
              : Terms.signed(factor);
      terms.remove(i);
      terms.addAll(i, inside.stream().flatMap(p -> term.replacing(factor, p).stream()).toList());
    }
    return terms;
  }

  private List<SignedTerm> replacing(Expr factor, Expr other) {
    List<Expr> replaced = new ArrayList<>(factors);
    replaced.set(factors.indexOf(factor), other);
    Expr product = Algebra.product(replaced);
    if (product instanceof Expr.Sum) {
      return List.of(new SignedTerm(negative, List.of(product))); // Still a bracket.
    }
    return of(negative ? Algebra.negate(product) : product);
  }

  static Expr sum(List<SignedTerm> terms) {
    return Algebra.sum(terms.stream().map(SignedTerm::expr).toList());
  }

  Expr size() {
    return Algebra.product(factors);
  }

  Expr expr() {
    return negative ? Algebra.negate(size()) : size();
  }

  SignedTerm negated() {
    return new SignedTerm(!negative, factors);
  }

  /** The names among these that are factors, each as often as it is one. */
  List<String> among(List<String> names) {
    return factors.stream()
        .filter(factor -> factor instanceof Expr.Sym sym && names.contains(sym.name()))
        .map(factor -> ((Expr.Sym) factor).name())
        .toList();
  }

  /** Cancels the divisor against a factor, if it is one. */
  SignedTerm over(Expr divisor) {
    List<Expr> rest = new ArrayList<>(factors);
    if (!rest.remove(divisor) && !divisor.equals(Algebra.ONE)) {
      rest.add(divisor instanceof Expr.Inv inv ? inv.operand() : new Expr.Inv(divisor));
    }
    return new SignedTerm(negative, rest);
  }
}

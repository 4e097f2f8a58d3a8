package org.tblab.model.inference;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.model.Variables;

/** Takes the terms of an equation apart, and puts them together, as a modeller would. */
final class TermRewriter {
  private final Variables variables;

  TermRewriter(Variables variables) {
    this.variables = variables;
  }

  /** The equation with each term such as {@code -w*(S + I - N)} as {@code w*(N - S - I)}. */
  Expr withoutReversedBrackets(Expr equation) {
    List<SignedTerm> terms = SignedTerm.of(equation);
    List<SignedTerm> turned = terms.stream().map(this::turned).toList();
    return turned.equals(terms) ? equation : SignedTerm.sum(turned);
  }

  /** With only one compartment, as in {@code I - 5}, a bracket is seldom a class. */
  private SignedTerm turned(SignedTerm term) {
    List<Expr> factors = new ArrayList<>(term.factors());
    for (int i = 0; i < factors.size(); i++) {
      List<SignedTerm> parts = new ArrayList<>(SignedTerm.of(factors.get(i)));
      parts.sort(Comparator.comparing(part -> !part.negative()));
      if (parts.size() > 2
          && parts.get(0).negative()
          && parts.stream().skip(1).allMatch(part -> isCompartment(part.expr()))) {
        factors.set(i, SignedTerm.sum(parts.stream().map(SignedTerm::negated).toList()));
        return new SignedTerm(!term.negative(), factors);
      }
    }
    return term;
  }

  private boolean isCompartment(Expr expr) {
    return expr instanceof Expr.Sym sym && variables.compartments.contains(sym.name());
  }

  /**
   * Opens one bracket of a term or, failing that, writes out one let. Empty if neither helps.
   *
   * @param gainer the compartment that gains the term, or empty if it is a loss
   */
  List<Expr> open(Expr term, String gainer) {
    List<Expr> factors = Terms.factors(term);
    for (boolean lets : new boolean[] {false, true}) {
      for (int i = 0; i < factors.size(); i++) {
        Expr factor = factors.get(i);
        Expr inside =
            lets && factor instanceof Expr.Sym sym ? variables.lets.get(sym.name()) : factor;
        boolean opens =
            inside instanceof Expr.Sum sum
                ? !staysWhole(sum, factors, gainer)
                : inside != null && !inside.equals(factor);
        if (opens && inside != null) {
          List<Expr> opened = new ArrayList<>();
          for (Expr part : Terms.signed(inside)) {
            List<Expr> replaced = new ArrayList<>(factors);
            replaced.set(i, part);
            opened.add(Algebra.product(replaced));
          }
          return opened;
        }
      }
    }
    return List.of();
  }

  /** A share such as {@code 1 - p}, the {@code N - I} of a contact, or births from everyone. */
  private boolean staysWhole(Expr.Sum sum, List<Expr> factors, String gainer) {
    boolean subtracts = sum.terms().stream().anyMatch(Expr.Neg.class::isInstance);
    if (subtracts) {
      boolean bare =
          Terms.signed(sum).stream()
              .allMatch(
                  term ->
                      (term instanceof Expr.Neg neg ? neg.operand() : term) instanceof Expr.Sym);
      return sum.terms().stream().anyMatch(Expr.Num.class::isInstance)
          || (((bare && isStateful(sum)) || isUninfected(sum, factors, gainer))
              && changing(factors) > 1);
    }
    return sum.terms().contains(new Expr.Sym(gainer))
        && factors.stream().filter(this::isStateful).count() == 1;
  }

  /**
   * Whether the bracket is those who are left to infect, as {@code m*H - E - I} or {@code N - I -
   * (1 - s)*V}. It is not the net growth per head in {@code S*(r - S - beta*I)}.
   */
  private boolean isUninfected(Expr.Sum sum, List<Expr> factors, String gainer) {
    Expr own = new Expr.Sym(gainer);
    List<Expr> terms = Terms.signed(sum);
    return terms.contains(Algebra.negate(own))
        && terms.stream().filter(Expr.Neg.class::isInstance).allMatch(this::isStateful)
        && !(factors.size() == 2 && factors.contains(own));
  }

  /**
   * Whether a loss has one positive rate, though that is a difference: {@code (m1 - m0)*I}, or the
   * crowding {@code (b - d)*N/K*I}. Taken apart, its {@code m0*I} would pass for new infection. The
   * contact {@code (beta - d)*s*i} of proportions is indeed two terms.
   */
  boolean isOneRate(Expr loss, ToDoubleFunction<String> numbers) {
    List<Expr> factors = Terms.factors(loss);
    List<Expr> constants = factors.stream().filter(factor -> !isStateful(factor)).toList();
    return (changing(factors) == 1 || constants.stream().anyMatch(Expr.Inv.class::isInstance))
        && Algebra.product(constants).evaluate(numbers) > 0
        && factors.stream()
            .filter(this::isStateful)
            .map(f -> f instanceof Expr.Sym sym ? variables.lets.getOrDefault(sym.name(), f) : f)
            .flatMap(factor -> Terms.signed(factor).stream())
            .noneMatch(Expr.Neg.class::isInstance);
  }

  /** How many of the factors, divisors aside, depend on the state. */
  long changing(List<Expr> factors) {
    return factors.stream()
        .filter(factor -> !(factor instanceof Expr.Inv) && isStateful(factor))
        .count();
  }

  boolean isStateful(Expr expr) {
    return expr.names().stream().anyMatch(variables.stateful::contains);
  }

  /**
   * The sum of the terms with their common factors taken out if only constants are left: {@code (mu
   * + d)*I}.
   */
  Expr collect(List<Expr> terms) {
    if (terms.size() == 1) {
      return terms.get(0);
    }
    List<List<Expr>> rests =
        terms.stream().<List<Expr>>map(t -> new ArrayList<>(Terms.factors(t))).toList();
    List<Expr> collected = new ArrayList<>();
    int bracketAt = -1;
    for (Expr factor : Terms.factors(terms.get(0))) {
      if (rests.stream().allMatch(rest -> rest.contains(factor))) {
        rests.forEach(rest -> rest.remove(factor));
        collected.add(factor);
      } else if (bracketAt < 0) {
        bracketAt = collected.size();
      }
    }
    List<Expr> remainders = rests.stream().map(Algebra::product).toList();
    if (remainders.stream().anyMatch(this::isStateful)) {
      return Algebra.sum(terms);
    }
    Set<Expr> distinct = new HashSet<>(remainders);
    collected.add(
        Math.max(0, bracketAt),
        distinct.equals(Set.of(Algebra.ONE))
            ? Algebra.number(terms.size())
            : Algebra.sum(remainders));
    return Algebra.product(collected);
  }
}

package org.tblab.analysis.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.model.Structure;

/** A model's equations as monomials, with brackets such as {@code N - S - I} opened or whole. */
final class ExpandedEquations {
  /** A bracket that takes compartments from a whole, as {@code N - I} and {@code 1 - I/N} do. */
  record Difference(Expr whole, List<String> members) {}

  final Model model;

  /** False if some values are stand-ins, which must neither be shown nor decide a finding. */
  final boolean valued;

  final Structure structure;
  private final Map<String, Expr> written;
  private final MonomialExpander opening;
  private final MonomialExpander keeping;
  private final Map<String, List<Monomial>> expanded = new HashMap<>();

  ExpandedEquations(Model given) {
    valued = given.missing().isEmpty();
    model = given.withStandIns(0);
    structure = model.structure();
    written = structure.equations();
    opening = new MonomialExpander(structure, bracket -> false);
    keeping =
        new MonomialExpander(structure, e -> e instanceof Expr.Sum && difference(e).isPresent());
  }

  Expr written(String compartment) {
    return written.getOrDefault(compartment, Algebra.ZERO);
  }

  /** A compartment's equation, all multiplied out. */
  List<Monomial> of(String compartment) {
    return expanded.computeIfAbsent(compartment, name -> opening.expand(written(name)));
  }

  boolean has(String compartment, Monomial term) {
    return of(compartment).stream().anyMatch(term::isSameAs);
  }

  /** Multiplied out, but for each {@link Difference}. */
  List<Monomial> keepingDifferences(Expr expr) {
    return keeping.expand(expr);
  }

  List<Monomial> keepingDifferences(String compartment) {
    return keeping.expand(written(compartment));
  }

  Optional<Difference> difference(Expr factor) {
    Expr bracket =
        factor instanceof Expr.Sym sym ? structure.lets().getOrDefault(sym.name(), sym) : factor;
    List<Monomial> terms = bracket instanceof Expr.Sum ? opening.expand(bracket) : List.of();
    List<Monomial> wholes = terms.stream().filter(Monomial::isGain).toList();
    if (wholes.size() != 1 || terms.size() < 2) {
      return Optional.empty();
    }
    List<String> members = new ArrayList<>();
    List<Monomial> scales = new ArrayList<>();
    for (Monomial term : terms.stream().filter(t -> !t.isGain()).toList()) {
      List<String> taken = compartments(term).stream().filter(c -> term.power(c) == 1).toList();
      if (taken.size() != 1) {
        return Optional.empty();
      }
      members.addAll(taken);
      scales.add(term.negated().over(Monomial.of(taken.get(0))));
    }
    Monomial scale = scales.get(0);
    Monomial whole = wholes.get(0).over(scale);
    boolean plain =
        scales.stream().allMatch(scale::isSameAs)
            && (scale.isSameAs(Monomial.ONE) || wholes.get(0).isSameAs(Monomial.ONE))
            && (isConstant(whole) || whole.expr() instanceof Expr.Sym)
            && compartments(whole).stream().noneMatch(members::contains);
    return plain ? Optional.of(new Difference(whole.expr(), members)) : Optional.empty();
  }

  /** What multiplies the remainder of these members in a term, if the term has it as a factor. */
  Optional<Monomial> perHeadOfRemainder(Monomial term, List<String> members) {
    return term.powers().entrySet().stream()
        .filter(factor -> factor.getValue() == 1)
        .flatMap(
            factor ->
                difference(factor.getKey())
                    .filter(found -> found.members().size() == members.size())
                    .filter(found -> found.members().containsAll(members))
                    .map(found -> term.over(Monomial.of(factor.getKey())))
                    .stream())
        .findFirst();
  }

  /** Whether it is a gain such as {@code w*(N - S - I)}, which needs no contact. */
  boolean leavesRemainder(Monomial term, List<String> members) {
    return term.isGain() && perHeadOfRemainder(term, members).filter(this::isConstant).isPresent();
  }

  /** Whether it is a loss such as {@code beta*S*(N - S - R)}, by contact with the remainder. */
  boolean meetsRemainder(Monomial term, String name, List<String> members) {
    return !term.isGain() && term.power(name) > 0 && perHeadOfRemainder(term, members).isPresent();
  }

  /** The compartments that a term depends on. */
  List<String> compartments(Monomial term) {
    return structure.uses(term.expr()).stream()
        .filter(name -> structure.kind(name).orElse(null) == Kind.COMPARTMENT)
        .toList();
  }

  boolean isConstant(Monomial term) {
    return compartments(term).isEmpty();
  }

  /** The factors that depend on no compartment: the {@code delta} of {@code delta*i*s}. */
  Monomial rateOf(Monomial term) {
    return term.only(factor -> isConstant(Monomial.of(factor)));
  }
}

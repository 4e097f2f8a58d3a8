package org.tblab.analysis.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.model.Model;
import org.tblab.model.Statement;
import org.tblab.model.Structure;

/**
 * Leaves out of a model what is no move between two of its classes: the equation of a total, the
 * terms that a changing total adds to proportions, and arrivals from a class that has no equation.
 * All other terms stay as written, so they can be quoted.
 */
final class ClassEquations {
  private ClassEquations() {}

  /** The model for {@link TransferCheck}. Each total's compartment is a parameter in it. */
  static Model of(ExpandedEquations equations, List<Total> totals) {
    Model model = equations.model;
    if (totals.stream()
        .allMatch(t -> t.size() == null && t.dilution().isEmpty() && t.fed().isEmpty())) {
      return model;
    }
    Structure structure = model.structure();
    Set<String> sizes =
        totals.stream().flatMap(t -> Stream.ofNullable(t.size())).collect(Collectors.toSet());
    Model.Builder classes = Model.builder("Classes");
    double[] values = model.values();
    double[] start = model.initialState();
    model.parameters().forEach(name -> classes.parameter(name, values[structure.slot(name)]));
    structure.lets().forEach((name, let) -> classes.let(name, let.text()));
    for (String name : model.compartments()) {
      if (sizes.contains(name)) {
        classes.parameter(name, start[structure.index(name)]);
      } else {
        classes.compartment(name, start[structure.index(name)]);
        classes.equation(name, transfers(equations, name, totals).text());
      }
    }
    String[] infected =
        model.infected().stream().filter(name -> !sizes.contains(name)).toArray(String[]::new);
    if (infected.length > 0
        && model.lines().stream().anyMatch(l -> l.statement() instanceof Statement.Infected)) {
      classes.infected(infected);
    }
    return classes.build();
  }

  private static Expr transfers(ExpandedEquations equations, String name, List<Total> totals) {
    // The dilution by recruits, Lambda/N, stays: it reads as a death rate that all classes share.
    List<Monomial> unwanted = new ArrayList<>();
    for (Total total : totals) {
      for (Monomial rate :
          total.members().contains(name) ? total.dilution() : List.<Monomial>of()) {
        if (total.members().containsAll(equations.compartments(rate))) {
          unwanted.add(rate.times(Monomial.of(name)));
        }
      }
    }
    List<Expr> kept = new ArrayList<>();
    List<Monomial> opened = new ArrayList<>();
    for (Expr term : Terms.signed(equations.written(name))) {
      List<Monomial> parts = equations.keepingDifferences(term);
      List<Monomial> wanted =
          parts.stream()
              .filter(part -> !isAmong(part, unwanted, equations))
              .filter(
                  part ->
                      totals.stream()
                          .noneMatch(
                              t ->
                                  t.fed().contains(name)
                                      && equations.leavesRemainder(part, t.members())))
              .toList();
      if (wanted.size() < parts.size()) {
        opened.addAll(wanted);
      } else {
        kept.add(term);
      }
    }
    // A death rate that is written both alone and within N'/N cancels.
    for (Expr term : List.copyOf(kept)) {
      List<Monomial> parts = equations.keepingDifferences(term);
      if (parts.stream().anyMatch(part -> opened.stream().anyMatch(part::isLike))) {
        kept.remove(term);
        opened.addAll(parts);
      }
    }
    Monomial.collect(opened).forEach(term -> kept.add(term.expr()));
    return Algebra.sum(kept);
  }

  /** Where rates are bare numbers, only the number tells dilution from infection. */
  private static boolean isAmong(Monomial term, List<Monomial> terms, ExpandedEquations equations) {
    return terms.stream()
        .anyMatch(equations.rateOf(term).isLike(Monomial.ONE) ? term::isSameAs : term::isLike);
  }
}

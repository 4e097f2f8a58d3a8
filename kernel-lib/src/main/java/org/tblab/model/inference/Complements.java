package org.tblab.model.inference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.Subexpressions;
import org.tblab.model.Flow;
import org.tblab.model.Structure;
import org.tblab.numerics.Graphs;

/**
 * Finds the brackets that may stand for an {@link EliminatedClass}, such as {@code N - S - I},
 * {@code 1 - (S + I)/N} or {@code w*N - w*S}, and puts its name in their place.
 */
final class Complements {
  /** The value scale × (total − taken). */
  private record Complement(Expr scale, Expr total, Set<String> taken) {}

  private final Structure structure;
  private final Map<Expr, Complement> found = new LinkedHashMap<>();

  /** The printed equations, with any complement that was multiplied out back in a bracket. */
  final Map<String, Expr> equations = new LinkedHashMap<>();

  Complements(Structure structure) {
    this.structure = structure;
    if (structure.fromEquations()) {
      TermRewriter terms = new TermRewriter(structure.variables());
      structure
          .equations()
          .forEach(
              (name, change) ->
                  equations.put(name, bracketed(name, terms.withoutReversedBrackets(change))));
      equations.values().forEach(change -> change.children().forEach(this::search));
    } else {
      structure.flows().forEach(flow -> search(flow.rate()));
    }
    structure.lets().values().forEach(this::search);
  }

  /** A loss that is not in proportion to its own compartment belongs with a constant gain. */
  private Expr bracketed(String compartment, Expr change) {
    List<SignedTerm> terms = SignedTerm.of(change);
    for (SignedTerm loss : terms) {
      List<String> from = loss.negative() ? loss.among(structure.compartments()) : List.of();
      if (from.size() == 1 && !from.contains(compartment)) {
        List<Expr> rate = loss.over(new Expr.Sym(from.get(0))).factors();
        List<SignedTerm> alike =
            terms.stream()
                .filter(t -> t.factors().containsAll(rate) && t.factors().size() <= rate.size() + 1)
                .toList();
        Expr bracket = SignedTerm.sum(alike);
        if (read(bracket).isPresent()) {
          Stream<Expr> rest = terms.stream().filter(t -> !alike.contains(t)).map(SignedTerm::expr);
          return new Expr.Sum(Stream.concat(rest, Stream.of(bracket)).toList());
        }
      }
    }
    return change;
  }

  private void search(Expr expr) {
    read(expr).ifPresent(complement -> found.put(expr, complement));
    if (!found.containsKey(expr)) {
      expr.children().forEach(this::search);
    }
  }

  private Optional<Complement> read(Expr expr) {
    if (!(expr instanceof Expr.Sum sum)
        || sum.terms().stream().noneMatch(Expr.Neg.class::isInstance)) {
      return Optional.empty();
    }
    Set<String> taken = new HashSet<>();
    Set<Set<Expr>> scales = new HashSet<>();
    List<Expr> scale = List.of();
    List<SignedTerm> whole = new ArrayList<>();
    for (SignedTerm term : SignedTerm.opened(sum, structure.variables(), (any, in) -> true)) {
      List<String> names = term.among(structure.compartments());
      if (!term.negative() || names.isEmpty()) {
        whole.add(term);
      } else if (names.size() == 1 && taken.add(names.get(0))) {
        scale = term.over(new Expr.Sym(names.get(0))).factors();
        scales.add(Set.copyOf(scale));
      } else {
        return Optional.empty();
      }
    }
    for (Expr factor : scale) {
      whole.replaceAll(term -> term.over(factor));
    }
    Expr total = SignedTerm.sum(whole);
    boolean isTotal =
        total.names().stream().noneMatch(structure::varies)
            || (total instanceof Expr.Sym sym
                && !taken.contains(sym.name())
                && canBeTotal(sym, taken));
    return scales.size() == 1 && !whole.isEmpty() && isTotal
        ? Optional.of(new Complement(Algebra.product(scale), total, taken))
        : Optional.empty();
  }

  /** Not the I1 of a net migration, m*(I1 - I2), which people move into or are infected in. */
  private boolean canBeTotal(Expr.Sym sym, Set<String> taken) {
    String name = sym.name();
    return structure.compartments().contains(name)
        && (taken.size() > 1
            || structure.flows().stream()
                .noneMatch(
                    flow ->
                        name.equals(flow.to())
                            ? flow.from() != null || flow.infection()
                            : name.equals(flow.from()) && flow.infection()));
  }

  /** One for each total and population, with those that name more compartments first. */
  List<EliminatedClass> candidates() {
    List<Complement> groups = new ArrayList<>();
    Map<String, List<String>> infections = found.size() > 1 ? courseOfInfection() : Map.of();
    for (Complement next : found.values()) {
      Set<String> taken = new HashSet<>(next.taken);
      Set<String> kin = Graphs.reachable(taken, name -> infections.getOrDefault(name, List.of()));
      List<Complement> same =
          groups.stream()
              .filter(g -> g.total.equals(next.total) && !Collections.disjoint(g.taken, kin))
              .toList();
      same.forEach(group -> taken.addAll(group.taken));
      groups.removeAll(same);
      groups.add(new Complement(Algebra.ONE, next.total, taken));
    }
    groups.sort(Comparator.comparingInt(group -> -group.taken.size()));
    Map<String, List<String>> neighbours = groups.isEmpty() ? Map.of() : neighbours(groups);
    List<EliminatedClass> classes = new ArrayList<>();
    for (Complement group : groups) {
      Set<String> all = Graphs.reachable(group.taken, n -> neighbours.getOrDefault(n, List.of()));
      List<String> others = structure.compartments().stream().filter(all::contains).toList();
      classes.add(new EliminatedClass(name(group.total, all, classes), group.total, others));
    }
    return classes;
  }

  /**
   * Joins the ends of each infection and of each step on from it, so that 1 - s and 1 - i are of
   * one population. Other flows may lead to another, as ageing does.
   */
  private Map<String, List<String>> courseOfInfection() {
    Set<String> entries = new HashSet<>();
    structure.flows().stream().filter(Flow::infection).forEach(flow -> entries.add(flow.to()));
    Map<String, List<String>> joined = new HashMap<>();
    for (Flow flow : structure.flows()) {
      String from = flow.from();
      String to = flow.to();
      if (from != null
          && to != null
          && (flow.infection() || (entries.contains(from) && !entries.contains(to)))) {
        joined.computeIfAbsent(from, name -> new ArrayList<>()).add(to);
        joined.computeIfAbsent(to, name -> new ArrayList<>()).add(from);
      }
    }
    return joined;
  }

  /** A population takes in whom its flows reach, unless a complement accounts for them. */
  private Map<String, List<String>> neighbours(List<Complement> groups) {
    Set<String> placed =
        groups.stream()
            .flatMap(group -> Stream.concat(group.taken.stream(), group.total.names().stream()))
            .collect(Collectors.toSet());
    Map<String, List<String>> neighbours = new HashMap<>();
    for (Flow flow : structure.flows()) {
      if (flow.from() != null && flow.to() != null) {
        List<String> ends = List.of(flow.from(), flow.to());
        for (int end = 0; end < 2; end++) {
          String other = ends.get(1 - end);
          if (!placed.contains(other) && !structure.isTally(other)) {
            neighbours.computeIfAbsent(ends.get(end), name -> new ArrayList<>()).add(other);
          }
        }
      }
    }
    return neighbours;
  }

  private String name(Expr total, Set<String> others, List<EliminatedClass> earlier) {
    Complement exact = new Complement(Algebra.ONE, total, others);
    Stream<String> lets =
        structure.lets().entrySet().stream()
            .filter(let -> exact.equals(found.get(unguarded(let.getValue()))))
            .map(Map.Entry::getKey);
    Stream<String> unused =
        Stream.iterate(1, n -> n + 1)
            .map(n -> n == 1 ? "X" : "X" + n)
            .filter(name -> structure.kind(name).isEmpty());
    return Stream.concat(lets, unused)
        .filter(name -> earlier.stream().noneMatch(other -> other.name().equals(name)))
        .findFirst()
        .orElseThrow();
  }

  /** A class is never negative, so {@code max(0, N - S - I)} is the class itself. */
  private static Expr unguarded(Expr expr) {
    List<Expr> arguments = new ArrayList<>(expr.children());
    boolean guard =
        expr instanceof Expr.Call call && call.op() == Op.MAX && arguments.remove(Algebra.ZERO);
    return guard ? arguments.get(0) : expr;
  }

  /** The expression with the classes' names in place of their complements. */
  Expr substituted(Expr expr, List<EliminatedClass> classes) {
    Complement complement = found.get(unguarded(expr));
    for (EliminatedClass each : classes) {
      if (complement != null
          && each.total().equals(complement.total)
          && each.others().containsAll(complement.taken)) {
        Stream<String> left = each.population().stream().filter(n -> !complement.taken.contains(n));
        return Algebra.product(
            complement.scale, Algebra.sum(left.<Expr>map(Expr.Sym::new).toList()));
      }
    }
    return Subexpressions.map(expr, part -> substituted(part, classes));
  }
}

package org.tblab.analysis.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.check.ExpandedEquations.Difference;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Flow;
import org.tblab.model.Structure;
import org.tblab.numerics.Graphs;
import org.tblab.support.Interrupts;

/**
 * Recognises the populations that have a {@link Total}. It asks for a sign of each form, and not
 * for exact balance, so that a model with a slip is still read in its form.
 */
final class TotalFinder {
  /** Initial values are often rounded, as S = N = 1000 with I = 10, and may exceed their total. */
  private static final double OVERFULL = 1.1;

  private final ExpandedEquations equations;
  private final Structure structure;
  private final double[] start;
  private final Set<String> infected;

  /** The flows between each compartment and others, running totals aside. */
  private final Map<String, List<Flow>> moves = new HashMap<>();

  private final List<Total> totals = new ArrayList<>();
  private final Set<String> taken = new HashSet<>();

  /** The compartments that have been tried as proportions. */
  private final Set<String> tried = new HashSet<>();

  private TotalFinder(ExpandedEquations equations) {
    this.equations = equations;
    structure = equations.structure;
    start = equations.model.initialState();
    infected = Set.copyOf(structure.infected());
    for (Flow flow : structure.flows()) {
      String from = flow.from();
      String to = flow.to();
      if (from != null && to != null && !structure.isTally(to)) {
        moves.computeIfAbsent(from, name -> new ArrayList<>()).add(flow);
        moves.computeIfAbsent(to, name -> new ArrayList<>()).add(flow);
      }
    }
  }

  static List<Total> find(ExpandedEquations equations) {
    TotalFinder finder = new TotalFinder(equations);
    finder.findRemainders();
    finder.forEachFree(finder::findShares);
    finder.forEachFree(finder::findCounted);
    return finder.totals;
  }

  private void forEachFree(Consumer<String> search) {
    for (String name : structure.compartments()) {
      Interrupts.check();
      if (!taken.contains(name)) {
        search.accept(name);
      }
    }
  }

  /** A class with no equation, written as {@code N - S - I} or {@code 1 - i}. */
  private void findRemainders() {
    Set<Difference> differences = new LinkedHashSet<>();
    for (String name : structure.compartments()) {
      for (Monomial term : equations.keepingDifferences(name)) {
        for (Expr factor : term.powers().keySet()) {
          equations
              .difference(factor)
              .filter(found -> found.members().contains(name))
              .filter(found -> !isCrowding(name, term, factor))
              .ifPresent(differences::add);
        }
      }
    }
    differences.stream()
        .sorted(Comparator.comparing(found -> -found.members().size()))
        .forEach(this::addRemainder);
  }

  /** Logistic births, such as {@code r*S*(1 - S/K)}, where the bracket is room and not people. */
  private boolean isCrowding(String name, Monomial term, Expr bracket) {
    return term.isGain()
        && !infected.contains(name)
        && !equations.isConstant(term.only(factor -> !factor.equals(bracket)));
  }

  private void addRemainder(Difference found) {
    List<String> members = inOrder(found.members());
    String size =
        equations.compartments(Monomial.of(found.whole())).stream().findAny().orElse(null);
    double whole = structure.evaluate(found.whole(), 0, start, equations.model.values());
    // The 1 - s of mu*(1 - s) is not a class, where s exchanges people with others.
    boolean closed = members.containsAll(connected(members, size));
    if (closed
        && (members.size() > 1 || infected.containsAll(members))
        && Collections.disjoint(members, taken)
        && fits(members, whole)) {
      add(
          found.whole().equals(Algebra.ONE)
              ? shares(members, remainder(members))
              : new Total(members, found.whole(), size, List.of(), remainder(members)));
    }
  }

  private Remainder remainder(List<String> members) {
    List<String> feeds = new ArrayList<>();
    boolean infects = false;
    for (String name : members) {
      List<Monomial> terms = equations.keepingDifferences(name);
      if (terms.stream().anyMatch(term -> equations.leavesRemainder(term, members))) {
        feeds.add(name);
      }
      infects |=
          !infected.contains(name)
              && terms.stream().anyMatch(term -> equations.meetsRemainder(term, name, members));
    }
    boolean hasCases = !Collections.disjoint(members, infected);
    return new Remainder(feeds, infects || !hasCases || !Collections.disjoint(feeds, infected));
  }

  /** Proportions of a population whose size changes. */
  private void findShares(String name) {
    Set<String> linked = tried.contains(name) ? Set.of() : connected(List.of(name), null);
    if (!tried.addAll(linked) || !fits(linked, 1)) {
      return;
    }
    Total some = shares(inOrder(linked), null);
    if (some.dilution().isEmpty()) {
      return;
    }
    List<String> diluted =
        free(other -> some.dilution().stream().anyMatch(term -> hasPerHead(other, term)));
    List<String> members = new ArrayList<>(some.members());
    members.addAll(diluted);
    members = inOrder(connected(members, some.size()));
    if (fits(members, 1) && Collections.disjoint(members, taken)) {
      add(shares(members, null));
    }
  }

  /** If x = X/N, then x' = X'/N - x*N'/N: the dilution is minus the growth of N per head. */
  private Total shares(List<String> members, @Nullable Remainder remainder) {
    for (String size : free(name -> !members.contains(name) && !structure.isTally(name))) {
      List<Monomial> dilution =
          equations.of(size).stream()
              .map(term -> term.over(Monomial.of(size)).negated())
              .filter(term -> dilutes(term, size, members))
              .toList();
      if (!dilution.isEmpty()) {
        return new Total(members, Algebra.ONE, size, dilution, remainder);
      }
    }
    List<Monomial> dilution = new ArrayList<>();
    // Multiplied out, the contact in -beta*s*(1 - s - r) would seem to dilute s by beta*s.
    boolean opened = remainder == null || !remainder.infected();
    for (String dying : members) {
      for (String member : members) {
        (opened ? equations.of(member) : equations.keepingDifferences(member))
            .stream()
                .filter(term -> term.isGain() && term.power(member) > 0 && term.power(dying) > 0)
                .map(term -> term.over(Monomial.of(member)))
                .filter(term -> isDeathOf(dying, term) && dilution.stream().noneMatch(term::isLike))
                .filter(
                    term ->
                        member.equals(dying)
                            || members.stream().filter(m -> hasPerHead(m, term)).count() > 1)
                .forEach(dilution::add);
      }
    }
    return new Total(members, Algebra.ONE, null, dilution, remainder);
  }

  /** Deaths from one class, or recruits. What all classes suffer alike cancels in their shares. */
  private boolean dilutes(Monomial term, String size, List<String> members) {
    List<String> used = equations.compartments(term);
    if (used.equals(List.of(size))) {
      return term.power(size) == -1 && members.stream().anyMatch(m -> hasPerHead(m, term));
    }
    return used.size() == 1
        && members.containsAll(used)
        && (isDeathOf(used.get(0), term) || members.stream().anyMatch(m -> hasPerHead(m, term)))
        && Collections.disjoint(members, connected(List.of(size), null))
        && start[structure.index(size)] >= start[structure.index(used.get(0))];
  }

  private boolean isDeathOf(String name, Monomial term) {
    return term.isLike(equations.rateOf(term).times(Monomial.of(name)))
        && equations.of(name).stream().anyMatch(own -> !own.isGain() && own.isLike(term));
  }

  private boolean hasPerHead(String name, Monomial rate) {
    return equations.has(name, rate.times(Monomial.of(name)));
  }

  /** A compartment that repeats the births or deaths of others, and is at least their sum. */
  private void findCounted(String size) {
    if (infected.contains(size) && !isDivisor(size)) {
      return;
    }
    List<Monomial> change = equations.of(size);
    boolean meets =
        change.stream().anyMatch(t -> t.power(size) > 0 && equations.compartments(t).size() > 1);
    if (meets || !(moves(size).isEmpty() || isDivisor(size))) {
      return;
    }
    List<Monomial> vital =
        change.stream()
            .filter(term -> !term.isGain() || term.power(size) > 0 || equations.isConstant(term))
            .toList();
    // Two populations may have equal recruitment. Their own deaths then tell them apart.
    if (!addCounted(size, vital)) {
      addCounted(size, vital.stream().filter(term -> !equations.isConstant(term)).toList());
    }
  }

  private boolean addCounted(String size, List<Monomial> vital) {
    List<String> repeated =
        free(name -> !name.equals(size) && vital.stream().anyMatch(t -> equations.has(name, t)));
    Set<String> members = new HashSet<>(connected(repeated, size));
    members.removeIf(structure::isTally);
    boolean found =
        !members.isEmpty()
            && Collections.disjoint(members, taken)
            && fits(members, start[structure.index(size)]);
    if (found) {
      add(new Total(inOrder(members), new Expr.Sym(size), size, List.of(), null));
    }
    return found;
  }

  private boolean isDivisor(String name) {
    return structure.compartments().stream()
        .flatMap(other -> equations.of(other).stream())
        .anyMatch(term -> term.power(name) < 0);
  }

  private boolean fits(Collection<String> members, double whole) {
    return !equations.valued
        || members.stream().mapToDouble(m -> start[structure.index(m)]).sum() <= OVERFULL * whole;
  }

  /** Moves at a rate that also moves the total are migration, and lead to another population. */
  private Set<String> connected(List<String> names, @Nullable String size) {
    Set<Set<String>> migration = new HashSet<>();
    if (size != null) {
      moves(size).forEach(move -> migration.add(parameters(move)));
    }
    return Graphs.reachable(
        names,
        name ->
            moves(name).stream()
                .filter(move -> !migration.contains(parameters(move)))
                .map(move -> requireNonNull(name.equals(move.from()) ? move.to() : move.from()))
                .toList());
  }

  private Set<String> parameters(Flow move) {
    return structure.uses(move.rate()).stream()
        .filter(name -> !structure.varies(name))
        .collect(Collectors.toSet());
  }

  private List<Flow> moves(String name) {
    return moves.getOrDefault(name, List.of());
  }

  private List<String> inOrder(Collection<String> names) {
    return structure.compartments().stream().filter(names::contains).toList();
  }

  private List<String> free(Predicate<String> chosen) {
    return structure.compartments().stream()
        .filter(name -> !taken.contains(name) && chosen.test(name))
        .toList();
  }

  private void add(Total total) {
    totals.add(total);
    taken.addAll(total.members());
    if (total.size() != null) {
      taken.add(total.size());
    }
  }
}

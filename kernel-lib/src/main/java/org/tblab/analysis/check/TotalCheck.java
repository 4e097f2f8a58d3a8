package org.tblab.analysis.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.tblab.analysis.check.Finding.Fault;
import org.tblab.analysis.check.Finding.Severity;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Structure;
import org.tblab.numerics.GenericPoints;
import org.tblab.support.Interrupts;
import org.tblab.support.Numbers;

/** Checks that the classes of one population agree with its {@link Total}. */
final class TotalCheck {
  /** The random states that are tried, after those with everyone in one class. */
  private static final int RANDOM_STATES = 12;

  /** The most states tried with everyone in one class. */
  private static final int MAX_CORNERS = 24;

  /** An excess below this share of its largest term is put down to rounded parameters. */
  private static final double ROUNDED = 0.01;

  private final ExpandedEquations equations;
  private final Structure structure;
  private final Total total;
  private final List<String> members;
  private final double[] values;
  private final double[] start;
  private final double whole;
  private final Random random = GenericPoints.sequence();

  TotalCheck(ExpandedEquations equations, Total total) {
    this.equations = equations;
    this.total = total;
    structure = equations.structure;
    members = total.members();
    values = equations.model.values();
    start = equations.model.initialState();
    whole = at(total.whole(), start);
  }

  /** Terms that the total and its classes should both have, and do not. */
  List<Finding> mismatches() {
    return Stream.of(
            total.dilution().stream().flatMap(this::undiluted), deathsAdded(), infectionsTaken())
        .flatMap(found -> found)
        .toList();
  }

  private Stream<Finding> undiluted(Monomial rate) {
    List<String> lacking = members.stream().filter(name -> lacks(name, rate)).toList();
    if (lacking.isEmpty()) {
      return Stream.empty();
    }
    String message =
        "As a proportion of a population that %s by %s per head, %s should %s %s, but its equation"
            + " does not have that term. Compare it with %s.";
    String first = lacking.get(0);
    return Stream.of(
        new Finding(
            Severity.WARNING,
            Fault.UNBALANCED,
            lacking,
            message.formatted(
                rate.isGain() ? "shrinks" : "grows",
                rate.quoted(),
                first,
                rate.isGain() ? "gain" : "lose",
                rate.times(Monomial.of(first)).quoted(),
                total.size() == null ? "the other equations" : "the equation of " + total.size())));
  }

  private boolean lacks(String name, Monomial rate) {
    Monomial expected = rate.times(Monomial.of(name));
    Monomial constant = equations.rateOf(rate);
    if (equations.has(name, expected) || constant.isLike(Monomial.ONE)) {
      return false;
    }
    if (!members.containsAll(equations.compartments(rate))) {
      return equations.of(name).stream().noneMatch(t -> t.isLike(expected) && !t.isGain());
    }
    // It may be written otherwise, as in -delta*i*(s + r). Without it, what is left is linear.
    List<Expr> rest = new ArrayList<>();
    equations.of(name).stream()
        .filter(term -> equations.rateOf(term).isLike(constant))
        .forEach(term -> rest.add(term.over(constant).expr()));
    total.dilution().stream()
        .filter(term -> equations.rateOf(term).isLike(constant))
        .forEach(term -> rest.add(term.times(Monomial.of(name)).over(constant).negated().expr()));
    return !isAffine(Algebra.sum(rest));
  }

  private boolean isAffine(Expr expr) {
    double[] a = spread(total.remainder() == null ? 1 : 0.5);
    double[] b = spread(1);
    double[] middle = new double[a.length];
    Arrays.setAll(middle, i -> (a[i] + b[i]) / 2);
    // The terms are products of shares, so 1 is their scale.
    return FlowTerm.near(1, 1 + at(expr, a) + at(expr, b) - 2 * at(expr, middle));
  }

  /** A lost minus sign: {@code N' = d*I} beside {@code I' = -d*I}. */
  private Stream<Finding> deathsAdded() {
    String size = total.size();
    if (size == null || !total.isCounted()) {
      return Stream.empty();
    }
    String message =
        "%s is taken from %s, but added to %s, the total that includes it. Should it have a minus"
            + " sign in the equation of %3$s?";
    return equations.of(size).stream()
        .filter(term -> term.isGain() && members.stream().noneMatch(m -> equations.has(m, term)))
        .flatMap(
            term ->
                members.stream()
                    .filter(name -> term.power(name) > 0 && equations.has(name, term.negated()))
                    .map(
                        name ->
                            new Finding(
                                Severity.ERROR,
                                Fault.UNBALANCED,
                                List.of(size, name),
                                message.formatted(term.quoted(), name, size))));
  }

  /** A stray minus sign: {@code I' = -beta*(N - I - R)*I}. */
  private Stream<Finding> infectionsTaken() {
    if (total.remainder() == null || total.hasInfectedRemainder() || members.size() < 2) {
      return Stream.empty();
    }
    String message =
        "%s is taken from %s on contact with the class that has no equation, %s. If these are new"
            + " infections, should it have a plus sign?";
    List<Finding> findings = new ArrayList<>();
    List<Monomial> net =
        Monomial.collect(members.stream().flatMap(m -> terms(m).stream()).toList());
    for (String name : members) {
      terms(name).stream()
          .filter(term -> equations.meetsRemainder(term, name, members))
          .filter(
              term ->
                  total.dilution().stream()
                      .noneMatch(d -> equations.rateOf(d).isLike(equations.rateOf(term))))
          .filter(term -> net.stream().anyMatch(term::isLike))
          .findFirst()
          .map(term -> message.formatted(term.quoted(), name, Finding.quoted(total.rest())))
          .ifPresent(
              text ->
                  findings.add(
                      new Finding(Severity.WARNING, Fault.UNBALANCED, List.of(name), text)));
    }
    return findings.stream();
  }

  /** Whether the infected stay empty once the remainder, which is one of them, is empty too. */
  boolean staysFreeOfInfection() {
    List<String> infected = structure.infected();
    Optional<String> healthy = members.stream().filter(m -> !infected.contains(m)).findFirst();
    if (!total.hasInfectedRemainder() || healthy.isEmpty()) {
      return false;
    }
    double[] state = allIn(healthy.get());
    infected.forEach(name -> state[structure.index(name)] = 0);
    return infected.stream().allMatch(name -> at(equations.written(name), state) == 0);
  }

  /** Looks for a state in which the classes make up the whole, and still grow faster than it. */
  Optional<Finding> overflow() {
    if (structure.uses(total.whole()).contains(Expr.TIME)) {
      // No equation says how fast such a total grows.
      return Optional.empty();
    }
    List<Monomial> parts = new ArrayList<>();
    members.forEach(name -> parts.addAll(terms(name)));
    if (total.size() != null && total.isCounted()) {
      terms(total.size()).forEach(term -> parts.add(term.negated()));
    }
    List<Monomial> excess = Monomial.collect(parts);
    Expr growth = Algebra.sum(excess.stream().map(Monomial::expr).toList());
    List<double[]> states = new ArrayList<>();
    members.stream().limit(MAX_CORNERS).forEach(name -> states.add(allIn(name)));
    Stream.generate(() -> spread(1)).limit(RANDOM_STATES).forEach(states::add);
    for (double[] state : states) {
      Interrupts.check();
      double net = at(growth, state);
      if (net > 0) {
        double largest = excess.stream().mapToDouble(t -> at(t.expr(), state)).max().orElseThrow();
        // The remainder is zero here but for rounding, and so are the terms that it multiplies.
        if (net > ROUNDED * largest && !FlowTerm.near(whole, whole + net)) {
          return Optional.of(overflowAt(state, net, excess));
        }
      }
    }
    return Optional.empty();
  }

  private Finding overflowAt(double[] state, double net, List<Monomial> excess) {
    // Terms with one rate may cancel without being alike, as mu*N does with mu*S and mu*I.
    Monomial blamed =
        excess.stream()
            .filter(term -> at(term.expr(), state) > 0)
            .max(Comparator.comparingDouble(term -> netOfRate(term, excess, state)))
            .orElseThrow();
    String cause =
        members.stream()
            .filter(name -> terms(name).stream().anyMatch(t -> t.isGain() && t.isLike(blamed)))
            .findFirst()
            .map(name -> "is added to " + name + ", and no loss makes up for all of it")
            .orElse("is taken from " + total.size() + ", and not all of it from these classes");
    List<String> facts =
        members.stream()
            .filter(name -> state[structure.index(name)] > 0)
            .map(name -> name + " = " + Numbers.brief(state[structure.index(name)]))
            .toList();
    String message =
        "%s can go below zero: when %s%s, it is 0 and still changes by %s per unit of time. %s %s.";
    return new Finding(
        Severity.ERROR,
        Fault.UNBALANCED,
        members,
        message.formatted(
            Finding.quoted(total.rest()),
            Finding.and(facts),
            facts.size() < members.size() ? " and the other classes are empty" : "",
            Numbers.brief(-net),
            blamed.quoted(),
            cause));
  }

  private double netOfRate(Monomial term, List<Monomial> terms, double[] state) {
    Monomial rate = equations.rateOf(term);
    return terms.stream()
        .filter(other -> equations.rateOf(other).isLike(rate))
        .mapToDouble(other -> at(other.expr(), state))
        .sum();
  }

  private List<Monomial> terms(String name) {
    return equations.keepingDifferences(name);
  }

  private double[] allIn(String member) {
    double[] state = start.clone();
    members.forEach(name -> state[structure.index(name)] = name.equals(member) ? whole : 0);
    return state;
  }

  /** The given part of the whole, shared out at random among the classes. */
  private double[] spread(double part) {
    double[] weights = random.doubles(members.size()).toArray();
    double each = part * whole / Arrays.stream(weights).sum();
    double[] state = start.clone();
    for (int i = 0; i < weights.length; i++) {
      state[structure.index(members.get(i))] = each * weights[i];
    }
    return state;
  }

  private double at(Expr expr, double[] state) {
    return structure.evaluate(expr, 0, state, values);
  }
}

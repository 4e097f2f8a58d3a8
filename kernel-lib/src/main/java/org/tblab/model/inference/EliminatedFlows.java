package org.tblab.model.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Definitions;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.model.Variables;
import org.tblab.numerics.GenericPoints;

/**
 * Works out the flows of an {@link EliminatedClass} X, from those that enter and leave the rest of
 * its population.
 *
 * <p>X gains what the total gains, less what the others do: X' = c₀ + Σ cⱼxⱼ + terms that are not
 * linear. If c₀ = −μN, then N = X + Σ xⱼ makes that −μX + Σ (cⱼ − μ)xⱼ. So μ is the death rate that
 * all share, and cⱼ − μ is the rate of moving from j to X.
 */
final class EliminatedFlows {
  /** In place of a compartment, for the terms that are in proportion to none. */
  private static final String CONSTANT = "";

  /**
   * Births and deaths that must balance for the total to hold, though only their values make them.
   */
  record Balance(EliminatedClass of, Expr births, Expr deaths) {
    /** The share by which they may differ: a few roundings of the parameters. */
    private static final double ROUNDING = 1e-14;

    boolean holds(Structure structure, double[] values) {
      double[] state = new double[structure.compartments().size()];
      Arrays.setAll(state, i -> GenericPoints.between(0.5, 1.5, i));
      double born = structure.evaluate(births, 0, state, values);
      return Math.abs(born - structure.evaluate(deaths, 0, state, values))
          <= ROUNDING * Math.abs(born);
    }
  }

  private record Gain(String gainer, SignedTerm term) {}

  final List<Flow> flows = new ArrayList<>();
  final List<Balance> balances = new ArrayList<>();

  private final EliminatedClass eliminated;
  private final List<String> population;
  private final Model names;
  private final Variables variables;
  private final PolynomialExpander expander;
  private final Set<String> ofPopulation;

  /** The linear terms' coefficients, by who gains them and then by whom they are a multiple of. */
  private final Map<List<String>, List<SignedTerm>> linear = new HashMap<>();

  /** The gains that are not linear and do not come from X, by their rate per head. */
  private final Map<Polynomial, List<Gain>> unexplained = new LinkedHashMap<>();

  /** Whether people move between this population and another, in flows that are not booked. */
  private boolean exchanges;

  /** The model holds the names, with X as a compartment. */
  EliminatedFlows(EliminatedClass eliminated, Model names) {
    this.eliminated = eliminated;
    this.names = names;
    population = eliminated.population();
    variables = names.structure().variables();
    expander = new PolynomialExpander(variables);
    ofPopulation = Definitions.dependents(Set.copyOf(population), variables.lets);
  }

  /** Books what a compartment gains from outside. What the total gains is booked to X. */
  void gain(String gainer, Expr rate) {
    String x = eliminated.name();
    for (SignedTerm term : SignedTerm.opened(rate, variables, this::opens)) {
      List<String> drivers = term.among(population);
      String driver = drivers.isEmpty() ? CONSTANT : drivers.get(0);
      SignedTerm coefficient = drivers.isEmpty() ? term : term.over(new Expr.Sym(driver));
      // Such as the births that S loses to vertical transmission.
      boolean diverted =
          term.negative() && !List.of(CONSTANT, gainer).contains(driver) && !gainer.equals(x);
      if (!diverted && Collections.disjoint(coefficient.size().names(), ofPopulation)) {
        linear.computeIfAbsent(List.of(gainer, driver), k -> new ArrayList<>()).add(coefficient);
      } else if (gainer.equals(x)) {
        add(term.negative() ? x : null, term.negative() ? null : x, term.size());
      } else if (term.negative()) {
        add(gainer, x, term.size());
      } else if (drivers.contains(x)) {
        add(x, gainer, term.size());
      } else {
        add(null, gainer, term.size());
        Expr perHead = term.over(new Expr.Sym(gainer)).size();
        unexplained
            .computeIfAbsent(expander.expand(perHead), k -> new ArrayList<>())
            .add(new Gain(gainer, term));
      }
    }
  }

  /** Without its moves to other populations at this net rate, the total would gain as much. */
  void leaveOut(Expr movedOut) {
    exchanges = true;
    gain(eliminated.name(), movedOut);
  }

  /** Not the 1 - m*I or 1 - exp(-I) of a contact, whose parts are no flows. */
  private boolean opens(Expr.Sum bracket, SignedTerm term) {
    return bracket.terms().stream().noneMatch(Expr.Neg.class::isInstance)
        || (new TermRewriter(variables).changing(term.factors()) == 1
            && SignedTerm.of(bracket).stream()
                .flatMap(part -> part.factors().stream())
                .noneMatch(Expr.Call.class::isInstance));
  }

  /**
   * X loses what the others gain from nowhere. If all gain at one rate c per head, as shares do
   * from deaths, that loss is c(N − X): X gains at that rate too, and cN goes with the total.
   */
  private void offset(List<Gain> gains) {
    String x = eliminated.name();
    List<String> gainers = gains.stream().map(Gain::gainer).toList();
    boolean byAll =
        gainers.size() == eliminated.others().size() && gainers.containsAll(eliminated.others());
    for (Gain gain : byAll ? gains : List.<Gain>of()) {
      if (gain.term.among(population).contains(gain.gainer)) { // Not the d*i^2.
        Expr perHead = gain.term.over(new Expr.Sym(gain.gainer)).size();
        add(null, x, Algebra.product(perHead, new Expr.Sym(x)));
        gain(x, Algebra.negate(Algebra.product(perHead, eliminated.total())));
        return;
      }
    }
    gains.forEach(gain -> add(x, null, gain.term.size()));
  }

  /**
   * Adds the linear flows. False if no death rate makes the total hold, or if that takes a flow
   * that is always negative, as for a bracket of rates that only looks like a class.
   */
  boolean complete() {
    unexplained.values().forEach(this::offset);
    List<SignedTerm> death = deathRate().orElse(null);
    if (death == null) {
      return false;
    }
    String x = eliminated.name();
    add(x, null, less(death, terms(x, x)), x);
    for (String other : eliminated.others()) {
      List<SignedTerm> moving = less(gainsOfX(other), death);
      List<SignedTerm> own = less(terms(other, other), List.of());
      List<SignedTerm> leaving =
          own.stream().filter(SignedTerm::negative).map(SignedTerm::negated).toList();
      add(other, x, moving, other);
      add(other, null, less(leaving, moving), other);
      add(x, other, less(terms(other, x), List.of()), x);
      List<Expr> arriving = new ArrayList<>(List.of(births(other)));
      for (String driver : eliminated.others()) {
        List<SignedTerm> gains =
            driver.equals(other)
                ? own.stream().filter(term -> !term.negative()).toList()
                : less(terms(other, driver), List.of());
        arriving.add(Algebra.product(SignedTerm.sum(gains), new Expr.Sym(driver)));
      }
      add(null, other, Algebra.sum(arriving));
    }
    return flows.stream()
        .noneMatch(
            flow -> flow.to() != null && flow.from() != null && flow.rate() instanceof Expr.Neg);
  }

  /** As a multiple of the population, so that the flows keep a constant total in every state. */
  private Expr births(String gainer) {
    List<SignedTerm> births = terms(gainer, CONSTANT);
    if (exchanges || eliminated.total().names().stream().anyMatch(variables.stateful::contains)) {
      return SignedTerm.sum(births);
    }
    Expr perHead = SignedTerm.sum(births.stream().map(t -> t.over(eliminated.total())).toList());
    return Algebra.product(perHead, eliminated.everyone());
  }

  /** It is one of the cⱼ, since the susceptible do not move to an infected class by themselves. */
  private Optional<List<SignedTerm>> deathRate() {
    Expr births = SignedTerm.sum(less(List.of(), gainsOfX(CONSTANT)));
    List<List<SignedTerm>> rates = new ArrayList<>(List.of(List.of()));
    for (String other : eliminated.others()) {
      List<SignedTerm> all = less(gainsOfX(other), List.of());
      rates.add(all);
      rates.add(all.stream().filter(term -> !isStateful(term)).toList());
    }
    rates.sort(Comparator.comparingInt(List::size));
    for (boolean identically : new boolean[] {true, false}) {
      for (List<SignedTerm> rate : rates) {
        Expr deaths = Algebra.product(SignedTerm.sum(rate), eliminated.total());
        Balance balance = new Balance(eliminated, births, deaths);
        if (identically && isZero(Algebra.subtract(births, deaths))) {
          return Optional.of(rate);
        } else if (!identically && balance.holds(names.structure(), names.values())) {
          balances.add(balance);
          return Optional.of(rate);
        }
      }
    }
    return Optional.empty();
  }

  private List<SignedTerm> gainsOfX(String driver) {
    return less(
        terms(eliminated.name(), driver),
        eliminated.others().stream().flatMap(other -> terms(other, driver).stream()).toList());
  }

  /**
   * A coefficient that is a sum, such as gamma + mu, is taken apart so that its parts can cancel.
   */
  private List<SignedTerm> terms(String gainer, String driver) {
    return linear.getOrDefault(List.of(gainer, driver), List.of()).stream()
        .flatMap(
            term ->
                term.factors().size() == 1 && term.factors().get(0) instanceof Expr.Sum
                    ? SignedTerm.of(term.expr()).stream()
                    : Stream.of(term))
        .toList();
  }

  /** The difference, without the terms that cancel, and with gains first. */
  private List<SignedTerm> less(List<SignedTerm> these, List<SignedTerm> those) {
    List<SignedTerm> kept = new ArrayList<>();
    for (SignedTerm term :
        Stream.concat(these.stream(), those.stream().map(SignedTerm::negated)).toList()) {
      kept.stream()
          .filter(other -> isZero(Algebra.sum(other.expr(), term.expr())))
          .findFirst()
          .ifPresentOrElse(kept::remove, () -> kept.add(term));
    }
    kept.sort(Comparator.comparing(SignedTerm::negative));
    return isZero(SignedTerm.sum(kept)) ? List.of() : kept;
  }

  private boolean isZero(Expr expr) {
    return expander.expand(expr).equals(Polynomial.ZERO);
  }

  private boolean isStateful(SignedTerm term) {
    return !Collections.disjoint(term.size().names(), variables.stateful);
  }

  /** What other populations drive, as a vector's bites, is a flow apart from the constant rates. */
  private void add(String from, @Nullable String to, List<SignedTerm> rate, String driver) {
    for (boolean driven : new boolean[] {false, true}) {
      List<SignedTerm> part = rate.stream().filter(term -> isStateful(term) == driven).toList();
      add(from, to, Algebra.product(SignedTerm.sum(part), new Expr.Sym(driver)));
    }
  }

  private void add(@Nullable String from, @Nullable String to, Expr rate) {
    if (!rate.equals(Algebra.ZERO)) {
      flows.add(new Flow(from, to, rate, false, null));
    }
  }
}

package org.tblab.model.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.model.Flow;
import org.tblab.model.Variables;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * Works out flows from printed equations, by pairing what one compartment loses with what others
 * gain. Terms are tried whole first, and brackets and lets are opened only while some are unpaired.
 * What stays unpaired is an inflow or an outflow, so the flows always add up to the equations.
 */
@Internal
public final class FlowFinder {
  /** Each round opens one more bracket or let in each unpaired term. This bounds the work. */
  private static final int MAX_ROUNDS = 16;

  /** No more brackets are opened once there are this many terms. */
  private static final int MAX_TERMS = 100_000;

  /** Up to this many gains, every way for them to share one loss is tried. */
  private static final int MAX_SHARERS = 8;

  /** Shares such as p and 1 - p may add up to more than 1 by this much. */
  private static final double SHARE_ROUNDING = 1e-12;

  /** A term of one compartment's equation. */
  private final class Term {
    final String compartment;
    final boolean loss;
    final Expr size;
    final Polynomial value;
    List<Term> parts = List.of();
    boolean paired;

    /** For a gain, the compartment that it comes from. */
    @Nullable String source;

    /** For a loss, the gains that it is paired with. */
    List<Term> takers = List.of();

    /** For a loss, what is left of it once others have had their shares. */
    @Nullable Expr rest;

    Term(String compartment, Expr signed) {
      this.compartment = compartment;
      loss = signed instanceof Expr.Neg;
      size = loss ? Algebra.negate(signed) : signed;
      value = expander.expand(size);
    }

    boolean proportional() {
      return expander.proportionalTo(value, compartment);
    }

    Object shape() {
      return expander.shape(value);
    }

    /** The compartment that all of this gain comes from, if there is one. */
    @Nullable String onlySource() {
      if (parts.isEmpty() || paired) {
        return source;
      }
      List<String> sources = parts.stream().map(Term::onlySource).distinct().toList();
      return sources.size() == 1 && !loss ? sources.get(0) : null;
    }

    /** Whether none of its parts was paired, so that it can stay as it was written. */
    boolean intact() {
      return (loss && terms.isOneRate(size, numbers))
          ? unpaired()
          : !paired && parts.stream().allMatch(part -> part.loss == loss && part.intact());
    }

    private boolean unpaired() {
      return pieces().noneMatch(piece -> piece.paired);
    }

    /** What it was opened into in the end. */
    Stream<Term> pieces() {
      return parts.isEmpty() ? Stream.of(this) : parts.stream().flatMap(Term::pieces);
    }
  }

  private final PolynomialExpander expander;
  private final TermRewriter terms;
  private final ToDoubleFunction<String> numbers;
  private List<Term> open = new ArrayList<>();

  private FlowFinder(Variables variables, double[] values, double[] state) {
    expander = new PolynomialExpander(variables);
    terms = new TermRewriter(variables);
    Map<String, Double> lets = variables.evaluate(variables.lets, 0, state, values);
    numbers = name -> variables.lookUp(name, lets, 0, state, values);
  }

  /** A flow for each term or pair of terms, in the order written, with no infections marked. */
  public static List<Flow> find(
      Map<String, Expr> equations, Variables variables, double[] values, double[] state) {
    FlowFinder finder = new FlowFinder(variables, values, state);
    equations.forEach(finder::add);
    List<Term> written = List.copyOf(finder.open);
    Set<String> active = new HashSet<>();
    equations.forEach(
        (name, change) -> {
          if (change.names().contains(name)) {
            active.add(name);
          }
        });
    int round = 0;
    do {
      // A running total such as C' = beta*S*I repeats a gain, and must not take its place.
      for (Set<String> gainers : List.of(active, equations.keySet())) {
        finder.pairEqualTerms(gainers);
        finder.pairShares(gainers, finder::pairWhole);
      }
    } while (round++ < MAX_ROUNDS && finder.openBrackets());
    finder.pairShares(equations.keySet(), finder::pairPart);
    List<Flow> flows = new ArrayList<>();
    List<Flow> deductions = new ArrayList<>();
    written.stream().filter(term -> !term.loss).forEach(gain -> deduct(gain, deductions));
    written.forEach(term -> emit(term, flows));
    flows.addAll(deductions);
    return flows;
  }

  /** Joins flows of one kind that have the same ends. */
  public static List<Flow> merged(List<Flow> flows, Variables variables) {
    TermRewriter terms = new TermRewriter(variables);
    return grouped(flows, flow -> Arrays.asList(flow.from(), flow.to(), flow.infection()))
        .values()
        .stream()
        .map(same -> same.get(0).withRate(terms.collect(same.stream().map(Flow::rate).toList())))
        .toList();
  }

  /** Adds an equation, reading {@code b*S*I - p*b*S*I} in that of E as one smaller gain. */
  private void add(String compartment, Expr equation) {
    List<Term> own = new ArrayList<>();
    Terms.signed(terms.withoutReversedBrackets(equation))
        .forEach(signed -> own.add(new Term(compartment, signed)));
    for (Term loss : own.stream().filter(term -> term.loss && !term.proportional()).toList()) {
      for (int at = 0; at < own.size(); at++) {
        Term gain = own.get(at);
        Expr share = !gain.loss && gain.shape().equals(loss.shape()) ? share(loss, gain) : null;
        if (share != null) {
          own.set(at, new Term(compartment, remainder(gain, List.of(share))));
          own.remove(loss);
          break;
        }
      }
    }
    open.addAll(own);
  }

  private void pairEqualTerms(Set<String> gainers) {
    Map<Polynomial, List<Term>> gains = grouped(gains(gainers), term -> term.value);
    for (Term loss : losses()) {
      others(loss, gains.getOrDefault(loss.value, List.of())).stream()
          .findFirst()
          .ifPresent(gain -> pair(loss, List.of(gain)));
    }
  }

  private void pairShares(Set<String> gainers, BiConsumer<Term, List<Term>> pairing) {
    Map<Object, List<Term>> gains = grouped(gains(gainers), Term::shape);
    for (Term loss : losses()) {
      Interrupts.check();
      pairing.accept(loss, others(loss, gains.getOrDefault(loss.shape(), List.of())));
    }
  }

  /** Looks for gains such as {@code p*x} and {@code (1 - p)*x}, that add up to the loss. */
  private void pairWhole(Term loss, List<Term> gains) {
    int count = gains.size();
    if (count < 2 || (count > MAX_SHARERS && !addsUp(gains, loss))) {
      return;
    }
    for (int skipped = 0; skipped < 1 << Math.min(count, MAX_SHARERS); skipped++) {
      List<Term> chosen = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        if (i >= MAX_SHARERS || (skipped >> i & 1) == 0) {
          chosen.add(gains.get(i));
        }
      }
      if (addsUp(chosen, loss)) {
        pair(loss, chosen);
        return;
      }
    }
  }

  private static boolean addsUp(List<Term> gains, Term loss) {
    return Polynomial.sum(gains.stream().map(gain -> gain.value).toList()).equals(loss.value);
  }

  /** Gives gains such as {@code p*x} their share of the loss {@code x}, if it is large enough. */
  private void pairPart(Term loss, List<Term> gains) {
    List<Term> sharers = new ArrayList<>();
    List<Expr> shares = new ArrayList<>();
    for (Term gain : gains) {
      Expr share = share(gain, loss);
      if (share != null) {
        sharers.add(gain);
        shares.add(share);
      }
    }
    if (loss.proportional()
        && !shares.isEmpty()
        && Algebra.sum(shares).evaluate(numbers) <= 1 + SHARE_ROUNDING) {
      pair(loss, sharers);
      loss.rest = remainder(loss, shares);
    }
  }

  private static Expr remainder(Term whole, List<Expr> shares) {
    List<Expr> left = new ArrayList<>(List.of(Algebra.ONE));
    for (Expr share : shares) {
      for (Expr part : Terms.signed(share)) {
        if (!left.remove(part)) {
          left.add(Algebra.negate(part));
        }
      }
    }
    return Algebra.product(Algebra.sum(left), whole.size);
  }

  /** The constant factors that {@code part} has beyond those of {@code whole}, if it has all. */
  private @Nullable Expr share(Term part, Term whole) {
    List<Expr> extra = new ArrayList<>(Terms.factors(part.size));
    List<Expr> divisors = new ArrayList<>();
    for (Expr factor : Terms.factors(whole.size)) {
      Polynomial value = expander.expand(factor);
      int at = extra.stream().map(expander::expand).toList().indexOf(value);
      if (at >= 0) {
        extra.remove(at);
      } else if (factor instanceof Expr.Num) {
        divisors.add(new Expr.Inv(factor));
      } else {
        return null;
      }
    }
    boolean numeric = extra.stream().allMatch(Expr.Num.class::isInstance);
    if (extra.stream().anyMatch(terms::isStateful) || (!numeric && !divisors.isEmpty())) {
      return null;
    }
    extra.addAll(divisors);
    return Algebra.product(extra);
  }

  private boolean openBrackets() {
    List<Term> next = new ArrayList<>();
    boolean opened = false;
    for (Term term : open) {
      if (!term.paired && next.size() < MAX_TERMS) {
        term.parts =
            terms.open(term.size, term.loss ? "" : term.compartment).stream()
                .map(part -> new Term(term.compartment, term.loss ? Algebra.negate(part) : part))
                .toList();
      }
      opened |= !term.parts.isEmpty();
      next.addAll(term.parts.isEmpty() ? List.of(term) : term.parts);
    }
    open = next;
    return opened;
  }

  private List<Term> gains(Set<String> gainers) {
    return open.stream()
        .filter(term -> !term.paired && !term.loss && gainers.contains(term.compartment))
        .toList();
  }

  /** Where several compartments lose one term, it comes from the one that it is proportional to. */
  private List<Term> losses() {
    return open.stream()
        .filter(term -> !term.paired && term.loss)
        .sorted(
            Comparator.comparing((Term term) -> !term.proportional())
                .thenComparing(term -> -Terms.factors(term.size).size()))
        .toList();
  }

  private static List<Term> others(Term loss, List<Term> gains) {
    return gains.stream()
        .filter(g -> !g.paired && !g.compartment.equals(loss.compartment))
        .toList();
  }

  private static void pair(Term loss, List<Term> gains) {
    loss.paired = true;
    loss.takers = gains;
    for (Term gain : gains) {
      gain.paired = true;
      gain.source = loss.compartment;
    }
  }

  /**
   * In {@code T' = (r - p*r)*I}, nobody leaves T: the {@code p*r*I} that another compartment gains
   * comes from I, as the rest does, and is deducted from what T gets.
   */
  private static void deduct(Term gain, List<Flow> deductions) {
    List<@Nullable String> sources =
        gain.pieces().filter(piece -> !piece.loss).map(piece -> piece.source).distinct().toList();
    String source = sources.size() == 1 ? sources.get(0) : null;
    if (source == null || source.equals(gain.compartment)) {
      return; // Births that are taken from S, as by vertical transmission, do come from S.
    }
    for (Term piece : gain.pieces().toList()) {
      for (Term taker : piece.proportional() ? List.<Term>of() : piece.takers) {
        taker.source = source;
        deductions.add(new Flow(source, gain.compartment, Algebra.negate(taker.size), false, null));
      }
    }
  }

  private static void emit(Term term, List<Flow> flows) {
    String source = term.onlySource();
    if (term.compartment.equals(source)) {
      return; // It was only deducted from a flow out of this compartment.
    }
    if (!term.paired && !term.intact() && source == null) {
      term.parts.forEach(part -> emit(part, flows));
    } else if (!term.loss) {
      flows.add(new Flow(source, term.compartment, term.size, false, null));
    } else if (!term.paired || term.rest != null) {
      flows.add(
          new Flow(term.compartment, null, term.rest == null ? term.size : term.rest, false, null));
    }
  }

  private static <K, V> Map<K, List<V>> grouped(List<V> items, Function<V, K> key) {
    Map<K, List<V>> groups = new LinkedHashMap<>();
    items.forEach(
        item -> groups.computeIfAbsent(key.apply(item), k -> new ArrayList<>()).add(item));
    return groups;
  }
}

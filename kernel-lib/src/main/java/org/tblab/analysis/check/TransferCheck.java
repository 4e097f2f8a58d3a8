package org.tblab.analysis.check;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.FormatMethod;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.check.Finding.Fault;
import org.tblab.analysis.check.Finding.Severity;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.numerics.Graphs;
import org.tblab.support.Interrupts;

/**
 * Finds terms that leave one compartment and do not arrive, unchanged and once, in another. What
 * has no partner is innocent if it looks like birth, death, shedding or a running total.
 */
final class TransferCheck {
  private final TermLedger ledger;
  private final Set<FlowTerm> explained = new HashSet<>();
  private final List<Finding> findings = new ArrayList<>();

  TransferCheck(TermLedger ledger) {
    this.ledger = ledger;
  }

  List<Finding> findings() {
    each(ledger.gains, this::addedTwice);
    each(ledger.losses, this::subtractedTwice);
    each(ledger.gains, this::arrivesAgain);
    each(ledger.gains, this::recruitedAgain);
    each(ledger.gains, this::arrivesChanged);
    each(ledger.losses, this::arrivesNowhere);
    return findings;
  }

  private void each(List<FlowTerm> terms, Consumer<FlowTerm> rule) {
    for (FlowTerm term : terms) {
      Interrupts.check();
      if (!explained.contains(term)) {
        rule.accept(term);
      }
    }
  }

  private Stream<FlowTerm> open(List<FlowTerm> terms) {
    return terms.stream().filter(term -> !explained.contains(term));
  }

  /** A lost minus sign: {@code S' = beta*S*I} beside {@code I' = beta*S*I}. */
  private void addedTwice(FlowTerm gain) {
    String source = gain.compartment();
    if (!gain.hasFactor(source) || ledger.hasRemainder(gain)) {
      return;
    }
    List<FlowTerm> both =
        open(ledger.gains)
            .filter(gain::isSameAs)
            .filter(other -> !ledger.isTally(other.to) || !hasOutflow(source))
            .toList();
    if (both.size() > 1 && both.contains(gain) && places(both).size() > 1) {
      String blamed =
          both.stream()
              .filter(term -> term.hasFactor(term.compartment()))
              .map(FlowTerm::compartment)
              .min(Comparator.comparing(ledger::isInfected))
              .orElse(source);
      report(
          Severity.ERROR,
          both,
          "%s is added to %s, and taken from nowhere. Should it have a minus sign in the equation of %s?",
          gain.quoted(),
          Finding.and(places(both)),
          blamed);
    }
  }

  /** A stray minus sign, or a loss copied into equations where it does not belong. */
  private void subtractedTwice(FlowTerm loss) {
    if (loss.compartments.isEmpty()) {
      return;
    }
    List<FlowTerm> same =
        open(ledger.losses)
            .filter(loss::isSameAs)
            .filter(term -> !ledger.lessensBirths(term))
            .toList();
    Optional<FlowTerm> move = ledger.moves.stream().filter(loss::isSameAs).findFirst();
    List<FlowTerm> foreign =
        same.stream().filter(term -> !term.hasFactor(term.compartment())).toList();
    if (move.isPresent() && !foreign.isEmpty() && ledger.holdsHosts(foreign.get(0).compartment())) {
      report(
          Severity.ERROR,
          foreign,
          "%s moves people from %s to %s, and is also taken from %s. Should each lose a term in its"
              + " own size instead?",
          loss.quoted(),
          move.get().compartment(),
          requireNonNull(move.get().to),
          Finding.and(places(foreign)));
    } else if (move.isEmpty() && places(same).size() > 1) {
      FlowTerm blamed = foreign.isEmpty() ? same.get(same.size() - 1) : foreign.get(0);
      report(
          Severity.ERROR,
          same,
          "%s is taken from %s, and arrives nowhere. Should it have a plus sign in the equation of %s?",
          loss.quoted(),
          Finding.and(places(same)),
          blamed.compartment());
    }
  }

  /** All of a term has arrived somewhere already, and here it is again, or a share of it. */
  private void arrivesAgain(FlowTerm gain) {
    if (gain.compartments.isEmpty() || !ledger.holdsHosts(gain.compartment())) {
      return;
    }
    boolean hasSource = open(ledger.losses).anyMatch(loss -> isPartOf(gain, loss));
    ledger.moves.stream()
        .filter(move -> !ledger.isTally(move.to))
        .filter(
            move -> gain.isSameAs(move) || (!hasSource && isPartOf(gain, move) && !isBirth(gain)))
        .findFirst()
        .ifPresent(
            move ->
                report(
                    Severity.ERROR,
                    List.of(move, gain),
                    "%s leaves %s once and arrives in %s, but %s also arrives in %s, so people are"
                        + " counted twice. Is a share such as 1 - p missing, or is one term too many?",
                    move.quoted(),
                    move.compartment(),
                    requireNonNull(move.to),
                    gain.isSameAs(move) ? "it" : gain.quoted(),
                    gain.compartment()));
  }

  private static boolean isPartOf(FlowTerm part, FlowTerm whole) {
    return part.hasShapeOf(whole)
        && !whole.parameters.isEmpty()
        && part.parameters.containsAll(whole.parameters);
  }

  /** The share p of the recruits enters more often than the share 1 - p. */
  private void recruitedAgain(FlowTerm gain) {
    List<FlowTerm> same =
        open(ledger.gains)
            .filter(gain::isSameAs)
            .filter(other -> !ledger.isTally(other.to))
            .filter(other -> ledger.population(gain.compartment()).contains(other.to))
            .toList();
    if (same.size() < 2) {
      return;
    }
    Optional<FlowTerm> rest =
        ledger.gains.stream().filter(other -> areShares(gain, other)).findFirst();
    if (rest.isPresent()
        && ledger.gains.stream().filter(rest.get()::isSameAs).count() < same.size()) {
      report(
          Severity.ERROR,
          same,
          "The recruits %s enter %d times, in %s, while the rest, %s, do not. So the shares add up to"
              + " more than everyone. Should they enter just one compartment?",
          gain.quoted(),
          same.size(),
          Finding.and(places(same)),
          rest.get().quoted());
    } else if (rest.isEmpty() && isOneWay(places(same))) {
      report(
          Severity.WARNING,
          same,
          "%s enters %s, each in full. If these are the same recruits, give each its share, such as"
              + " p and 1 - p.",
          gain.quoted(),
          Finding.and(places(same)));
    }
  }

  /** Whether they are stages of one group, and not parallel groups such as the two sexes. */
  private boolean isOneWay(List<String> places) {
    return places.size() == 1
        || (places.stream().anyMatch(ledger::isInfected)
            && !places.stream().allMatch(ledger::isInfected))
        || ledger.moves.stream()
            .filter(move -> places.contains(move.from) && places.contains(move.to))
            .anyMatch(move -> isInfectable(move.from) != isInfectable(move.to));
  }

  private boolean isInfectable(@Nullable String name) {
    return ledger.moves.stream()
        .anyMatch(move -> move.infection && Objects.equals(move.from, name));
  }

  private static boolean areShares(FlowTerm a, FlowTerm b) {
    return a.hasShapeOf(b) && (hasComplement(a, b) || hasComplement(b, a));
  }

  private static boolean hasComplement(FlowTerm share, FlowTerm rest) {
    return Terms.factors(share.rate).stream()
        .filter(factor -> factor instanceof Expr.Sym)
        .map(factor -> Algebra.subtract(Algebra.ONE, factor))
        .anyMatch(Terms.factors(rest.rate)::contains);
  }

  private void arrivesChanged(FlowTerm gain) {
    // If a running total was taken to be where a term goes, this is its true arrival.
    boolean counted =
        ledger.moves.stream().anyMatch(move -> ledger.isTally(move.to) && isPartOf(gain, move));
    if (gain.compartments.isEmpty() || ledger.hasRemainder(gain) || counted) {
      return;
    }
    Optional<FlowTerm> source =
        ledger.losses.stream()
            .filter(loss -> couldBeSource(loss, gain))
            .max(Comparator.comparingDouble(loss -> likeness(loss, gain)));
    if (source.isPresent()) {
      FlowTerm loss = source.get();
      report(
          Severity.WARNING,
          List.of(loss, gain),
          "%s leaves %s, but %s arrives in %s, so people are made or lost on the way. %s",
          loss.quoted(),
          loss.compartment(),
          gain.quoted(),
          gain.compartment(),
          difference(loss, gain));
    } else if (ledger.holdsHosts(gain.compartment())
        && !isBirth(gain)
        && !ledger.isWithinBracket(gain)) {
      report(
          Severity.WARNING,
          List.of(gain),
          "%s arrives in %s, but leaves no compartment. Unless these are births, subtract it where"
              + " the people come from.",
          gain.quoted(),
          gain.compartment());
    }
  }

  private boolean couldBeSource(FlowTerm loss, FlowTerm gain) {
    String from = loss.compartment();
    String to = gain.compartment();
    boolean sameRate = !gain.parameters.isEmpty() && gain.parameters.equals(loss.parameters);
    if (from.equals(to) || loss.compartments.isEmpty() || ledger.lessensBirths(loss)) {
      return false;
    } else if (loss.isMeeting()) {
      boolean hosts = !ledger.isInfected(from) || ledger.population(from).contains(to);
      boolean related =
          gain.hasShapeOf(loss) || !Collections.disjoint(gain.parameters, loss.parameters);
      return hosts && !ledger.isTally(to) && (gain.isMeeting() ? related : sameRate);
    } else if (gain.isMeeting() || !(sameRate || gain.hasShapeOf(loss))) {
      return false;
    } else if (ledger.isTally(to)) {
      // The R of a closed SIR model looks like a running total, but is all that I could go to.
      return ledger.deaths.isEmpty()
          && ledger.structure.fromEquations()
          && ledger.moves.stream().noneMatch(move -> from.equals(move.from));
    }
    return (ledger.holdsHosts(to) && (sameRate || !isBirth(gain)))
        || (sameRate && gain.hasFactor(to));
  }

  private double likeness(FlowTerm loss, FlowTerm gain) {
    return (gain.hasShapeOf(loss) ? 1 : 0)
        + (gain.hasFactor(loss.compartment()) ? 2 : 0)
        + overlap(loss.parameters, gain.parameters)
        + (explained.contains(loss) ? -0.5 : 0);
  }

  private static double overlap(Set<String> a, Set<String> b) {
    return a.stream().filter(b::contains).count() / (1.0 + Math.max(a.size(), b.size()));
  }

  private static String difference(FlowTerm loss, FlowTerm gain) {
    List<Expr> left = new ArrayList<>(Terms.factors(loss.rate));
    List<Expr> right = new ArrayList<>(Terms.factors(gain.rate));
    Terms.factors(loss.rate).stream().filter(right::remove).toList().forEach(left::remove);
    List<Expr> only = left.isEmpty() ? right : right.isEmpty() ? left : List.of();
    if (!only.isEmpty()) {
      return "Only one has the factor `" + Algebra.product(only).text() + "`.";
    }
    return left.size() == 1 && right.size() == 1
        ? "One has `%s` where the other has `%s`."
            .formatted(left.get(0).text(), right.get(0).text())
        : "Make the two terms the same.";
  }

  private void arrivesNowhere(FlowTerm loss) {
    String from = loss.compartment();
    if (loss.isContact()
        && !ledger.isInfected(from)
        && ledger.holdsHosts(from)
        && !ledger.hasInfectedRemainder(from)
        && !ledger.isWithinBracket(loss)) {
      // Those who die during a delay are written with a factor such as exp(-mu*tau).
      boolean delay = loss.rate.text().contains("exp(");
      report(
          delay ? Severity.INFO : Severity.WARNING,
          List.of(loss),
          "%s leaves %s on contact with the infected, but arrives nowhere. Unless these people die,"
              + " add it to the compartment that they enter.",
          loss.quoted(),
          loss.compartment());
    }
  }

  private boolean isBirth(FlowTerm gain) {
    String child = gain.compartment();
    if (gain.isContact()) {
      return gain.compartments.stream().allMatch(ledger::isInfected);
    }
    if (gain.compartments.size() > 1 || gain.compartments.contains(child) || gain.infection) {
      return true;
    }
    boolean sharedRate =
        Stream.concat(
                ledger.deaths.stream(),
                ledger.gains.stream().filter(other -> !other.hasShapeOf(gain)))
            .filter(other -> !other.isContact() && !ledger.isTally(other.compartment()))
            .anyMatch(other -> !Collections.disjoint(other.parameters, gain.parameters));
    String parent = gain.compartments.iterator().next();
    long ends =
        Stream.concat(ledger.losses.stream(), ledger.deaths.stream())
            .filter(loss -> parent.equals(loss.from))
            .count();
    return sharedRate || (ends <= 1 && growsInto(child, parent));
  }

  /** Whether one can get from the first to the second without being infected. */
  private boolean growsInto(String young, String adult) {
    List<FlowTerm> ageing =
        ledger.isInfected(young)
            ? List.of()
            : ledger.moves.stream().filter(move -> !move.isContact()).toList();
    return Graphs.reachable(
            List.of(young),
            from ->
                ageing.stream()
                    .filter(move -> from.equals(move.from))
                    .map(move -> requireNonNull(move.to))
                    .toList())
        .contains(adult);
  }

  private boolean hasOutflow(String compartment) {
    return ledger.structure.flows().stream().anyMatch(flow -> compartment.equals(flow.from()));
  }

  private static List<String> places(List<FlowTerm> terms) {
    return terms.stream().map(FlowTerm::compartment).distinct().toList();
  }

  @FormatMethod
  private void report(Severity severity, List<FlowTerm> terms, String format, Object... parts) {
    explained.addAll(terms);
    findings.add(
        new Finding(
            severity, Fault.UNBALANCED, places(terms), String.format(Locale.ROOT, format, parts)));
  }
}

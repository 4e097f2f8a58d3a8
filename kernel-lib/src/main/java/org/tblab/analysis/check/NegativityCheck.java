package org.tblab.analysis.check;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.analysis.check.Finding.Fault;
import org.tblab.analysis.check.Finding.Severity;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.model.Flow;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.model.inference.FullModel;
import org.tblab.numerics.GenericPoints;
import org.tblab.support.Interrupts;
import org.tblab.support.Numbers;
import org.tblab.system.CompiledModel;

/**
 * Looks for a state in which a compartment is empty and still falling. It tries states with no more
 * people than the model starts with, simplest first, so a finding comes with a proof but the lack
 * of one is not a proof.
 */
final class NegativityCheck {
  /** The random states that are tried. */
  private static final int RANDOM_STATES = 24;

  /** The most states tried in which one compartment holds its whole population. */
  private static final int MAX_CORNERS = 12;

  /** A net loss below this share of the gross flows is not a finding. */
  private static final double ROUNDING = 1e-9;

  /** What a parameter that is zero now is given, to see what it would do. */
  private static final double SWITCHED_ON = 0.1;

  /** With values missing the population may have any size, so some states are this much larger. */
  private static final double ANY_SIZE = 1e6;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Point(double time, double[] state) {}

  private final Model model;
  private final Structure structure;
  private final TermLedger ledger;
  private final List<Total> totals;
  private final List<Flow> flows;
  private final double[] start;
  private final List<Point> randomStates = new ArrayList<>();

  /** The rates of the flows, then the brackets such as 1 - x that must not be negative. */
  private final CompiledTape.Evaluator code;

  private final boolean valued;

  private final double[] out;
  private final double[] outAtStart;

  NegativityCheck(FullModel full, TermLedger ledger, List<Total> totals, boolean valued) {
    this.valued = valued;
    this.totals = totals;
    model = full.written;
    this.ledger = ledger;
    structure = model.structure();
    flows = structure.flows();
    start = model.initialState();
    List<Expr> outputs = new ArrayList<>(flows.stream().map(Flow::rate).toList());
    ledger.gains.forEach(gain -> outputs.addAll(remainders(gain.rate, structure)));
    outputs.addAll(full.restored().values());
    CompiledModel compiled = CompiledModel.of(model);
    code = outputs.size() > flows.size() ? compiled.compile(outputs).evaluator() : compiled.rates();
    out = new double[outputs.size()];
    code.evaluate(0, start, model.values(), out);
    outAtStart = out.clone();
    Random random = GenericPoints.sequence();
    for (int i = 0; i < RANDOM_STATES; i++) {
      boolean timed = structure.dependsOnTime() && i >= RANDOM_STATES / 3;
      double time = timed ? twoDigits(Math.pow(10, random.nextDouble(-1, 2.5))) : 0;
      randomStates.add(new Point(time, spread(random, i % 3 != 2 ? 1 : valued ? 0.001 : ANY_SIZE)));
    }
  }

  /** The factors of a rate, such as {@code N - I}, that stand for the rest of a population. */
  static List<Expr> remainders(Expr rate, Structure structure) {
    return Terms.factors(rate).stream()
        .map(f -> f instanceof Expr.Sym sym ? structure.lets().getOrDefault(sym.name(), f) : f)
        .flatMap(factor -> Terms.factors(factor).stream())
        .filter(factor -> factor instanceof Expr.Sum)
        .filter(
            sum ->
                sum.children().stream()
                    .filter(term -> term instanceof Expr.Neg)
                    .flatMap(term -> structure.uses(term).stream())
                    .anyMatch(name -> structure.kind(name).orElse(null) == Kind.COMPARTMENT))
        .toList();
  }

  List<Finding> findings() {
    double[] values = model.values();
    boolean[] reversible = new boolean[flows.size()];
    for (Point point : randomStates) {
      code.evaluate(point.time(), point.state(), values, out);
      for (int flow = 0; flow < reversible.length; flow++) {
        reversible[flow] |= out[flow] < 0;
      }
    }
    List<Finding> findings = new ArrayList<>();
    for (String name : model.compartments()) {
      Interrupts.check();
      int[] own = IntStream.range(0, flows.size()).filter(flow -> sign(flow, name) != 0).toArray();
      boolean drained = Arrays.stream(own).anyMatch(flow -> drains(flow, name));
      if (drained || Arrays.stream(own).anyMatch(flow -> reversible[flow])) {
        search(name, own, values, "")
            .or(() -> drained ? searchSwitchedOn(name, own) : Optional.empty())
            .ifPresent(findings::add);
      }
    }
    return findings;
  }

  private int sign(int flow, String name) {
    return name.equals(flows.get(flow).to()) ? 1 : name.equals(flows.get(flow).from()) ? -1 : 0;
  }

  /** Whether it is an outflow that may go on when the compartment is empty. */
  private boolean drains(int flow, String name) {
    return sign(flow, name) < 0
        && !Terms.factors(flows.get(flow).rate()).contains(new Expr.Sym(name));
  }

  private Optional<Finding> searchSwitchedOn(String name, int[] own) {
    double[] values = model.values();
    List<String> zeros =
        used(Arrays.stream(own).filter(flow -> drains(flow, name)), Kind.PARAMETER).stream()
            .filter(parameter -> values[structure.slot(parameter)] == 0)
            .toList();
    zeros.forEach(parameter -> values[structure.slot(parameter)] = SWITCHED_ON);
    return zeros.isEmpty()
        ? Optional.empty()
        : search(name, own, values, " if " + Finding.and(zeros) + " were " + SWITCHED_ON);
  }

  private Optional<Finding> search(String name, int[] own, double[] values, String proviso) {
    List<String> others = new ArrayList<>(used(Arrays.stream(own), Kind.COMPARTMENT));
    others.remove(name);
    List<Point> points = new ArrayList<>(List.of(new Point(0, start)));
    others.stream().limit(MAX_CORNERS).forEach(other -> points.add(new Point(0, allIn(other))));
    points.addAll(randomStates);
    for (Point point : points) {
      double[] state = emptied(name, point.state());
      code.evaluate(point.time(), state, values, out);
      double change = Arrays.stream(own).mapToDouble(flow -> sign(flow, name) * out[flow]).sum();
      double turnover = Arrays.stream(own).mapToDouble(flow -> Math.abs(out[flow])).sum();
      if (change < -ROUNDING * turnover && isFeasible()) {
        Point emptied = new Point(point.time(), state);
        if (!valued) {
          if (Arrays.stream(own).anyMatch(flow -> out[flow] < 0)
              || totals.stream()
                  .anyMatch(t -> structure.evaluate(t.rest(), 0, state, values) < 0)) {
            continue;
          }
          String message =
              name + " can go below zero for some values. " + cause(name, emptied, values);
          return Optional.of(new Finding(Severity.WARNING, Fault.NEGATIVE, List.of(name), message));
        }
        boolean certain = proviso.isEmpty() && point.time() == 0;
        String message =
            "%s can go below zero%s: when %s, it still changes by %s per unit of time. %s"
                .formatted(
                    name,
                    proviso,
                    describe(name, others, emptied),
                    Numbers.brief(change),
                    cause(name, emptied, values));
        return Optional.of(
            new Finding(
                certain ? Severity.ERROR : Severity.WARNING,
                Fault.NEGATIVE,
                List.of(name),
                message));
      }
    }
    return Optional.empty();
  }

  /** The state with one compartment empty, and each total in step with its classes. */
  private double[] emptied(String name, double[] full) {
    double[] state = full.clone();
    state[structure.index(name)] = 0;
    for (Total total : totals) {
      String size = total.size();
      if (size != null && total.isCounted()) {
        int[] classes = total.members().stream().mapToInt(structure::index).toArray();
        if (size.equals(name)) {
          Arrays.stream(classes).forEach(i -> state[i] = 0);
        } else {
          double sum = Arrays.stream(classes).mapToDouble(i -> state[i]).sum();
          state[structure.index(size)] = Math.max(sum, start[structure.index(size)]);
        }
      }
    }
    return state;
  }

  private boolean isFeasible() {
    return IntStream.range(flows.size(), out.length)
        .allMatch(i -> out[i] >= 0 || outAtStart[i] < 0);
  }

  private String describe(String name, List<String> others, Point point) {
    List<String> filled =
        others.stream().filter(c -> point.state()[structure.index(c)] != 0).toList();
    List<String> facts = new ArrayList<>(List.of(name + " = 0"));
    filled.forEach(c -> facts.add(c + " = " + Numbers.brief(point.state()[structure.index(c)])));
    if (point.time() > 0) {
      facts.add(0, "t = " + Numbers.brief(point.time()));
    }
    if (filled.size() < others.size()) {
      facts.add("the others in its equation are 0");
    }
    return Finding.and(facts);
  }

  /** Blames the term that takes most from the empty compartment. */
  private String cause(String name, Point point, double[] values) {
    ToDoubleFunction<FlowTerm> rate =
        term -> structure.evaluate(term.rate, point.time(), point.state(), values);
    FlowTerm worst =
        Stream.of(ledger.moves, ledger.gains, ledger.losses, ledger.deaths)
            .flatMap(List::stream)
            .filter(term -> name.equals(term.from) || name.equals(term.to))
            .min(
                Comparator.comparingDouble(
                    t -> (name.equals(t.to) ? 1 : -1) * rate.applyAsDouble(t)))
            .orElseThrow();
    return rate.applyAsDouble(worst) < 0
        ? "The rate %s is negative there. Look for a negative value, or a share above 1."
            .formatted(worst.quoted())
        : "The outflow %s goes on when nobody is left. Should it be proportional to %s?"
            .formatted(worst.quoted(), name);
  }

  private List<String> used(IntStream chosen, Kind kind) {
    return structure
        .uses(new Expr.Sum(chosen.mapToObj(flow -> flows.get(flow).rate()).toList()))
        .stream()
        .filter(name -> structure.kind(name).orElse(null) == kind)
        .toList();
  }

  /** The initial state, with one compartment holding all of its population. */
  private double[] allIn(String name) {
    double[] state = start.clone();
    ledger.population(name).forEach(member -> state[structure.index(member)] = 0);
    state[structure.index(name)] = total(ledger.population(name));
    return state;
  }

  /** Each population shared out unevenly among its compartments. */
  private double[] spread(Random random, double scale) {
    double[] state = new double[start.length];
    Set<String> done = new HashSet<>();
    for (String name : model.compartments()) {
      if (!done.contains(name)) {
        List<String> members = List.copyOf(ledger.population(name));
        done.addAll(members);
        double[] weights = random.doubles(members.size()).map(u -> Math.pow(u, 3)).toArray();
        double each = scale * total(members) / Arrays.stream(weights).sum();
        for (int i = 0; i < weights.length; i++) {
          state[structure.index(members.get(i))] = twoDigits(each * weights[i]);
        }
      }
    }
    return state;
  }

  private double total(Collection<String> members) {
    double total = members.stream().mapToDouble(member -> start[structure.index(member)]).sum();
    return total > 0 ? total : 1;
  }

  /** Rounded down, so that a state is easy to read and its total does not grow. */
  private static double twoDigits(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(2, RoundingMode.DOWN)).doubleValue();
  }
}

package org.tblab.analysis.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.expr.Derivatives;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.model.inference.FullModel;
import org.tblab.model.inference.Seasons;
import org.tblab.numerics.GenericPoints;
import org.tblab.numerics.Graphs;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.Spelling;
import org.tblab.system.CompiledModel;

/** What analysis needs of a model's compartments and flows, by index. It holds no values. */
@Internal
public final class FlowNetwork {
  /** The model with its eliminated classes restored. All indices are of that. */
  public final FullModel full;

  public final Seasons seasons;
  public final Structure structure;
  public final CompiledModel compiled;
  public final int size;
  public final int flows;

  /** Where each flow starts and ends; -1 is the world outside. */
  public final int[] source;

  public final int[] target;

  public final boolean[] isInfection;
  public final boolean[] isInfected;

  /** Compartments that no rate depends on, such as the dead. They need not settle. */
  public final boolean[] isTally;

  public final int[] infected;
  final int[] uninfected;

  /** Labels the populations: compartments that flows join, such as all hosts or all vectors. */
  final int[] population;

  /** For an infected compartment, the one that its people were infected from, or -1. */
  public final int[] origin;

  /** The flows that are left out, so that both their ends are outside. See {@link #forR0}. */
  public final BitSet paused = new BitSet();

  private final boolean[] changesSign;

  public FlowNetwork(FullModel full) {
    this.full = full;
    Model model = full.model;
    seasons = new Seasons(full);
    structure = model.structure();
    compiled = CompiledModel.of(model);
    size = compiled.size();
    List<Flow> all = structure.flows();
    flows = all.size();
    source = new int[flows];
    target = new int[flows];
    isInfection = new boolean[flows];
    for (int flow = 0; flow < flows; flow++) {
      source[flow] = compiled.source(flow);
      target[flow] = compiled.target(flow);
      isInfection[flow] = all.get(flow).infection();
    }
    isInfected = new boolean[size];
    structure.infected().forEach(name -> isInfected[structure.index(name)] = true);

    isTally = new boolean[size];
    for (int i = 0; i < size; i++) {
      isTally[i] = structure.isTally(name(i));
    }
    infected = Vectors.where(size, i -> isInfected[i]);
    uninfected = Vectors.where(size, i -> !isInfected[i]);
    population = populations(flow -> true);
    origin = origins();
    Set<String> differences = new HashSet<>();
    Set<String> negative = negativeConstants(model);
    structure
        .lets()
        .forEach(
            (name, expr) -> {
              if (structure.varies(name) && hasDifference(expr, differences, negative)) {
                differences.add(name);
              }
            });
    changesSign = new boolean[flows];
    for (int flow = 0; flow < flows; flow++) {
      changesSign[flow] = hasDifference(all.get(flow).rate(), differences, negative);
    }
  }

  /** The model's network, or a {@link NoInfectionException} if nothing in it is an infection. */
  public static FlowNetwork infectious(FullModel model) {
    FlowNetwork network = new FlowNetwork(model);
    for (int flow = 0; flow < network.flows; flow++) {
      int target = network.target[flow];
      if (network.isInfection[flow] && target >= 0 && network.isInfected[target]) {
        return network;
      }
    }
    throw new NoInfectionException();
  }

  /** The network that R0 is taken from, in which {@link DrainingPopulations} stay as they start. */
  public static FlowNetwork forR0(FullModel model, double start) {
    FlowNetwork network = infectious(model);
    network.paused.or(DrainingPopulations.flows(network, start));
    network.paused.stream().forEach(flow -> network.source[flow] = network.target[flow] = -1);
    return network;
  }

  /** Such as a net growth rate below zero, which subtracts though it is written with a plus. */
  private Set<String> negativeConstants(Model model) {
    double[] values = model.values();
    double[] state = new double[size];
    return Stream.concat(structure.parameters().stream(), structure.lets().keySet().stream())
        .filter(name -> !structure.varies(name))
        .filter(name -> structure.evaluate(new Expr.Sym(name), 0, state, values) < 0)
        .collect(Collectors.toSet());
  }

  /**
   * The adjacency matrix of the given flows. The last row and column are the outside and tallies.
   */
  public double[][] adjacency(BitSet running) {
    double[][] adjacency = new double[size + 1][size + 1];
    for (int flow : running.stream().toArray()) {
      int from = isLive(source[flow]) ? source[flow] : size;
      int to = isLive(target[flow]) ? target[flow] : size;
      adjacency[from][to] = 1;
      adjacency[to][from] += changesSign(flow) ? 1 : 0;
    }
    return adjacency;
  }

  /** Whether a rate subtracts in a way that depends on the state, as r*S*(1 - S/K) does. */
  public boolean changesSign(int flow) {
    return changesSign[flow];
  }

  private boolean hasDifference(Expr expr, Set<String> lets, Set<String> negative) {
    boolean subtracts =
        expr.accept(
            new Expr.Visitor<Boolean>() {
              @Override
              public Boolean visit(Expr.Num num) {
                return false;
              }

              @Override
              public Boolean visit(Expr.Sym sym) {
                return lets.contains(sym.name());
              }

              @Override
              public Boolean visit(Expr.Neg neg) {
                return false;
              }

              @Override
              public Boolean visit(Expr.Inv inv) {
                return false;
              }

              @Override
              public Boolean visit(Expr.Sum sum) {
                return sum.terms().stream().anyMatch(term -> isNegated(term, negative));
              }

              @Override
              public Boolean visit(Expr.Product product) {
                return false;
              }

              @Override
              public Boolean visit(Expr.Call call) {
                return hidesDifference(call.op());
              }

              @Override
              public Boolean visit(Expr.Piecewise piecewise) {
                return false;
              }
            });
    return (subtracts && expr.names().stream().anyMatch(structure::varies))
        || expr.children().stream().anyMatch(part -> hasDifference(part, lets, negative));
  }

  /** A logarithm is a gain less a loss, as in Gompertz growth: log(K/S) = log K - log S. */
  private static boolean hidesDifference(Op op) {
    return switch (op) {
      case LOG, SUBTRACT -> true;
      case ADD,
          MULTIPLY,
          DIVIDE,
          NEGATE,
          POW,
          EXP,
          SQRT,
          SIN,
          COS,
          TANH,
          SIGN,
          ABS,
          MIN,
          MAX,
          TIMES,
          IF_POSITIVE,
          IF_ZERO ->
          false;
    };
  }

  private static boolean isNegated(Expr term, Set<String> negative) {
    return term instanceof Expr.Neg
        || (term instanceof Expr.Sym sym && negative.contains(sym.name()))
        || (term instanceof Expr.Product
            && term.children().stream().anyMatch(factor -> isNegated(factor, negative)));
  }

  /** Whether a slot of the values is a parameter's, and not an initial value's. */
  public boolean isParameter(int slot) {
    return slot < structure.parameters().size();
  }

  /** A parameter's column in a Jacobian that has them. */
  public int column(int slot) {
    return size + 1 + slot;
  }

  public double[] initialState(double[] values, double time) {
    return full.initialState(values, time);
  }

  /** Refuses values at which the restored classes would not be what the written model has. */
  public void requireTotals(double[] values) {
    String fault = full.imbalance(values).orElse(null);
    if (fault != null) {
      throw new NoDiseaseFreeStateException("This model has no disease-free state: " + fault);
    }
  }

  /** The derivative of the initial state by one value, through any formulas. */
  public double[] initialSlopes(double[] values, double time, int slot) {
    int first = structure.parameters().size();
    double[] state = initialState(values, time);
    Map<String, Double> slopes = new HashMap<>();
    slopes.put(slot < first ? structure.parameters().get(slot) : name(slot - first), 1.0);
    Structure written = full.written.structure();
    full.initialFormulas()
        .forEach(
            (name, formula) -> {
              double slope = 0;
              for (var partial : Derivatives.gradient(formula, slopes::containsKey).entrySet()) {
                slope +=
                    slopes.getOrDefault(partial.getKey(), 0.0)
                        * written.evaluate(partial.getValue(), time, state, values);
              }
              if (slope != 0) {
                slopes.put(name, slope);
              }
            });
    return structure.compartments().stream()
        .mapToDouble(c -> slopes.getOrDefault(c, 0.0))
        .toArray();
  }

  /** An arbitrary state without infection, of about the same size, with nobody else missing. */
  public double[] genericUninfected(double[] state) {
    return withoutInfection(genericOccupied(state));
  }

  /** An arbitrary state of about the same size, with people in every compartment. */
  public double[] genericOccupied(double[] state) {
    double[] sizes = populationSizes(state);
    Arrays.setAll(
        sizes, i -> (sizes[i] > 0 ? sizes[i] : 1) * GenericPoints.between(0.5, 2.5, i) / size);
    return sizes;
  }

  /**
   * What each flow's rate adds to a weighted sum of the compartments' changes. A new infection
   * arrives with a weight of its own.
   */
  public double[] flowWeights(double[] newlyInfected, double[] weights) {
    double[] byFlow = new double[flows];
    for (int flow = 0; flow < flows; flow++) {
      double[] arriving = isInfection[flow] ? newlyInfected : weights;
      byFlow[flow] += target[flow] < 0 ? 0 : arriving[target[flow]];
      byFlow[flow] -= source[flow] < 0 ? 0 : weights[source[flow]];
    }
    return byFlow;
  }

  /** The wanted compartments that are live: not tallies. */
  public int[] live(IntPredicate wanted) {
    return Vectors.where(size, i -> !isTally[i] && wanted.test(i));
  }

  public String name(int compartment) {
    return structure.compartments().get(compartment);
  }

  /** The names in back quotes, for a message. */
  public String names(int... compartments) {
    return Spelling.list(Arrays.stream(compartments).mapToObj(i -> "`" + label(i) + "`").toList());
  }

  /** A restored class that the user never named is shown as it was written. */
  private String label(int compartment) {
    String name = name(compartment);
    return full.written.structure().kind(name).isPresent()
        ? name
        : Objects.requireNonNull(full.restored().get(name)).text();
  }

  public boolean isSamePopulation(int a, int b) {
    return population[a] == population[b];
  }

  public double totalInfected(double[] state) {
    return Vectors.sum(Vectors.pick(state, infected));
  }

  /** Labels each compartment with the first one that the given flows join it to, tallies apart. */
  int[] populations(IntPredicate joining) {
    return Graphs.components(
        size,
        source,
        target,
        flow -> isLive(source[flow]) && isLive(target[flow]) && joining.test(flow));
  }

  /** Whether the end of a flow is a compartment that some rate depends on. */
  public boolean isLive(int end) {
    return end >= 0 && !isTally[end];
  }

  /** For each compartment, the size of its population. */
  public double[] populationSizes(double[] state) {
    double[] sizes = new double[size];
    for (int i = 0; i < size; i++) {
      sizes[population[i]] += Math.abs(state[i]);
    }
    return Vectors.pick(sizes, population);
  }

  /** The state with the infected moved back to where they were infected from. */
  public double[] withoutInfection(double[] state) {
    double[] moved = state.clone();
    for (int i : infected) {
      if (origin[i] >= 0) {
        moved[origin[i]] += moved[i];
      }
      moved[i] = 0;
    }
    return moved;
  }

  /** The compartments that hold anyone in this state, tallies apart. */
  public BitSet occupied(double[] state) {
    BitSet occupied = new BitSet();
    for (int i = 0; i < size; i++) {
      occupied.set(i, isLive(i) && state[i] > 0);
    }
    return occupied;
  }

  /**
   * Follows flows from the uninfected: the nearest wins, then a restored class, then the first
   * declared.
   */
  private int[] origins() {
    List<List<Integer>> onward = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      onward.add(new ArrayList<>());
    }
    Set<Integer> susceptible = new TreeSet<>();
    for (int flow = 0; flow < flows; flow++) {
      int from = source[flow];
      boolean enters = from >= 0 && target[flow] >= 0 && isInfected[target[flow]];
      if (enters && (isInfected[from] || isInfection[flow])) {
        onward.get(from).add(target[flow]);
        if (!isInfected[from]) {
          susceptible.add(from);
        }
      }
    }
    int[] found = new int[size];
    Arrays.fill(found, -1);
    List<Integer> queue = new ArrayList<>(susceptible);
    queue.sort(Comparator.comparing(i -> i < full.written.compartments().size()));
    for (int next = 0; next < queue.size(); next++) {
      int from = queue.get(next);
      for (int to : onward.get(from)) {
        if (found[to] < 0) {
          found[to] = isInfected[from] ? found[from] : from;
          queue.add(to);
        }
      }
    }
    return found;
  }
}

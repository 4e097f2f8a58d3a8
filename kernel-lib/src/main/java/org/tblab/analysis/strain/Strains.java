package org.tblab.analysis.strain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.r0.NextGenerationMatrix;
import org.tblab.model.Structure;
import org.tblab.numerics.GenericPoints;
import org.tblab.numerics.Graphs;
import org.tblab.numerics.StrongComponents;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.system.Jacobian;

/**
 * A model's strains: the irreducible blocks of the Jacobian without infection that hold a cycle of
 * transmission. They are the same at any values. For one thread.
 */
@Internal
public final class Strains {
  /**
   * One strain.
   *
   * @param cycle the compartments on its cycle of transmission
   * @param name those and its later stages, as in {@code E1, I1}
   */
  public record Strain(Set<Integer> cycle, String name) {
    public boolean isPresent(double[] state) {
      return cycle.stream().anyMatch(i -> state[i] > 0);
    }

    public String quoted() {
      return "`" + name + "`";
    }
  }

  /** In the order of their first compartments. */
  public final List<Strain> all = new ArrayList<>();

  private final FlowNetwork network;
  private final FlowBalance balance;

  public Strains(FlowNetwork network, double[] values) {
    this.network = network;
    balance = new FlowBalance(network, 0);
    double[] generic = values.clone();
    for (int slot = 0; network.isParameter(slot); slot++) {
      boolean switchedOff = values[slot] == 0 || values[slot] == 1;
      generic[slot] = switchedOff ? GenericPoints.between(0.01, 0.1, slot) : values[slot];
    }
    balance.differentiate(network.genericUninfected(network.initialState(values, 0)), generic);
    int[] infected = network.infected;
    List<Set<Integer>> cycles =
        StrongComponents.of(infected.length, (i, j) -> leadsTo(infected[j], infected[i])).stream()
            .map(block -> Set.copyOf(Arrays.stream(block).mapToObj(k -> infected[k]).toList()))
            .filter(this::transmits)
            .sorted(Comparator.comparing(cycle -> Collections.min(cycle)))
            .toList();
    for (Set<Integer> cycle : cycles) {
      Set<Integer> stages = onward(cycle, i -> cycles.stream().noneMatch(c -> c.contains(i)));
      all.add(new Strain(cycle, name(stages)));
    }
  }

  private String name(Set<Integer> stages) {
    Map<String, List<String>> cells = new LinkedHashMap<>();
    for (String cell : stages.stream().sorted().map(network::name).toList()) {
      cells.computeIfAbsent(Names.base(cell), base -> new ArrayList<>()).add(cell);
    }
    return cells.values().stream().map(this::together).collect(Collectors.joining(", "));
  }

  /**
   * Cells of one compartment by the labels that they share, as in I[resistant], if no other has.
   */
  private String together(List<String> cells) {
    Structure structure = network.structure;
    Map<String, String> shared = new LinkedHashMap<>(structure.labels(cells.get(0)));
    cells.forEach(cell -> shared.entrySet().retainAll(structure.labels(cell).entrySet()));
    String part =
        Names.base(cells.get(0))
            + (shared.isEmpty() ? "" : "[" + String.join(", ", shared.values()) + "]");
    return cells.size() > 1
            && structure.strata().filter(s -> s.cells(part).size() == cells.size()).isPresent()
        ? part
        : String.join(", ", cells);
  }

  private boolean transmits(Set<Integer> block) {
    return block.stream()
        .anyMatch(i -> block.stream().anyMatch(j -> balance.infections[i][j] != 0));
  }

  private boolean leadsTo(int from, int to) {
    return balance.infections[to][from] != 0
        || balance.arrivals[to][from] > Math.max(0, balance.departures[to][from]);
  }

  private Set<Integer> onward(Set<Integer> starts, IntPredicate allowed) {
    return Graphs.reachable(starts, from -> infected(to -> allowed.test(to) && leadsTo(from, to)));
  }

  private List<Integer> infected(IntPredicate wanted) {
    return Arrays.stream(network.infected).filter(wanted).boxed().toList();
  }

  /** The strain's own R0, at the disease-free state. */
  public double r0(Strain strain, double[] diseaseFree, double[] values) {
    return radius(strain.cycle(), flow -> network.isInfection[flow], diseaseFree, values);
  }

  /** Whether cases of one strain become cases of another, as by acquired resistance. */
  boolean givesRiseTo(Strain first, Strain second, double[] diseaseFree, double[] values) {
    balance.differentiate(diseaseFree, values);
    return !Collections.disjoint(onward(first.cycle(), i -> true), second.cycle());
  }

  /**
   * The invasion number at an equilibrium without the strain. A new case is someone who had no
   * infection with it before; one who carries it and catches a resident only changes stage.
   */
  double invasionNumber(Strain invader, double[] state, double[] values) {
    balance.differentiate(state, values);
    Set<Integer> carriers = new HashSet<>(onward(invader.cycle(), i -> state[i] == 0));
    for (Strain other : all) {
      if (Collections.disjoint(onward(other.cycle(), i -> state[i] == 0), invader.cycle())) {
        carriers.removeAll(other.cycle());
      }
    }
    IntPredicate fresh =
        flow ->
            network.source[flow] < 0
                ? network.isInfection[flow]
                : !carriers.contains(network.source[flow]);
    return radius(carriers, fresh, state, values);
  }

  /** The spectral radius of FV⁻¹ among some compartments, with the given flows in F. */
  private double radius(Set<Integer> among, IntPredicate fresh, double[] state, double[] values) {
    Jacobian jacobian = network.compiled.jacobian().at(0, state, values);
    balance.clearSlopes();
    for (int flow = 0; flow < network.flows; flow++) {
      if (among.contains(network.source[flow])) {
        jacobian.addRate(flow, 1, balance.departures[network.source[flow]]);
      }
      if (among.contains(network.target[flow])) {
        double[][] gains = fresh.test(flow) ? balance.infections : balance.arrivals;
        jacobian.addRate(flow, 1, gains[network.target[flow]]);
      }
    }
    for (int outside : infected(i -> !among.contains(i))) {
      for (int row : among) {
        balance.infections[row][outside] = 0;
        balance.arrivals[row][outside] = 0;
        balance.departures[row][outside] = 0;
      }
    }
    return new NextGenerationMatrix(balance).radius();
  }
}

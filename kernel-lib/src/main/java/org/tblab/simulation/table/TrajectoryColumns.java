package org.tblab.simulation.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.expr.Expr;
import org.tblab.model.Kind;
import org.tblab.model.Structure;
import org.tblab.support.Names;
import org.tblab.support.ResultTable.Meaning;
import org.tblab.support.Role;
import org.tblab.system.Outputs;

/**
 * What a table of runs follows: the compartments, the lets that change, the named flows, and the
 * parameters that are set.
 */
final class TrajectoryColumns {
  private final List<Meaning> meanings;

  /** Scenarios may differ in structure, so these are the columns that any of them has. */
  TrajectoryColumns(RunPlan plan) {
    Map<String, Meaning> found = new LinkedHashMap<>();
    List<Structure> structures =
        plan.grids().stream().map(grid -> grid.model().structure()).toList();
    structures.forEach(s -> add(found, s, Role.COMPARTMENT, s.columns(Kind.COMPARTMENT)));
    structures.forEach(s -> add(found, s, Role.LET, changingLets(s)));
    structures.forEach(s -> add(found, s, Role.FLOW, s.columns(Kind.FLOW)));
    structures.forEach(s -> add(found, s, Role.IN_FORCE, changingParameters(s)));
    meanings = List.copyOf(found.values());
  }

  private static void add(
      Map<String, Meaning> found, Structure structure, Role role, List<String> names) {
    int earlier = (int) found.values().stream().filter(m -> m.role() != role).count();
    for (String name : names) {
      found.putIfAbsent(
          Names.key(name),
          new Meaning(
              role,
              name,
              structure.description(name),
              found.size() - earlier,
              structure.labels(name)));
    }
  }

  private static List<String> changingParameters(Structure structure) {
    return structure.changes().stream()
        .flatMap(change -> Stream.ofNullable(change.to()))
        .filter(structure.parameters()::contains)
        .toList();
  }

  private static List<String> changingLets(Structure structure) {
    Set<String> changed =
        structure.changes().stream()
            .flatMap(intervention -> Stream.ofNullable(intervention.to()))
            .collect(Collectors.toCollection(HashSet::new));
    List<String> lets = new ArrayList<>();
    structure
        .lets()
        .forEach(
            (name, expr) -> {
              if (structure.varies(name) || expr.names().stream().anyMatch(changed::contains)) {
                changed.add(name);
                lets.add(name);
              }
            });
    structure.strata().ifPresent(strata -> lets.removeIf(strata::isAdded));
    return lets;
  }

  List<Meaning> meanings() {
    return meanings;
  }

  /** The places of the columns that this structure has a value for. */
  int[] presentIn(Structure structure) {
    return IntStream.range(0, meanings.size())
        .filter(i -> structure.kind(meanings.get(i).symbol()).isPresent())
        .toArray();
  }

  /** Those columns as outputs. A let such as {@code D/(D + R)} may have no value at some times. */
  Outputs outputs(Structure structure) {
    List<Expr> names =
        IntStream.of(presentIn(structure))
            .mapToObj(i -> structure.expression(meanings.get(i).symbol(), true))
            .toList();
    return new Outputs(structure, names, true);
  }
}

package org.tblab.analysis.check;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.expr.Expr;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.numerics.GenericPoints;

/** Random values for a model's names: one set of parameters, with four states. */
final class RandomPoints {
  /** An expression at two states, at their sum, and at the first with nobody infected. */
  record Values(double first, double second, double atSum, double uninfected) {}

  private final Structure structure;
  private final List<Map<String, Double>> points =
      Stream.<Map<String, Double>>generate(HashMap::new).limit(4).toList();

  RandomPoints(Model model) {
    structure = model.structure();
    Random random = GenericPoints.sequence();
    Stream.concat(model.parameters().stream(), Stream.of(Expr.TIME))
        .forEach(
            name -> {
              double value = random.nextDouble(0.1, 0.9);
              points.forEach(point -> point.put(name, value));
            });
    Set<String> infected = Set.copyOf(model.infected());
    for (String name : model.compartments()) {
      double first = random.nextDouble(0.01, 0.1);
      double second = random.nextDouble(0.01, 0.1);
      points.get(0).put(name, first);
      points.get(1).put(name, second);
      points.get(2).put(name, first + second);
      points.get(3).put(name, infected.isEmpty() || infected.contains(name) ? 0 : first);
    }
    for (Map<String, Double> point : points) {
      structure.lets().forEach((name, let) -> point.put(name, at(let, point)));
    }
  }

  Values of(Expr expr) {
    double[] all = points.stream().mapToDouble(point -> at(expr, point)).toArray();
    return new Values(all[0], all[1], all[2], Double.isNaN(all[3]) ? 0 : all[3]);
  }

  Set<String> uses(Expr expr, Kind kind) {
    return structure.uses(expr).stream()
        .filter(name -> structure.kind(name).orElse(null) == kind)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static double at(Expr expr, Map<String, Double> point) {
    return expr.evaluate(name -> requireNonNull(point.get(name)));
  }
}

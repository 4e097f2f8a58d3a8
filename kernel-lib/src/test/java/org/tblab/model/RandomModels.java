package org.tblab.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.tblab.expr.RandomExpressions;

/** Models of arbitrary rates, for properties that hold for every model. */
public final class RandomModels {
  private RandomModels() {}

  /** A closed model, in which every rate is positive. */
  public static Model closed(long seed) {
    Random random = new Random(seed);
    List<String> compartments = List.of("S", "E", "I", "R_md", "ξ₁");
    List<String> names = new ArrayList<>(compartments);
    Model.Builder builder = Model.builder("Random " + seed);
    compartments.forEach(name -> builder.compartment(name, 0.5 + random.nextDouble()));
    for (String name : List.of("beta", "μ", "s")) {
      builder.parameter(name, 0.5 + random.nextDouble());
      names.add(name);
    }
    names.add("t");
    for (String name : List.of("N", "force")) {
      builder.let(name, RandomExpressions.positive(random, names, 2));
      names.add(name);
    }
    for (int i = 0; i < 6; i++) {
      int from = random.nextInt(5);
      String to = compartments.get((from + 1 + random.nextInt(4)) % 5);
      builder.flow(compartments.get(from), to, RandomExpressions.positive(random, names, 2));
    }
    return builder.as("moved").build();
  }

  /** The model's text with its equations in place of its flows, and no `infected` line. */
  public static Model asEquations(Model model) {
    StringBuilder text = new StringBuilder();
    model
        .text()
        .lines()
        .filter(line -> line.matches("(model|time|compartment|parameter|let) .*"))
        .forEach(line -> text.append(line).append('\n'));
    model
        .structure()
        .equations()
        .forEach((name, change) -> text.append(name + "' = " + change.text() + "\n"));
    return Model.parse(text.toString());
  }
}

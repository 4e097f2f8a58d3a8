package org.tblab.analysis.symbolic;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.tblab.model.Model;

/** The formula against the numeric R0, which shares none of its algebra. */
class RandomModelsTest {
  @Property(tries = 60, seed = "4")
  void formulaEqualsTheNumericValue(@ForAll long seed) {
    Random random = new Random(seed);
    Model model = model(random);
    Formula formula = R0Formula.of(model);
    R0FormulaTest.assertClose(formula.at(model), R0FormulaTest.numeric(model));
    for (String parameter : model.parameters()) {
      model = model.with(parameter, random.nextDouble(0.01, 0.99));
    }
    R0FormulaTest.assertClose(model.value(formula.text()), R0FormulaTest.numeric(model));
  }

  /** Up to five infected stages with random arrows, two ways in, and three kinds of demography. */
  static Model model(Random random) {
    List<String> infected =
        IntStream.range(0, 1 + random.nextInt(5)).mapToObj(i -> "I" + i).toList();
    List<String> all = Stream.concat(Stream.of("S", "V", "R"), infected.stream()).toList();
    Supplier<String> any = () -> infected.get(random.nextInt(infected.size()));
    List<String> lines = new ArrayList<>(List.of("let N = " + String.join(" + ", all)));
    int demography = random.nextInt(3);
    if (demography > 0) {
      lines.add(demography == 1 ? "-> S : ?" : "-> S : mu*N");
      all.forEach(name -> lines.add(name + " -> : mu*" + name));
    }
    String scale = random.nextBoolean() ? "/N" : "";
    lines.add("let force = (?*%s + ?*%s)%s".formatted(any.get(), any.get(), scale));
    lines.add("S => I0 : (1 - p)*force*S; S => %s : p*force*S".formatted(any.get()));
    lines.add(random.nextBoolean() ? "V => %s : ?*force*V".formatted(any.get()) : "");
    lines.add(random.nextBoolean() ? "S -> V : ?*S; V -> S : ?*V" : "");
    lines.add(random.nextBoolean() ? "R -> S : ?*R" : "");
    for (String from : infected) {
      lines.add("%s -> R : ?*%s".formatted(from, from));
      for (String to : infected) {
        if (!to.equals(from) && random.nextInt(3) == 0) {
          lines.add("%s -> %s : ?*%s".formatted(from, to, from));
        }
      }
    }
    lines.add("infected " + String.join(", ", infected));
    StringBuilder declarations = new StringBuilder();
    all.forEach(name -> declarations.append(name + "=" + random.nextInt(1, 50) + " "));
    declarations.append("| mu=0.05 p=0.2");
    String text =
        Pattern.compile("\\?")
            .matcher(String.join(";", lines))
            .replaceAll(
                place -> {
                  declarations.append(" k" + place.start() + "=" + random.nextDouble(0.01, 2));
                  return "k" + place.start();
                });
    return Brief.model(declarations.toString(), text);
  }
}

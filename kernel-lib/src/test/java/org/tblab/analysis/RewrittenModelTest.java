package org.tblab.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.Lab.bifurcation;
import static org.tblab.Lab.effectiveR;
import static org.tblab.Lab.eigenvalues;
import static org.tblab.Lab.equilibria;
import static org.tblab.Lab.linspace;
import static org.tblab.Lab.r0;
import static org.tblab.Lab.r0Formula;
import static org.tblab.Lab.sensitivity;
import static org.tblab.Lab.simulate;
import static org.tblab.Lab.threshold;
import static org.tblab.Lab.vary;
import static org.tblab.analysis.Examples.assertClose;
import static org.tblab.analysis.Examples.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tblab.model.Model;
import tech.tablesaw.api.Table;

/** One random model, written in many ways, against itself in full and against a simulation. */
class RewrittenModelTest {
  private enum Total {
    PARAMETER,
    NUMBER,
    ONE,
    EQUATION
  }

  /** SEIR, with any of relapse, waning, fast progression, reinfection and vaccination. */
  private static final class RandomModel {
    final Map<String, Double> start = new LinkedHashMap<>();
    final List<List<String>> flows = new ArrayList<>();
    final StringBuilder parameters = new StringBuilder();
    final Total total;

    RandomModel(int seed) {
      Random random = new Random(7919L * seed + 1);
      total = List.of(Total.values()).get(seed % 4);
      for (String name : List.of("k", "gamma", "rho", "omega", "p", "sigma", "v", "d")) {
        parameters.append(" %s=%s".formatted(name, random.nextInt(10, 90) / 100.0));
      }
      parameters.append(" mu=0.05 Lambda=60 beta=" + random.nextInt(40, 500) / 100.0);
      start.putAll(Map.of("S", 0.875, "E", 0.0625, "I", 0.03125, "R", 0.03125));
      flow("", "S", total == Total.EQUATION ? "Lambda" : "mu*N");
      boolean fast = random.nextBoolean();
      flow("S", "E", (fast ? "(1 - p)*" : "") + "beta*S*I/N");
      flow("S", "I", fast ? "p*beta*S*I/N" : "");
      flow("E", "I", "k*E");
      flow("I", "R", "gamma*I");
      flow("R", "I", random.nextInt(3) > 0 ? "rho*R" : "");
      flow("R", "S", random.nextBoolean() ? "omega*R" : "");
      flow("R", "E", random.nextInt(3) == 0 ? "sigma*beta*R*I/N" : "");
      if (random.nextBoolean()) {
        start.put("V", 0.0);
        flow("S", "V", "0.1*v*S");
      }
      flow("I", "", total == Total.EQUATION ? "0.1*d*I" : "");
      names().forEach(name -> flow(name, "", "mu*" + name));
    }

    List<String> names() {
      return start.keySet().stream().sorted().toList();
    }

    void flow(String from, String to, String rate) {
      if (!rate.isEmpty()) {
        flows.add(List.of(from, to, rate));
      }
    }

    double size() {
      return total == Total.ONE ? 1 : 1024;
    }

    /** Without the named class, if there is one, and with every rate multiplied by the unit. */
    Model written(String without, boolean asEquations, boolean inLine, String unit) {
      List<String> kept = names().stream().filter(name -> !name.equals(without)).toList();
      List<List<String>> all = new ArrayList<>(flows);
      List<String> declared = new ArrayList<>(kept);
      StringBuilder head = new StringBuilder();
      kept.forEach(name -> head.append(" " + name + "=" + start.get(name) * size()));
      StringBuilder text = new StringBuilder();
      if (total == Total.EQUATION && without.isEmpty()) {
        text.append("let N = " + String.join(" + ", kept) + ";");
      } else if (total == Total.EQUATION) {
        head.append(" N=1024");
        declared.add("N");
        all.addAll(List.of(List.of("", "N", "Lambda"), List.of("N", "", "mu*N + 0.1*d*I")));
      }
      for (String name : asEquations ? declared : List.<String>of()) {
        text.append(name + "' = 0");
        for (List<String> flow : all) {
          String term = unit + (flow.get(2).contains("+") ? "(" + flow.get(2) + ")" : flow.get(2));
          text.append(flow.get(0).equals(name) ? " - " + term : "");
          text.append(flow.get(1).equals(name) ? " + " + term : "");
        }
        text.append(";");
      }
      for (List<String> flow : asEquations ? List.<List<String>>of() : all) {
        String from = declared.contains(flow.get(0)) ? flow.get(0) : "";
        String to = declared.contains(flow.get(1)) ? flow.get(1) : "";
        if (!(from + to).isEmpty()) {
          // Those who can relapse are infected already, so their reinfection is no new one.
          boolean again = flow.get(0).equals("R") && flows.contains(List.of("R", "I", "rho*R"));
          String arrow = flow.get(2).contains("beta") && !to.isEmpty() && !again ? "=>" : "->";
          text.append(from + arrow + to + ":" + unit + flow.get(2) + ";");
        }
      }
      String rest = "N - " + String.join(" - ", kept);
      String lines =
          without.isEmpty()
              ? text.toString()
              : inLine
                  ? text.toString().replaceAll("\\b" + without + "\\b", "(" + rest + ")")
                  : text + "let " + without + " = " + rest;
      if (total == Total.NUMBER || total == Total.ONE) {
        lines = lines.replaceAll("\\bN\\b", total == Total.ONE ? "1" : "1024");
      }
      return model(
          head.toString(), parameters + (total == Total.PARAMETER ? " N=1024" : ""), lines);
    }

    Model inFull() {
      return written("", false, false, "");
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, 16);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anyClassMayBeEliminated(int seed) {
    RandomModel random = new RandomModel(seed);
    Model full = random.inFull();
    int form = seed / 4;
    for (String name : List.of("", "S", "E", "I", "R")) {
      form++;
      Model other = random.written(name, form % 2 == 1, form % 4 > 1, "");
      try {
        assertSameThresholds(other, full);
        assertSameStates(other, full);
      } catch (AssertionError | IllegalArgumentException e) {
        throw new AssertionError(other.text() + e.getMessage(), e);
      }
    }
  }

  private static void assertSameThresholds(Model other, Model full) {
    assertClose(r0(other), r0(full), 1e-10);
    assertClose(other.value(r0Formula(other).text()), r0(full), 1e-9);
    assertClose(threshold(other, "beta"), threshold(full, "beta"), 1e-9);
    Table indices = sensitivity(other).sortOn("parameter");
    Table expected = sensitivity(full).sortOn("parameter");
    for (int row = 0; row < indices.rowCount(); row++) {
      // In full, N is only a scale; with a class eliminated it also sets the population.
      if (!indices.getString(row, "parameter").equals("N")) {
        assertThat(indices.doubleColumn("index").get(row))
            .isCloseTo(expected.doubleColumn("index").get(row), within(1e-7));
      }
    }
    assertSame(grid(other), grid(full), "R0", 1e-9);
    assertSame(
        effectiveR(other, linspace(0, 9, 4)), effectiveR(full, linspace(0, 9, 4)), "Rt", 1e-5);
  }

  private static Table grid(Model model) {
    return r0(model, vary("beta", linspace(1, 3, 20)), vary("mu", linspace(0.01, 0.1, 20)));
  }

  private static void assertSameStates(Model other, Model full) {
    Table states = equilibria(other);
    Table expected = equilibria(full);
    assertThat(states.column("kind").asList()).isEqualTo(expected.column("kind").asList());
    assertThat(states.column("stable").asList()).isEqualTo(expected.column("stable").asList());
    Table branches = bifurcation(other, vary("beta", linspace(0.1, 6, 4)));
    Table fullBranches = bifurcation(full, vary("beta", linspace(0.1, 6, 4)));
    assertSame(special(branches), special(fullBranches), "beta", 1e-6);
    other.compartments().stream()
        .filter(full.compartments()::contains)
        .forEach(name -> assertSame(states, expected, name, 1e-8));
    Table spectrum = eigenvalues(other);
    assertThat(spectrum.rowCount()).isEqualTo(states.rowCount() * other.compartments().size());
    List<Double> all = eigenvalues(full).doubleColumn("real").asList();
    assertThat(spectrum.doubleColumn("real").asList())
        .allMatch(real -> all.stream().anyMatch(known -> Math.abs(known - real) < 1e-7));
  }

  private static Table special(Table branches) {
    return branches.where(branches.stringColumn("point").isNotEqualTo("regular")).sortOn("beta");
  }

  private static void assertSame(Table actual, Table expected, String column, double tolerance) {
    double[] numbers = expected.doubleColumn(column).asDoubleArray();
    double scale = Arrays.stream(numbers).max().orElse(0);
    assertThat(actual.doubleColumn(column).asDoubleArray())
        .as(column)
        .containsExactly(numbers, within(tolerance * (1 + scale)));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anotherUnitOfTimeChangesOnlyTheEigenvalues(int seed) {
    RandomModel random = new RandomModel(4 * seed + seed % 3);
    Model full = random.inFull();
    Model yearly = random.written(seed % 2 == 0 ? "R" : "E", seed % 4 < 2, false, "365*");
    assertClose(r0(yearly), r0(full), 1e-10);
    assertSame(equilibria(yearly), equilibria(full), "I", 1e-8);
    assertThat(equilibria(yearly).column("stable").asList())
        .isEqualTo(equilibria(full).column("stable").asList());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void r0DecidesStabilityAndASmallOutbreak(int seed) {
    RandomModel random = new RandomModel(seed);
    Model constant = random.inFull().with("E", 0).with("R", 0).with("I", 1e-12);
    constant = constant.with("S", random.size()).plus("parameter b = 1");
    for (String beta : List.of("b", "b*(1 + 0.9*cos(0.6283185307*t + " + seed + "))")) {
      Model model = constant.with("beta", beta);
      double critical = threshold(model, "b");
      for (double factor : new double[] {0.98, 1.02}) {
        Model near = model.with("b", factor * critical);
        assertClose(r0(near), factor, 1e-8);
        Table run = simulate(near, new double[] {0, 300, 400});
        assertThat(run.doubleColumn("I").get(2) > run.doubleColumn("I").get(1))
            .isEqualTo(factor > 1);
        if (beta.equals("b")) {
          assertThat(equilibria(near).booleanColumn("stable").get(0)).isEqualTo(factor < 1);
        }
      }
    }
  }
}

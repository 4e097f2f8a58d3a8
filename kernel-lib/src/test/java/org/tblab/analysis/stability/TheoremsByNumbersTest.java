package org.tblab.analysis.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.tblab.Lab;
import org.tblab.analysis.Analysis;
import org.tblab.analysis.stability.InvariantRegion.Limit;
import org.tblab.analysis.symbolic.Brief;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionWriter;
import org.tblab.analysis.symbolic.Published;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.numerics.Eigenvalues;
import org.tblab.support.Feedback;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;

/** The theorems against the models' own equations in floating point, which share no algebra. */
class TheoremsByNumbersTest {
  private static final int MODELS = 24;

  /** Up to three infected stages, with the features that make proofs hard or false. */
  private static Model model(Random random) {
    List<String> infected =
        IntStream.range(0, 1 + random.nextInt(3)).mapToObj(i -> "I" + i).toList();
    String last = infected.get(infected.size() - 1);
    List<String> all = new ArrayList<>(List.of("S", "V", "R"));
    all.addAll(infected);
    List<String> lines = new ArrayList<>(List.of("let N = " + String.join(" + ", all)));
    boolean recruits = random.nextInt(4) > 0;
    String births = recruits ? "A" : "mu*N";
    lines.add("-> S : (1 - p)*%1$s; -> V : p*%1$s".formatted(births));
    all.forEach(name -> lines.add(name + " -> : mu*" + name));
    lines.add("let force = beta*(%s + ?*I0)%s".formatted(last, random.nextBoolean() ? "/N" : ""));
    lines.add("S => I0 : force*S; %s -> R : ?*%s".formatted(last, last));
    for (int i = 1; i < infected.size(); i++) {
      lines.add("I%d -> I%d : ?*I%d".formatted(i - 1, i, i - 1));
    }
    String extras =
        "S -> V : ?*S|V -> S : ?*V|R -> S : ?*R|V => I0 : ?*force*V|R => I0 : ?*force*R|"
            + "L -> S : ?*L|L -> R : ?*L/(1 + L)";
    for (String extra : (extras + (recruits ? "|L -> : ?*L" : "")).split("\\|", -1)) {
      lines.add(random.nextInt(5) == 0 ? extra.replace("L", last) : "");
    }
    lines.add("infected " + String.join(", ", infected));
    StringBuilder values = new StringBuilder();
    all.forEach(name -> values.append(name + "=" + random.nextInt(1, 20) + " "));
    values.append("| A=2 mu=0.05 p=0.2 beta=1");
    String text =
        Pattern.compile("\\?")
            .matcher(String.join(";", lines))
            .replaceAll(
                place -> {
                  values.append(" k" + place.start() + "=" + random.nextDouble(0.01, 2));
                  return "k" + place.start();
                });
    return Brief.model(values.toString(), text);
  }

  private static Model withR0(Model model, double r0) {
    return model.with("beta", model.value("beta") * r0 / Analysis.r0(model));
  }

  @Test
  void whatIsProvedGlobalHoldsAtSampledStates() {
    Random random = new Random(12);
    int proved = 0;
    try (var quiet = Feedback.divert()) {
      for (int i = 0; i < MODELS; i++) {
        Model model = withR0(model(random), random.nextDouble(0.9, 0.999));
        if (lyapunovFunctionFalls(model, random)) {
          proved++;
          assertThat(Analysis.equilibria(model).rowCount()).as(model.text()).isEqualTo(1);
        }
      }
      Model vector = Published.HOST_AND_VECTOR.flows().with("bs", 0.00001);
      assertThat(lyapunovFunctionFalls(vector, random)).isTrue();
    }
    assertThat(proved).isBetween(MODELS / 5, MODELS - MODELS / 5);
  }

  private static boolean lyapunovFunctionFalls(Model model, Random random) {
    Premises premises = Premises.of(new SymbolicSystem(model));
    SymbolicSystem system = premises.system();
    GlobalStability global =
        new GlobalStability(premises, new LocalStability(premises, system.diseaseFree));
    for (int sample = 0; global.proved && sample < 50; sample++) {
      double[] state = inRegion(model, premises.region().limits, random);
      double[] change = change(model, state);
      ToDoubleFunction<Fraction> value = fraction -> value(fraction, model, state, premises);
      LyapunovFunction function = global.functions.get(0);
      double derivative = 0;
      for (int i = 0; i < system.infected.size(); i++) {
        derivative +=
            value.applyAsDouble(function.weights().get(i))
                * change[model.structure().index(system.infected.get(i))];
      }
      double printed =
          function.derivative(List.copyOf(global.shortfalls.values()), system.arithmetic).stream()
              .mapToDouble(value)
              .sum();
      assertThat(derivative).as(model.text()).isNegative();
      assertThat(printed).as(model.text()).isCloseTo(derivative, within(-1e-6 * derivative));
    }
    if (global.proved) {
      staysInRegion(model, premises.region().limits, random);
    }
    return global.proved;
  }

  private static void staysInRegion(Model model, List<Limit> limits, Random random) {
    double[] start = inRegion(model, limits, random);
    Model moved = model;
    for (String name : model.compartments()) {
      moved = moved.with(name, start[model.structure().index(name)]);
    }
    Table run = Lab.simulate(moved, 50);
    for (Limit limit : limits) {
      double largest =
          limit.members().stream()
              .<NumericColumn<?>>map(run::doubleColumn)
              .reduce(NumericColumn::add)
              .orElseThrow()
              .max();
      assertThat(largest).as(model.text()).isLessThan(limit.limit().value() * (1 + 1e-6));
    }
  }

  private static double value(Fraction fraction, Model model, double[] state, Premises premises) {
    return FractionWriter.PLAIN
        .write(fraction)
        .evaluate(
            name ->
                name.startsWith(ProofNotation.R0_PREFIX)
                    ? premises.r0().formula.value()
                    : name.endsWith(FractionWriter.STAR)
                        ? state[model.structure().index(name.substring(0, name.length() - 1))]
                        : model.value(name));
  }

  /** Single classes first. Then the others of each total share what it leaves, often unevenly. */
  private static double[] inRegion(Model model, List<Limit> limits, Random random) {
    Map<String, Double> state = new HashMap<>();
    for (int i = limits.size() - 1; i >= 0; i--) {
      Limit limit = limits.get(i);
      double share = limit.equality() ? 1 : Math.pow(random.nextDouble(), 0.1);
      double used = limit.members().stream().mapToDouble(n -> state.getOrDefault(n, 0.0)).sum();
      Map<String, Double> parts = new HashMap<>();
      limit.members().stream()
          .filter(name -> !state.containsKey(name))
          .forEach(name -> parts.put(name, Math.pow(random.nextDouble(0.05, 1), 4)));
      double scale =
          share * (limit.limit().value() - used) / parts.values().stream().reduce(0.0, Double::sum);
      parts.forEach((name, part) -> state.put(name, part * scale));
    }
    return model.compartments().stream().mapToDouble(n -> state.getOrDefault(n, 0.0)).toArray();
  }

  private static double[] change(Model model, double[] state) {
    Structure structure = model.structure();
    return model.compartments().stream()
        .map(structure.equations()::get)
        .mapToDouble(equation -> structure.evaluate(equation, 0, state, model.values()))
        .toArray();
  }

  @Test
  void routhHurwitzAgreesWithTheEigenvalues() {
    Random random = new Random(13);
    int endemic = 0;
    try (var quiet = Feedback.divert()) {
      for (int i = 0; i < MODELS / 2; i++) {
        endemic += agreesEverywhere(withR0(model(random), random.nextDouble(0.3, 4)));
      }
      assertThat(endemic).isPositive();
      assertThat(agreesEverywhere(Published.TWO_STRAINS.flows().with("b2", 15))).isPositive();
      // Three recovered stages make the endemic state cycle: Hethcote, Stech and van den Driessche
      // (1981). So the conditions must fail here.
      Model cycling =
          Brief.model(
              "S=0.9 I=0.1 R1=0 R2=0 R3=0 | beta=1030 g=1000 w=1",
              "S => I : beta*S*I; I -> R1 : g*I; R1 -> R2 : w*R1; R2 -> R3 : w*R2; R3 -> S : w*R3");
      assertThat(agreesEverywhere(cycling)).isEqualTo(1);
      assertThat(Stability.of(cycling).toString()).contains("It fails at these values");
    }
  }

  /** The number of endemic states that were compared. */
  private static int agreesEverywhere(Model model) {
    Premises premises = Premises.of(new SymbolicSystem(model));
    agrees(model, premises, premises.system().diseaseFree);
    int compared = 0;
    for (EndemicFormula formula : EndemicFormula.all(premises.system())) {
      boolean whole = formula.absent().isEmpty();
      if (formula.state().values().stream().allMatch(v -> v.value() >= 0)
          && (!whole || premises.r0().strains(premises.notation()).isEmpty())
          && agrees(model, premises, formula.state())) {
        compared++;
      }
    }
    return compared;
  }

  private static boolean agrees(Model model, Premises premises, Map<String, Fraction> state) {
    LocalStability local = new LocalStability(premises, state);
    if (!local.unsolved.isEmpty()) {
      return false;
    }
    double[] point =
        model.compartments().stream().map(state::get).mapToDouble(Fraction::value).toArray();
    List<Complex> roots = new ArrayList<>(Eigenvalues.of(jacobian(model, point)));
    roots.sort((a, b) -> Double.compare(a.abs(), b.abs()));
    roots.subList(0, premises.region().conserved.size()).clear();
    double z = 0.7;
    double expected =
        roots.stream()
            .map(root -> root.negate().add(z))
            .reduce(Complex.ONE, Complex::multiply)
            .getReal();
    double actual = 1;
    for (List<Fraction> factor : local.factors) {
      actual *= factor.stream().mapToDouble(premises.r0()::value).reduce(1, (p, a) -> p * z + a);
    }
    assertThat(actual).as(model.text()).isCloseTo(expected, within(1e-5 * Math.abs(expected)));
    boolean stable = roots.stream().allMatch(root -> root.getReal() < 0);
    assertThat(local.conditions.stream().allMatch(c -> c.value() > 0))
        .as(model.text())
        .isEqualTo(stable);
    if (local.isShown()) {
      boolean below = premises.r0().formula.value() < 1;
      assertThat(stable)
          .as(model.text())
          .isEqualTo(below == state.equals(premises.system().diseaseFree));
    }
    return true;
  }

  /** By central differences. */
  private static double[][] jacobian(Model model, double[] point) {
    double[][] transposed = new double[point.length][];
    double step = 1e-6 * Arrays.stream(point).sum();
    for (int j = 0; j < point.length; j++) {
      double[] moved = point.clone();
      moved[j] += step;
      double[] up = change(model, moved);
      moved[j] -= 2 * step;
      double[] down = change(model, moved);
      transposed[j] =
          IntStream.range(0, up.length).mapToDouble(i -> (up[i] - down[i]) / (2 * step)).toArray();
    }
    return transposed;
  }
}

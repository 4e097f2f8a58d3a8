package org.tblab.simulation.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tblab.simulation.Models.assertClose;
import static org.tblab.simulation.Models.at;
import static org.tblab.simulation.Models.model;
import static org.tblab.simulation.schedule.Times.linspace;

import java.util.Arrays;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.model.Model;
import org.tblab.simulation.Simulation;
import org.tblab.system.CompiledModel;

/** Stiff problems. Steps are counted, since an explicit method would need millions. */
class StiffTest {
  private static double[][] solveWithin(int steps, Model model, double[] times, String... outputs) {
    OdeSolver solver = new OdeSolver(Simulation.of(model, times, outputs));
    double[][] result = solver.solve(model.values());
    assertThat(solver.steps()).isLessThan(steps);
    return result;
  }

  /** The values at 1e11 are those of the Test Set for IVP Solvers (Mazzia and Magherini). */
  @Test
  void robertson() {
    Model robertson =
        model("A = 1, B = 0, C = 0", "A -> B : 0.04*A; B -> A : 1e4*B*C; B -> C : 3e7*B^2");
    double[][] result = solveWithin(1000, robertson, at(0, 1e11), "A", "B", "C");
    assertClose(result[0][1], 0.2083340149701255e-7, 1e-7);
    assertClose(result[1][1], 0.8333360770334713e-13, 1e-7);
    assertClose(result[2][1], 0.9999999791665050, 1e-12);
  }

  @Test
  void ratesFromAHundredthToAMillion() {
    Model chain = model("A = 1, B = 0", "A -> B : 1e6*A; B -> : 0.01*B");
    double[] times = linspace(0, 500, 101);
    double[] exact =
        Arrays.stream(times)
            .map(t -> (Math.exp(-0.01 * t) - Math.exp(-1e6 * t)) * 1e6 / (1e6 - 0.01))
            .toArray();
    assertClose(solveWithin(500, chain, times, "B")[0], exact, 1e-7);
  }

  @Test
  void aClosedCycleKeepsItsTotalOverAVeryLongTime() {
    Model cycle =
        model(
            "A = 7, B = 0, C = 0",
            "A -> B : 1e6*A; B -> A : 2e6*B; B -> C : 0.01*B; C -> A : 0.02*C");
    double[][] result = solveWithin(1000, cycle, at(0, 1e12), "A + B + C", "B");
    assertClose(result[0][1], 7, 1e-11);
    assertClose(result[1][1], 7 / (3.5 + 1e-8), 1e-9);
  }

  /** Prothero and Robinson's problem, whose solution is 2 + sin t. */
  @Test
  void timesBetweenLongStepsAreAccurate() {
    Model forced = model("X = 2", "-> X : 1e6*(2 + sin(t)) + cos(t); X -> : 1e6*X");
    double[] times = linspace(0, 30, 1501);
    double[] exact = Arrays.stream(times).map(t -> 2 + Math.sin(t)).toArray();
    assertClose(solveWithin(1000, forced, times, "X")[0], exact, 1e-8);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e13})
  void stiffnessThatComesAndGoes(double rate) {
    Model exchange =
        model(
            "A = 3, B = 1",
            "parameter k = 0; A -> B : k*A; B -> A : k*B; A -> : 0.1*A",
            "at 2010 set k = " + rate + " for 10");
    double each = (3 * Math.exp(-1) + 1) / 2 * Math.exp(-0.5);
    double[][] result = solveWithin(1000, exchange, at(2000, 2030), "A", "B");
    assertClose(result[0][1], each * Math.exp(-1), 1e-6);
    assertClose(result[1][1], each, 1e-6);
  }

  @Test
  void stiffnessThatGrowsWithinAStretch() {
    Model growing = model("X = 2", "let k = exp(t); -> X : k*(2 + t) + 1; X -> : k*X");
    assertClose(solveWithin(1000, growing, at(0, 5, 25), "X")[0], at(2, 7, 27), 1e-8);
  }

  /** All groups are alike, so together they are one SI epidemic, which is logistic. */
  @Test
  void manyGroupsThatMixThroughLetsStaySparse() {
    StringJoiner compartments = new StringJoiner(", ");
    StringJoiner flows = new StringJoiner(";");
    StringJoiner everyone = new StringJoiner(" + ", "let N = ", "");
    StringJoiner infectious = new StringJoiner(" + ", "let Y = ", "");
    for (int group = 0; group < 70; group++) {
      String number = Integer.toString(group);
      compartments.add("S# = 99, E# = 0, I# = 1".replace("#", number));
      flows.add("S# => E# : S#*Y/N; E# -> I# : 1e9*E#".replace("#", number));
      everyone.add("S# + E# + I#".replace("#", number));
      infectious.add("I" + number);
    }
    Model groups =
        model(
            compartments.toString(), everyone.toString(), infectious.toString(), flows.toString());
    assertClose(
        solveWithin(500, groups, at(0, 5), "Y")[0][1], 7000 / (1 + 99 * Math.exp(-5)), 1e-7);
    assertThat(CompiledModel.of(groups).sparseJacobian().pattern.work).isLessThan(20 * 210);
  }

  /** With equal rates between all pairs, differences from the mean vanish at once. */
  @Test
  void aDenseJacobian() {
    StringJoiner compartments = new StringJoiner(", ");
    StringJoiner flows = new StringJoiner(";");
    for (int from = 0; from < 40; from++) {
      compartments.add("X" + from + " = " + from);
      flows.add("X" + from + " -> : X" + from);
      for (int step = 1; step < 40; step += 2) {
        flows.add("X" + from + " -> X" + (from + step) % 40 + " : 1e5*X" + from);
      }
    }
    Model mixing = model(compartments.toString(), flows.toString());
    assertClose(solveWithin(500, mixing, at(0, 2), "X0")[0][1], 19.5 * Math.exp(-2), 1e-8);
  }
}

package org.tblab.simulation.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.simulation.Models.DECAY;
import static org.tblab.simulation.Models.SIR;
import static org.tblab.simulation.Models.assertClose;
import static org.tblab.simulation.Models.at;
import static org.tblab.simulation.Models.column;
import static org.tblab.simulation.Models.last;
import static org.tblab.simulation.Models.model;
import static org.tblab.simulation.Models.solve;
import static org.tblab.simulation.schedule.Times.linspace;
import static org.tblab.simulation.table.Trajectories.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.concurrent.CancellationException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.model.Model;
import org.tblab.simulation.Models;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.Tolerance;
import tech.tablesaw.api.Table;

/** Accuracy against closed forms, and what happens when there is no solution. */
class OdeSolverTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1, 1e9})
  void logisticGrowthIsEquallyAccurateAtAnyScale(double size) {
    Model si = SIR.with("gamma", 0).with("S", size * (1 - 1e-9)).with("I", size * 1e-9);
    double[] times = linspace(0, 150, 301);
    double[] exact =
        Arrays.stream(times).map(t -> size / (1 + (1e9 - 1) * Math.exp(-0.3 * t))).toArray();
    assertClose(solve(si, "I", times), exact, 1e-7);
  }

  @Test
  void aSmallPopulationBesideAHugeOneKeepsItsAccuracy() {
    Model mixed = model("bacteria = 1e15, X = 1", "X -> : X");
    assertClose(last(solve(mixed, "X", 0, 10)), Math.exp(-10), 1e-7);
  }

  @Test
  void oneStrainReboundsFromATraceWhileAnotherIsCommon() {
    Model strains =
        model(
            "S = 1e9, A = 1e6, B = 1",
            "parameter b = 0; let N = S + A + B",
            "=> A : A*N/N; A -> : A; => B : b*B*N/N; B -> : B; at 200 set b = 2");
    assertClose(solve(strains, "B", 0, 200, 400), at(1, Math.exp(-200), 1), 1e-6);
  }

  @Test
  void aTinyAmountOfAFlowIsNotLostInItsTotal() {
    Model fading = model("I = 1e9", "=> I : I as cases; I -> : 2*I");
    double expected = 1e9 * (Math.exp(-60) - Math.exp(-61));
    assertClose(last(solve(fading, "cases", 0, 60, 61)), expected, 1e-6);
  }

  @Test
  void theToleranceSetsTheError() {
    double exact = 100 * Math.exp(-5);
    double loose = last(column(simulate(DECAY, at(0, 50), Tolerance.of(1e-3)), "X"));
    double tight = last(column(simulate(DECAY, at(0, 50), Tolerance.of(1e-13)), "X"));
    double coarse = last(column(simulate(DECAY, at(0, 50), Tolerance.of(1e-13, 0.01)), "X"));
    assertClose(tight, exact, 1e-12);
    assertThat(Math.abs(loose / exact - 1)).isBetween(1e-8, 1e-2);
    assertThat(Math.abs(coarse - exact)).isBetween(1e-8, 0.01);
  }

  @Test
  void outputTimesCostNoSteps() {
    OdeSolver few = new OdeSolver(Simulation.of(SIR, at(0, 200), "I"));
    OdeSolver many = new OdeSolver(Simulation.of(SIR, linspace(0, 200, 20_001), "I"));
    assertThat(last(many.solve(SIR.values())[0])).isEqualTo(last(few.solve(SIR.values())[0]));
    assertThat(many.steps()).isEqualTo(few.steps());
  }

  @Test
  void aSolverForgetsItsLastRun() {
    Model stiff = DECAY.plus("Y -> X : Y\nat 1 set k = 2*k for 100");
    OdeSolver solver = new OdeSolver(Simulation.of(stiff, linspace(0, 10, 11), "X"));
    double[] first = solver.solve(stiff.with("k", 1e5).values())[0].clone();
    solver.solve(stiff.with("k", 1e3).values());
    assertThat(solver.solve(stiff.with("k", 1e5).values())[0]).isEqualTo(first);
  }

  @Property(tries = 40, seed = "7")
  void aClosedModelKeepsItsTotalAndStaysNonNegative(@ForAll long seed) {
    Random random = new Random(seed);
    StringJoiner flows = new StringJoiner(";");
    for (int flow = 0; flow < 7; flow++) {
      int from = random.nextInt(5);
      int to = (from + 1 + random.nextInt(4)) % 5;
      String catalyst = random.nextBoolean() ? "" : "*X" + random.nextInt(5) + "/100";
      double rate = Math.pow(10, 8 * random.nextDouble() - 2);
      flows.add("X" + from + " -> X" + to + " : " + rate + "*X" + from + catalyst + " as f" + flow);
    }
    Model closed = model("X0 = 90, X1 = 9, X2 = 1, X3 = 0, X4 = 0", flows.toString());
    double[] times = linspace(0, 1000, 201);
    for (Tolerance tolerance : List.of(Tolerance.DEFAULT, Tolerance.of(1e-4))) {
      Table run = simulate(closed, times, tolerance);
      run.numericColumns().forEach(c -> assertThat(c.min()).as(c.name()).isNotNegative());
      double total = closed.compartments().stream().mapToDouble(c -> last(column(run, c))).sum();
      assertClose(total, 100, 10 * tolerance.relative());
    }
  }

  @Test
  void aVanishedFastCompartmentDoesNotSpoilTheTimesBetweenSteps() {
    Model fast = model("A = 1, B = 9", "=> A : 1e-9*A; A -> B : 2000*A*B + 1900*A");
    double[] later = Arrays.copyOfRange(solve(fast, "A", linspace(0, 1000, 2001)), 1, 2001);
    assertThat(Arrays.stream(later)).allMatch(a -> a >= 0 && a < 1e-14);
  }

  @Test
  void aCompartmentOfRoundingErrorsDoesNotHoldUpTheRun() {
    Model twins =
        model("A = 1e9, B = 1e9, X = 0, Z = 1", "A -> : 0.1*A; B -> : 0.1*B; -> X : A - 3*(B/3)");
    assertClose(last(solve(twins, "A", 0, 10)), 1e9 * Math.exp(-1), 1e-7);
  }

  /** Y follows the slow X closely, so that stability and not accuracy limits the steps. */
  @Test
  void timesBetweenStepsAreAsAccurateAsTheSteps() {
    double[] times = linspace(0, 50, 201);
    for (int k = 2; k <= 20; k++) {
      double rate = k;
      Model chain = model("X = 1, Y = 1", "X -> Y : 0.02*X; Y -> : %d*Y".formatted(k));
      double share = 0.02 / (rate - 0.02);
      double[] exact =
          Arrays.stream(times)
              .map(t -> share * Math.exp(-0.02 * t) + (1 - share) * Math.exp(-rate * t))
              .toArray();
      assertClose(solve(chain, "Y", times), exact, 5e-8);
    }
  }

  @Test
  void aLoosenedToleranceIsReported() {
    Model twins =
        model(
            "A = 1e9, B = 1e9, X = 0, Z = 1e-9", "A -> : 0.1*A; B -> : 0.1*B; -> X : A - 3*(B/3)");
    assertThat(Models.notices(() -> simulate(twins, at(0, 10))))
        .singleElement()
        .asString()
        .contains("loosened", "Z");
  }

  @Test
  void oneLongRunTellsHowFarItHasCome() {
    List<Double> shares = new ArrayList<>();
    Model swinging = model("X = 1", "-> X : cos(t)");
    Simulation.of(swinging, at(0, 100), "X").solver().solve(swinging.values(), shares::add);
    assertThat(shares).hasSizeGreaterThan(10).isSorted().endsWith(1.0);
  }

  @Test
  void oneStrainsEndDoesNotLoseAnotherInItsTrough() {
    Model two =
        model(
            "I = 1, S = 1e9, J = 1e-3",
            "parameter b = 0; => I : sqrt(I); I -> : 2*sqrt(I); => J : b*J; J -> : J; at 100 set b = 2");
    assertClose(last(solve(two, "J", 0, 200)), 1e-3, 1e-6);
  }

  @Test
  void aPopulationMayDwindleUntilItsProductsUnderflow() {
    Model dwindling =
        model(
            "S = 900, I = 100",
            "let N = S + I; -> S : 0.1*N; S => I : 3*S*I/N; I -> S : I; S -> : 0.1*S; I -> : 0.2*I");
    assertThat(last(solve(dwindling, "N", 0, 1e7))).isBetween(0.0, 1e-100);
  }

  @Test
  void aModelThatGoesNegativeIsNotClipped() {
    assertClose(solve(model("X = 1", "X -> : 1"), "X", 0, 1.000001, 3), at(1, -1e-6, -2), 1e-6);
  }

  @Test
  void aRootReachesZeroAndStaysThere() {
    Model fading = model("I = 1", "=> I : sqrt(I); I -> : 2*sqrt(I)");
    assertThat(solve(fading, "I", 0, 1, 3, 100)).containsExactly(at(1, 0.25, 0, 0), within(1e-9));
  }

  /** Each rate has a known integral over the century, and is nearly zero for most of it. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "exp(-((t - 2061.3)/0.001)^2)                               | 0.001772453850905516",
        "exp(-100*((t - 2000)^2 - 122.6*(t - 2000) + 3757.69))      | 0.1772453850905516",
        "max(0, 1 - 1000*abs(t - 2061.3))                           | 0.001",
        "max(0, t - 2050)*max(0, 2050.5 - t)                        | 0.020833333333333333",
        "1/(1 + exp(1e4*(2050 - t))) - 1/(1 + exp(1e4*(2050.01 - t))) | 0.01",
        "1 + (t - 2099.5)/abs(t - 2099.5)                           | 1",
        "sin(3.141592653589793*t)^1000                              | 2.5225018178360802",
      })
  void aNarrowFeatureInTimeIsNeverSteppedOver(String rate, double integral) {
    assertClose(last(solve(model("X = 0", "-> X : " + rate), "X", 2000, 2100)), integral, 1e-6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-> X : X^2                 | blows up at time 1: `X`",
        "-> Y : 1; -> X : 100*X     | blows up at time 7.0",
        "-> X : 1/(5 - t)           | blows up at time 5: `X`",
        "X -> : 1; -> Y : sqrt(X)   | at time 1: the rate `sqrt(X)`, which changes `Y`",
        "X -> Y : Y/Y               | at time 0: the rate `Y/Y`, which changes `X`",
        "-> X : sqrt(3 - t)         | at time 3: the rate `sqrt(3 - t)`",
      })
  void aFailureNamesTheTimeAndTheCompartment(String flows, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> simulate(model("Y = 0, X = 1", flows), at(0, 10)))
        .withMessageContaining(message);
  }

  @Test
  void aRunGivesUpAtItsStepLimit() {
    Model frantic = model("X = 0", "-> X : 1 + sin(1e9*t)");
    OdeSolver solver = new OdeSolver(Simulation.of(frantic, at(0, 1), "X").withStepLimit(1000));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solver.solve(frantic.values()))
        .withMessageContaining("after 1,000 steps; `X`");
  }

  @Test
  void anInterruptStopsARun() {
    OdeSolver solver = new OdeSolver(Simulation.of(SIR, at(0, 100), "I"));
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> solver.solve(SIR.values()))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}

package org.tblab.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tblab.Lab.compare;
import static org.tblab.Lab.linspace;
import static org.tblab.Lab.simulate;
import static org.tblab.Lab.uncertainty;
import static org.tblab.Lab.vary;
import static org.tblab.simulation.Models.OUTBREAK;
import static org.tblab.simulation.Models.assertClose;
import static org.tblab.simulation.Models.at;
import static org.tblab.simulation.Models.column;
import static org.tblab.simulation.Models.model;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.analysis.uncertainty.Uncertainty;
import org.tblab.model.Model;
import tech.tablesaw.api.Table;

/** One question, put in different ways to seeded random models, has one answer. */
class InvarianceTest {
  private static final double END = 200;

  static IntStream seeds() {
    return IntStream.range(0, 12);
  }

  /**
   * An SEIRS model with pulses, whose time is {@code origin + days/unit}. Some are seasonal, stiff
   * or capped.
   */
  private static Model random(int seed, double unit, double origin) {
    Random random = new Random(7919L * seed + 1);
    double onset = seed % 3 == 0 ? 2000 : 0.2 + random.nextDouble();
    return model(
        "S = 1e5, E = 0, I = %s, R = 0".formatted(1 + 50 * random.nextDouble()),
        "parameter u = %s; parameter t0 = %s; parameter copy = 0; parameter c = 1"
            .formatted(unit, origin),
        "let N = S + E + I + R; let day = u*(t - t0)",
        "let beta = %s*(1 + %s*cos(day/9))".formatted(0.5 + random.nextDouble(), seed % 2 * 0.3),
        "S => E : u*beta*S*I/N as cases; E -> I : u*%s*E; R -> S : u*R/150".formatted(onset),
        "I -> R : u*0.2*I; I -> : u*%s as deaths"
            .formatted(seed % 4 == 1 ? "0.01*min(I, 3000)" : "0.01*I"),
        "at t0 + %s/u move 0.1*S from S to R every 45/u".formatted(5 + 30 * random.nextDouble()),
        "at t0 + 20/u set c = 3 over 30/u");
  }

  /** The peak, the totals, and then the times in days. */
  private static double[] answers(Model model, double[] times, int runs) {
    Table table =
        compare(model, times, vary("copy", linspace(1, runs, runs)))
            .peak("I")
            .averted("a = c*exp(-day/99)*cases", "b = deaths/cases")
            .risesTo("I/N", 0.02)
            .table();
    double unit = model.value("u");
    return at(
        column(table, "peak I")[0],
        column(table, "a")[0],
        column(table, "b")[0],
        unit * (column(table, "time of peak I")[0] - times[0]),
        unit * (column(table, "time I/N rises to 0.02")[0] - times[0]));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void unitOriginTimesLengthAndLanesChangeNothing(int seed) {
    Model model = random(seed, 1, 0);
    double[] expected = answers(model, at(0, END), 1);
    assertThat(answers(model, linspace(0, END, 77), 1)).containsExactly(expected);
    assertClose(answers(model, at(0, END), 32), expected, 1e-6);
    assertClose(answers(random(seed, 365, 2000), at(2000, 2000 + END / 365), 1), expected, 1e-6);
    assertClose(answers(random(seed, 1e-3, -5e4), at(-5e4, -5e4 + END * 1e3), 32), expected, 1e-6);
    double[] longer = answers(model, at(0, 5 * END), 1);
    assertClose(
        at(longer[0], longer[3], longer[4]), at(expected[0], expected[3], expected[4]), 1e-7);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void compareAgreesWithUncertainty(int seed) {
    Model model = random(seed, 1, 50);
    Uncertainty study = uncertainty(model).uniform("copy", 0, 1).samples(32).startingAt(50);
    String weighted = "c*exp(-day/99)*cases";
    Table summary =
        study.summary(
            "peak I by 250",
            "total " + weighted + " by 250",
            "total deaths/cases by 250",
            "time of peak I by 250");
    double[] expected = Arrays.copyOf(answers(model, at(50, 250), 1), 4);
    expected[3] += 50;
    assertClose(column(summary, "median"), expected, 1e-6);
    double[] rows = column(study.bands(linspace(50, 250, 41), "x = " + weighted), "x");
    assertClose(Arrays.stream(rows).sum(), expected[1], 1e-6);
  }

  /** I(20) is from SciPy. The cap is never reached, but sends the lanes to their stiff method. */
  @ParameterizedTest
  @ValueSource(strings = {"100*I", "min(100*I, 1e12)"})
  void lanesAreAsAccurateAsSingleRunsAfterADeepTrough(String recovery) {
    Model measles =
        model(
            "S = 60000, I = 100, R = 939900",
            "parameter p = 0.27; let N = S + I + R; -> S : 0.02*N",
            "S -> : 0.02*S; I -> : 0.02*I; R -> : 0.02*R; S => I : 1800*S*I/N",
            "I -> R : " + recovery + "; at 1 move p*S from S to R every 2");
    for (int runs : new int[] {31, 32}) {
      Table table = simulate(measles, at(0, 20), vary("p", linspace(0.27, 0.3, runs)));
      assertClose(column(table, "I")[1], 0.0675365, 2e-5);
    }
  }

  @Test
  void aStudyTakesR0AndExpressionsAtItsStart() {
    Model falling = OUTBREAK.with("beta", "0.4*exp(-0.02*(t - 2000))");
    Table summary =
        uncertainty(falling)
            .uniform("R", 0, 1e-9)
            .samples(4)
            .startingAt(2000)
            .summary("R0", "beta/gamma");
    assertClose(column(summary, "mean"), at(2, 2), 1e-8);
  }
}

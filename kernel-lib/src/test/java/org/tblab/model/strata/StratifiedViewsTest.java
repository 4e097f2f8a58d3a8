package org.tblab.model.strata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.model.strata.StratificationTest.PATCHES;
import static org.tblab.model.strata.StratificationTest.SMEAR;
import static org.tblab.model.strata.StratificationTest.at;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tblab.Lab;
import org.tblab.figure.Plot;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import tech.tablesaw.api.Table;

/** What the calls show of a stratified model. */
class StratifiedViewsTest {
  private static final String MIXING =
      """
      strata age = young, middle, old shares 0.2, 0.3, 0.5
      compartment S = 990
      compartment I = 10
      compartment R = 0
      parameter C[age, age] = 4, 3, 5; 2, 6, 5; 2, 3, 1
      parameter gamma[age] = 2, 4, 5
      let N = S + I + R
      S => I : S*mix(C, I/N)
      I -> R : gamma*I
      """;

  private static List<String> findings(String text) {
    return Lab.check(Model.parse(text)).stringColumn("message").asList();
  }

  @Test
  void equationsAndTheDiagramHaveEachCompartmentOnce() {
    assertThat(SMEAR.latex().split("\\\\frac\\{d", -1)).hasSize(6);
    assertThat(SMEAR.latex())
        .contains("\\frac{dI_{a,s}}{dt}", "S_{a} \\sum_{a'} C_{a,a'}", "\\sum_{s} 0.8 I_{a,s}");
    assertThat(Lab.diagram(SMEAR).toString()).contains("I[a, s]").doesNotContain("I[0-4");
  }

  @Test
  void plotsShowTotalsOrOneCompartmentByStratum() {
    Table run = Lab.simulate(SMEAR, new double[] {0, 1, 5});
    assertThat(Lab.plot(run).data().columnNames()).containsExactly("time", "S", "E", "L", "I", "R");
    Plot byAge = Lab.plot(run, "I[age]", "cases[pos]");
    // The reference's I[5-14, pos] + I[5-14, neg], and 0.6 of its cases.
    assertThat(at(byAge.data(), "I[5-14]", 1)).isCloseTo(131.3256215, within(1e-5));
    assertThat(at(byAge.data(), "cases[pos]", 2)).isCloseTo(0.6 * 2055.615811, within(1e-3));
    assertThat(Lab.heatmap(SMEAR, "C").toString()).contains("Person's age", "to 13");
  }

  /** K[i; j] = C[i, j] N_i/(N_j γ_j), by hand. */
  @Test
  void r0FormulaGivesTheEntriesByGroup() {
    Model m = Model.parse(MIXING);
    Table entries = Lab.r0Formula(m).nextGeneration();
    int row = entries.stringColumn("name").indexOf("K[young; old]");
    assertThat(entries.doubleColumn("value").getDouble(row)).isCloseTo(0.4, within(1e-12));
    assertThat(entries.getString(row, "formula"))
        .contains("C[young, old]", "dfe(S[young])", "/gamma[old]");
    assertThat(Lab.r0Formula(SMEAR).at(SMEAR)).isCloseTo(2.014828406, within(1e-8));
  }

  @Test
  void checkSpeaksOfHowStrataMeet() {
    assertThat(findings(MIXING)).singleElement().asString().startsWith("No faults");
    assertThat(findings(MIXING.replace("4, 3, 5; 2, 6, 5; 2, 3, 1", "4, 2, 2; 3, 6, 3; 5, 5, 1")))
        .singleElement()
        .asString()
        .contains("far from reciprocal", "6.3 times", "transposed");
    assertThat(findings(MIXING + "at 1 set C[old, age] = 0.5*C"))
        .anyMatch(message -> message.contains("one side only"));
    assertThat(findings(MIXING.replace("mix(C, I/N)", "mix(C, gamma)*I/N")))
        .anyMatch(message -> message.contains("mixes nobody"));
    assertThat(findings(PATCHES)).anyMatch(m -> m.contains("mixes nobody across `place`"));
  }

  @Test
  void otherCallsTakeTheNamesOfStrata() {
    Model m = Model.parse(PATCHES);
    assertThat(at(Lab.sweep(m, "I[town]", Lab.vary("I", 20)), "I[town]", 0))
        .isCloseTo(6, within(1e-12));
    assertThat(
            Lab.compare(m, 10, Lab.scenario("less", m.at(0).set("beta", "0.5*beta")))
                .table()
                .columnNames())
        .anyMatch(name -> name.startsWith("cases"))
        .noneMatch(name -> name.contains("["));
    assertThat(at(Lab.stochastic(m, new double[] {0, 1}).runs(2).trajectories(), "S", 0))
        .isEqualTo(990);
  }

  @Test
  void oneFirstCaseIsNotLostInRounding() {
    Model m = Model.parse(MIXING.replace("0.2, 0.3, 0.5", "0.3, 0.3, 0.4")).with("I", 1);
    Table runs = Lab.stochastic(m, new double[] {0, 1}).runs(1).trajectories();
    assertThat(List.of(at(runs, "I", 0), at(runs, "I[old]", 0))).containsOnly(1.0);
  }

  /** At the endemic state of SIS with equal rates, 1 - 1/R0 of the people are infected. */
  @Test
  void aLargeModelGetsAShorterSearchForEquilibriaAndSaysSo() {
    String labels =
        IntStream.range(0, 201).mapToObj(i -> "g" + i).collect(Collectors.joining(", "));
    Model m =
        Model.parse(
            "compartment S = 2009\ncompartment I = 1\nS => I : 2*S*I/2010\nI -> S : I\nstrata g = "
                + labels);
    try (Feedback.Diversion notices = Feedback.divert()) {
      assertThat(at(Lab.equilibria(m), "I", 1)).isCloseTo(1005, within(1e-6));
      assertThat(notices.notices()).anyMatch(notice -> notice.contains("are left out"));
    }
  }
}

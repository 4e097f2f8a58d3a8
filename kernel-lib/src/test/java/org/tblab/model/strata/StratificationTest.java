package org.tblab.model.strata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.Lab;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import org.tblab.support.Names;
import org.tblab.support.ResultTable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class StratificationTest {
  private static final Path RESOURCES = Path.of("src/test/resources");
  private static final double[] TIMES = {0, 1, 5, 20};

  static final Model SMEAR = Model.read(RESOURCES.resolve("strata/age-and-smear.model"));

  static final String PATCHES =
      """
      strata place = town, country shares 0.3, 0.7
      compartment S = 990
      compartment I = 10
      compartment R = 0
      parameter beta[place] = 0.9, 0.4
      parameter gamma = 0.2
      let N = S + I + R
      S => I : beta*S*I[place]/N[place] as cases
      I -> R : gamma*I
      """;

  static double at(Table run, String column, int row) {
    return ((DoubleColumn) ResultTable.find(run, column)).getDouble(row);
  }

  /** Each named column of the expected model, against that of the other. */
  private static void assertSameRun(Model actual, Model expected, List<String> columns) {
    Table one = Lab.simulate(actual, TIMES);
    Table other = Lab.simulate(expected, TIMES);
    double people = expected.compartments().stream().mapToDouble(expected::value).sum();
    for (String column : columns) {
      for (int row = 0; row < TIMES.length; row++) {
        double value = at(other, column, row);
        assertThat(at(one, column, row))
            .as("%s at %s", column, TIMES[row])
            .isCloseTo(value, within(1e-6 * Math.abs(value) + 1e-9 * people));
      }
    }
  }

  /** The values were computed from the equations typed out, without TB Lab. */
  @Test
  void agreesWithTheReference() throws IOException {
    List<Double> times = List.of(0.0, 1.0, 5.0, 20.0, 50.0);
    Table run = Lab.simulate(SMEAR, times.stream().mapToDouble(t -> t).toArray());
    List<String> rows = Files.readAllLines(RESOURCES.resolve("strata/age-and-smear.tsv"));
    for (String row : rows.subList(1, rows.size())) {
      String[] cells = row.split("\t", -1);
      boolean r0 = cells[0].equals("R0");
      double found =
          r0
              ? Lab.r0(SMEAR)
              : run.doubleColumn(cells[0]).getDouble(times.indexOf(Double.valueOf(cells[1])));
      assertThat(found)
          .as(row)
          .isCloseTo(Double.parseDouble(cells[2]), withinPercentage(r0 ? 1e-6 : 1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reference/eguda",
        "reference/mishra-srivastava",
        "reference/reinfection",
        "reference/suddin-bano",
        "published/arino2003",
        "published/chitnis2008",
        "published/tien2010"
      })
  void strataWithEqualRatesLeaveTheTotalsAndR0(String name) {
    Model plain = Model.read(RESOURCES.resolve(name + ".model"));
    Model split =
        (plain.timeUnit().isEmpty() ? plain.plus("time years") : plain)
            .stratify(Strata.ages(0, 15).shares(0.25, 0.75))
            .stratify(Strata.of("kind", "a", "b").only(plain.infected().get(0)).shares(0.9, 0.1));
    assertSameRun(split, plain, plain.compartments());
    assertThat(Lab.r0(split)).isCloseTo(Lab.r0(plain), withinPercentage(1e-6));
    assertThat(Model.parse(split.text())).isEqualTo(split);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "S => I : 0.5*S*I/(S + I + R)\nI -> R : 0.3*I/(1 + 0.01*I)",
        "let new = 0.001*S*I\nS => I : new\nI -> R : 0.1*I + 0.001*I^2\nS -> R : 0.01",
        "S => I : 0.001*S*I\nat 1 move 100 from S to R\nat 2 move 0.5*S from S to I every 3",
        "S => I : 0.001*S*I\nat 1 set I = I + 30\nat 2 set S = 500\nat 3 move 9 to I",
        "let treated = min(0.5*R, 5)\nS => I : 0.001*S*I\nI -> R : 0.1*I\nR -> S : treated",
        "S => I : if(I > 50, 0.0002*S*I, 0.001*S*I)\nI -> R : max(0, 0.1*I)",
        "S => I : if(I > 50, 0.0002, 0.001)*S*I\nwhen I > 30 move 0.2*S*I/100 from S to R"
      })
  void soDoRatesAndChangesThatAreNotInProportion(String flows) {
    Model plain =
        Model.parse("compartment S = 990\ncompartment I = 10\ncompartment R = 0\n" + flows);
    Model split = plain.plus("strata place = a, b, c shares 0.2, 0.3, 0.5\nstrata k = x, y for I");
    assertSameRun(split, plain, plain.compartments());
  }

  /** With few cases the limit is not reached, so R0 is 0.9/(0.2 + 0.4). */
  @ParameterizedTest
  @ValueSource(strings = {"min(0.4*I, 5)", "if(I < 10, 0.4*I, 4)"})
  void aLetWithALimitHasAnR0(String treated) {
    Model m = Model.parse(PATCHES + "I -> R : treated\nlet treated = " + treated);
    assertThat(Lab.r0(m)).isCloseTo(1.5, within(1e-12));
    assertThat(m.latex()).doesNotContain("300");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          I -> R : 0.1*I[town] | taken from all the strata of `I`
          I[town] -> R : 0.1*I[town] |
          S => I : if(N > 0, S*I/N, 0) |
          S => I : S*mix(C, w*I/N) | values by `hiv` are those of the person who is exposed
          S => I : S*mix(C, sum(w*I)/N) |
          S => I : w*S*mix(C, I/N) |
          S => I : S*mix(C, w*I[hiv]/N) |
          time years@ages 0, 15 |
          time years@ages 0, 15@compartment D = 0@I -> D : I | `D` ages as the living do
          """)
  void aLikelySlipGetsANotice(String lines, String notice) {
    String more = "strata hiv = no, yes\nparameter w[hiv] = 1, 2\nparameter C[place, place] = 1\n";
    try (Feedback.Diversion said = Feedback.divert()) {
      Model.parse(PATCHES + more + lines.replace('@', '\n'));
      assertThat(said.notices()).hasSize(notice == null ? 0 : 1).allMatch(s -> s.contains(notice));
    }
  }

  @Test
  void aMoveOfMoreThanThereIsKeepsItsShares() {
    Model m =
        Model.parse(
            PATCHES + "strata dose = one, two for R shares 0.6, 0.4\nat 0 move 5000 from S to R");
    assertThat(at(Lab.simulate(m, TIMES), "R[town, two]", 0))
        .isCloseTo(990 * 0.3 * 0.4, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"move 1 from S to I", "move 1 to I", "set I = 1"})
  void oneCaseIsOneCaseInEveryStochasticRun(String change) {
    Model m = Model.parse(PATCHES + "strata k = a, b, c\nat 0 " + change).with("I", 0);
    Table runs = Lab.stochastic(m, new double[] {0, 1e-9}).runs(1000).bands();
    assertThat(List.of(at(runs, "I lower", 0), at(runs, "I upper", 0))).containsOnly(1.0);
    double standardError = Math.sqrt(0.1 * 0.9 / 1000);
    assertThat(at(runs, "I[town, b]", 0)).isCloseTo(0.1, within(4 * standardError));
  }

  @ParameterizedTest
  @ValueSource(strings = {"beta", "beta[place]", "beta[town]"})
  void aParameterWithStrataCanFollowData(String name) {
    Table data =
        Table.create(DoubleColumn.create("year", -1, 1), DoubleColumn.create("value", 2, 4));
    assertThat(Model.parse(PATCHES).with(name, data, "year", "value").value("beta[town]"))
        .isEqualTo(3);
  }

  @Test
  void valuesThatWereLeftOutCanBeListedLater() {
    Model m = Model.parse(PATCHES.replace("0.9, 0.4", "?"));
    assertThat(m.plus("parameter beta[place] = 0.9, 0.4")).isEqualTo(Model.parse(PATCHES));
  }

  @ParameterizedTest
  @ValueSource(strings = {"I = 2*I_initial", "I = I_initial\ncompartment X = I_initial"})
  void varyingATotalLeavesTheModelsOwnParameters(String initial) {
    Model m = Model.parse(PATCHES.replace("I = 10", initial) + "parameter I_initial = 5");
    Model freed = m.freeing(List.of("I"));
    assertThat(freed.structure().slot("I")).isNotEqualTo(freed.structure().slot("I_initial"));
    assertThat(at(Lab.simulate(m, TIMES, Lab.vary("I", 30)), "I", 0)).isEqualTo(30);
  }

  @Test
  void aTotalAndItsPartCannotBothBeVaried() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Lab.simulate(SMEAR, TIMES, Lab.vary("I[pos]", 1), Lab.vary("I", 30)))
        .withMessageContaining("count some of the same people");
  }

  @ParameterizedTest
  @ValueSource(strings = {"when", "strata", "ages"})
  void aNewWordMayEndARateOnALineOfItsOwn(String name) {
    Model m =
        Model.parse("compartment S = 1\nparameter %s = 2\nS -> : S*\n%<s as left".formatted(name));
    assertThat(m.text()).contains("S*" + name + " as left");
  }

  @Test
  void aRateThatHasTwoReadingsSaysWhichWasTaken() {
    try (Feedback.Diversion notices = Feedback.divert()) {
      Model.parse(PATCHES + "I -> R : I/(1 + I)\nI -> R : min(I, 3)").with("gamma", "2*0.1");
      assertThat(notices.notices()).hasSize(2);
      assertThat(notices.notices().get(0)).contains("read as `I[place]/(1 + I)`");
      assertThat(notices.notices().get(1)).contains("`min(I[place], 3)`", "totals may differ");
    }
  }

  @Test
  void equalsTheSameModelTypedOut() {
    Model split =
        Model.parse(
            PATCHES
                + """
                parameter M[place, place] = 0, 0.1; 0.05, 0
                -> S[place] : 0.02*N[place]
                S -> S[place] : M*S
                I[town] -> I[country] : 0.03*I
                at 2 set beta[town] = 0.5*beta
                when I[country] > 20 set beta = 0.9*beta
                """);
    Model typed =
        Model.parse(
            """
            compartment S1 = 297
            compartment S2 = 693
            compartment I1 = 3
            compartment I2 = 7
            compartment R1 = 0
            compartment R2 = 0
            parameter b1 = 0.9
            parameter b2 = 0.4
            let S = S1 + S2
            let I = I1 + I2
            S1 => I1 : b1*S1*I1/(S1 + I1 + R1) as cases
            S2 => I2 : b2*S2*I2/(S2 + I2 + R2) as cases
            I1 -> R1 : 0.2*I1
            I2 -> R2 : 0.2*I2
            -> S1 : 0.02*(S1 + I1 + R1)
            -> S2 : 0.02*(S2 + I2 + R2)
            S1 -> S2 : 0.1*S1
            S2 -> S1 : 0.05*S2
            I1 -> I2 : 0.03*I1
            at 2 set b1 = 0.5*b1
            when I2 > 20 set b1 = 0.9*b1, b2 = 0.9*b2
            """);
    assertSameRun(split, typed, List.of("S", "I", "cases"));
    assertThat(Lab.firings(split, 20).getString(0, "trigger")).endsWith("set beta = 0.9*beta");
  }

  @Test
  void equationsAndLetsMayMix() {
    String values =
        """
        strata age = young, old shares 0.4, 0.6
        compartment S = 990
        compartment I = 10
        compartment R = 0
        parameter home[age, age] = 1, 2; 0.5, 1
        parameter school[age, age] = 4, 0; 0, 0
        parameter k[age] = 0.1, 0.3
        let N = S + I + R
        """;
    Model flows =
        Model.parse(
            values + "S => I : 0.2*S*mix(home, k*I/N) + 0.1*S*mix(school, k*I/N)\nI -> R : k*I");
    Model equations =
        Model.parse(
            values
                + """
                let C = 0.2*home + 0.1*school
                let shed = k*I
                let lambda = mix(C, shed/N)
                S' = -lambda*S
                I' = lambda*S - k*I
                R' = k*I
                """);
    assertSameRun(equations, flows, flows.compartments());
    assertThat(Lab.r0(equations)).isCloseTo(Lab.r0(flows), withinPercentage(1e-8));
    // 0.6*0.1*0.01 + 0.4*0.3*0.01, by hand.
    assertThat(equations.value("lambda[young]")).isCloseTo(0.0018, within(1e-15));
  }

  @Test
  void theOrderOfTheLinesChangesOnlyTheNames() {
    List<String> lines = SMEAR.text().lines().toList();
    Model swapped =
        Model.parse(
            SMEAR
                .text()
                .replace(lines.get(2) + "\n" + lines.get(3), lines.get(3) + "\n" + lines.get(2)));
    Table one = Lab.simulate(SMEAR, TIMES);
    Table other = Lab.simulate(swapped, TIMES);
    for (String cell : SMEAR.compartments()) {
      List<String> index = Names.index(cell);
      String renamed = index.size() < 2 ? cell : "I[" + index.get(1) + ", " + index.get(0) + "]";
      assertThat(at(other, renamed, 3)).isCloseTo(at(one, cell, 3), withinPercentage(1e-6));
    }
    assertThat(Lab.r0(swapped)).isCloseTo(Lab.r0(SMEAR), withinPercentage(1e-8));
  }

  @Test
  void changedValuesGoBackIntoTheShortText() {
    Model m = SMEAR.with("w[5-14]", 0.3).with("I", 50).with("C[15+,0-4]", "2*mu");
    assertThat(m.text())
        .contains("parameter w[age] = 0, 0.3, 1  # infectiousness", "compartment I = 50\n")
        .contains("= 2, 2, 7; 1, 11, 6.5; 2*mu, 2, 13");
    assertThat(m.with("I[neg]", 40).value("I[neg, 0-4]")).isEqualTo(4);
    assertThat(m.with("I[neg]", 40).with("I", 7).value("I[pos]")).isCloseTo(3, within(1e-12));
    assertThat(m.with("k[age]", 1, 2, 3).with("w", 2).value("sum(w*k)")).isEqualTo(12);
  }

  @Test
  void labelsThatTwoStrataShareAreToldApart() {
    Model m = Model.parse(PATCHES + "strata born = town, country shares 0.9, 0.1");
    assertThat(m.value("S[town, country]")).isEqualTo(29.7);
    assertThat(m.value("S[born=town]")).isCloseTo(891, within(1e-9));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> m.value("S[town]"))
        .withMessageContaining("`S[place=town]` or `S[born=town]`");
  }

  @Test
  void totalsAndStrataCanBeVariedAndFitted() {
    Model m = Model.parse(PATCHES);
    Table runs = Lab.simulate(m, TIMES, Lab.vary("I", 20), Lab.vary("beta[town]", 0.5));
    Table one = Lab.simulate(m.with("I", 20).with("beta[town]", 0.5), TIMES);
    assertThat(at(runs, "I[town]", 2)).isCloseTo(at(one, "I[town]", 2), withinPercentage(1e-5));
    Model fitted =
        Lab.fit(m, one)
            .time("time")
            .observe("I[town]", "I[town]")
            .observe("cases", "cases")
            .estimate("I", 1, 100)
            .estimate("beta[town]", 0.1, 1)
            .run()
            .model();
    assertThat(fitted.value("I")).isCloseTo(20, withinPercentage(0.01));
    assertThat(fitted.value("beta[town]")).isCloseTo(0.5, withinPercentage(0.01));
  }

  @Test
  void ageingIsInYearsWhateverTheUnit() {
    Model m = Model.parse("time months\nages 0, 1, 5\ncompartment P[0] = 100\n-> P : 0");
    assertThat(at(Lab.simulate(m, new double[] {0, 12}), "P[0]", 1))
        .isCloseTo(100 / Math.E, withinPercentage(1e-6));
  }

  @Test
  void theNewWordsAreStillNames() {
    Model m =
        Model.parse(
            "compartment ages = 1\ncompartment strata = 2\nparameter sum = 3\nparameter mix = 4\n"
                + "ages -> strata : sum(t)*mix*ages[t]*exp[mix]\nat[mix] set sum = 1 for[mix]");
    assertThat(m.text()).contains("sum*mix*ages*exp(mix)", "at mix set sum = 1 for mix");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          strata k = a, b shares 0.5, 0.4 | add up to 0.9
          strata k = a, a | `a` is in use
          strata k = a, b for J | `J` is not a compartment
          ages 5, 0 | rising order
          parameter w[place] = 1, 2, 3 | needs 2 values
          parameter C[place, place] = 1, 2; 3 | Row 2 of `C[place, place]` has 1
          parameter w[plaice] = 1 | did you mean `place`?
          I -> R : I*S[twn] | did you mean `town`?
          I -> R : I*gama | did you mean `gamma`?
          I -> R : I*mix(beta, I) | `mix` needs a matrix
          -> S : beta*N | add over them with `sum(…)`
          S[town] -> S[town] : S | ends where it starts
          ages 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13@strata k = a, b, c, d, e, f, g, h, i, j, l, m | 1,008 compartments
          """)
  void mistakesAreNamed(String lines, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.parse(PATCHES + lines.replace('@', '\n')))
        .withMessageContaining(message);
  }
}

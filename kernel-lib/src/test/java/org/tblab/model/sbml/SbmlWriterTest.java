package org.tblab.model.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.Lab.linspace;
import static org.tblab.Lab.r0;
import static org.tblab.Lab.simulate;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.tblab.model.Model;
import org.tblab.papers.Papers;
import org.tblab.support.Feedback;
import tech.tablesaw.api.Table;

/**
 * What is written must mean the model, without the text that it carries. The runs of these models
 * are also held against libRoadRunner's, in {@code benchmarks/sbml}.
 */
class SbmlWriterTest {
  private static final Model SIR =
      Model.parse(
          """
          model SIR & <b>"more"</b>
          time weeks since 2021-03-01
          compartment S = 1000 - I
          compartment I = 10  # </annotation> ]]> &amp; "ill"
          compartment R = 0
          parameter β = 0.3
          parameter gamma = 0.1
          S => I : β*S*I/(S + I + R) as cases
          R => I : 0.5*β*R*I/(S + I + R) as cases
          I -> R : gamma*I
          """);

  /** The model that another tool sees. */
  private static Model plain(Model m) {
    String xml = m.sbml().replaceFirst("(?s)(<model xmlns[^>]*>)[^<]*", "$1");
    return Model.parse(Model.parse(xml).text());
  }

  private static Model resource(String name) {
    return Model.read("src/test/resources/sbml/" + name + ".model");
  }

  private static void assertSameRuns(Model m, Model back) {
    Table ours = simulate(m, linspace(0, 20, 41));
    Table theirs = simulate(back, linspace(0, 20, 41));
    int first = ours.columnIndex(m.compartments().get(0));
    assertThat(back.compartments()).hasSameSizeAs(m.compartments());
    for (int i = 0; i < m.compartments().size(); i++) {
      String name = m.compartments().get(i);
      int column = m.structure().strata().isPresent() ? ours.columnIndex(name) : first + i;
      double[] expected = ours.doubleColumn(column).asDoubleArray();
      assertThat(theirs.doubleColumn(1 + i).asDoubleArray())
          .as(name)
          .containsExactly(expected, within(1e-6 * Arrays.stream(expected).max().orElseThrow()));
    }
  }

  @Test
  void thePapersKeepTheirRunsAndR0() {
    Papers.all()
        .forEach(
            (name, paper) -> {
              Model m = paper.model();
              Model back = plain(m);
              assertThat(Model.parse(m.sbml())).as(name).isEqualTo(m);
              assertThat(r0(back)).as(name).isCloseTo(r0(m), within(1e-9 * r0(m)));
              assertSameRuns(m, back);
            });
  }

  @Test
  void strataInterventionsAndTriggersAreKept() {
    Model m = resource("ages-and-campaigns");
    Model back = plain(m);
    assertThat(Model.parse(m.sbml())).isEqualTo(m);
    assertThat(back.compartments()).contains("I_0_4_pos", "S_15plus");
    assertThat(r0(back)).isCloseTo(r0(m), within(1e-9));
    assertSameRuns(m, back);
  }

  @Test
  void changesAtOneMomentKeepTheirOrder() {
    Model m = resource("timings");
    assertSameRuns(m, plain(m));
  }

  @Test
  void textStaysTextAndMarksAreKept() {
    assertThat(Model.parse(SIR.sbml())).isEqualTo(SIR);
    assertThat(plain(SIR).text())
        .contains(
            "model SIR & <b>\"more\"</b>\ntime weeks\norigin 2021-03-01",
            "compartment S = 1000 - I",
            "compartment I = 10  # </annotation> ]]> &amp; \"ill\"",
            "S => I : beta*S*I/(S + I + R) as cases",
            "R => I : 0.5*beta*R*I/(S + I + R) as cases");
    assertThat(SIR.sbml()).contains("kind=\"second\"", "multiplier=\"604800\"");
    Model bell = SIR.plus("parameter x = 1  # a\u0007b");
    assertThat(Model.parse(bell.sbml()).text()).contains("# a\uFFFDb");
  }

  @Test
  void aChangeByAnotherToolWinsOverTheTextInTheFile() {
    try (var feedback = Feedback.divert()) {
      Model edited = Model.parse(SIR.sbml().replace("value=\"0.3\"", "value=\"0.5\""));
      assertThat(feedback.notices()).singleElement().asString().contains("has changed");
      assertThat(r0(edited)).isCloseTo(5, within(1e-9));
    }
    assertThat(Model.parse(SIR.sbml().replace("β = 0.3", "β = 9")).value("beta")).isEqualTo(0.3);
    assertThat(r0(Model.parse(SIR.sbml().replace("β = 0.3", "β = (")))).isCloseTo(3, within(1e-9));
  }

  @Test
  void namesThatWouldShareAnIdStayApart() {
    Model m =
        Model.parse(
            """
            time generations
            compartment é = 1
            compartment è = 2
            compartment population = 3
            parameter _ = ?
            é -> è : _*é
            """);
    Model back = plain(m);
    assertThat(back.compartments()).containsExactly("__1", "__2", "population");
    assertThat(back.missing()).containsExactly("_");
    assertThat(back.timeUnit()).isEqualTo("generations");
  }

  @Test
  void whatSbmlCannotHoldIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(SIR.at(-1).move("5", "S", "R")::sbml)
        .withMessageContaining("at -1 move 5 from S to R");
    assertThatIllegalArgumentException()
        .isThrownBy(SIR.plus("when I > 20 set gamma = 0.2 for 1/gamma")::sbml)
        .withMessageContaining("itself changes");
  }
}

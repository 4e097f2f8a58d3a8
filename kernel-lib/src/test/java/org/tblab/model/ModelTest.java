package org.tblab.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;

class ModelTest {
  private final Model sir =
      Model.builder("SIR")
          .compartment("S", 990)
          .compartment("I", 10)
          .parameter("beta", 0.25)
          .let("N", "S + I")
          .infection("S", "I", "beta*S*I/N")
          .as("cases")
          .flow("I", "", "0.1*I")
          .build();

  @Test
  void theBuilderSaysWhatTheTextSays() {
    assertThat(sir.text())
        .isEqualTo(
            """
            model SIR
            compartment S = 990
            compartment I = 10
            parameter beta = 0.25
            let N = S + I
            S => I : beta*S*I/N as cases
            I -> : 0.1*I
            """);
  }

  @Test
  void withLeavesTheOriginalAlone() {
    assertThat(sir.with("β", 0.5).with("S", 90).value("beta*N")).isEqualTo(50);
    assertThat(sir.value("beta*N")).isEqualTo(250);
  }

  @Test
  void pinningALetKeepsEarlierChanges() {
    Model pinned = sir.with("beta", 0.5).with("N", 4).with("S", 1);
    assertThat(pinned.value("beta*N")).isEqualTo(2);
    assertThat(pinned.parameters()).containsExactly("beta", "N");
  }

  @Test
  void formulasFollowTheirParameters() {
    Model m = sir.plus("parameter total = 100").with("S", "total - I").with("beta", "total/400");
    assertThat(m.with("total", 200).value("S + beta")).isEqualTo(190.5);
    assertThat(m.with("S", 5).with("total", 200).value("S")).isEqualTo(5);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> m.with("total", 4).initialState())
        .withMessageContaining("`S` would start at -6");
  }

  @Test
  void interventionsInJavaAreThoseOfTheText() {
    assertThat(
            sir.at(10)
                .over(2)
                .lasting(3)
                .set("beta", 0.1)
                .at(5)
                .every(1)
                .until(8)
                .move("0.2*S", "S", ""))
        .isEqualTo(
            sir.plus("at 10 set beta = 0.1 for 3 over 2\nat 5 move 0.2*S from S every 1 until 8"));
  }

  @Test
  void badValuesAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> sir.with("betta", 1))
        .withMessageContaining("did you mean `beta`");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> sir.with("beta", Double.NaN))
        .withMessageContaining("finite");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> sir.with("S", -1))
        .withMessageContaining("zero or more");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> sir.value("1/(S - 990)"))
        .withMessageContaining("division by zero");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.builder("x").compartment("S = 1\ncompartment R", 1))
        .withMessageContaining("A name is");
  }

  @Test
  void usersTextStaysTextInTheDisplay() {
    String html = Model.parse("model <b>$x$\ntime <i>\ncompartment S = 1 # <script>\\(a\\)").html();
    assertThat(html)
        .contains(
            "&lt;b&gt;<span>$</span>x<span>$</span>",
            "&lt;script&gt;<span>\\</span>(",
            "in &lt;i&gt;")
        .doesNotContain("<script>", "<b>");
  }

  @Test
  void equationsAreTypesetInTheOrderWritten() {
    assertThat(sir.latex())
        .contains("\\frac{dI}{dt} &= \\frac{\\beta S I}{N} - 0.1 I", "N &= S + I");
  }
}

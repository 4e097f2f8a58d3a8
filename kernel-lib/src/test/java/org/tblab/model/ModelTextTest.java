package org.tblab.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelTextTest {
  /** Uses every statement. Text that was valid once must stay valid, so only ever add to this. */
  private static final String EVERYTHING =
      """
      model SIR with vaccination  # a title
      time years

      # People
      compartment S = total - I  # susceptible
      compartment I = 10
      compartment R = 0
      parameter total = 1000
      parameter β = 0.3
      parameter gamma = 1/14
      parameter rho = 0
      let N = S + I + R
      -> S : 2
      S => I : beta*S*I/N as cases
      I -> R : gamma*I
      S -> R : rho*S
      I -> : 0.01*I
      infected I
      at 10 set rho = 0.3 over 2 for 5
      at 15 move 0.2*S from S to R every 1 until 30
      at 20 move 5 to I
      """;

  private static final String DECLARED =
      "compartment S = 99\ncompartment I = 1\nparameter beta = 0.3\nlet N = S + I\n";

  @Test
  void writesBackWhatWasRead() {
    Model m = Model.parse(EVERYTHING);
    assertThat(m.text()).isEqualTo(EVERYTHING);
    assertThat(m.title()).isEqualTo("SIR with vaccination");
    assertThat(m.timeUnit()).isEqualTo("years");
    assertThat(m.parameters()).containsExactly("total", "β", "gamma", "rho");
    assertThat(m.initialState()).containsExactly(990, 10, 0);
    assertThat(m.structure().description("S")).isEqualTo("susceptible");
    assertThat(m.structure().flows().get(1).text()).isEqualTo("S => I : β*S*I/N as cases");
    assertThat(m.structure().interventions()).hasSize(3);
  }

  @Property(seed = "4", tries = 60)
  void textGivesTheSameModel(@ForAll long seed, @ForAll double value) {
    Model m = RandomModels.closed(seed).with("beta", value / 3);
    Model again = Model.parse(m.text());
    assertThat(again).isEqualTo(m);
    assertThat(again.values()).isEqualTo(m.values());
    assertThat(again.structure().flows()).isEqualTo(m.structure().flows());
    assertThat(again.structure().lets()).isEqualTo(m.structure().lets());
  }

  @ParameterizedTest
  @ValueSource(strings = {"Strain #2", "\"Quoted\" # twice", "-> S : 1", "= 3", "'s", "a \\ b"})
  void anyTitleSurvives(String title) {
    Model m = Model.builder(title).compartment("S", 1).build();
    assertThat(Model.parse(m.text()).title()).isEqualTo(title);
  }

  @ParameterizedTest
  @CsvSource({
    "β,beta",
    "Λ,Lambda",
    "ξ₁,xi1",
    "ξ1,xi1",
    "µ,μ",
    "ϵ,ε",
    "ϑ,vartheta",
    "𝛽,beta",
    "βᵢ,beta_i"
  })
  void spellingsAreOneName(String declared, String used) {
    Model m = Model.parse("compartment S = 1\nparameter θ = 9\nparameter " + declared + " = 2");
    assertThat(m.value(used)).isEqualTo(2);
    assertThat(m.parameters()).containsExactly("θ", declared);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "E",
        "e",
        "pi",
        "class",
        "T",
        "time",
        "model",
        "at",
        "let",
        "as",
        "exp",
        "d",
        "dt",
        "infected"
      })
  void onlyTimeIsReserved(String name) {
    String start = "compartment X = 2\n".replace("X", name);
    Model flows = Model.parse(start + "X -> : 3*X as out".replace("X", name));
    Model primed = Model.parse(start + "X' = -3*X".replace("X", name));
    Model leibniz = Model.parse(start + "dX/dt = -3*X".replace("X", name));
    for (Model m : new Model[] {flows, primed, leibniz}) {
      assertThat(m.structure().equations().get(name).evaluate(m::value)).isEqualTo(-6);
    }
  }

  @Test
  void readsEquationsPastedFromAPaper() {
    Model m =
        Model.parse(
            "\uFEFF"
                + DECLARED
                + "dS(t)/dt\u00A0= −β·S(t)×I(t)/N\r\n   + 0.1*I,\r\nI′ = 𝛽*S*I/N –\r\n 0.1*I.\r\n");
    assertThat(m.structure().flows())
        .extracting(Flow::text)
        .containsExactly("I -> S : 0.1*I", "S => I : beta*S*I/N");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "UTF-32LE,true"})
  void readsFilesSavedOnWindows(String charset, boolean mark, @TempDir Path folder)
      throws IOException {
    String text = (mark ? "\uFEFF" : "") + EVERYTHING.replace("\n", "\r\n");
    Path file = Files.write(folder.resolve("sir.model"), text.getBytes(Charset.forName(charset)));
    assertThat(Model.read(file).text()).isEqualTo(EVERYTHING);
  }

  @Test
  void aCodePageIsNotGuessedForNames(@TempDir Path folder) throws IOException {
    Path file =
        Files.write(
            folder.resolve("sir.model"), EVERYTHING.getBytes(Charset.forName("windows-1253")));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.read(file))
        .withMessageContainingAll("Line 9", "UTF-8");
    Files.write(file, "compartment S = 2·3 # séné".getBytes(Charset.forName("windows-1252")));
    assertThat(Model.read(file).text().getBytes(UTF_8))
        .isEqualTo("compartment S = 2*3  # séné\n".getBytes(UTF_8));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.read(folder.resolve("sri.model")))
        .withMessageContaining("did you mean `sir.model`");
  }

  @Test
  void anErrorShowsTheLineAndMarksThePlace() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.parse(DECLARED + "S => I : betta*S*I/N"))
        .withMessage(
            """
            Line 5: `betta` is not defined; did you mean `beta`?
                S => I : betta*S*I/N
                         ^^^^^\
            """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          S => I : βSI                     | did you mean `beta*S*I`
          S => X : 1                       | `compartment X = 0`
          S -> beta : 1                    | `beta` is a parameter
          S -> S : 1                       | ends where it starts
          S => : 1                         | must go to a compartment
          S -> I beta*S                    | `:` is missing
          parameter β = 1                  | already the parameter `beta`, on line 3
          parameter t = 1                  | `t` is the time
          parameter k = 1/0                | division by zero
          paramter k = 1                   | did you mean `parameter`
          k = 1                            | `parameter k = …`
          S(0) = 1                         | `compartment S = …`
          compartment R = -1               | zero or more
          compartment R                    | `compartment R = value`
          let a = b;let b = a + 1          | a → b → a
          S' = -beta*S                     | `I` has no equation
          S' = 0;S' = 1                    | has an equation already
          S' = 0;S -> I : 1                | flows or equations, not both
          S => I : I;infected S            | Add it to the `infected` line
          S -> I : 1 as x;I -> : x         | `x` names a flow
          at S set beta = 1                | `S` changes during a run
          at 1 set N = 1                   | `N` is a let
          at 1 set beta = 1 every 0        | greater than zero
          at 1 set beta = 1 until 3        | needs `every`
          at 1 move 1 from S to I over 2   | goes with setting a parameter
          at 1 move 1                      | needs a compartment
          """)
  void aMistakeSaysWhatToDo(String lines, String advice) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.parse(DECLARED + lines.replace(';', '\n')))
        .withMessageContaining(advice)
        .withMessageContaining("^");
  }

  @Test
  void limitsAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.parse("#".repeat(1_100_000)))
        .withMessageContaining("1 MB");
    String many =
        IntStream.range(0, 1001)
            .mapToObj(i -> "compartment X" + i + " = 1\n")
            .collect(Collectors.joining());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.parse(many))
        .withMessageContaining("1,000 compartments");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.parse(DECLARED + "S -> I : S\n".repeat(10_001)))
        .withMessageContaining("10,000 flows");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.parse(" "))
        .withMessageContaining("no compartments");
  }

  @Test
  void letsMayChainFarInAnyOrder() {
    String chain =
        IntStream.range(0, 5000)
            .mapToObj(i -> "let a" + i + " = a" + (i + 1) + " + 1\n")
            .collect(Collectors.joining());
    assertThat(Model.parse(DECLARED + chain + "let a5000 = I\nS -> I : a0*S").value("a0"))
        .isEqualTo(5001);
  }
}

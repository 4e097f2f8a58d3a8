package org.tblab.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The expected flows are those of each structure's textbook diagram. */
class FlowFinderTest {
  /** Declares the capitals as compartments, and the other undefined names as parameters. */
  private static Model model(String text) {
    Set<String> names =
        new LinkedHashSet<>(
            Pattern.compile("[A-Za-z]\\w*")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList());
    names.removeIf(
        name ->
            Set.of("let", "exp", "infected").contains(name) || text.contains("let " + name + " "));
    StringBuilder declared = new StringBuilder();
    names.forEach(
        name ->
            declared
                .append(Character.isUpperCase(name.charAt(0)) ? "compartment " : "parameter ")
                .append(name + " = 0.25\n"));
    return Model.parse(declared + text.replace(';', '\n'));
  }

  private static List<String> flows(String text) {
    return model(text).structure().flows().stream().map(Flow::text).toList();
  }

  @Test
  void opensBracketsToFindTransfers() {
    assertThat(flows("S' = a - (b*I + mu)*S; E' = b*S*I - (k + mu)*E; I' = E*k - (mu + d)*I"))
        .containsExactlyInAnyOrder(
            "-> S : a",
            "S -> : mu*S",
            "S => E : b*S*I",
            "E -> : mu*E",
            "E -> I : E*k",
            "I -> : (mu + d)*I");
  }

  @Test
  void fastAndSlowProgressionAreBothNewInfections() {
    assertThat(flows("S' = -b*S*I; E' = (1 - p)*b*S*I - k*E; I' = p*b*S*I + k*E"))
        .containsExactlyInAnyOrder("S => E : (1 - p)*b*S*I", "S => I : p*b*S*I", "E -> I : k*E");
    assertThat(flows("S' = -b*S*I; E' = b*S*I - p*b*S*I - k*E; I' = p*b*S*I + k*E"))
        .containsExactlyInAnyOrder("S => E : (1 - p)*b*S*I", "S => I : p*b*S*I", "E -> I : k*E");
  }

  @Test
  void looksThroughLets() {
    assertThat(flows("let c = k + mu; let f = b*I; S' = -f*S; E' = b*S*I - c*E; I' = k*E"))
        .containsExactlyInAnyOrder("S => E : b*S*I", "E -> I : k*E", "E -> : mu*E");
  }

  @Test
  void birthsFromEveryoneAreNotTransfers() {
    assertThat(flows("let N = S + I; S' = mu*N - b*S*I/N - mu*S; I' = b*S*I/N - mu*I"))
        .containsExactlyInAnyOrder("-> S : mu*N", "S => I : b*S*I/N", "S -> : mu*S", "I -> : mu*I");
    assertThat(flows("S' = mu*(S + I) - b*S*I - mu*S; I' = b*S*I - mu*I"))
        .contains("-> S : mu*(S + I)", "I -> : mu*I");
    assertThat(flows("let N = S + I; S' = mu*(N - S) - b*S*I; I' = (b*S - mu)*I"))
        .containsExactlyInAnyOrder("-> S : mu*N", "S => I : b*S*I", "S -> : mu*S", "I -> : mu*I");
  }

  @Test
  void oneGainCanHaveSeveralSources() {
    assertThat(flows("S' = -b*I*S; V' = -s*b*I*V; I' = b*I*(S + s*V)"))
        .containsExactlyInAnyOrder("S => I : b*I*S", "V => I : b*I*s*V");
  }

  @Test
  void aShareOfALossLeavesTheRestAsAnOutflow() {
    assertThat(flows("I' = -g*I; R' = p*g*I"))
        .containsExactly("I -> : (1 - p)*g*I", "I -> R : p*g*I");
    assertThat(flows("I' = -g*I; R' = 2*g*I")).containsExactly("I -> : g*I", "-> R : 2*g*I");
  }

  @Test
  void findsTheInfected() {
    assertThat(
            model("S' = w*R - b*S*I; E' = b*S*I - k*E; I' = k*E - g*I; R' = g*I - w*R").infected())
        .containsExactlyInAnyOrder("E", "I");
    assertThat(model("S' = -b*S*I; I' = b*S*I - g*I + r*R; R' = g*I - r*R").infected())
        .containsExactlyInAnyOrder("I", "R");
    assertThat(model("S' = -a*S*Y; I' = a*S*Y - g*I; X' = -a*X*I; Y' = a*X*I - m*Y").infected())
        .containsExactlyInAnyOrder("I", "Y");
    assertThat(model("H' = a*M*(1 - H) - r*H; M' = c*H*(1 - M) - m*M").infected())
        .containsExactlyInAnyOrder("H", "M");
    assertThat(model("I' = b*(n - I)*I - g*I").infected()).containsExactly("I");
    assertThat(model("S' = r*S*(1 - S/k) - b*S*I; I' = b*S*I - g*I").infected())
        .containsExactly("I");
    assertThat(model("S => E : S*(1 - exp(-b*I)); E -> I : k*E; I -> R : g*I").infected())
        .containsExactly("E", "I");
    assertThat(model("S' = -b*S*(I + J); I' = b*S*(I + J) - g*I; J' = -g*J").infected())
        .containsExactly("I", "J");
    assertThat(model("A -> B : k*A").infected()).isEmpty();
  }

  @Test
  void sheddingAndPrecautionAreNotNewInfections() {
    String cholera =
        "S' = -b*S*W/(k + W) - v*S*I; V' = v*S*I; I' = b*S*W/(k + W) - g*I; W' = x*I - d*W";
    assertThat(model(cholera).infected()).containsExactlyInAnyOrder("I", "W");
    assertThat(flows(cholera))
        .filteredOn(flow -> flow.contains("=>"))
        .containsExactly("S => I : b*S*W/(k + W)");
  }

  @Test
  void aRunningTotalDoesNotTakeThePlaceOfTheInfected() {
    assertThat(flows("S' = -b*S*I; C' = b*S*I; E' = (1 - p)*b*S*I - k*E; I' = p*b*S*I + k*E - g*I"))
        .contains("-> C : b*S*I", "S => E : (1 - p)*b*S*I", "S => I : p*b*S*I");
  }

  @Test
  void aContactMayBeMultipliedOut() {
    assertThat(flows("H' = a*M - a*M*H - r*H; M' = c*H - c*H*M - m*M"))
        .filteredOn(flow -> flow.contains("=>"))
        .containsExactly("=> H : a*M", "=> M : c*H");
  }

  @Test
  void birthsAndImmuneResponsesAreNotInfections() {
    assertThat(
            model(
                    "A' = f*(1 - A/k)*(M + Y) - e*A; M' = e*A - b*I*M - m*M; Y' = b*I*M - m*Y;"
                        + "S' = g*I - c*S*Y; I' = c*S*Y - g*I")
                .infected())
        .containsExactlyInAnyOrder("Y", "I");
    assertThat(
            model("X' = l - b*X*V; Y' = b*X*V - a*Y; V' = k*Y - q*V*W; W' = g*V*W - h*W")
                .infected())
        .containsExactlyInAnyOrder("Y", "V");
    assertThat(model("I' = b*(N - I)*I/N - g*I; N' = r*N*(1 - N/k) - d*I").infected())
        .containsExactly("I");
    assertThat(
            model("let s = N - E - I; E' = b*s*I - k*E; I' = k*E - g*I; N' = r*N*(1 - N/c) - d*I")
                .infected())
        .containsExactlyInAnyOrder("E", "I");
  }

  @Test
  void plainArrowsAreMarkedToo() {
    assertThat(flows("S -> E : b*S*I; E -> I : k*E"))
        .containsExactly("S => E : b*S*I", "E -> I : k*E");
  }

  @Property(seed = "5", tries = 100)
  void theFlowsAddUpToTheEquations(@ForAll long seed) {
    Model flows = RandomModels.closed(seed);
    Structure read = RandomModels.asEquations(flows).structure();
    double[] state = flows.initialState();
    double[] total = new double[state.length];
    for (Flow flow : read.flows()) {
      double rate = read.evaluate(flow.rate(), 0.5, state, flows.values());
      if (flow.from() != null) {
        total[read.index(flow.from())] -= rate;
      }
      if (flow.to() != null) {
        total[read.index(flow.to())] += rate;
      }
    }
    flows
        .structure()
        .equations()
        .forEach(
            (name, change) ->
                assertThat(total[read.index(name)])
                    .isCloseTo(read.evaluate(change, 0.5, state, flows.values()), within(1e-9)));
  }
}

package org.tblab.model.paste;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import com.google.common.io.Resources;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.Lab;
import org.tblab.expr.Expr;
import org.tblab.expr.ModelException;
import org.tblab.model.Model;
import org.tblab.model.RandomModels;
import org.tblab.support.Feedback;

class PasteReaderTest {
  private static final String SI = "S' = -βSI\nI' = βSI - γI\n";

  static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(name), UTF_8);
  }

  /** Each case is a paste, and then lines that start with "==> " or "=!> ". */
  static Stream<String> cases() throws IOException {
    return Stream.of(resource("pasted/cases.txt").split("\n----\n", -1)).skip(1);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void isReadAsMeantOrRefused(String example) {
    String paste = example.replaceAll("(?m)^=[=!]> .*$", "").replace("@SI\n", SI);
    List<String> lines = after("==> ", example);
    if (lines.isEmpty()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Model.parse(paste))
          .withMessageContainingAll(after("=!> ", example).toArray(String[]::new));
      return;
    }
    Model m = Model.parse(paste);
    assertThat(m.toString().lines()).containsAll(lines);
    assertThat(Model.parse(m.text())).isEqualTo(m);
  }

  private static List<String> after(String mark, String example) {
    return example.lines().filter(l -> l.startsWith(mark)).map(l -> l.substring(4)).toList();
  }

  /** The paper prints R0 = 2.091357470 for these rates of vaccination. */
  @Test
  void suddinAndBanoGiveTheirR0() throws IOException {
    Model m = Model.parse(resource("pasted/suddin-bano.paste"));
    assertThat(m.missing()).containsExactly("S", "E", "I", "R_md", "R", "V", "rho", "psi");
    assertThat(Lab.r0(m.plus("ρ = ψ = 0.01"))).isCloseTo(2.091357470, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"suddin-bano", "suddin-bano-yanni", "ibrahim-egbetade"})
  void aPapersEquationsAreThoseOfItsTypedModel(String paper) throws IOException {
    Model typed = Model.parse(resource("reference/" + paper + ".model"));
    Model pasted = Model.parse(resource("pasted/" + paper + ".paste"));
    Random random = new Random(1);
    for (String name : typed.compartments()) {
      typed = typed.with(name, 1 + random.nextDouble());
    }
    for (String name : pasted.missing()) {
      pasted = pasted.with(name, typed.value(name.replaceFirst("^f_", "f")));
    }
    for (String name : pasted.parameters()) {
      typed =
          typed.structure().kind(name).isPresent() ? typed.with(name, pasted.value(name)) : typed;
    }
    assertSameRates(pasted, typed);
  }

  @Property(seed = "12", tries = 150)
  void latexPastedBackIsTheSameModel(@ForAll long seed) {
    Model m = RandomModels.closed(seed);
    Model pasted = Model.parse(m.latex());
    assertThat(pasted.compartments()).containsExactly("S", "E", "I", "R_md", "xi_1");
    for (String name : pasted.missing()) {
      pasted = pasted.with(name, m.value(name.replace("xi_1", "xi1")));
    }
    assertSameRates(pasted, m);
  }

  private static void assertSameRates(Model actual, Model expected) {
    List<Expr> ours = List.copyOf(actual.structure().equations().values());
    List<Expr> theirs = List.copyOf(expected.structure().equations().values());
    assertThat(ours).hasSameSizeAs(theirs);
    for (int i = 0; i < ours.size(); i++) {
      double rate = rate(expected, theirs.get(i));
      assertThat(rate(actual, ours.get(i))).isCloseTo(rate, within(1e-11 * (1 + Math.abs(rate))));
    }
  }

  private static double rate(Model m, Expr change) {
    return m.structure().evaluate(change, 0.7, m.initialState(), m.values());
  }

  /** Near the disease-free state treatment is rI, so R0 is βA/(d(d + r)). */
  @Test
  void treatmentUpToACapacityHasAnR0() {
    Model m =
        Model.parse(
            """
            $S' = A - dS - \\beta SI$, $I' = \\beta SI - dI - T(I)$
            $T(I) = \\begin{cases} rI, & 0 \\le I \\le K, \\\\ rK, & I > K \\end{cases}$
            $A = 10, d = 0.1, \\beta = 0.01, r = 0.4, K = 5, S(0) = 90, I(0) = 1$
            """);
    assertThat(Lab.r0(m)).isCloseTo(2, within(1e-9));
  }

  @Test
  void anErrorPointsIntoTheUsersText() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Model.parse("\\begin{align}\r\n\\dot S &= -\\beta S I/K N\r\n\\end{align}"))
        .withMessage(
            """
            Line 2: `\\beta S I/K N` has two readings. Write `beta*S*I/(K*N)` or `beta*S*I/K*N`, whichever is meant.
                \\dot S &= -\\beta S I/K N
                           ^^^^^^^^^^^^^\
            """);
  }

  @Test
  void theDisplayShowsHowTextWasReadAndKeepsItText() {
    Model m = Model.parse(SI + "Symbol\tMeaning\tValue\nβ\t<b>Contact</b> rate\t1.1 × 10-4");
    assertThat(m.html())
        .contains("was read as 1.1e-4", "not given", "&lt;b&gt;")
        .doesNotContain("<b>", "NaN");
  }

  @Test
  void mixedUnitsOfTimeGetANotice() {
    try (Feedback.Diversion notices = Feedback.divert()) {
      Model.parse(SI + "β = 2 per day, γ = 0.1/day");
      assertThat(notices.notices()).isEmpty();
      Model.parse(SI + "β = 2 per day, γ = 0.1 per year");
      assertThat(notices.notices())
          .singleElement()
          .asString()
          .contains("`beta` in days", "`gamma` in years");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "βSI N",
        "βSIN",
        "β N SI",
        "βS(I + ηS) N",
        "βS p I",
        "1 τ I",
        "106 − S",
        "βSI (μ + γ)I",
        "\\beta^h S",
        "\\mu^0 S",
        "g(I/N)S",
        "β(t − τ)S"
      })
  void aReadingThatIsInDoubtGetsANotice(String rate) {
    try (Feedback.Diversion notices = Feedback.divert()) {
      Model.parse("S' = μN + rS(1 − S/K) − βSI/N − (1 − p)βSI, I' = 100 − 106.0 I, N = S + I");
      Model.parse("\\dot S = 106 - \\beta S N");
      Model.parse("\\dot S = f(1 - p) e^{-k(t - T)} \\frac{S^n}{K^n + S^n} - a^2");
      assertThat(notices.notices()).isEmpty();
      Model.parse("I' = −I\nS' = " + rate);
      assertThat(notices.notices()).singleElement().asString().startsWith("Line 2: `");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "parameter w[age] = 0, 0.2, 1",
        "parameter C[age, age] = 1, 2; 3, 4",
        "strata place = town, country",
        "ages 0, 5, 15",
        "S[0-4, neg] -> S[pos] : h*S",
        "when I > 500 set beta = 0.1"
      })
  void strataAndTriggersAreNoPaste(String line) {
    assertThat(PasteReader.takesMore(line, true)).isFalse();
  }

  @Test
  void callsTakeEitherSpellingOfASubscript() {
    Model m = Model.parse("S' = -β1S - \\gamma_2 S").with("beta_1", 2).with("γ2", 3);
    assertThat(m.value("β1*gamma_2")).isEqualTo(6);
  }

  @Test
  void moreCanBeAdded() {
    Model m =
        Model.parse(SI)
            .plus("$\\beta = 0.5$, $S(0) = 2$")
            .plus("parameter gamma = 0.25")
            .plus("let x = S/gamma\nat 3 set beta = 0");
    assertThat(m.missing()).containsExactly("I");
    assertThat(m.value("x*beta")).isEqualTo(4);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> m.plus("β = 3"))
        .withMessageContaining("already");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> m.plus("let y = betta"))
        .withMessageContaining("did you mean `beta`");
  }

  /** Each of these once for every few characters of a long text. */
  @ParameterizedTest
  @ValueSource(strings = {"\r", "a\t", "\\tag{", "1,", "0 < ", "|"})
  void aLongRepeatIsReadOrRefused(String unit) {
    Throwable thrown = catchThrowable(() -> Model.parse("S' = S\nwhere " + unit.repeat(50_000)));
    assertThat(thrown == null || thrown instanceof ModelException).as("%s", thrown).isTrue();
  }

  @Test
  void theLimitsHold() {
    String doubling =
        IntStream.range(0, 60)
            .mapToObj(i -> "f_{%d}(x) = f_{%d}(x) + f_{%<d}(x)\n".formatted(i, i + 1))
            .collect(Collectors.joining());
    Map.of(
            "S' = " + "(".repeat(5000) + "S" + ")".repeat(5000),
            "200 deep",
            "S' = " + "\\frac{1}{".repeat(5000) + "S" + "}".repeat(5000),
            "200 deep",
            "S' = " + "\\hat".repeat(5000) + " S",
            "200 deep",
            "S' = " + "a^".repeat(5000) + "S",
            "200 deep",
            "S' = " + "a".repeat(5000) + "\na = 1, aa = 2",
            "Too many letters",
            "S' = " + "a".repeat(60) + "\na = 1, aa = 2",
            "two readings",
            "S' = f_0(S)\n" + doubling + "f_{60}(x) = x",
            "1 MB",
            "S' = " + "f(".repeat(60) + "S" + ")".repeat(60) + "\nf(x) = x + x",
            "1 MB",
            "S' = S" + " ".repeat(1 << 20),
            "1 MB",
            IntStream.range(0, 1001)
                .mapToObj(i -> "X_{" + i + "}' = 0\n")
                .collect(Collectors.joining()),
            "1,000 compartments")
        .forEach(
            (text, limit) ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> Model.parse(text))
                    .withMessageContaining(limit));
    assertThat(Model.parse("S' = " + "(".repeat(190) + "S" + ")".repeat(190)).compartments())
        .containsExactly("S");
  }
}

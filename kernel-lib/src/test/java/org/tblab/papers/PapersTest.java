package org.tblab.papers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.tblab.Lab;
import org.tblab.Reference;
import org.tblab.model.Model;
import tech.tablesaw.api.Table;

class PapersTest {
  private static final Map<String, Supplier<Paper>> PAPERS =
      Map.of(
          "suddin-bano", Papers::suddinBano,
          "suddin-bano-yanni", Papers::suddinBanoYanni,
          "ibrahim-egbetade", Papers::ibrahimEgbetade,
          "eguda", Papers::eguda,
          "mishra-srivastava", Papers::mishraSrivastava);
  private static final Map<String, Table> CLAIMS = new ConcurrentHashMap<>();

  private static final Map<String, Table> REMARKS = new ConcurrentHashMap<>();

  static Stream<String> names() {
    return PAPERS.keySet().stream().sorted();
  }

  private static Paper paper(String name) {
    return PAPERS.get(name).get();
  }

  private static Table claims(String name) {
    return CLAIMS.computeIfAbsent(name, key -> paper(key).claims());
  }

  private static Table remarks(String name) {
    return REMARKS.computeIfAbsent(name, key -> paper(key).remarks());
  }

  @ParameterizedTest
  @MethodSource("names")
  void theModelIsTheReferenceModelWithEveryNameDescribed(String name) {
    Model model = paper(name).model();
    Model reference = Reference.model(name);
    assertThat(model.structure().signature()).isEqualTo(reference.structure().signature());
    assertThat(model.values()).isEqualTo(reference.values());
    assertThat(model.infected()).isEqualTo(reference.infected());
    assertThat(Stream.concat(model.compartments().stream(), model.parameters().stream()))
        .noneMatch(symbol -> model.structure().description(symbol).isEmpty());
  }

  @ParameterizedTest(name = "{0}, {1}: {2}")
  @CsvFileSource(resources = "findings.csv", delimiter = '|')
  void finds(String name, String where, String words, String verdict, String shown) {
    boolean isClaim = Stream.of(Verdict.values()).anyMatch(v -> v.label.equals(verdict));
    ClaimRow row = ClaimRow.find(isClaim ? claims(name) : remarks(name), where, words);
    assertThat(row.verdict()).isEqualTo(verdict);
    assertThat(row.computed() + " " + row.note()).contains(shown.split(" & ", -1));
  }

  @ParameterizedTest
  @MethodSource("names")
  void everyClaimIsComputedAndEveryDifferenceIsAKnownOne(String name) throws Exception {
    List<ClaimRow> rows = ClaimRow.all(claims(name));
    assertThat(Stream.concat(rows.stream(), ClaimRow.all(remarks(name)).stream()))
        .noneMatch(row -> row.toString().matches(".*(could not be computed|not available).*"));
    try (var findings = getClass().getResourceAsStream("findings.csv")) {
      long known =
          new String(findings.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> line.startsWith(name + " |") && line.contains("| differs |"))
              .count();
      assertThat(rows).filteredOn(row -> row.verdict().equals("differs")).hasSize((int) known);
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void everyDifferenceHasANoteThatSaysMoreThanWhereItWasComputed(String name) {
    assertThat(ClaimRow.all(claims(name)))
        .filteredOn(row -> row.verdict().equals("differs"))
        .allSatisfy(
            row ->
                assertThat(row.note().replaceAll("Computed (at|with) .*?\\.( |$)", ""))
                    .isNotBlank());
  }

  @Test
  void aReconstructionEarnsNoVerdict() {
    assertThat(ClaimRow.all(claims("mishra-srivastava")))
        .extracting(ClaimRow::verdict)
        .containsOnly("not checkable");
  }

  /** Section 5 of Suddin, Bano and Yanni. */
  @ParameterizedTest
  @CsvSource({"Figure 2, 0.012", "Figure 3, 0.715"})
  void theRunsHaveTheValuesThatTheTextGives(String figure, double n) {
    Model run = Papers.suddinBanoYanni().scenario(figure);
    assertThat(run.value("n")).isEqualTo(n);
    assertThat(run.value("beta_i")).isEqualTo(10);
  }

  /** The captions of Suddin and Bano's Figures 2 to 5. */
  @ParameterizedTest
  @CsvSource({
    "Figure 2, 1.142457921",
    "Figure 3, 2.091357470",
    "Figure 4, 0.1247168475",
    "Figure 5, 0.04372094188"
  })
  void givesThePrintedR0(String figure, double printed) {
    assertThat(Lab.r0(Papers.suddinBano().scenario(figure)))
        .isCloseTo(printed, within(1e-8 * printed));
    assertThat(ClaimRow.find(claims("suddin-bano"), figure, "R₀ at").verdict())
        .isEqualTo("reproduced");
  }

  /** Suddin and Bano's Table II. */
  @ParameterizedTest
  @CsvSource({
    "beta, β, 1.000000000",
    "delta, δ, 1.000000000",
    "mu, μ, -0.7564866366",
    "k, k, -0.5000000002",
    "gamma, γ, -0.4701040002",
    "rho, ρ, -0.3344929087",
    "epsilon, ε, 0.1068111012",
    "psi, ψ, -0.03572755594",
    "d1, d₁, -0.01"
  })
  void givesThePrintedIndices(String parameter, String symbol, double printed) {
    assertThat(Quantities.sensitivityIndex(Papers.suddinBano().model(), parameter))
        .isCloseTo(printed, within(1e-8 * Math.abs(printed)));
    assertThat(ClaimRow.find(claims("suddin-bano"), "Table II", "index of " + symbol).verdict())
        .isEqualTo("reproduced");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          suddin-bano       | beta  | 0.1   | Figure 3        | Endemic point    | Equation 3  | with d₁
          suddin-bano-yanni | nu    | 0.01  | Figure 3        | n = 0.715        | Equation 3  | R₀
          ibrahim-egbetade  | s     | 0.6   | Figure 1a       | at f₁ = 0.01     | Abstract    | effective
          eguda             | alpha | 0.07  | Figure 2, first | R_c              | Equation 11 | R_c
          """)
  void aChangedValueUpsetsTheNumbersButNotTheFormulas(
      String name,
      String parameter,
      double value,
      String where,
      String number,
      String there,
      String formula) {
    Paper paper = paper(name);
    Table changed = paper.claims(paper.model().with(parameter, value));
    assertThat(ClaimRow.find(claims(name), where, number).verdict()).isEqualTo("reproduced");
    assertThat(ClaimRow.find(changed, where, number).verdict()).isEqualTo("differs");
    assertThat(ClaimRow.find(changed, there, formula).verdict()).isEqualTo("reproduced");
    assertThat(ClaimRow.all(changed))
        .noneMatch(row -> row.note().matches(".*(belongs to|endemic S and V, applied|It needs).*"));
  }

  @Test
  void aChangedEquationUpsetsTheFormulas() {
    Paper paper = Papers.suddinBano();
    Table changed = paper.claims(paper.model().plus("S => E : 0.5*beta*S*R_md"));
    assertThat(ClaimRow.find(changed, "Equation 3", "with d₁").verdict()).isEqualTo("differs");
    assertThat(ClaimRow.find(changed, "Section II-D", "Jacobian at the endemic").note())
        .doesNotContain("agrees");
    assertThat(ClaimRow.find(changed, "Theorem 1", "The disease-free").verdict())
        .isEqualTo("reproduced");
  }
}

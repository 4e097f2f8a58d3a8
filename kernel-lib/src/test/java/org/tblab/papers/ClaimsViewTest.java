package org.tblab.papers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tblab.model.Model;
import org.tblab.support.ResultTable;
import org.tblab.support.TableView;
import tech.tablesaw.api.Table;

class ClaimsViewTest {
  private static final Model MODEL =
      Model.parse("compartment A = 1\nparameter beta = 4\nparameter k1 = 2\nA -> : beta*k1*A");

  private final Paper paper =
      Paper.builder("A paper", MODEL)
          .let("c", "beta + k1")
          .number("p. 1", "Right", "4", x -> x.value("beta"))
          .formula("p. 2", "Also right", "beta/c", x -> x.value("beta/(beta + k1)"))
          .notCheckable("p. 3", "<b>$$x$$</b>", "No data.")
          .number("p. 4", "Wrong", "5", x -> x.value("beta"))
          .formula("p. 5", "Roots", "-c ± sqrt(k1)", x -> new double[] {0, 0})
          .statement("p. 6", "Ours", "is small", x -> false)
          .asRemark()
          .build();

  @Test
  void leadsWithTotalsAndDifferencesAndFoldsTheRest() {
    assertThat(ResultTable.view(paper.claims()).html())
        .containsSubsequence(
            "5 claims: 2 reproduced, 2 differ, 1 not checkable.",
            "<details open>",
            "The paper prints",
            "The model gives",
            "Wrong",
            "−<i>c</i> ± ",
            "√",
            "<details>",
            "&lt;b&gt;<span>$</span>",
            "<details>",
            "Right")
        .doesNotContain("<script", "$$");
    assertThat(ResultTable.view(paper.remarks()).toString())
        .startsWith("1 remark: 1 does not hold.")
        .contains("tested: is small");
  }

  @Test
  void someRowsKeepTheViewAndSomeColumnsDoNot() {
    Table claims = paper.claims();
    assertThat(ResultTable.view(claims.first(2)).html())
        .contains("2 claims: 2 reproduced.", "<details open>", "<i>β</i>");
    assertThat(ResultTable.view(claims.selectColumns("where", "verdict")))
        .isInstanceOf(TableView.class);
  }

  @Test
  void aFormulaStaysRightWithoutItsStyles() {
    String formula = "2*k1/(beta - 1)*sqrt(k1 + 1) - (beta + 1)^2*1e-9";
    String html = new PrintedFormula(formula, new Abbreviations(MODEL, Map.of())).html();
    assertThat(html.replace("<sup>", "^").replaceAll("<[^>]*>", ""))
        .isEqualTo("((2k1)/(β − 1))·√(k1 + 1) − (β + 1)^2·1×10^−9");
  }
}

package org.tblab.simulation.economics;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.Lab.compare;
import static org.tblab.Lab.optimalControl;
import static org.tblab.Lab.plot;
import static org.tblab.Lab.scenario;
import static org.tblab.Lab.vary;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tblab.model.Model;
import org.tblab.simulation.Comparison;
import org.tblab.simulation.Scenario;
import org.tblab.simulation.outcome.JointDraws;
import org.tblab.support.Feedback;
import tech.tablesaw.api.Table;

/** Rates are constant, so that every table is worked by hand. */
class CostEffectivenessTest {
  private static final Model STEADY =
      Model.parse(
          """
          time years
          compartment I = 0
          parameter risk = 100
          parameter saved = 0
          parameter price = 10
          -> I : risk - saved as cases
          """);

  private static Scenario option(String name, double averted, double extra) {
    return scenario(name, STEADY.with("saved", averted).with("price", 10 + extra));
  }

  private static void assertColumn(Table table, String name, double... expected) {
    double[] found = table.doubleColumn(name).asDoubleArray();
    assertThat(found).hasSameSizeAs(expected);
    for (int row = 0; row < found.length; row++) {
      assertThat(found[row]).as("%s in row %d", name, row).isCloseTo(expected[row], within(1e-3));
    }
  }

  /**
   * C costs more than D and averts less. From A to B costs 300/10 = 30 a case, but from B to D only
   * 200/20 = 10, so B goes. Then D costs 500/30 against A, and E costs 400/10 against D.
   */
  @Test
  void bothKindsOfDominanceAreRemovedBeforeTheIcers() {
    CostEffectiveness analysis =
        compare(
                STEADY,
                1,
                option("None", 0, 0),
                option("E", 50, 1000),
                option("B", 20, 400),
                option("D", 40, 600),
                option("C", 30, 700),
                option("A", 10, 100))
            .costEffectiveness("cases", "price");
    Table table = analysis.table();
    assertThat(table.stringColumn("scenario").asList())
        .containsExactly("None", "A", "B", "C", "D", "E");
    assertColumn(table, "cases averted", 0, 10, 20, 30, 40, 50);
    assertColumn(table, "extra cost", 0, 100, 400, 700, 600, 1000);
    assertColumn(table, "ACER", NaN, 10, 20, 70 / 3.0, 15, 20);
    assertColumn(table, "ICER", NaN, 10, NaN, NaN, 50 / 3.0, 40);
    assertThat(table.stringColumn("status").asList())
        .containsExactly(
            "efficient",
            "efficient",
            "extendedly dominated",
            "strongly dominated",
            "efficient",
            "efficient");
    assertThat(table.stringColumn("against").asList())
        .containsExactly("", "None", "", "D", "A", "D");
    assertThat(plot(analysis).toString())
        .contains("B averts 20 for 400 more (extendedly dominated)");
  }

  @Test
  void anOptionThatSavesMoneyDominatesTheFirstAndEqualsAreOne() {
    Table table =
        compare(
                STEADY,
                1,
                option("None", 0, 0),
                option("A", 10, -5),
                option("B", 10, -5),
                option("C", 20, 5))
            .costEffectiveness("cases", "price")
            .table();
    assertThat(table.stringColumn("status").asList())
        .containsExactly("strongly dominated", "efficient", "same", "efficient");
    assertColumn(table, "ICER", NaN, NaN, NaN, 1);
  }

  /** A steady stream over ten years is worth (1 - 1.03^-10)/log(1.03) years of it. */
  @Test
  void aDiscountIsYearlyAndFromTheStartInAnyUnit() {
    double worth = (1 - Math.pow(1.03, -10)) / Math.log(1.03);
    CostEffectiveness years =
        compare(STEADY, new double[] {2025, 2035}, option("None", 0, 0), option("A", 10, 100))
            .costEffectiveness("cases", "price");
    assertColumn(years.discount(0.03).table(), "cases averted", 0, 10 * worth);
    assertColumn(years.discount(0.03, 0).table(), "ICER", NaN, worth);
    Model monthly = Model.parse(STEADY.text().replace("years", "months"));
    assertColumn(
        compare(monthly, 120).costEffectiveness("cases", "price").discount(0.03).table(),
        "cost",
        120 * worth);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> years.discount(3))
        .withMessageContaining("0.03 for 3%");
  }

  @Test
  void aCostMayHoldAComparison() {
    assertColumn(
        compare(STEADY, 3).costEffectiveness("cases", "if(t <= 1, 2, 1)*cases").table(),
        "cost",
        400);
  }

  @Test
  void eachSweptValueHasItsOwnTable() {
    Table table =
        compare(STEADY, 1, option("None", 0, 0), option("A", 10, 100), vary("risk", 50, 100))
            .costEffectiveness("cases", "price*risk")
            .table();
    assertColumn(table, "ICER", NaN, 500, NaN, 1000);
  }

  /** The draws avert 10 and 30 for 100 each. The mean of their ratios would be 6.67. */
  @Test
  void overAPosteriorTheRatioIsThatOfTheMeans() {
    JointDraws draws = new JointDraws(STEADY, STEADY, Map.of("risk", new double[] {20, 60}), 0);
    Scenario halved = scenario("Halved", STEADY.with("saved", "risk/2").with("price", 110));
    assertColumn(
        Comparison.of(draws, new double[] {0, 1}, scenario("None", STEADY), halved)
            .costEffectiveness("cases", "price")
            .table(),
        "ICER",
        NaN,
        5);
  }

  @Test
  void anOutcomeThatOnlyRisesIsPointedOut() {
    try (Feedback.Diversion diversion = Feedback.divert()) {
      Table unused =
          compare(STEADY, 1, option("None", 0, 0), option("A", -10, 100))
              .costEffectiveness("cases", "price")
              .table();
      assertThat(diversion.notices())
          .singleElement()
          .asString()
          .contains("No scenario has less of `cases`");
    }
  }

  @Test
  void aSecondDiscountIsPointedOut() {
    CostEffectiveness discounted =
        compare(STEADY, 10).costEffectiveness("cases", "exp(-0.03*t)*price");
    try (Feedback.Diversion diversion = Feedback.divert()) {
      Table unused = discounted.discount(0, 0.03).table();
      assertThat(diversion.notices()).isEmpty();
      unused = discounted.discount(0.03).table();
      assertThat(diversion.notices()).singleElement().asString().contains("`cost`", "twice");
    }
  }

  /** The best u is 1/2, which averts 50 cases for 100/4. The cases are no part of that cost. */
  @Test
  void harmThatAControlLessensIsNotItsCost() {
    Model model =
        Model.parse(
            "compartment S = 1000\ncompartment I = 0\nparameter u = 0\nS => I : (1 - u)*(S + I)/10 as cases");
    try (Feedback.Diversion diversion = Feedback.divert()) {
      Table table =
          optimalControl(model, 1)
              .control("u", 0, 1)
              .minimise("cases + 100*u^2")
              .strategies()
              .table();
      assertColumn(table, "cost", 0, 25);
      assertColumn(table, "ICER", NaN, 0.5);
      assertThat(diversion.notices()).singleElement().asString().contains("`100*u^2`");
    }
  }

  /** Alone or together, u = 1/2 averts 5 for 2.5, and v = 1/4 averts 5 for 3.75. */
  @Test
  void strategiesAreTheOptimaOfEachSubset() {
    Model model =
        Model.parse(
            "compartment S = 1000\ncompartment I = 0\nparameter u = 0\nparameter v = 0\nS => I : 100 - 10*u - 20*v as cases");
    var problem =
        optimalControl(model, 1)
            .control("u", 0, 1)
            .control("v", 0, 1)
            .minimise("10*u^2 + 20*v^2 + 10*v")
            .finalCost("I");
    Table table = problem.strategies().table().sortOn("scenario");
    assertThat(table.stringColumn("scenario").asList())
        .containsExactly("No control", "u", "u + v", "v");
    assertColumn(table, "infections averted", 0, 5, 10, 5);
    assertColumn(table, "cost", 0, 2.5, 6.25, 3.75);
    assertColumn(table, "ICER", NaN, 0.5, 0.75, NaN);
    try (Feedback.Diversion diversion = Feedback.divert()) {
      assertThat(
              problem
                  .total("cases <= 85")
                  .strategies("cases")
                  .table()
                  .stringColumn("scenario")
                  .asList())
          .doesNotContain("u")
          .contains("v");
      assertThat(diversion.notices()).contains("Strategy u is left out of the table.");
    }
  }
}

package org.tblab.figure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.figure.Figures.plot;
import static org.tblab.figure.SampleFigures.axes;
import static org.tblab.figure.SampleFigures.colourAt;
import static org.tblab.figure.SampleFigures.column;
import static org.tblab.figure.SampleFigures.image;
import static org.tblab.figure.SampleFigures.legend;
import static org.tblab.figure.SampleFigures.run;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.XYSeries;
import org.tblab.figure.axes.ReferenceLine;
import org.tblab.figure.export.Page;
import org.tblab.figure.export.Svg;
import org.tblab.model.Model;
import org.tblab.simulation.Axis;
import org.tblab.simulation.table.Trajectories;
import org.tblab.support.Feedback;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Expressions, overlays, error bars, stacks and second axes. The expected values are arithmetic.
 */
class CombinedPlotTest {
  private static final int WHITE = Color.WHITE.getRGB();

  private static Table counts() {
    return Table.create(
        column("year", 2001, 2002, 2003),
        column("new cases", 10, 30, 20),
        column("pop", 100, 200, 400));
  }

  @Test
  void aWeightThatChangesWithinAnIntervalGetsANotice() {
    Table runs = run(Axis.of("beta", 0.3, 0.5));
    try (Feedback.Diversion notices = Feedback.divert()) {
      plot(runs, "1e5*cases/(S + I + R)");
      plot(runs, "I/S");
      assertThat(notices.notices()).isEmpty();
      plot(runs, "cases/S");
      assertThat(notices.notices()).singleElement().asString().contains("`cases/S`", "at its end");
    }
  }

  @Test
  void anExpressionOfAFlowHasNoOpeningZero() {
    Table runs = run(Axis.of("beta", 0.3, 0.5));
    int columns = runs.columnCount();
    Plot plot = plot(runs, "1e5*cases/(S + I + R)");
    assertThat(plot.getSeriesCollection())
        .hasSize(2)
        .allSatisfy(s -> assertThat(s.getXData()).startsWith(2).hasSize(50));
    assertThat(plot.getYAxisTitle()).startsWith("10⁵·cases").endsWith("per 2 days");
    assertThat(runs.columnCount()).isEqualTo(columns);
    assertThat(plot(run(), "cases").against("S").getSeries("cases").getYData()).doesNotContain(0);
    assertThat(plot(run(), "R/1000").getSeries("R/1000").getYData()).startsWith(0);
  }

  @Test
  void aUsersColumnsMayHaveSpaces() {
    for (String text : List.of("rate = 100*new cases/pop", "rate = 100*`new cases`/Pop")) {
      assertThat(plot(counts(), text).getSeries("rate").getYData()).containsExactly(10, 15, 5);
    }
  }

  @Test
  void aParameterIsNotTakenForACompartmentOfAnotherCase() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(run(), "r*I"))
        .withMessageContaining("no column `r`");
  }

  @Test
  void boundsFollowOnlyAMultipleOfTheirColumn() {
    Table table = counts().addColumns(column("lower", 5, 20, 19), column("upper", 20, 31, 40));
    assertThat(plot(table, "2*new cases").extras().intervals.values().iterator().next().upper())
        .containsExactly(40, 62, 80);
    try (Feedback.Diversion said = Feedback.divert()) {
      assertThat(plot(table, "new cases/pop").extras().intervals).isEmpty();
      assertThat(said.notices()).singleElement().asString().contains("without bounds");
    }
  }

  @Test
  void errorBarsReachEachBoundAndNoFurther() {
    Plot plot =
        plot(
                counts().addColumns(column("lower", 5, 12, 19), column("upper", 20, 33, 40)),
                "new cases")
            .errorBars();
    BufferedImage image = image(plot);
    assertThat(colourAt(image, axes(plot), 2002, 13)).isNotEqualTo(WHITE);
    assertThat(colourAt(image, axes(plot), 2002, 32.5)).isNotEqualTo(WHITE);
    assertThat(colourAt(image, axes(plot), 2002, 34)).isEqualTo(WHITE);
    assertThat(colourAt(image, axes(plot), 2001.5, 18)).isEqualTo(WHITE);
  }

  @Test
  void aStackReachesTheTotalAndRefusesRuns() {
    Plot plot = plot(counts()).stacked();
    BufferedImage image = image(plot);
    assertThat(colourAt(image, axes(plot), 2002, 222)).isNotEqualTo(WHITE);
    assertThat(colourAt(image, axes(plot), 2002, 240)).isEqualTo(WHITE);
    assertThat(plot.getSeries("pop").getYData()).containsExactly(100, 200, 400);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(run(Axis.of("beta", 0.3, 0.5)), "I").stacked())
        .withMessageContaining("several runs");
  }

  @Test
  void overlaidTablesAreToldApart() {
    Plot plot =
        plot(counts().setName("North"), "2*pop")
            .overlay(counts().setName("South"))
            .overlay(counts().setName("West"));
    assertThat(legend(plot)).containsExactly("North", "South", "West");
    assertThat(plot.getSeriesCollection().stream().map(XYSeries::getLineColor))
        .doesNotHaveDuplicates();
    assertThat(legend(plot.legend("a", "b", "c"))).containsExactly("a", "b", "c");
    Table years =
        Trajectories.simulate(
            Model.parse("time years\ncompartment I = 1\nI -> : I"), new double[] {0, 1});
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(run(), "I").overlay(years))
        .withMessageContaining("cannot share an axis");
  }

  @Test
  void eachAxisIsNamedForItsOwnColumns() {
    for (Plot plot :
        List.of(
            plot(run(), "S", "cases").rightAxis("cases"), plot(run(), "S").rightAxis("cases"))) {
      assertThat(plot.getSeries("cases").getYAxisGroup()).isEqualTo(1);
      assertThat(plot.getYAxisTitle()).isEqualTo("Population in S");
      assertThat(plot.getYAxisGroupTitle(1)).isEqualTo("Cases per 2 days");
    }
  }

  @Test
  void sixCurvesDifferWithoutColour() {
    Table wide = Table.create(column("time", 0, 1));
    Stream.of("a", "b", "c", "d", "e", "f").forEach(name -> wide.addColumns(column(name, 1, 2)));
    for (Plot plot :
        List.of(
            plot(wide),
            plot(run(Axis.of("beta", 1, 2, 3, 4, 5, 6)), "I"),
            plot(run(Axis.of("beta", 1, 2))))) {
      assertThat(plot.getSeriesCollection().stream().map(XYSeries::getLineStyle))
          .hasSize(6)
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void aConstantIsMetWithTheLetToWrite() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(run(), "new = beta*S*I/1000"))
        .withMessageContaining("m.plus(\"let quantity = beta*S*I/1000\")");
    Table advised =
        Trajectories.simulate(
            SampleFigures.SIR.plus("let quantity = beta*S*I/1000"), new double[] {0, 1});
    assertThat(plot(advised, "quantity").getSeries("quantity").getYData()[0])
        .isCloseTo(2.97, within(1e-12));
  }

  @Test
  void flowsOverDifferentIntervalsAreNotPassedOffAsAlike() {
    Table weekly = Trajectories.simulate(SampleFigures.SIR, new double[] {0, 7, 14});
    try (Feedback.Diversion said = Feedback.divert()) {
      plot(run(), "cases").overlay(run());
      plot(run(), "I").overlay(weekly);
      plot(run(), "cases/2").overlay(weekly, "cases/7");
      assertThat(said.notices()).isEmpty();
      assertThat(plot(run(), "cases").overlay(weekly).getYAxisTitle())
          .isEqualTo("Cases per interval (lengths differ)");
      assertThat(said.notices()).singleElement().asString().contains("per 2 days", "per 7 days");
    }
    try (Feedback.Diversion said = Feedback.divert()) {
      plot(run(), "cases").points(weekly, "time", "cases");
      assertThat(said.notices()).singleElement().asString().contains("per 7 days");
    }
  }

  @Test
  void pointsOfAFlowHaveNoOpeningZero() {
    assertThat(plot(run(), "I").points(run(), "time", "cases").getSeries("cases").getYData()[0])
        .isNaN();
  }

  @Test
  void addedCurvesRunAlongTheSameQuantity() {
    Plot plot = plot(run(), "I").against("S/1000").rightAxis("R");
    assertThat(plot.getSeries("R").getXData())
        .startsWith(0.99)
        .isEqualTo(plot.getSeries("I").getXData());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(run(), "I").against("S").overlay(run().selectColumns("time", "I")))
        .withMessageContaining("cannot share an axis");
  }

  @Test
  void overlaidRunsAreNotStacked() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(run(), "I").overlay(run()).stacked())
        .withMessageContaining("several runs");
  }

  @Test
  void aRenamedCurveStillNamesItsAxis() {
    assertThat(legend(plot(run(), "S").rightAxis("I").legend("Well", "Ill")))
        .containsExactly("Well", "Ill (right axis)");
  }

  @Test
  void replicatesAndBranchesDifferWithoutColour() {
    Table table =
        Table.create(column("time", 0, 1, 0, 1), column("a", 1, 2, 3, 4), column("b", 2, 3, 4, 5));
    Table runs = table.copy().addColumns(column("run", 1, 1, 2, 2));
    Table branches =
        table
            .copy()
            .addColumns(
                column("branch", 1, 1, 2, 2),
                BooleanColumn.create("stable", new boolean[] {true, true, false, false}));
    for (Table drawn : List.of(runs, branches)) {
      assertThat(plot(drawn).painter(true).keys().stream().limit(2).map(key -> key.stroke()))
          .hasSize(2)
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void aUsersNamesStayWords() {
    assertThat(
            plot(Table.create(StringColumn.create("name", "Q1", "Delta"), column("cases", 1, 2)))
                .toString())
        .contains("Q1 ", "Delta ");
  }

  @Test
  void plainBoundsBelongToTheColumnBetweenThem() {
    Table table = counts().addColumns(column("lower", 5, 20, 19), column("upper", 20, 31, 40));
    try (Feedback.Diversion said = Feedback.divert()) {
      assertThat(plot(table, "pop").extras().intervals).isEmpty();
      assertThat(plot(table, "pop/10").extras().intervals).isEmpty();
      assertThat(said.notices()).isEmpty();
    }
    Plot both = plot(table);
    assertThat(both.extras().intervals).containsOnlyKeys(both.getSeries("new cases"));
  }

  @Test
  void whatIsAddedGoesOnTheAxisOfItsColumn() {
    Table data = Table.create(column("day", 10, 20), column("I", 50, 200));
    for (Plot plot : List.of(plot(run(), "S", "I"), plot(run(), "S"))) {
      plot.rightAxis("I").overlay(run()).overlay(run()).points(data, "day", "I", "Survey");
      assertThat(legend(plot))
          .containsExactly(
              "S, Table 1",
              "Infectious, I, Table 1 (right axis)",
              "S, Table 2",
              "Infectious, I, Table 2 (right axis)",
              "S, Table 3",
              "Infectious, I, Table 3 (right axis)",
              "Survey (right axis)");
    }
  }

  @Test
  void theRightAxisHasItsOwnRangeAndThreshold() {
    Table table = counts().addColumns(column("Rt", 2, 1.8, 1.5));
    Plot plot = plot(table, "pop").rightAxis("Rt").yRange(0, 800);
    assertThat(axes(plot).ySpan().high()).isEqualTo(800);
    assertThat(axes(plot).marks(1).ySpan().high()).isBetween(2.0, 2.5);
    assertThat(axes(plot).marks(1).ySpan().contains(1)).isTrue();
    assertThat(plot.extras().referenceLines)
        .containsExactly(new ReferenceLine(1, false, "R_t = 1", 1));
  }

  @Test
  void aNameDoesNotHideAnExpressionsInterval() {
    Table weekly = Trajectories.simulate(SampleFigures.SIR, new double[] {0, 7, 14});
    try (Feedback.Diversion said = Feedback.divert()) {
      plot(run(), "Daily = cases/2").overlay(weekly, "Daily = cases/7");
      assertThat(said.notices()).isEmpty();
      plot(run(), "Incidence = 100*cases").overlay(weekly);
      assertThat(said.notices()).singleElement().asString().contains("per 2 days", "per 7 days");
    }
  }

  @Test
  void datesAreNotTakenForDaysOfARun() {
    LocalDate start = LocalDate.of(2021, 3, 1);
    Table data =
        Table.create(DateColumn.create("date", start, start.plusDays(9)), column("ill", 3, 8));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(run(), "I").points(data, "date", "ill"))
        .withMessageContaining("\"date - \" + LocalDate");
    assertThat(
            plot(run(), "I")
                .points(data, "date - " + start.toEpochDay(), "ill")
                .getSeries("ill")
                .getXData())
        .containsExactly(0, 9);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(data).points(run(), "time", "I"))
        .withMessageContaining("\"time + \" + LocalDate");
    try (Feedback.Diversion said = Feedback.divert()) {
      plot(data)
          .points(run(), "time + " + start.toEpochDay(), "I")
          .vertical((double) start.toEpochDay() - 30, "");
      assertThat(said.notices()).isEmpty();
      plot(data).vertical(2021, "Lockdown");
      assertThat(said.notices()).singleElement().asString().contains("toEpochDay");
    }
  }

  @Test
  void strataShareANamedExpressionAndAnAxis() {
    Table run =
        Trajectories.simulate(
            Model.parse(
                """
                strata place = town, country
                compartment S[place] = 90, 60
                compartment I[place] = 10, 40
                let N = S + I
                I -> S : I
                """),
            new double[] {0, 1});
    Plot shares = plot(run, "Prevalence = I[place]/(S[place] + I[place])");
    assertThat(shares.getYAxisTitle()).isEqualTo("Prevalence");
    assertThat(shares.getSeries("Prevalence [country]").getYData()).startsWith(0.4);
    assertThat(plot(run, "S[place]", "I[place]").rightAxis("I[place]").getSeriesCollection())
        .extracting(XYSeries::getYAxisGroup)
        .containsExactly(0, 0, 1, 1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(run, "I[place]/N[place]"))
        .withMessageContaining("Write out its compartments");
  }

  @Test
  void rowsThatTwoColumnsNameAreBarsOrPoints() {
    Table table =
        Table.create(
            StringColumn.create("age", "young", "young", "old"),
            StringColumn.create("sex", "F", "M", "F"),
            column("ratio", 2.1, 8.5, 4),
            column("lower", 1.5, 7, 3),
            column("upper", 3, 9, 6));
    Plot plot = plot(table);
    assertThat(plot).hasToString("Bar chart of Ratio: young, F 2.1; young, M 8.5; old, F 4.0.");
    assertThat(colourAt(image(plot), axes(plot), 5.3, -1)).isNotEqualTo(WHITE);
    BufferedImage points = image(plot.errorBars());
    assertThat(colourAt(points, axes(plot), 5.3, -1)).isEqualTo(WHITE);
    assertThat(colourAt(points, axes(plot), 8.5, -1)).isNotEqualTo(WHITE);
  }

  @Test
  void aBarsCountKeepsItsDigits() {
    assertThat(plot(Table.create(StringColumn.create("town", "a", "b"), column("cases", 1234, 56))))
        .hasToString("Bar chart of Cases: a 1234; b 56.");
  }

  @Test
  void yearsThatWereColumnNamesGoAcross() {
    Table wide =
        Table.create(
            StringColumn.create("country", "A", "B"), column("2019", 1, 4), column("2020", 2, 5));
    Table melted = wide.melt(List.of("country"), wide.numericColumns(), false);
    for (Plot plot : List.of(plot(melted), plot(melted, "value").against("variable"))) {
      assertThat(plot.getSeries("B").getXData()).containsExactly(2019, 2020);
      assertThat(plot.getSeries("B").getYData()).containsExactly(4, 5);
    }
  }

  @Test
  void longNamesOfBarsWrapInANarrowFigure() {
    Table table =
        Table.create(
            StringColumn.create(
                "programme",
                "Active case finding in urban informal settlements",
                "Active case finding in urban prisons"),
            column("averted", 12, 4));
    assertThat(new String(Svg.of(Page.of(plot(table), 8.5)), StandardCharsets.UTF_8))
        .contains("settlements</text>", "prisons</text>")
        .doesNotContain("…");
  }

  @Test
  void droppingRowsDoesNotLengthenAFlowsInterval() {
    assertThat(plot(run().rows(0, 5, 10, 15), "cases").getYAxisTitle())
        .isEqualTo("Cases per 2 days");
  }

  private static Table runFrom(String calendar, double... times) {
    return Trajectories.simulate(
        Model.parse(calendar + "\ncompartment I = 1\nI -> : I/100"), times);
  }

  @Test
  void aRunWithACalendarSharesAnAxisWithDates() {
    Table run = runFrom("time weeks\norigin 2021-03-01", 0, 1, 2);
    LocalDate start = LocalDate.of(2021, 3, 1);
    Table data =
        Table.create(DateColumn.create("date", start, start.plusDays(21)), column("ill", 3, 8));
    assertThat(plot(run).points(data, "date", "ill").getSeries("ill").getXData())
        .containsExactly(0, 3);
    assertThat(plot(run).overlay(data, "ill").getSeries("ill").getXData()).containsExactly(0, 3);
    // 1 March 2021 is day 18687 since 1970, and begins ISO week 9.
    assertThat(plot(data).overlay(run, "I").getSeries("I").getXData())
        .containsExactly(18687, 18694, 18701);
    Table weeks =
        Table.create(StringColumn.create("week", "2021-W10", "2021-W11"), column("ill", 3, 8));
    assertThat(plot(run).points(weeks, "week", "ill").getSeries("ill").getXData())
        .containsExactly(1, 2);
    assertThat(
            plot(runFrom("time years", 2020, 2022))
                .points(data, "date", "ill")
                .getSeries("ill")
                .getXData()[0])
        .isCloseTo(2021 + 59 / 365.0, within(1e-9));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(runFrom("time years", 0, 50)).points(data, "date", "ill"))
        .withMessageContaining("`origin`");
  }

  @Test
  void runsFromDifferentOriginsGetANotice() {
    Table run = runFrom("time days\norigin 2021-03-01", 0, 1);
    try (Feedback.Diversion said = Feedback.divert()) {
      plot(run).overlay(runFrom("time days since 2021-03-01", 0, 1));
      assertThat(said.notices()).isEmpty();
      plot(run).overlay(runFrom("time days\norigin 2020-10-01", 0, 1));
      assertThat(said.notices()).singleElement().asString().contains("2021-03-01", "2020-10-01");
    }
  }

  @Test
  void aChangingParameterIsDrawnForEachStratum() {
    Model model =
        Model.parse(
            "strata k = a, b\ncompartment I = 1\nparameter g[k] = 1, 2\nI -> : g*I\nat 2 set g = 2*g");
    Plot plot = plot(Trajectories.simulate(model, new double[] {0, 3}), "g[k]");
    assertThat(plot.getSeries("g[b]").getYData()).containsExactly(2, 4);
  }

  @Test
  void weeksThatBeginAtTheirDatesDoNotLineUpWithAFlow() {
    Table run = runFrom("time weeks\norigin 2021-03-01\n-> I : 1 as cases", 0, 1, 2);
    LocalDate start = LocalDate.of(2021, 3, 1);
    for (String name : List.of("week", "week ending")) {
      Table data =
          Table.create(DateColumn.create(name, start, start.plusDays(7)), column("new", 1, 1));
      try (Feedback.Diversion said = Feedback.divert()) {
        plot(run, "I").points(data, name, "new");
        assertThat(said.notices()).isEmpty();
        plot(run, "cases").points(data, name, "new");
        plot(data).overlay(run, "cases");
        assertThat(said.notices()).hasSize(name.equals("week") ? 1 : 0);
      }
    }
  }
}

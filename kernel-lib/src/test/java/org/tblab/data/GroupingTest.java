package org.tblab.data;

import static org.assertj.core.api.Assertions.assertThat;
import static tech.tablesaw.aggregate.AggregateFunctions.sum;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tblab.Lab;
import org.tblab.calendar.Periods;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.joining.JoinType;

/** Expected values are sums and counts of the rows that are typed here. */
class GroupingTest {
  private final Table data =
      Reading.of("country,year,cases\nA,2020,1\nA,2021,2\nB,2020,3\nB,2021,4\n").table();

  private static double[] numbers(Table table, int column) {
    return table.numberColumn(column).asDoubleArray();
  }

  @Test
  void numbersAreKeysInEveryDerivedTable() {
    for (Table table :
        List.of(
            data,
            data.copy(),
            data.where(data.doubleColumn("year").isPositive()),
            data.sortOn("year"),
            data.selectColumns(0, 1, 2),
            data.melt(List.of("country", "year"), data.numericColumns("cases"), false).cast())) {
      assertThat(numbers(table.summarize("cases", sum).by("year"), 1)).containsExactly(4, 6);
      assertThat(table.splitOn("year").size()).isEqualTo(2);
      assertThat(numbers(table.countBy("year"), 1)).containsExactly(2, 2);
      assertThat(numbers(table.categoricalColumn("year").countByCategory(), 1))
          .containsExactly(2, 2);
      assertThat(table.xTabCounts("year", "country").intColumn("A").asList())
          .containsExactly(1, 1, 2);
      assertThat(table.xTabRowPercents("year", "country").doubleColumn("A").get(0)).isEqualTo(0.5);
      assertThat(numbers(table.pivot("year", "country", "cases", sum), 2)).containsExactly(3, 4);
    }
  }

  @Test
  void computedAndTypedDoublesAreKeys() {
    DoubleColumn next = data.doubleColumn("year").add(1).setName("next");
    assertThat(numbers(data.summarize("cases", sum).by(next), 0)).containsExactly(2021, 2022);
    assertThat(data.addColumns(next).pivot("country", "next", "cases", sum).doubleColumn("2022"))
        .containsExactly(2.0, 4.0);
    Table own =
        Table.create(DoubleColumn.create("dose", 0.5, 0.25, 0.5), IntColumn.create("n", 1, 2, 4));
    assertThat(numbers(own.summarize("n", sum).by("dose"), 1)).containsExactly(5, 2);
    assertThat(numbers(own.countBy("dose"), 1)).containsExactly(2, 1);
  }

  @Test
  void aPivotSaysThatItLeavesOutMissingKeys() {
    Table ages = Reading.of("sex,age,n\nf,NA,1\nf,5,2\n").table();
    try (var quiet = Feedback.divert()) {
      assertThat(ages.pivot("sex", "age", "n", sum).columnNames()).containsExactly("sex", "5");
      assertThat(quiet.notices()).singleElement().asString().contains("`age` is missing");
    }
  }

  @Test
  void aPivotIsNamedAndOrderedByNumber() {
    Table ages = Reading.of("sex,age,n\nf,10,1\nf,5,2\nm,0.5,3\n").table();
    assertThat(ages.pivot("sex", "age", "n", sum).columnNames())
        .containsExactly("sex", "0.5", "5", "10");
  }

  @Test
  void countsRowsWhoseFirstCellIsEmpty() {
    assertThat(numbers(Reading.of("n,year\n1,2020\nNA,2020\n").table().countBy("year"), 1))
        .containsExactly(2);
  }

  @Test
  void joinsWithTheUsersIntegersOnEitherSide() {
    Table own = Table.create(IntColumn.create("year", 2021, 2022), IntColumn.create("goal", 7, 8));
    assertThat(data.joinOn("year").with(own).join().doubleColumn("cases"))
        .containsExactly(2.0, 4.0);
    assertThat(numbers(own.joinOn("year").with(data).join().countBy("year"), 1)).containsExactly(2);
    assertThat(own.joinOn("year").type(JoinType.FULL_OUTER).with(data).join().rowCount())
        .isEqualTo(5);
    assertThat(own.intColumn("year")).containsExactly(2021, 2022);
  }

  @Test
  void aJoinWithThousandsOfRowsForAKeyLosesNone() {
    Table many =
        Table.create(
            DoubleColumn.create("year", IntStream.range(0, 4000).map(i -> 2020 + i % 2).toArray()));
    assertThat(many.joinOn("year").with(data.first(2)).join().rowCount()).isEqualTo(4000);
  }

  @Test
  void aRunGroupsAndJoinsByTime() {
    Model model = Model.parse("compartment x = 1\nparameter k = 1\nx' = k");
    Table runs = Lab.simulate(model, new double[] {2020, 2020.1, 2021}, Lab.vary("k", 1, 2));
    assertThat(numbers(runs.summarize("x", sum).by("time"), 0)).containsExactly(2020, 2020.1, 2021);
    assertThat(runs.joinOn("time").with(data).rightJoinColumns("year").join().rowCount())
        .isEqualTo(8);
  }

  @Test
  void theOrderOfDatesOutlastsAMelt() {
    Table wide = Reading.of("place,3/1/21,3/2/21\nA,1,2\n", ReadOption.monthFirst()).table();
    Table melted = wide.melt(List.of("place"), wide.numericColumns(), false).copy();
    assertThat(Periods.of(melted, melted.column("variable")).orElseThrow().start(1))
        .isEqualTo("2021-03-02T00:00");
  }

  @Test
  void yearsThatWereColumnNamesJoinWithNumbers() {
    Table wide = Reading.of("country,2020,2021\nA,10,20\nB,30,40\n").table();
    Table people = wide.melt(List.of("country"), wide.numericColumns(), false);
    people.column("variable").setName("year");
    for (Table joined :
        List.of(
            data.joinOn("country", "year").with(people).join(),
            people.joinOn("country", "year").with(data).join())) {
      assertThat(joined.sortOn("cases").doubleColumn("value"))
          .containsExactly(10.0, 20.0, 30.0, 40.0);
    }
  }
}

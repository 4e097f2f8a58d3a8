package org.tblab.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;
import tech.tablesaw.columns.numbers.NumberColumnFormatter;

class TableViewTest {
  private static TableView view(Column<?>... columns) {
    return new TableView(Table.create(columns));
  }

  @Test
  void numbersAreRoundedAndMissingOnesBlank() {
    var x = DoubleColumn.create("x", 2020, 1 / 3.0, Double.NaN, 1.5e-9, Double.POSITIVE_INFINITY);
    assertThat(view(x).toString().lines().map(String::strip))
        .containsExactly("x", "2020", "0.333333", "", "1.5e-9", "Infinity");
  }

  @Test
  void aColumnsOwnFormatIsKept() {
    var x = DoubleColumn.create("x", 1 / 3.0);
    x.setPrintFormatter(NumberColumnFormatter.fixedWithGrouping(9));
    assertThat(view(x).toString()).endsWith("333333333");
  }

  @Test
  void aLongTableShowsBothEndsAndItsSize() {
    var x = DoubleColumn.create("x", IntStream.range(0, 1000).asDoubleStream());
    assertThat(view(x).toString().lines().map(String::strip))
        .containsExactly("x,0,1,2,3,4,⋮,995,996,997,998,999,1000 rows × 1 column".split(",", -1));
  }

  @Test
  void aWideTableShowsBothEndsAndItsSize() {
    var columns = IntStream.range(0, 100).mapToObj(i -> DoubleColumn.create("c" + i, 1.0));
    assertThat(view(columns.toArray(DoubleColumn[]::new)).html())
        .contains(">c9<", ">c90<", ">c99<", "1 row × 100 columns")
        .doesNotContain(">c10<", ">c89<");
  }

  @Test
  void proseWrapsAndIsNotCut() {
    String sentence = "A claim that is long enough to be read as a sentence.";
    assertThat(view(StringColumn.create("claim", Collections.nCopies(100, sentence))).html())
        .contains("text-align:left;white-space:normal")
        .doesNotContain("⋮");
  }

  @Test
  void textStaysText() {
    assertThat(view(StringColumn.create("<i>", "<script>", "$1 or $2")).html())
        .contains("&lt;i&gt;", "&lt;script&gt;")
        .doesNotContain("<i>", "<script>", "$1");
  }

  @Test
  void anEmptyTableSaysSo() {
    assertThat(view(StringColumn.create("message")).html()).contains("message", "0 rows");
  }
}

package org.tblab.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tblab.support.Reshaping;
import org.tblab.support.TableView;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class RecipesTest {
  private final Table plain =
      Table.create(
          DoubleColumn.create("year", 2021, 2020, 2021),
          StringColumn.create("variable", "b", "b", "a"),
          DoubleColumn.create("value", 1, 2, 3));

  @Test
  void widensAPlainTableWithKeysOfDoubles() {
    Table wide = Reshaping.wider(plain, "variable", "value");
    assertThat(DataFiles.csv(wide).lines()).containsExactly("year,b,a", "2021,1,3", "2020,2,");
    assertThat(Reshaping.wider(plain, "year", "value").columnNames())
        .containsExactly("variable", "2021", "2020");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Reshaping.wider(plain.copy().append(plain), "variable", "value"))
        .withMessageContaining("Row 4 gives a second value");
  }

  @Test
  void aCastThatLostItsKeysIsNotShown() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new TableView(plain.cast()))
        .withMessageContaining("`year`")
        .withMessageContaining("wider");
  }

  /** The first five are as pandas writes them. The others only look like that. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ,n,n/,sum,max/place,,/A,3,2/B,7,4                 | place,n sum,n max    | 2
          ,n,d/,sum,mean/place,,/A,3,1.5/B,7,3.5            | place,n sum,d mean   | 2
          sex,m,f/year,2000,2001/place,,/A,1,2/B,3,4        | place,m 2000,f 2001  | 2
          ,,n,n/year,,2000,2001/a,b,,/A,f,,2.0/A,m,1.0,     | a,b,n 2000,n 2001    | 2
          ,n,n/age,5,15/place,,/A,1,2/B,3,4                 | place,n 5,n 15       | 2
          ,a,b/A,1,2/B,,/C,3,4                              | column 1,a,b         | 3
          place,a,b/A,NA,NA/B,,/C,3,4                       | place,a,b            | 3
          place,a,b/A,2000,2001/B,,/C,2003,2004             | place,a,b            | 3
          """)
  void readsTheNameOfPandasIndex(String lines, String names, int rows) {
    Table table = Reading.of(lines.replace('/', '\n')).table();
    assertThat(String.join(",", table.columnNames())).isEqualTo(names);
    assertThat(table.rowCount()).isEqualTo(rows);
  }
}

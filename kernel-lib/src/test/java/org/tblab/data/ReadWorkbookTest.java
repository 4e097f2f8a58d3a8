package org.tblab.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDate;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;

/** Expected values are those put into the workbook. */
class ReadWorkbookTest {
  private static byte[] workbook() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      book.newWorksheet("Notes").value(0, 0, "Provisional figures");
      Worksheet sheet = book.newWorksheet("Cases");
      sheet.value(0, 1, "Notified cases");
      String[] names = {"date", "rate", "code", "typed", "sum"};
      for (int c = 0; c < names.length; c++) {
        sheet.value(2, c + 1, names[c]);
      }
      for (int row = 3; row < 5; row++) {
        sheet.value(row, 1, LocalDate.of(2024, 2, row));
        sheet.style(row, 1).format("dd/mm/yyyy").set();
        sheet.value(row, 2, row == 3 ? 1.234 : 0.1 + 0.2);
        sheet.style(row, 2).format("0.0 \"per day\";[Red]-0.0").set();
        sheet.value(row, 3, row);
        sheet.style(row, 3).format("000").set();
        sheet.value(row, 4, row + ",5");
        sheet.formula(row, 5, "C4+D4");
      }
    }
    return bytes.toByteArray();
  }

  @Test
  void findsTheTableAndKeepsItsTypes() throws IOException {
    Reading read = Reading.of(workbook());
    assertThat(read.table().dateColumn("date").asList())
        .containsExactly(LocalDate.of(2024, 2, 3), LocalDate.of(2024, 2, 4));
    assertThat(read.numbers("rate")).containsExactly(1.234, 0.1 + 0.2);
    assertThat(read.texts("code")).containsExactly("003", "004");
    assertThat(read.numbers("typed")).containsExactly(3.5, 4.5);
    assertThat(read.notices()).contains("sheet `Cases`", "Notified cases", "no stored result");
  }

  private static Reading resource(String name) throws IOException {
    try (var in = ReadWorkbookTest.class.getResourceAsStream(name)) {
      return Reading.of(in.readAllBytes());
    }
  }

  @Test
  void readsIsoDateCells() throws IOException {
    Reading read = resource("iso-dates.xlsx");
    assertThat(read.table().dateColumn("date").get(2)).isEqualTo("2024-01-15");
    assertThat(read.numbers("cases")).containsExactly(130, 140, 150);
  }

  @Test
  void yearsBesideABlankCornerAreNames() throws IOException {
    assertThat(resource("years-header.xlsx").numbers("2020"))
        .containsExactly(176.1, 195.3, 224.5, 1396387, 334);
  }

  @Test
  void readsTheSheetThatIsNamed() throws IOException {
    byte[] bytes = workbook();
    assertThat(Reading.of(bytes, ReadOption.sheet("notes")).table().columnNames())
        .containsExactly("Provisional figures");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Reading.of(bytes, ReadOption.sheet("Case")))
        .withMessageContaining("did you mean `Cases`");
  }
}

package org.tblab.data;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected values are those typed into each file. */
class ReadTextTest {
  private static final String CLEAN =
      """
      country,iso2,code,year,cases,rate
      Côte d'Ivoire,CI,384,2020,1234,12.5
      Namibia,NA,516,2021,,0.75
      "Korea, Republic of",KR,004,2022,1250000,-3.5
      """;

  private static void refuses(String text, String... parts) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Reading.of(text))
        .withMessageContainingAll(parts);
  }

  @Test
  void readsACleanFileWithoutRemarks() {
    Reading clean = Reading.of(CLEAN);
    assertThat(clean.texts("country"))
        .containsExactly("Côte d'Ivoire", "Namibia", "Korea, Republic of");
    assertThat(clean.texts("iso2")).containsExactly("CI", "NA", "KR");
    assertThat(clean.texts("code")).containsExactly("384", "516", "004");
    assertThat(clean.numbers("cases")).containsExactly(1234, NaN, 1250000);
    assertThat(clean.numbers("rate")).containsExactly(12.5, 0.75, -3.5);
    assertThat(clean.notices()).isEmpty();
  }

  static Stream<String> savedOtherwise() {
    String semicolons = CLEAN.replace(',', ';').replace("Korea;", "Korea,");
    return Stream.of(
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n \n,,\n"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace(",", " , ").replace("Korea , ", "Korea,"),
        CLEAN.replace("ô", "o\u0302").replace("-3", "−3").replace("Republic ", "Republic\u00a0"),
        CLEAN.replace(",,", ",NA,"),
        CLEAN.replace(",,", ",#DIV/0!,"),
        CLEAN.replace("1234", "\"1,234\"").replace("1250000", "\"12,50,000\""),
        semicolons,
        semicolons.replace(';', '\t'),
        "sep=;\n" + semicolons,
        semicolons.replace('.', ',').replace("1234", "1.234").replace("1250000", "1.250.000"),
        semicolons.replace('.', ',').replace("1234", "1\u202f234"),
        "Tuberculosis, by country\n\n" + CLEAN,
        "Tuberculosis,,,,,\nPlace,,,Figures,,\n" + CLEAN,
        "# Source: a, b, c, d, e, f\n# Exported: 2024-06-23\n" + CLEAN,
        "```csv\n" + CLEAN + "```\n",
        CLEAN.replace("rate\n", "rate\n,,,,people,per 100 000\n"),
        CLEAN.replace("Namibia", "country,iso2,code,year,cases,rate\nNamibia"),
        CLEAN + "Total,,,,1251234,9.75\n",
        CLEAN + "\nFigures are provisional,,,,,\nSource: WHO, 2024\n* revised\n");
  }

  @ParameterizedTest
  @MethodSource("savedOtherwise")
  void givesTheCleanTable(String text) {
    assertThat(Reading.of(text).contents()).isEqualTo(Reading.of(CLEAN).contents());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "x-UTF-32LE-BOM", "windows-1252"})
  void decodes(String encoding) {
    assertThat(Reading.of(CLEAN.getBytes(Charset.forName(encoding))).contents())
        .isEqualTo(Reading.of(CLEAN).contents());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"windows-1251 Россия", "GBK 中国", "windows-1250 Białystok", "x-MacRoman Côte"})
  void asksForOtherCodePages(String example) {
    String[] parts = example.split(" ", -1);
    byte[] bytes = ("place,cases\n" + parts[1] + ",3\n").getBytes(Charset.forName(parts[0]));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Reading.of(bytes))
        .withMessageContainingAll("line 2", "ReadOption.encoding");
    assertThat(Reading.of(bytes, ReadOption.encoding(parts[0])).texts("place"))
        .containsExactly(parts[1]);
  }

  @Test
  void asksWhetherAMarkIsDecimal() {
    String text = "year;cases\n2020;987\n2021;1.234\n";
    refuses(text, "`1.234` on line 3", "decimalPoint", "decimalComma");
    assertThat(Reading.of(text, ReadOption.decimalComma()).numbers("cases"))
        .containsExactly(987, 1234);
    assertThat(Reading.of(text, ReadOption.decimalPoint()).numbers("cases"))
        .containsExactly(987, 1.234);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Tahun,Kasus\n2018,12.480\n2019,13.105\n2020,987\n",
        "t,x\n1,12.481\n2,987\n",
        "t,cases\n1,12.480\n2,13.105\n",
        "t,cases\n1,12.48\n2,13.105\n3,987\n",
        "t;x\n0,5;12,480\n1;987\n"
      })
  void remarksOnThousandsReadAsDecimals(String text) {
    assertThat(Reading.of(text).notices()).contains("thousands separator");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "12.480 13.105 987.000",
        "1.234 2 3.456 0",
        "0.987 12.480 987",
        "1.234 612.345 700",
        "1.234 1500"
      })
  void leavesTrueDecimalsAlone(String values) {
    assertThat(Reading.of("t,rate\n1," + values.replace(" ", "\n1,")).notices()).isEmpty();
  }

  @Test
  void tellsWeeksFromMonths() {
    String rows = ",n\n2021-01,1\n2021-02,2\n";
    assertThat(Reading.of("year_week" + rows).texts("year_week")).endsWith("2021-02");
    assertThat(Reading.of("month" + rows).notices()).isEmpty();
    assertThat(Reading.of("t" + rows + "2020-12,3\n").notices()).isEmpty();
    assertThat(Reading.of("t" + rows).notices()).contains("isoWeeks(\"t\")");
    assertThat(Reading.of("t" + rows).table().dateColumn(0).get(1)).isEqualTo("2021-02-01");
    assertThat(Reading.of("t" + rows, ReadOption.cdcWeeks("T")).table().dateColumn(0).get(1))
        .isEqualTo("2021-01-10");
    assertThat(Reading.of("t\n202102\n", ReadOption.months("t")).table().dateColumn(0).get(0))
        .isEqualTo("2021-02-01");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ,M,,F,/id,c,d,c,d/A,1,2,3,4/B,5,6,7,8 | id,M c,M d,F c,F d
          id,M,M,F,F/,c,d,c,d/A,1,2,3,4/B,5,6,7,8 | id,M c,M d,F c,F d
          id,M,,F,,/,c,d,c,d,note/A,1,2,3,4,x/B,5,6,7,8,y | id,M c,M d,F c,F d,note
          id,M,,F,/,2019,2020,2019,2020/A,1,2,3,4/B,5,6,7,8 | id,M 2019,M 2020,F 2019,F 2020
          id,M,M,F,F/,2019,2020,2019,2020/A,1,2,3,4/B,5,6,7,8 | id,M 2019,M 2020,F 2019,F 2020
          Title,,,,/,2019,,2020,/id,c,d,c,d/A,1,2,3,4 | id,2019 c,2019 d,2020 c,2020 d
          id,X,,,,Y,/,M,,F,,M,/,c,d,c,d,c,d/A,1,2,3,4,5,6/B,1,2,3,4,5,6 | id,X M c,X M d,X F c,X F d,Y M c,Y M d
          ,M,M/,c,d/year,,/2020,1,2/2021,3,4 | year,M c,M d
          ,,M,,,F,/id,a,b,c,a,b,c/A,1,2,3,4,5,6 | id,a,b,c,a (2),b (2),c (2)
          Title//,,2019,2020/Rate,lo,1.5,2.5/,hi,3,4 | column 1,column 2,2019,2020
          ,M,M,M/id,2021,2020,2019/A,7 [5-9],8 [6-9],9 [7-9] | id,M 2021,M 2020,M 2019
          id,M,M,F,F/id,2020,2021,2020,2021/A,1,2,3,4 | id,M 2020,M 2021,F 2020,F 2021
          id,n,n/A,2001,2002/B,1500,320 | id,n,n (2)
          ,year,year/A,2001,2002/B,2003,2004 | column 1,year,year (2)
          ,2019/A,1/B,2 | column 1,2019
          """)
  void namesColumnsFromHeadersOfSeveralRows(String lines, String names) {
    assertThat(String.join(",", Reading.of(lines.replace('/', '\n')).table().columnNames()))
        .isEqualTo(names);
  }

  @Test
  void joinsTheHeaderLinesThatAreNamed() {
    Reading read = Reading.of("year,cases,\n,male,female\n2020,1,2\n", ReadOption.header(1, 2));
    assertThat(read.table().columnNames()).containsExactly("year", "cases male", "cases female");
  }

  @Test
  void otherColumnsOrTheSeparatorSettleTheMark() {
    assertThat(Reading.of("cases;rate\n1.234;0,5\n").numbers("cases")).containsExactly(1234);
    assertThat(Reading.of("cases;rate\n1.234;0.5\n").numbers("cases")).containsExactly(1.234);
    assertThat(Reading.of("year,rate\n2020,1.234\n").numbers("rate")).containsExactly(1.234);
    Reading grouped = Reading.of("year,cases\n2020,\"1,234\"\n");
    assertThat(grouped.numbers("cases")).containsExactly(1234);
    assertThat(grouped.notices()).contains("decimalComma");
    assertThat(Reading.of("rate\n1,5\n2,25\n").numbers("rate")).containsExactly(1.5, 2.25);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-08-31",
        "2024/8/31",
        "31/08/2024",
        "8/31/2024",
        "31.08.2024",
        "31 Aug 2024",
        "31-Aug-24",
        "\"August 31st, 2024\"",
        "31 Agustus 2024",
        "2024-08-31T00:00:00Z",
        "8/31/2024 12:00 AM"
      })
  void readsDates(String date) {
    assertThat(Reading.of("date,cases\n" + date + ",3\n").table().dateColumn("date").asList())
        .containsExactly(LocalDate.of(2024, 8, 31));
  }

  @Test
  void asksWhetherTheDayComesFirst() {
    String text = "date,cases\n01/01/2024,1\n01/02/2024,2\n";
    refuses(text, "`01/02/2024` on line 3", "dayFirst", "monthFirst");
    assertThat(Reading.of(text, ReadOption.dayFirst()).table().dateColumn(0).get(1))
        .isEqualTo("2024-02-01");
    assertThat(Reading.of(text + "01/13/2024,3\n").table().dateColumn(0).get(1))
        .isEqualTo("2024-01-02");
  }

  @Test
  void readsMonthsClockTimesAndDayNumbers() {
    String text = "month,at,date,season\n2024-02,2024-02-01 14:30,45323,2010-11\n";
    assertThat(Reading.of(text).notices()).contains("ReadOption.dates(\"date\")");
    Reading read = Reading.of(text, ReadOption.dates("Date"));
    assertThat(read.table().dateColumn("month").get(0)).isEqualTo("2024-02-01");
    assertThat(read.table().dateColumn("date").get(0)).isEqualTo("2024-02-01");
    assertThat(read.table().dateTimeColumn("at").get(0))
        .isEqualTo(LocalDateTime.of(2024, 2, 1, 14, 30));
    assertThat(read.texts("season")).containsExactly("2010-11");
  }

  @Test
  void judgesTypesFromTheWholeColumn() {
    Reading read = Reading.of("a,b\n" + "1,2\n".repeat(20_000) + "1.5,<5\n");
    assertThat(read.numbers("a")[20_000]).isEqualTo(1.5);
    assertThat(read.texts("b")).endsWith("2", "<5");
    assertThat(read.notices()).contains("`<5` on line 20002");
  }

  @Test
  void keepsWhatANumberWouldSpoil() {
    Reading read = Reading.of("iso2,id,area,share\nNA,12345678901234567891,5²,7%\n");
    assertThat(read.texts("iso2")).containsExactly("NA");
    assertThat(read.texts("id")).containsExactly("12345678901234567891");
    assertThat(read.texts("area")).containsExactly("5²");
    assertThat(read.numbers("share")).containsExactly(0.07);
  }

  @Test
  void namesEveryColumn() {
    Reading read = Reading.of(",s,S,s\n1,2,3,4\n");
    assertThat(read.table().columnNames()).containsExactly("column 1", "s", "S (2)", "s (3)");
    assertThat(read.notices()).contains("`S (2)`");
    assertThat(Reading.of("country,2020,2021\nIndia,197,200\n").numbers("2021"))
        .containsExactly(200);
    assertThat(
            Reading.of("year,cases,\n,male,female\n2020,1,2\n", ReadOption.header(2))
                .table()
                .columnNames())
        .containsExactly("year", "male", "female");
  }

  @Test
  void neverTakesDataForNames() {
    String text = "2000,370\n2001,369\n2002,367\n";
    refuses(text, "line 1", "header(0)");
    assertThat(Reading.of(text, ReadOption.header(0)).numbers("column 2"))
        .containsExactly(370, 369, 367);
    assertThat(Reading.of("year,,cases\n2000,a,1\n2001,b,2\n").numbers("cases"))
        .containsExactly(1, 2);
  }

  @Test
  void findsTheHeaderBelowDetailsAsWideAsTheTable() {
    String table = "year,cases\n2000,1\n2001,2\n";
    assertThat(Reading.of("Country,Indonesia\n\n" + table).numbers("cases")).containsExactly(1, 2);
    refuses("Country,Indonesia\n" + table, "header(2)", "skip(2)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2019Q", "2019-W0"})
  void labelsOfPeriodsShowASecondHeaderAsYearsDo(String label) {
    String rows = label + "2,10\n" + label + "3,12\n";
    String text = "Details,Values\nperiod,cases\n" + rows;
    refuses(text, "header(2)", "skip(2)");
    assertThat(Reading.of(text, ReadOption.header(2)).numbers("cases")).containsExactly(10, 12);
    assertThat(Reading.of("period,cases\n" + label + "1,<5\n" + rows).texts("cases"))
        .containsExactly("<5", "10", "12");
  }

  @Test
  void leavesOutARowOfHxlTags() {
    Reading read = Reading.of("Province,Cases\n#adm1+name,#affected +infected\nA,1\nB,4\n");
    assertThat(read.numbers("Cases")).containsExactly(1, 4);
    assertThat(read.notices()).contains("line 2");
  }

  @Test
  void saysWhatItLeavesOutAndKeepsDoubtfulRows() {
    String text = "year,cases\n2020,1\n2021,2\nTotal,3\n";
    assertThat(Reading.of(text).notices()).contains("line 4 (`Total`)");
    assertThat(Reading.of(text, ReadOption.lastLine(4)).texts("year")).endsWith("Total");
    for (String last : List.of("2022,", "2022*,5", "2022")) {
      assertThat(Reading.of("year,cases\n2020,1\n2021,2\n" + last).table().rowCount()).isEqualTo(3);
    }
    assertThat(Reading.of("place,cases\nAceh,1\nBali,\n").texts("place")).endsWith("Bali");
  }

  @Test
  void reportsRaggedRows() {
    refuses("year,cases\n2019,5\n2020,1,234\n2021,7\n", "Line 3 has 3 cells");
    refuses("year,cases,note\n2019,5,\n2020,1,234,\n2021,7,\n", "Line 3 has 4 cells");
    assertThat(Reading.of("a,b,c\n1,2,3\n4,5\n").notices()).contains("line 3");
  }

  @Test
  void reportsBrokenQuotesAtTheirLine() {
    refuses("a,b\n\"x\ny\",1\n\"z,2\nw,3\n", "quote", "line 4");
    refuses("a,b\n\"x,1\n\"y\",2\n", "quote", "line 2");
    assertThat(Reading.of("a,b\n5\" tube,1\n").texts("a")).containsExactly("5\" tube");
  }

  @Test
  void readsColumnsPartedBySpaces() {
    assertThat(Reading.of("day  I\n  1  3.5\n 10 8\n").numbers("I")).containsExactly(3.5, 8);
    assertThat(Reading.of("new cases\n1 234\n2 345\n").numbers("new cases"))
        .containsExactly(1234, 2345);
  }

  @Test
  void followsTheOptions() {
    Reading read =
        Reading.of(
            "a   b\n1  -999\nx y\n 2 3\n",
            ReadOption.separator(' '),
            ReadOption.skip(3),
            ReadOption.missing("-999"),
            ReadOption.text("A"));
    assertThat(read.texts("a")).containsExactly("1", "2");
    assertThat(read.numbers("b")).containsExactly(NaN, 3);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Reading.of(CLEAN, ReadOption.text("cuntry")))
        .withMessageContaining("did you mean `country`");
  }

  @Test
  void saysWhyThereIsNoTable() {
    refuses("", "empty");
    refuses("%PDF-1.7", "PDF");
    refuses("PK\u0003\u0004 cut short", "damaged");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DataFiles.read(Path.of("absent.csv")))
        .withMessageContaining("no file");
  }

  @Test
  void aRowThatNumbersTheColumnsIsNoRecord() {
    Reading plain = Reading.of("No,District,Cases\n1,2,3\n1,A,10\n2,B,11\n");
    assertThat(plain.numbers("Cases")).containsExactly(10, 11);
    assertThat(plain.notices()).contains("numbers the columns");
    Reading grouped =
        Reading.of("District,2019,,2020,\n,M,F,M,F\n(1),(2),(3),(4),(5)\nA,1,2,3,4\nB,5,6,7,8\n");
    assertThat(grouped.numbers("2020 F")).containsExactly(4, 8);
    assertThat(Reading.of("day,a,b\n1,2,3\n2,4,6\n").numbers("b")).containsExactly(3, 6);
  }

  @Test
  void yearsAboveOtherNames() {
    Reading weeks = Reading.of("District,2019,,2020,\n,51,52,1,2\nA,11,21,31,41\nB,4,5,6,7\n");
    assertThat(weeks.table().columnNames())
        .containsExactly("District", "2019 51", "2019 52", "2020 1", "2020 2");
    assertThat(
            Reading.of("District,2019,,2020,\n,Nov,Dec,Jan,Feb\nA,1,2,3,4\nB,4,5,6,7\n").notices())
        .contains("ReadOption.header(1, 2)");
    assertThat(Reading.of(",,2019\nA,x,1\nB,y,4\n").numbers("2019")).containsExactly(1, 4);
  }

  @Test
  void thousandsMayBeMarkedOnlyFromFiveDigits() {
    assertThat(Reading.of("year,n\n2018,12.480\n2019,9870\n").notices()).contains("12480");
    assertThat(Reading.of("name,n\na,1.234\nb,9870\n").notices()).isEmpty();
  }
}

package org.tblab.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tblab.model.Model;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class WriteTableTest {
  /** The characters that start a formula are those of OWASP's page on CSV injection. */
  @Test
  void writesNoFormulas() {
    Table table =
        Table.create(
            StringColumn.create("=name", "=1+1", "+a", "-b", "@c", " =d", "e;=f", "plain"),
            DoubleColumn.create("x", -1, 2, 3, 4, 5, 6, Double.NaN));
    assertThat(DataFiles.csv(table).lines())
        .containsExactly(
            "'=name,x", "'=1+1,-1", "'+a,2", "'-b,3", "'@c,4", "' =d,5", "\"e;'=f\",6", "plain,");
  }

  @Test
  void readsBackEveryType(@TempDir Path folder) throws IOException {
    Table table =
        Table.create(
            DoubleColumn.create("β", 1.234, 2.345),
            DoubleColumn.create("limit", Double.POSITIVE_INFINITY, 1e-300),
            DoubleColumn.create("large", 1234567890123456.0, Double.NaN),
            StringColumn.create("scenario", "2030", "2035"),
            DateColumn.create("date", LocalDate.of(2024, 2, 1), null),
            BooleanColumn.create("stable", true, false));
    for (String name : List.of("new/a.csv", "a.tsv")) {
      DataFiles.write(table, folder.resolve(name));
      assertThat(Files.readString(folder.resolve(name))).startsWith("\ufeff");
      assertThat(Reading.contents(DataFiles.read(folder.resolve(name))))
          .isEqualTo(Reading.contents(table));
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DataFiles.write(table, folder.resolve("a.xlsx")))
        .withMessageContaining(".csv");
  }

  @Test
  void aTabSeparatedFileLeavesNoDoubtAboutItsMark(@TempDir Path folder) {
    Table table = Table.create(DoubleColumn.create("a", 1.234, 2), DoubleColumn.create("b", 1, 2));
    DataFiles.write(table, folder.resolve("a.tsv"));
    assertThat(DataFiles.read(folder.resolve("a.tsv")).doubleColumn("a").get(0)).isEqualTo(1.234);
  }

  /** The escapes are those of the LaTeX2e reference manual, "Reserved characters". */
  @Test
  void writesLatex(@TempDir Path folder) throws IOException {
    Table table =
        Table.create(
            StringColumn.create("a_b", "[1] 5% & $", "\\input{x} <", "é--~"),
            DoubleColumn.create("β₁", -1.0 / 3, 2.5e-9, Double.NaN));
    DataFiles.write(table, folder.resolve("a.TEX"));
    assertThat(Files.readAllLines(folder.resolve("a.TEX")))
        .containsExactly(
            "\\begin{tabular}{lr}",
            "\\hline",
            "a\\_b & $\\beta$$_{1}$ \\\\",
            "\\hline",
            "{[}1] 5\\% \\& \\$ & $-0.333333$ \\\\",
            "\\textbackslash{}input\\{x\\} $<$ & $2.5 \\times 10^{-9}$ \\\\",
            "é-{}-\\textasciitilde{} &  \\\\",
            "\\hline",
            "\\end{tabular}");
  }

  @Test
  void refusesNamesThatPromiseAnotherFormat(@TempDir Path folder) {
    for (String name : List.of("a.json", "a.html", "a.md", "a.csv.gz", "a.parquet")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> DataFiles.write(Table.create(), folder.resolve(name)))
          .withMessageContaining(".csv");
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Provide
  Arbitrary<List<String>> texts() {
    return Arbitraries.of(
            "=",
            "-",
            "'",
            "\"",
            ",",
            ";",
            "a\nb",
            "1",
            "004",
            "1,5",
            "NA",
            "é",
            "Total",
            "Note: a",
            "true",
            "2024-02-01",
            "a b",
            "#",
            "*")
        .list()
        .ofMinSize(1)
        .ofMaxSize(3)
        .map(parts -> String.join("", parts))
        .list()
        .ofMinSize(1)
        .ofMaxSize(5);
  }

  @Property(tries = 400, seed = "1")
  void textAndNumbersComeBackUnchanged(@ForAll("texts") List<String> texts, @ForAll double number) {
    DoubleColumn numbers = DoubleColumn.create("x");
    texts.forEach(text -> numbers.append(number / (numbers.size() + 1)));
    Table table = Table.create(StringColumn.create("text", texts), numbers);
    assertThat(Reading.of(DataFiles.csv(table)).contents()).isEqualTo(Reading.contents(table));
  }

  @Test
  void yearsThatNameColumnsNeedNoApostrophe() {
    String wide = "country,2019,2020,Total\nA,1,2,3\nB,4,5,9\n";
    assertThat(DataFiles.csv(Reading.of(wide).table())).isEqualTo(wide);
  }

  @Test
  void aLinkInASourceStaysText() {
    Model model =
        Model.parse(
            "compartment I = 1\nparameter g = 1 # recovery; https://example.org/a_b\nI -> : g*I");
    assertThat(new LatexWriter(model.parameterTable()).inDocument("", 345))
        .contains("a\\_")
        .doesNotContain("$a");
  }
}

package org.tblab.papers;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.tblab.papers.published.Eguda;
import org.tblab.papers.published.IbrahimEgbetade;
import org.tblab.papers.published.MishraSrivastava;
import org.tblab.papers.published.SuddinBano;
import org.tblab.papers.published.SuddinBanoYanni;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Five published models of tuberculosis, each with the claims that its paper makes. */
public final class Papers {
  private Papers() {}

  /** Suddin and Bano (2021): MDR-TB, with vaccination of the susceptible and the latent. */
  public static Paper suddinBano() {
    return SuddinBano.paper();
  }

  /** Suddin, Bano and Yanni (2021): MDR-TB in a vaccinated population. */
  public static Paper suddinBanoYanni() {
    return SuddinBanoYanni.paper();
  }

  /** Ibrahim and Egbetade: vaccine efficacy. The model is the ten equations as printed. */
  public static Paper ibrahimEgbetade() {
    return IbrahimEgbetade.paper();
  }

  /** Eguda and others (2017): TB with an extensively drug-resistant subgroup. */
  public static Paper eguda() {
    return Eguda.paper();
  }

  /**
   * Mishra and Srivastava (2014): quarantine and vaccination. The model is a reconstruction from
   * the paper's description, and not the authors' equations.
   */
  public static Paper mishraSrivastava() {
    return MishraSrivastava.paper();
  }

  /** All five, by their short names. */
  public static Map<String, Paper> all() {
    Map<String, Paper> papers = new LinkedHashMap<>();
    papers.put("Suddin and Bano", suddinBano());
    papers.put("Suddin, Bano and Yanni", suddinBanoYanni());
    papers.put("Ibrahim and Egbetade", ibrahimEgbetade());
    papers.put("Eguda and others", eguda());
    papers.put("Mishra and Srivastava (reconstruction)", mishraSrivastava());
    return papers;
  }

  /**
   * Computes the claims of all five and counts the verdicts: {@code paper}, {@code claims}, {@code
   * reproduced}, {@code differs} and {@code not checkable}. The last row has the totals. Remarks
   * are not counted.
   */
  public static Table scorecard() {
    Map<String, StringColumn> verdicts = new LinkedHashMap<>();
    StringColumn total = StringColumn.create("verdict");
    all().forEach((name, paper) -> verdicts.put(name, paper.claims().stringColumn("verdict")));
    verdicts.values().forEach(total::append);
    verdicts.put("All five", total);
    List<StringColumn> rows = List.copyOf(verdicts.values());
    ResultTable.Builder table =
        ResultTable.builder("Scorecard", "")
            .add(Role.RESULT, StringColumn.create("paper", verdicts.keySet()))
            .add(Role.RESULT, counts("claims", rows, StringColumn::size));
    for (Verdict verdict : Verdict.values()) {
      table.add(
          Role.RESULT, counts(verdict.label, rows, row -> row.countOccurrences(verdict.label)));
    }
    return table.build();
  }

  private static IntColumn counts(
      String name, List<StringColumn> rows, ToIntFunction<StringColumn> count) {
    return IntColumn.create(name, rows.stream().mapToInt(count));
  }
}

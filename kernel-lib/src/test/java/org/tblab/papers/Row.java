package org.tblab.papers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** A row of a claims table. */
record Row(
    String where, String claim, String printed, String computed, String verdict, String note) {
  static List<Row> all(Table claims) {
    return IntStream.range(0, claims.rowCount())
        .mapToObj(
            r ->
                new Row(
                    claims.getString(r, "where"),
                    claims.getString(r, "claim"),
                    claims.getString(r, "printed"),
                    claims.getString(r, "computed"),
                    claims.getString(r, "verdict"),
                    claims.getString(r, "note")))
        .toList();
  }

  /** The one row at a place whose claim or printed text contains the words. */
  static Row find(Table claims, String where, String words) {
    List<Row> found =
        all(claims).stream()
            .filter(
                row -> row.where.equals(where) && (row.claim + "|" + row.printed).contains(words))
            .toList();
    assertThat(found).as("%s: %s", where, words).hasSize(1);
    return found.get(0);
  }
}

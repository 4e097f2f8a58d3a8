package org.tblab.papers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** A row of a claims table. */
record ClaimRow(
    String where, String claim, String printed, String computed, String verdict, String note) {
  static List<ClaimRow> all(Table claims) {
    return IntStream.range(0, claims.rowCount())
        .mapToObj(
            r ->
                new ClaimRow(
                    claims.getString(r, "where"),
                    claims.getString(r, "claim"),
                    claims.getString(r, "printed"),
                    claims.getString(r, "computed"),
                    claims.getString(r, "verdict"),
                    claims.getString(r, "note")))
        .toList();
  }

  /** The one row at a place whose claim or printed text contains the words. */
  static ClaimRow find(Table claims, String where, String words) {
    List<ClaimRow> found =
        all(claims).stream()
            .filter(
                row -> row.where.equals(where) && (row.claim + "|" + row.printed).contains(words))
            .toList();
    assertThat(found).as("%s: %s", where, words).hasSize(1);
    return found.get(0);
  }
}

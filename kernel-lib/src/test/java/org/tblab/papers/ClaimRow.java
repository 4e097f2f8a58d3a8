package org.tblab.papers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** A row of a table of claims or of remarks, whose columns correspond. */
record ClaimRow(
    String where, String claim, String printed, String computed, String verdict, String note) {
  static List<ClaimRow> all(Table rows) {
    return IntStream.range(0, rows.rowCount())
        .mapToObj(
            r ->
                new ClaimRow(
                    rows.getString(r, 0),
                    rows.getString(r, 1),
                    rows.getString(r, 2),
                    rows.getString(r, 3),
                    rows.getString(r, 4),
                    rows.getString(r, 5)))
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

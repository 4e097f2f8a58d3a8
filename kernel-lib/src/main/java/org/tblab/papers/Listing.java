package org.tblab.papers;

import java.util.List;

/** The two tables of a paper, and the words in which they differ. */
enum Listing {
  CLAIMS("Claims", "claim", "printed", "verdict", "The paper prints"),
  REMARKS("Remarks", "remark", "tested", "outcome", "What was tested");

  final String title;

  /** The names of three columns. */
  final String subject;

  final String text;
  final String result;

  /** The heading under which the column {@link #text} is shown. */
  final String stated;

  Listing(String title, String subject, String text, String result, String stated) {
    this.title = title;
    this.subject = subject;
    this.text = text;
    this.result = result;
    this.stated = stated;
  }

  List<String> columns() {
    return List.of("where", subject, text, "computed", result, "note");
  }

  String word(Verdict verdict) {
    return this == CLAIMS ? verdict.label : verdict.outcome;
  }

  /** Such as "1 differs" and "3 differ". */
  String counted(int count, Verdict verdict) {
    String word = word(verdict);
    return count + " " + (count == 1 ? word : word.replace("does", "do").replaceFirst("s$", ""));
  }
}

package org.tblab.papers;

/** What came of checking a claim. */
enum Verdict {
  REPRODUCED("reproduced", "holds"),
  DIFFERS("differs", "does not hold"),
  NOT_CHECKABLE("not checkable", "not computed");

  final String label;

  /** The word for a remark. It is never a verdict's, so that no count of verdicts takes it in. */
  final String outcome;

  Verdict(String label, String outcome) {
    this.outcome = outcome;
    this.label = label;
  }
}

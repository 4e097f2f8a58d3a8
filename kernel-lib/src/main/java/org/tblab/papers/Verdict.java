package org.tblab.papers;

/** What came of checking a claim. */
enum Verdict {
  REPRODUCED("reproduced"),
  DIFFERS("differs"),
  NOT_CHECKABLE("not checkable");

  final String label;

  Verdict(String label) {
    this.label = label;
  }
}

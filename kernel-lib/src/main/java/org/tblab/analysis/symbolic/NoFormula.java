package org.tblab.analysis.symbolic;

/** The algebra has no answer, or none of a useful size. The message says why, as a clause. */
final class NoFormula extends RuntimeException {
  private static final long serialVersionUID = 1;

  NoFormula(String reason) {
    super(reason);
  }

  static NoFormula tooLarge() {
    return new NoFormula("it grows too large to read");
  }
}

package org.tblab.analysis.symbolic;

/** The algebra has no answer, or none of a useful size. The message says why, as a clause. */
final class NoFormulaException extends RuntimeException {
  private static final long serialVersionUID = 1;

  NoFormulaException(String reason) {
    super(reason);
  }

  static NoFormulaException tooLarge() {
    return new NoFormulaException("it grows too large to read");
  }
}

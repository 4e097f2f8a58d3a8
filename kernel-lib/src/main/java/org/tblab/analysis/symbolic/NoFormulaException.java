package org.tblab.analysis.symbolic;

import org.tblab.support.Internal;

/** The algebra has no answer, or none of a useful size. The message says why, as a clause. */
@Internal
public final class NoFormulaException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public NoFormulaException(String reason) {
    super(reason);
  }

  public static NoFormulaException tooLarge() {
    return new NoFormulaException("it grows too large to read");
  }
}

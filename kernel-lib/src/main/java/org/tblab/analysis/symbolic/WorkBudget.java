package org.tblab.analysis.symbolic;

import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * Bounds one derivation. Rings cannot be interrupted, so it only ever gets small polynomials, and
 * the work is counted between calls. Counting gives the same verdict on every machine.
 */
@Internal
public final class WorkBudget {
  /** A few seconds of algebra. */
  private static final long STEPS = 2_000_000;

  private long spent;

  public void spend(long steps) {
    Interrupts.check();
    spent += steps;
    if (spent > STEPS) {
      throw new NoFormulaException("the algebra needs more steps than one derivation is allowed");
    }
  }
}

package org.tblab.analysis.symbolic;

import org.tblab.support.Interrupts;

/**
 * Bounds one derivation. Rings cannot be interrupted, so it only ever gets small polynomials, and
 * the work is counted between calls. Counting gives the same verdict on every machine; the clock is
 * a backstop for slow ones.
 */
final class WorkBudget {
  private static final long STEPS = 2_000_000;
  private static final long NANOSECONDS = 3_500_000_000L;

  private final long started = System.nanoTime();
  private long spent;

  void spend(long steps) {
    Interrupts.check();
    spent += steps;
    if (spent > STEPS || (spent > STEPS / 20 && System.nanoTime() - started > NANOSECONDS)) {
      throw NoFormulaException.tooLarge();
    }
  }
}

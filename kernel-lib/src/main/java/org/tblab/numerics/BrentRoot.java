package org.tblab.numerics;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.exception.NoBracketingException;
import org.tblab.support.Internal;

/** Brent's method, to full precision. */
@Internal
public final class BrentRoot {
  private BrentRoot() {}

  /** A zero between two ends; the better end if rounding has given both the same sign. */
  public static double between(UnivariateFunction function, double a, double b, double tolerance) {
    try {
      return new BrentSolver(2e-16, tolerance, 0)
          .solve(Integer.MAX_VALUE, function, Math.min(a, b), Math.max(a, b));
    } catch (NoBracketingException e) {
      return Math.abs(function.value(a)) <= Math.abs(function.value(b)) ? a : b;
    }
  }
}

package org.tblab.analysis.r0;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.Tape;
import org.tblab.numerics.DiagonalElimination;
import org.tblab.support.Interrupts;

/**
 * Arithmetic that is written to a tape as it is done. Each result is a number or a new name, so
 * constants fold, zeros cost nothing, and no expression grows.
 */
final class TapeRecorder {
  /** A longer calculation is left to the numeric method. */
  private static final int MAX_STEPS = 100_000;

  /** A pivot below this share of its first value may be all rounding. */
  private static final double CANCELLED = 1e-9;

  /** The calculation does not suit a formula. */
  static final class Unsuitable extends Exception {
    private static final long serialVersionUID = 1;
  }

  private final Tape.Builder tape = new Tape.Builder();
  private final Set<String> ofParameters = new HashSet<>();
  private final Set<String> ofState = new HashSet<>();
  private int steps;
  private Expr leastPivot = Algebra.ONE;
  private Expr leastAmount = Algebra.ONE;

  Expr parameter(int slot) {
    return input(new Tape.Parameter(slot), ofParameters);
  }

  /**
   * A compartment that is not known yet. Nothing that depends on it may reach the tape's outputs.
   */
  Expr unknown(int compartment) {
    return input(new Tape.State(compartment), ofState);
  }

  private Expr input(Tape.Node node, Set<String> kind) {
    String name = "#" + steps++;
    tape.bind(name, node);
    kind.add(name);
    return new Expr.Sym(name);
  }

  boolean usesParameters(Expr value) {
    return value.names().stream().anyMatch(ofParameters::contains);
  }

  boolean usesUnknowns(Expr value) {
    return value.names().stream().anyMatch(ofState::contains);
  }

  /** The value of an expression of earlier values. */
  Expr of(Expr expr) throws Unsuitable {
    Interrupts.check();
    String name = "#" + steps++;
    if (steps > MAX_STEPS) {
      throw new Unsuitable();
    }
    Expr simple = Algebra.simplify(expr);
    double constant = simple.names().isEmpty() ? simple.evaluate(none -> 0) : Double.NaN;
    if (Double.isFinite(constant)) {
      return Algebra.number(constant);
    } else if (simple instanceof Expr.Sym) {
      return simple;
    }
    tape.define(name, simple);
    if (usesParameters(simple)) {
      ofParameters.add(name);
    }
    if (usesUnknowns(simple)) {
      ofState.add(name);
    }
    return new Expr.Sym(name);
  }

  /** The value of sum + a*b. */
  Expr plusProduct(Expr sum, Expr a, Expr b) throws Unsuitable {
    boolean nothing = a.equals(Algebra.ZERO) || b.equals(Algebra.ZERO);
    return nothing ? sum : of(Algebra.sum(sum, Algebra.product(a, b)));
  }

  /** The formula holds only where this is not negative. */
  void requireAmount(Expr value) throws Unsuitable {
    leastAmount = of(Algebra.call(Op.MIN, leastAmount, value));
  }

  /**
   * Solves down the diagonal, as {@link DiagonalElimination} does. Each row holds the matrix and
   * then the right-hand sides, which become the solutions. The formula holds only where pivots are
   * positive.
   */
  void solve(Expr[][] rows) throws Unsuitable {
    int size = rows.length;
    Expr[] floors = new Expr[size];
    for (int k = 0; k < size; k++) {
      floors[k] = Algebra.product(Algebra.number(CANCELLED), Algebra.call(Op.ABS, rows[k][k]));
    }
    for (int k = 0; k < size; k++) {
      leastPivot = of(Algebra.call(Op.MIN, leastPivot, Algebra.subtract(rows[k][k], floors[k])));
      for (int j = k + 1; j < rows[k].length; j++) {
        if (!rows[k][j].equals(Algebra.ZERO)) {
          rows[k][j] = of(Algebra.divide(rows[k][j], rows[k][k]));
        }
      }
      for (int i = k + 1; i < size; i++) {
        subtract(rows[i], k, rows[k], k + 1);
      }
    }
    for (int k = size - 1; k > 0; k--) {
      for (int i = 0; i < k; i++) {
        subtract(rows[i], k, rows[k], size);
      }
    }
  }

  private void subtract(Expr[] row, int k, Expr[] pivotRow, int from) throws Unsuitable {
    Expr factor = Algebra.negate(row[k]);
    for (int j = from; j < row.length && !factor.equals(Algebra.ZERO); j++) {
      row[j] = plusProduct(row[j], factor, pivotRow[j]);
    }
  }

  /** The outputs are the least pivot, the least amount, and then the results. */
  Tape tape(List<Expr> results) {
    tape.output(leastPivot);
    tape.output(leastAmount);
    results.forEach(tape::output);
    return tape.build();
  }
}

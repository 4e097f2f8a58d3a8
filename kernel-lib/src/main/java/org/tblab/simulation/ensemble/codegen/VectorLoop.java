package org.tblab.simulation.ensemble.codegen;

import java.util.List;
import org.tblab.expr.Op;
import org.tblab.support.Internal;

/**
 * The loops that all models run on. They are written out because HotSpot vectorises a loop only if
 * its body is short, has no branch, and reads every array at the same index. They are few because
 * each must be compiled once before it is fast. They are limited by memory access, so fused
 * multiply-add would gain nothing, and without it every processor and JIT tier gives the same bits.
 */
@SuppressWarnings("MultiVariableDeclaration")
@Internal
public enum VectorLoop {
  /** A number, plus each operand times a number. */
  LINEAR_1 {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] a = operands[0];
      double k = numbers[0], ka = numbers[1];
      for (int i = 0; i < lanes; i++) {
        out[i] = k + ka * a[i];
      }
    }
  },

  LINEAR_2 {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] a = operands[0], b = operands[1];
      double k = numbers[0], ka = numbers[1], kb = numbers[2];
      for (int i = 0; i < lanes; i++) {
        out[i] = k + ka * a[i] + kb * b[i];
      }
    }
  },

  LINEAR_3 {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] a = operands[0], b = operands[1], c = operands[2];
      double k = numbers[0], ka = numbers[1], kb = numbers[2], kc = numbers[3];
      for (int i = 0; i < lanes; i++) {
        out[i] = k + ka * a[i] + kb * b[i] + kc * c[i];
      }
    }
  },

  LINEAR_4 {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] a = operands[0], b = operands[1], c = operands[2], d = operands[3];
      double k = numbers[0], ka = numbers[1], kb = numbers[2], kc = numbers[3], kd = numbers[4];
      for (int i = 0; i < lanes; i++) {
        out[i] = k + ka * a[i] + kb * b[i] + kc * c[i] + kd * d[i];
      }
    }
  },

  LINEAR_5 {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] a = operands[0], b = operands[1], c = operands[2], d = operands[3], e = operands[4];
      double k = numbers[0],
          ka = numbers[1],
          kb = numbers[2],
          kc = numbers[3],
          kd = numbers[4],
          ke = numbers[5];
      for (int i = 0; i < lanes; i++) {
        out[i] = k + ka * a[i] + kb * b[i] + kc * c[i] + kd * d[i] + ke * e[i];
      }
    }
  },

  /** The first operand times a number, plus the others' products in pairs times another. */
  PRODUCTS_1 {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] x = operands[0], a = operands[1], b = operands[2];
      double kx = numbers[0], k = numbers[1];
      for (int i = 0; i < lanes; i++) {
        out[i] = kx * x[i] + k * (a[i] * b[i]);
      }
    }
  },

  PRODUCTS_2 {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] x = operands[0], a = operands[1], b = operands[2], c = operands[3], d = operands[4];
      double kx = numbers[0], k = numbers[1];
      for (int i = 0; i < lanes; i++) {
        out[i] = kx * x[i] + k * (a[i] * b[i] + c[i] * d[i]);
      }
    }
  },

  /** Three products alone. JDK 17 vectorises no loop that is longer than this one. */
  PRODUCTS_3 {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] a = operands[0],
          b = operands[1],
          c = operands[2],
          d = operands[3],
          e = operands[4],
          f = operands[5];
      for (int i = 0; i < lanes; i++) {
        out[i] = a[i] * b[i] + c[i] * d[i] + e[i] * f[i];
      }
    }
  },

  /** A quartic in the first operand; its coefficients follow, highest first. */
  HORNER {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] x = operands[0],
          a = operands[1],
          b = operands[2],
          c = operands[3],
          d = operands[4],
          e = operands[5];
      for (int i = 0; i < lanes; i++) {
        out[i] = (((a[i] * x[i] + b[i]) * x[i] + c[i]) * x[i] + d[i]) * x[i] + e[i];
      }
    }
  },

  DIVIDE {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] a = operands[0], b = operands[1];
      for (int i = 0; i < lanes; i++) {
        out[i] = a[i] / b[i];
      }
    }
  },

  MAX {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] a = operands[0], b = operands[1];
      for (int i = 0; i < lanes; i++) {
        out[i] = Math.max(a[i], b[i]);
      }
    }
  },

  /** The largest relative error so far, after one more. NaN wins. */
  WORST {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] worst = operands[0], error = operands[1], size = operands[2], floor = operands[3];
      for (int i = 0; i < lanes; i++) {
        out[i] = Math.max(worst[i], Math.abs(error[i]) / (floor[i] + Math.abs(size[i])));
      }
    }
  },

  /** The second operand where the first is at most a number, else the third. */
  IF_WITHIN {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] error = operands[0], a = operands[1], b = operands[2];
      double limit = numbers[0];
      for (int i = 0; i < lanes; i++) {
        out[i] = error[i] <= limit ? a[i] : b[i];
      }
    }
  },

  /**
   * A compartment without the negative values that the solver's own error makes. One that is
   * further below zero becomes NaN, which sends the member to the solver of single runs.
   */
  NOT_NEGATIVE {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] value = operands[0], before = operands[1], floor = operands[2];
      for (int i = 0; i < lanes; i++) {
        out[i] = notNegative(value[i], before[i], floor[i], numbers[0]);
      }
    }
  },

  /** Any operation of a model, one lane at a time. The number is its place in {@link #OPS}. */
  OPERATION {
    @Override
    void run(double[] out, double[][] operands, double[] numbers, int lanes) {
      double[] a = operands[0], b = operands[1];
      Op op = OPS.get((int) numbers[0]);
      for (int i = 0; i < lanes; i++) {
        out[i] = op.apply(a[i], b[i]);
      }
    }
  };

  static final List<Op> OPS = List.of(Op.values());

  /** {@link #NOT_NEGATIVE} for one lane. The error is a share of the value before the step. */
  public static double notNegative(double value, double before, double floor, double error) {
    return value >= 0 ? value : value >= -error * (before + floor) ? 0 : Double.NaN;
  }

  /** Fills so many lanes of {@code out}, which may be one of the operands. */
  abstract void run(double[] out, double[][] operands, double[] numbers, int lanes);
}

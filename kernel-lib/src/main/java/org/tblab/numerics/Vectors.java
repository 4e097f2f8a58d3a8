package org.tblab.numerics;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.tblab.support.Internal;

/** Small operations on plain arrays. Loops, not streams: these run millions of times. */
@Internal
public final class Vectors {
  private Vectors() {}

  public static int[] where(int size, IntPredicate wanted) {
    return IntStream.range(0, size).filter(wanted).toArray();
  }

  public static double[] pick(double[] vector, int[] places) {
    double[] picked = new double[places.length];
    for (int i = 0; i < places.length; i++) {
      picked[i] = vector[places[i]];
    }
    return picked;
  }

  /** The square block with these rows and columns. */
  public static double[][] pick(double[][] matrix, int[] places) {
    double[][] block = new double[places.length][];
    for (int i = 0; i < places.length; i++) {
      block[i] = pick(matrix[places[i]], places);
    }
    return block;
  }

  /** A vector of zeros with the entries at the given places. */
  public static double[] spread(double[] entries, int[] places, int size) {
    double[] vector = new double[size];
    for (int i = 0; i < places.length; i++) {
      vector[places[i]] = entries[i];
    }
    return vector;
  }

  public static double[][] transpose(double[][] square) {
    double[][] turned = new double[square.length][square.length];
    for (int i = 0; i < square.length; i++) {
      for (int j = 0; j < square.length; j++) {
        turned[j][i] = square[i][j];
      }
    }
    return turned;
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static double sum(double[] vector) {
    double sum = 0;
    for (double entry : vector) {
      sum += entry;
    }
    return sum;
  }

  /** The largest magnitude, or NaN if any entry is NaN. */
  public static double largest(double[] vector) {
    double largest = 0;
    for (double entry : vector) {
      largest = Math.max(largest, Math.abs(entry));
    }
    return largest;
  }

  /** Whether every entry agrees to a relative tolerance. */
  public static boolean isClose(double[] a, double[] b, double tolerance) {
    return IntStream.range(0, a.length)
        .allMatch(i -> Math.abs(a[i] - b[i]) <= tolerance * Math.abs(b[i]));
  }

  /** Adds a multiple of {@code step} to {@code target}, and returns the target. */
  public static double[] add(double[] target, double factor, double[] step) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * step[i];
    }
    return target;
  }

  public static double[] scaled(double factor, double[] vector) {
    return add(new double[vector.length], factor, vector);
  }
}

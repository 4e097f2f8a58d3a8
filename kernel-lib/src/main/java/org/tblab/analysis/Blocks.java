package org.tblab.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Splits a square matrix into its irreducible diagonal blocks, by Tarjan's algorithm. */
final class Blocks {
  private final double[][] matrix;
  private final int[] visit;
  private final int[] stack;
  private final List<int[]> blocks = new ArrayList<>();
  private int visits;
  private int height;

  private Blocks(double[][] matrix) {
    this.matrix = matrix;
    visit = new int[matrix.length];
    stack = new int[matrix.length];
  }

  /** The places in each block. The matrix's eigenvalues are those of its blocks. */
  static List<int[]> of(double[][] matrix) {
    Blocks search = new Blocks(matrix);
    for (int i = 0; i < matrix.length; i++) {
      if (search.visit[i] == 0) {
        search.earliestReached(i);
      }
    }
    return search.blocks;
  }

  private int earliestReached(int i) {
    int base = height;
    stack[height++] = i;
    visit[i] = ++visits;
    int earliest = visit[i];
    for (int j = 0; j < matrix.length; j++) {
      if (matrix[i][j] != 0) {
        earliest = Math.min(earliest, visit[j] == 0 ? earliestReached(j) : visit[j]);
      }
    }
    if (earliest == visit[i]) {
      int[] block = Arrays.copyOfRange(stack, base, height);
      Arrays.sort(block);
      blocks.add(block);
      height = base;
      for (int member : block) {
        visit[member] = Integer.MAX_VALUE;
      }
    }
    return earliest;
  }
}

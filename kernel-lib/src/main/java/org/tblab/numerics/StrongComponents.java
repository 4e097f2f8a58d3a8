package org.tblab.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tblab.support.Internal;

/** Finds the sets of places that all lead to each other, by Tarjan's algorithm. */
@Internal
public final class StrongComponents {
  /** Which places lead directly to which. */
  public interface Links {
    boolean lead(int from, int to);
  }

  private final Links links;
  private final int[] visit;
  private final int[] stack;
  private final List<int[]> blocks = new ArrayList<>();
  private int visits;
  private int height;

  private StrongComponents(int size, Links links) {
    this.links = links;
    visit = new int[size];
    stack = new int[size];
  }

  /** A square matrix's irreducible diagonal blocks, whose eigenvalues together are its own. */
  public static List<int[]> of(double[][] matrix) {
    return of(matrix.length, (i, j) -> matrix[i][j] != 0);
  }

  /** The places in each block, ascending. A block comes after those that it leads to. */
  public static List<int[]> of(int size, Links links) {
    StrongComponents search = new StrongComponents(size, links);
    for (int i = 0; i < size; i++) {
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
    for (int j = 0; j < visit.length; j++) {
      if (links.lead(i, j)) {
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

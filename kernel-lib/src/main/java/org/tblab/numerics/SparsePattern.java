package org.tblab.numerics;

import java.util.Arrays;
import java.util.BitSet;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * Where a sparse matrix and its LU factors have entries, with the unknowns in an order that keeps
 * those few (Markowitz's rule, on the diagonal).
 */
@Internal
public final class SparsePattern {
  /** Each unknown's place in the order of elimination. Rows and columns below are places. */
  public final int[] places;

  /** The columns of each row's entries, ascending. */
  final int[][] columns;

  /** Which entry of each row is on the diagonal. */
  public final int[] diagonals;

  /** The multiplications in one factoring. */
  public final double work;

  /** Takes over the sets, which hold the columns of each row's entries. */
  public SparsePattern(BitSet[] rows) {
    int size = rows.length;
    BitSet[] byColumn = new BitSet[size];
    Arrays.setAll(byColumn, column -> new BitSet());
    for (int row = 0; row < size; row++) {
      rows[row].set(row);
      int at = row;
      rows[row].stream().forEach(column -> byColumn[column].set(at));
    }
    places = new int[size];
    work = eliminate(rows, byColumn);
    columns = new int[size][];
    diagonals = new int[size];
    for (int row = 0; row < size; row++) {
      int place = places[row];
      columns[place] = rows[row].stream().map(column -> places[column]).sorted().toArray();
      diagonals[place] = entry(row, row);
    }
  }

  /** Orders the unknowns, and adds to the rows the entries that elimination fills in. */
  private double eliminate(BitSet[] rows, BitSet[] byColumn) {
    BitSet left = new BitSet();
    left.set(0, rows.length);
    long[] costs = new long[rows.length];
    Arrays.setAll(costs, i -> cost(rows[i], byColumn[i], left));
    double total = 0;
    for (int place = 0; place < rows.length; place++) {
      Interrupts.check();
      int pivot = left.stream().reduce((a, b) -> costs[b] < costs[a] ? b : a).orElseThrow();
      places[pivot] = place;
      left.clear(pivot);
      BitSet across = within(rows[pivot], left);
      BitSet down = within(byColumn[pivot], left);
      total += (across.cardinality() + 1.0) * (down.cardinality() + 1);
      down.stream().forEach(row -> rows[row].or(across));
      across.stream().forEach(column -> byColumn[column].or(down));
      across.or(down);
      across.stream().forEach(i -> costs[i] = cost(rows[i], byColumn[i], left));
    }
    return total;
  }

  private static long cost(BitSet row, BitSet column, BitSet left) {
    return (within(row, left).cardinality() - 1L) * (within(column, left).cardinality() - 1);
  }

  private static BitSet within(BitSet set, BitSet bounds) {
    BitSet both = (BitSet) set.clone();
    both.and(bounds);
    return both;
  }

  /** Which entry of an unknown's row stands for another unknown. */
  public int entry(int row, int column) {
    return Arrays.binarySearch(columns[places[row]], places[column]);
  }

  /** A matrix of zeros with this pattern. */
  public double[][] matrix() {
    return Arrays.stream(columns).map(row -> new double[row.length]).toArray(double[][]::new);
  }
}

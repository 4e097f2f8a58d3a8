package org.tblab.simulation.table;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import org.tblab.simulation.Simulation;
import org.tblab.support.Heap;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.Progress;

/**
 * The mean and the quantiles of any number of runs, for each output and time, in memory that does
 * not grow with that number. The first batch of runs is kept, sorted; later values are only counted
 * on and between those. Nothing depends on the order in which a batch's runs arrive.
 */
@Internal
public final class QuantileBands {
  private static final int LARGEST_BATCH = 2000;
  private static final int SMALLEST_BATCH = 100;

  /** The values in one batch, unless that makes it too small. */
  private static final int BUDGET = 8_000_000;

  /** Solves some of the runs. */
  public interface Batch {
    /** Hands the sinks runs {@code first} to {@code first + count - 1}, numbered from zero. */
    void solve(int first, int count, Supplier<Simulation.Sink> sinks);
  }

  private final int runs;
  private final Spread[][] spreads;

  public QuantileBands(int outputs, int times, int runs, Batch batch) {
    this.runs = runs;
    double cells = (double) outputs * times;
    int size =
        (int) Math.min(runs, Math.max(SMALLEST_BATCH, Math.min(LARGEST_BATCH, BUDGET / cells)));
    Heap.require(
        cells * (100 + (runs > size ? 24.0 : 8.0) * size),
        String.format(Locale.ROOT, "A band for each of %,d columns at %,d times", outputs, times),
        "Use fewer times.");
    spreads = new Spread[outputs][times];
    for (Spread[] row : spreads) {
      Arrays.setAll(row, time -> new Spread(size));
    }
    try (Progress progress = Progress.start("Simulating", runs)) {
      for (int first = 0, count; first < runs; first += count) {
        count = Math.min(size, runs - first);
        batch.solve(first, count, () -> (run, result) -> take(run, result, progress));
        absorb(count, first + count < runs);
      }
    }
  }

  private void take(int run, double[][] result, Progress progress) {
    for (int output = 0; output < spreads.length; output++) {
      for (int time = 0; time < spreads[output].length; time++) {
        spreads[output][time].batch[run] = result[output][time];
      }
    }
    progress.advance(1);
  }

  private void absorb(int count, boolean more) {
    for (Spread[] row : spreads) {
      for (Spread spread : row) {
        Interrupts.check();
        spread.absorb(count, more);
      }
    }
  }

  /** By output and then by time; NaN where a run had no value. */
  public double[][] mean() {
    return Arrays.stream(spreads)
        .map(row -> Arrays.stream(row).mapToDouble(spread -> spread.sum / runs).toArray())
        .toArray(double[][]::new);
  }

  /** The value that this share of the runs lies below, as R and NumPy define it by default. */
  public double[][] quantile(double share) {
    return Arrays.stream(spreads)
        .map(row -> Arrays.stream(row).mapToDouble(s -> s.quantile(share * (runs - 1))).toArray())
        .toArray(double[][]::new);
  }

  /** The values of one output at one time. */
  private static final class Spread {
    private static final double[] NONE = {};

    double[] batch;
    double sum;

    /** The first batch, sorted. */
    private double[] marks = NONE;

    /** Later values: below the first mark, on it, between it and the next, and so on. */
    private int[] counts = {};

    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;

    Spread(int size) {
      batch = new double[size];
    }

    void absorb(int count, boolean more) {
      for (int run = 0; run < count; run++) {
        sum += batch[run];
        least = Math.min(least, batch[run]);
        most = Math.max(most, batch[run]);
        if (marks.length > 0) {
          int found = Arrays.binarySearch(marks, batch[run]);
          counts[found >= 0 ? 2 * found + 1 : -2 * (found + 1)]++;
        }
      }
      if (marks.length == 0) {
        marks = batch;
        Arrays.sort(marks);
        batch = more ? new double[count] : NONE;
        counts = new int[more ? 2 * count + 1 : 0];
      }
    }

    double quantile(double rank) {
      double below = ranked(Math.floor(rank));
      return Double.isNaN(sum) ? sum : below + (rank % 1) * (ranked(Math.ceil(rank)) - below);
    }

    /** Values between two marks are taken to be evenly spread there. */
    private double ranked(double rank) {
      if (counts.length == 0) {
        return marks[(int) rank];
      }
      double left = rank;
      int bin = 0;
      for (; left >= counts[bin] + bin % 2; bin++) {
        left -= counts[bin] + bin % 2;
      }
      if (bin % 2 == 1) {
        return marks[bin / 2];
      }
      double low = bin == 0 ? least : marks[bin / 2 - 1];
      double high = bin == counts.length - 1 ? most : marks[bin / 2];
      return low + (high - low) * (left + 1) / (counts[bin] + 1);
    }
  }
}

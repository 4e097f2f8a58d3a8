package org.tblab.analysis.r0;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.model.InitialValueException;
import org.tblab.model.Model;
import org.tblab.numerics.GenericPoints;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.Axis;
import org.tblab.simulation.table.AxisGrid;
import org.tblab.support.Feedback;
import org.tblab.support.Heap;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.NoResultException;
import org.tblab.support.Parallel;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/** R0 over a grid: by compiled formula where there is one, and numerically wherever that fails. */
@Internal
public final class R0Grid {
  /** A smaller grid is done before a formula would be compiled. */
  private static final int WORTH_COMPILING = 400;

  /** The relative difference within which the formula must match the numeric method. */
  private static final double AGREEMENT = 1e-9;

  private final Axis[] axes;
  private final double start;
  private final AxisGrid grid;
  private final ReproductionNumber number;
  private final FlowNetwork network;

  public R0Grid(Model model, Axis... axes) {
    this(model, 0, axes);
  }

  /** For a run that starts at the given time. */
  public R0Grid(Model model, double start, Axis... axes) {
    this.start = start;
    grid = AxisGrid.of(model, axes);
    this.axes = axes.clone();
    number = ReproductionNumber.of(grid.model(), start);
    network = number.network;
  }

  public Table table() {
    Heap.require(
        8.0 * grid.count() * (axes.length + 1),
        String.format(Locale.ROOT, "A table of %,d rows", grid.count()),
        "Use fewer values.");
    double[] r0 = new double[grid.count()];
    CompiledR0 formula = r0.length < WORTH_COMPILING ? null : formula();
    int[] demographic =
        IntStream.range(0, axes.length).filter(this::isDemographic).map(grid::slot).toArray();
    int batch = formula == null ? 16 : 2048;
    Parallel.forEach(
        "R0",
        (r0.length - 1) / batch + 1,
        () -> worker(formula, new DiseaseFreeCache(number.copy(), demographic), batch, r0));
    number.notice(grid.model(), "r0", grid.names());
    explainInfinite(r0);
    ResultTable.Builder table = ResultTable.builder(grid.model().title(), grid.model().timeUnit());
    grid.addColumns(table, 1);
    return table.add(Role.RESULT, "R0", r0).build();
  }

  private boolean isDemographic(int axis) {
    DoubleSummaryStatistics range = Arrays.stream(axes[axis].values()).summaryStatistics();
    double[] changed = arbitrary(0);
    try {
      for (double end : new double[] {range.getMin(), range.getMax()}) {
        changed[grid.slot(axis)] = end;
        if (DiseaseFreeCache.differ(network, start, arbitrary(0), changed)) {
          return true;
        }
      }
      return false;
    } catch (InitialValueException e) {
      return true; // An initial formula fails, and the cell will be named.
    }
  }

  private IntConsumer worker(
      @Nullable CompiledR0 formula, DiseaseFreeCache numeric, int batch, double[] r0) {
    ToDoubleFunction<double[]> quick = formula == null ? any -> Double.NaN : formula.evaluator();
    double[] values = grid.model().values();
    return job -> {
      int end = (int) Math.min(r0.length, (job + 1L) * batch);
      for (int cell = job * batch; cell < end; cell++) {
        Interrupts.check();
        grid.write(cell, values);
        try {
          double value = quick.applyAsDouble(values);
          r0[cell] = Double.isNaN(value) ? numeric.r0(values) : value;
        } catch (NoResultException e) {
          throw grid.blame(cell, e);
        }
      }
    };
  }

  /** The formula, if there is one and it agrees with the numeric method at arbitrary values. */
  @Nullable CompiledR0 formula() {
    Set<Integer> varied =
        IntStream.range(0, axes.length).mapToObj(grid::slot).collect(Collectors.toSet());
    if (network.seasons.hasWaves()) {
      return null;
    }
    try {
      CompiledR0 formula = new CompiledR0(number, arbitrary(0), varied);
      for (int trial = 0; trial < 3; trial++) {
        double expected = number.at(arbitrary(trial));
        double actual = formula.evaluator().applyAsDouble(arbitrary(trial));
        if (!(Math.abs(actual - expected) <= AGREEMENT * expected)) {
          return null;
        }
      }
      return formula;
    } catch (TapeRecorder.Unsuitable | NoResultException e) {
      return null; // If a cell is at fault, the numeric method will name it.
    }
  }

  /** Values within the grid's ranges, but at no round number where a term might vanish. */
  private double[] arbitrary(int trial) {
    double[] values = grid.model().values();
    for (int axis = 0; axis < axes.length; axis++) {
      DoubleSummaryStatistics range = Arrays.stream(axes[axis].values()).summaryStatistics();
      double share = GenericPoints.between(0.1, 0.9, 1 + 2 * trial + 7.3 * axis);
      values[grid.slot(axis)] = range.getMin() + share * (range.getMax() - range.getMin());
    }
    return values;
  }

  private void explainInfinite(double[] r0) {
    int[] cells = Vectors.where(r0.length, cell -> r0[cell] == Double.POSITIVE_INFINITY);
    if (cells.length == 0) {
      return;
    }
    double[] values = grid.model().values();
    grid.write(cells[0], values);
    try {
      number.at(values);
    } catch (InfiniteR0Exception e) {
      if (cells.length == r0.length) {
        throw grid.blame(cells[0], e);
      }
      Feedback.notice(
          String.format(
              Locale.ROOT,
              "%,d of %,d rows hold Infinity. %s",
              cells.length,
              r0.length,
              grid.blame(cells[0], e).getMessage()));
    }
  }
}

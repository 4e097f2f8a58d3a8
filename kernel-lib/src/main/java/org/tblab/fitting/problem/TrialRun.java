package org.tblab.fitting.problem;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.Members;
import org.tblab.simulation.RunRemarks;
import org.tblab.simulation.Solver;
import org.tblab.simulation.Tolerance;
import org.tblab.simulation.outcome.RunQuery;
import org.tblab.support.NoResultException;
import org.tblab.support.Parallel;

/** One of the runs that a trial needs, and how series are read from it. Safe on any thread. */
final class TrialRun {
  interface Reader {
    /** Fills its part of the result, which is by series and then by reading. */
    void read(double[][] run, double[] values, double[][] result);
  }

  /** A trial that needs more steps than this is given up, so that one wild guess costs little. */
  private static final int STEP_LIMIT = 100_000;

  /** A failure ends a batch, and the rest begin again. After so many, they are solved singly. */
  private static final int MOST_RESTARTS = 2;

  /** For batches, which the sampler solves by the thousand. No data are nearly so exact. */
  private static final Tolerance OF_BATCHES = Tolerance.of(1e-7);

  private final Supplier<RunQuery> ofBatches;
  private final Reader reader;
  private final WorkerPool<Solver> solvers;

  TrialRun(Model model, double[] times, List<Expr> reported, Reader reader) {
    this.reader = reader;
    Function<Tolerance, RunQuery> query =
        tolerance ->
            new RunQuery.Run(model, times, tolerance).rows(reported).withStepLimit(STEP_LIMIT);
    solvers = new WorkerPool<>(query.apply(Tolerance.DEFAULT)::solver);
    ofBatches = Suppliers.memoize(() -> query.apply(OF_BATCHES));
  }

  void solve(double[] values, double[][] result) {
    solvers.use(
        solver -> {
          reader.read(solver.solve(values), values, result);
          return solver;
        });
  }

  RunRemarks remarks(double[] values) {
    return solvers.use(
        solver -> {
          solver.solve(values);
          return solver.remarks();
        });
  }

  /**
   * Solves the trials whose result is not null, and makes it null where the run fails.
   *
   * @param slots those in which the trials' values differ
   */
  void solveAll(double[][] values, int[] slots, double[][][] results) {
    int[] left = Vectors.where(values.length, trial -> results[trial] != null);
    for (int restart = 0; restart <= MOST_RESTARTS && left.length > 0; restart++) {
      Batch batch = new Batch(values, slots, left);
      try {
        ofBatches
            .get()
            .solveAll(
                batch,
                () ->
                    (member, run) -> {
                      int trial = batch.trials[member];
                      reader.read(run, values[trial], results[trial]);
                    },
                new RunRemarks());
        return;
      } catch (NoResultException e) {
        // All before the first failure are done, on any number of threads.
        int failed = batch.firstFailed.get();
        results[left[failed]] = null;
        left = Arrays.copyOfRange(left, failed + 1, left.length);
      }
    }
    int[] singly = left;
    Parallel.forEach(
        "Simulating",
        singly.length,
        () ->
            i -> {
              try {
                solve(values[singly[i]], results[singly[i]]);
              } catch (NoResultException e) {
                results[singly[i]] = null;
              }
            });
  }

  private static final class Batch implements Members {
    final int[] trials;
    final AtomicInteger firstFailed = new AtomicInteger(Integer.MAX_VALUE);
    private final double[][] values;
    private final int[] slots;

    Batch(double[][] values, int[] slots, int[] trials) {
      this.values = values;
      this.slots = slots;
      this.trials = trials;
    }

    @Override
    public int count() {
      return trials.length;
    }

    @Override
    public void write(int member, double[] into) {
      for (int slot : slots) {
        into[slot] = values[trials[member]][slot];
      }
    }

    @Override
    public String describe(int member) {
      return "";
    }

    @Override
    public IllegalArgumentException blame(int member, IllegalArgumentException failure) {
      firstFailed.accumulateAndGet(member, Math::min);
      return failure;
    }
  }
}

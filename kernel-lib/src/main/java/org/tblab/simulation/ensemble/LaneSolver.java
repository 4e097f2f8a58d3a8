package org.tblab.simulation.ensemble;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.simulation.ensemble.LaneMethod.Plan;
import org.tblab.simulation.ensemble.codegen.Assembler;
import org.tblab.simulation.ensemble.codegen.Program;
import org.tblab.support.Internal;
import org.tblab.support.Parallel;

/**
 * Solves the members of an ensemble in blocks, one member to each lane of the processor's vectors.
 * A member is tried by {@link TaylorMethod}'s method and then by {@link RosenbrockMethod}'s; if
 * neither can do it, it is left to the caller. Its result does not depend on the other members or
 * on the block.
 */
@Internal
public final class LaneSolver {
  /** Longer loops start less often, but their arrays must still fit in the second-level cache. */
  private static final int WIDEST = 256;

  /** A result of more numbers than this competes for that cache, so blocks are half as wide. */
  private static final int SHORT_RESULT = 128;

  /** The longest result of one member, in numbers, that lanes take on. */
  private static final int LARGEST_MEMBER = 1 << 18;

  /** A model with any other feature is solved by single runs. */
  public static final FeatureSupport FEATURES =
      new FeatureSupport("The lane solver", Feature.RATES_IN_TIME, Feature.INTERVENTIONS);

  /** What one thread may hold, in numbers: of results, and again of registers. */
  private final long budget =
      Math.min(
          1 << 22, Runtime.getRuntime().maxMemory() / (16L * Double.BYTES * Parallel.threads()));

  private final LaneProblem problem;

  /** Each is written when a member first needs it. */
  private final List<Supplier<Optional<Plan>>> methods;

  private final Supplier<Optional<LaneOutputs>> outputs;

  private volatile boolean tooLarge;

  public LaneSolver(LaneProblem problem) {
    this.problem = problem;
    methods =
        List.of(
            lazily(() -> plan(r -> r.rates.isSmooth() ? new TaylorMethod(r) : null)),
            lazily(() -> plan(RosenbrockMethod::new)));
    outputs = lazily(() -> Optional.of(new LaneOutputs(problem)));
  }

  private Optional<Plan> plan(Function<MemberRegisters, @Nullable LaneMethod> writer) {
    MemberRegisters registers = new MemberRegisters(problem);
    return Optional.ofNullable(writer.apply(registers))
        .map(method -> new Plan(registers, method, registers.code.link()));
  }

  private <T> Supplier<Optional<T>> lazily(Supplier<Optional<T>> writer) {
    return Suppliers.memoize(
        () -> {
          try {
            return tooLarge ? Optional.empty() : writer.get();
          } catch (Assembler.TooLarge e) {
            tooLarge = true; // A later method would be slower than single runs too.
            return Optional.empty();
          }
        });
  }

  /**
   * How many of so many members a worker should take at once. It is zero if one member's result is
   * too long for lanes, which depends on neither the threads nor the heap.
   */
  public int width(int members) {
    if (outputs.get().isEmpty()) {
      return 0;
    }
    long numbers = (long) problem.times().length * outputs.get().get().program.arrays();
    int share = Math.max(Program.FEWEST_LANES, (members - 1) / Parallel.threads() + 1);
    int widest = numbers > SHORT_RESULT ? WIDEST / 2 : WIDEST;
    return numbers > LARGEST_MEMBER ? 0 : fitting(Math.min(widest, share), numbers);
  }

  private int fitting(int lanes, long numbersEach) {
    return (int) Math.max(1, Math.min(lanes, budget / numbersEach));
  }

  /** Solves up to so many members at once, on one thread. */
  public final class Worker {
    private final int width;
    private final Supplier<LaneSchedule> schedules;
    private final LaneResults results;
    private final List<Optional<LaneBlock>> blocks = new ArrayList<>();

    public Worker(int width, Supplier<LaneSchedule> schedules) {
      this.width = width;
      this.schedules = schedules;
      results = new LaneResults(problem, outputs.get().orElseThrow(), width);
    }

    /** Solves so many members, from {@code first} on. */
    public void solve(int first, int count) {
      results.clear();
      for (int i = 0; i < methods.size() && !results.areComplete(count); i++) {
        if (i == blocks.size()) {
          blocks.add(methods.get(i).get().map(this::block));
        }
        if (blocks.get(i).isPresent()) {
          blocks.get(i).get().solve(first, count);
        }
      }
      results.finish(count);
    }

    private LaneBlock block(Plan plan) {
      return new LaneBlock(plan, fitting(width, plan.program().arrays()), schedules, results);
    }

    /**
     * The outputs by time of the member so far after {@code first}, until the next call. Null if it
     * failed, went negative or needs more accuracy than lanes have, or if the model is too large.
     */
    public double @Nullable [][] result(int place) {
      return results.of(place);
    }
  }
}

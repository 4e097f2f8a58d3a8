package org.tblab.simulation.ensemble;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;

/**
 * Solves the members of an ensemble in blocks, one member to each lane of the processor's vectors.
 * A member is tried by {@link Taylor}'s method and then by {@link Rosenbrock}'s; if neither can do
 * it, it is left to the caller. Its result does not depend on the other members or on the block.
 */
@Internal
public final class LaneSolver {
  /** Longer loops start less often, but their arrays must still fit in the second-level cache. */
  private static final int WIDEST = 128;

  private static final int NARROWEST = 16;

  /** What one thread may hold, in numbers: of results, and again of registers. */
  private static final int MOST_NUMBERS = 4 << 20;

  private final Problem problem;

  /** Each is written when a member first needs it. */
  private final List<Supplier<Optional<Method>>> methods;

  public LaneSolver(Problem problem) {
    this.problem = problem;
    methods =
        List.of(
            lazily(frame -> frame.rates.isSmooth() ? new Taylor(frame) : null),
            lazily(Rosenbrock::new));
  }

  private Supplier<Optional<Method>> lazily(Function<Frame, @Nullable Method> writer) {
    return Suppliers.memoize(
        () -> {
          try {
            return Optional.ofNullable(writer.apply(new Frame(problem)))
                .filter(method -> method.program().arrays() <= MOST_NUMBERS / NARROWEST);
          } catch (Assembler.TooLarge e) {
            return Optional.empty();
          }
        });
  }

  /** How many members a worker can take at once; zero if one's result is too long for lanes. */
  public int width() {
    long numbers = (long) problem.times().length * Math.max(1, problem.outputs().outputs().size());
    int width = (int) Math.min(WIDEST, MOST_NUMBERS / numbers);
    return width < NARROWEST ? 0 : width;
  }

  /** Solves up to so many members at once, on one thread. */
  public final class Worker {
    private final int width;
    private final Supplier<Itinerary> itineraries;
    private final Results results;
    private final List<Optional<Block>> blocks = new ArrayList<>();

    public Worker(int width, Supplier<Itinerary> itineraries) {
      this.width = width;
      this.itineraries = itineraries;
      results = new Results(problem, width);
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
    }

    private Block block(Method method) {
      int lanes = Math.min(width, MOST_NUMBERS / method.program().arrays());
      return new Block(method, lanes, itineraries, results);
    }

    /**
     * The outputs by time of the member so far after {@code first}, until the next call. Null if it
     * failed or went negative, or if the model is too large.
     */
    public double @Nullable [][] result(int place) {
      return results.of(place);
    }
  }
}

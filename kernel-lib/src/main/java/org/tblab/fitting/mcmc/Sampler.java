package org.tblab.fitting.mcmc;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.support.Heap;
import org.tblab.support.Internal;
import org.tblab.support.Progress;

/**
 * Samples in three phases. {@link Tempering} brings independent ensembles to the posterior. Then a
 * {@link Proposal} is fitted to all their draws, in longer and longer rounds, until it mixes well.
 * Last, with that proposal fixed, the walkers are independent Markov chains, and their draws are
 * kept.
 */
@Internal
public final class Sampler {
  /**
   * The draws, and how they came about.
   *
   * @param diagnostics one for each unknown
   * @param converged whether it stopped for having enough effective draws, and not for its work
   * @param tempered whether the ensembles reached the posterior by gradual stages
   * @param arrivals the states of the last of those stages
   * @param work the number of proposals in all phases
   */
  public record Result(
      Chains chains,
      List<Diagnostics> diagnostics,
      boolean converged,
      boolean tempered,
      List<State> arrivals,
      long work,
      RunCount fromPrior,
      RunCount whileSampling) {}

  private static final int TUNING_STEPS = 8;
  private static final int FIRST_ROUND = 32;

  /** A proposal is kept once a round gives so many effective draws: three for each walker. */
  private static final double ENOUGH = 3 * Walkers.COUNT;

  /** Walkers with such an R-hat between their early and late draws are still on their way. */
  private static final double DRIFTING = 1.1;

  /** For each effective draw that is asked for, at most so many draws are kept. */
  private static final int KEPT_PER_EFFECTIVE = 8;

  private final Walkers walkers;
  private final int dimensions;
  private final int wanted;
  private final long mostWork;
  private final int mostRows;
  private final Tuning tuning = new Tuning(true);
  private final Proposal[] proposals = new Proposal[Walkers.ENSEMBLES];
  private final double[] powers = new double[Walkers.ENSEMBLES];
  private List<Diagnostics> found = List.of();
  private boolean converged;

  private Sampler(Target target, long seed, int wanted, long mostWork) {
    this.wanted = wanted;
    this.mostWork = mostWork;
    walkers = new Walkers(target, seed);
    dimensions = target.dimensions();
    mostRows = 2 * Math.max(FIRST_ROUND, KEPT_PER_EFFECTIVE * wanted / Walkers.COUNT / 2);
    Arrays.fill(powers, 1);
    Heap.require(
        (100 + 32.0 * dimensions) * mostRows * Walkers.COUNT,
        "A posterior with so many draws",
        "Ask for fewer effective draws.");
  }

  /** Samples until each unknown has so many effective draws, or about so much work is done. */
  public static Result sample(Target target, long seed, int effectiveDraws, long mostWork) {
    return new Sampler(target, seed, effectiveDraws, mostWork).run();
  }

  private Result run() {
    Tempering tempering = new Tempering(walkers);
    boolean tempered;
    try (Progress progress = Progress.start("Warming up", 0)) {
      tempered = tempering.run(mostWork / 3, progress);
    }
    try (Progress progress = Progress.start("Effective draws", wanted)) {
      List<State> arrivals = tempering.pooled();
      Chains chains = walkUntilDone(arrivals, progress);
      return new Result(
          chains,
          found,
          converged,
          tempered,
          arrivals,
          walkers.work,
          tempering.fromPrior,
          walkers.count);
    }
  }

  /**
   * Walks on while the proposal mixes well, and starts again with a better one while it does not.
   */
  private Chains walkUntilDone(List<State> tempered, Progress progress) {
    // A short round first lets walkers leave modes that the other ensembles show to be negligible.
    Chains chains = round(round(tempered, FIRST_ROUND / 2).states(), FIRST_ROUND);
    List<State> earlier = List.of();
    long length = FIRST_ROUND;
    double expected = 0;
    while (!check(chains) && stepsLeft() > 0) {
      double effective = leastEffective();
      progress.advance(Math.max(0, (long) Math.min(effective, wanted - 1) - progress.done()));
      boolean mixes =
          effective >= Math.min(wanted, Math.max(ENOUGH, expected))
              && found.stream().noneMatch(one -> one.drift() > DRIFTING)
              && !chains.hasLatecomers();
      if (mixes || stepsLeft() < 3 * Math.max(length, chains.steps())) {
        // Aims a little beyond what is wanted, so that it seldom stops on a lucky estimate.
        double growth = Math.max(0.25, Math.min(3, 1.2 * wanted / effective - 1));
        walk(chains, Math.min(stepsLeft(), (long) (growth * chains.steps())));
        // Effective draws that hardly grow with the walk show a walker that is stuck.
        expected = effective * (1 + growth / 4);
      } else {
        List<State> latest = chains.states();
        length += length / 2;
        chains = round(Stream.concat(earlier.stream(), latest.stream()).toList(), length);
        earlier = latest;
        expected = 0;
      }
    }
    return chains;
  }

  /** Fits a proposal to these draws, tunes it, and starts new chains with it. */
  private Chains round(List<State> earlier, long steps) {
    Arrays.fill(proposals, new Proposal(earlier, tuning));
    tuning.adapt();
    for (int step = 0; step < TUNING_STEPS; step++) {
      walkers.step(proposals, powers);
      tuning.adapt();
    }
    walkers.count = new RunCount();
    Chains chains = new Chains(mostRows);
    walk(chains, steps);
    return chains;
  }

  private void walk(Chains chains, long steps) {
    for (long step = 0; step < steps; step++) {
      walkers.step(proposals, powers);
      chains.add(walkers.states);
    }
  }

  private long stepsLeft() {
    return (mostWork - walkers.work) / Walkers.COUNT;
  }

  /** Finds the diagnostics, and returns whether they are good enough. */
  private boolean check(Chains chains) {
    found =
        IntStream.range(0, dimensions).mapToObj(j -> Chains.diagnose(chains.column(j))).toList();
    converged =
        leastEffective() >= wanted
            && !chains.hasLatecomers()
            && found.stream()
                .allMatch(one -> Math.max(one.rhat(), one.drift()) < Diagnostics.GOOD_RHAT);
    return converged;
  }

  private double leastEffective() {
    return found.stream().mapToDouble(Diagnostics::least).min().orElseThrow();
  }
}

package org.tblab.fitting.mcmc;

import java.util.EnumMap;
import java.util.Map;
import java.util.random.RandomGenerator;

/** How often each move is made, and how far it goes. These change only in {@link #adapt}. */
final class Tuning {
  enum Move {
    /** A fresh draw from the fitted mixture. It crosses between modes. */
    INDEPENDENT,
    /** A shorter step that leaves the mixture invariant (preconditioned Crank–Nicolson). */
    CRANK_NICOLSON,
    /** A multiple of the difference of two earlier draws. It needs no mixture to fit. */
    DIFFERENTIAL
  }

  /** A little above the 0.234 that is best for a random walk in many dimensions. */
  private static final double ACCEPTANCE = 0.3;

  private static final double DIFFERENTIAL_SHARE = 0.1;
  private static final double LEAST_INDEPENDENT_SHARE = 0.15;
  private static final double MOST_INDEPENDENT_SHARE = 0.85;

  /** The share of a fresh draw in a Crank–Nicolson step, from 0 to 1. */
  double innovation = 0.5;

  /** Multiplies ter Braak's (2006) step of 2.38/√(2d). */
  double reach = 1;

  private double independentShare = 0.4;

  /** Those tried and those accepted, since the last adaptation. */
  private final Map<Move, int[]> counts = new EnumMap<>(Move.class);

  private final boolean jumps;

  /** Without jumps, it makes no independent draws. */
  Tuning(boolean jumps) {
    this.jumps = jumps;
  }

  Move choose(RandomGenerator random) {
    double u = random.nextDouble();
    return u < DIFFERENTIAL_SHARE
        ? Move.DIFFERENTIAL
        : jumps && u < DIFFERENTIAL_SHARE + independentShare
            ? Move.INDEPENDENT
            : Move.CRANK_NICOLSON;
  }

  void record(Move move, boolean accepted) {
    int[] count = counts.computeIfAbsent(move, unused -> new int[2]);
    count[0]++;
    count[1] += accepted ? 1 : 0;
  }

  void adapt() {
    innovation = Math.min(1, innovation * Math.exp(acceptance(Move.CRANK_NICOLSON) - ACCEPTANCE));
    reach *= Math.exp(acceptance(Move.DIFFERENTIAL) - ACCEPTANCE);
    double earned = Math.min(MOST_INDEPENDENT_SHARE, 1.5 * acceptance(Move.INDEPENDENT));
    independentShare = Math.max(LEAST_INDEPENDENT_SHARE, (independentShare + earned) / 2);
    counts.clear();
  }

  /** One imagined try at the aim steadies a small count. */
  private double acceptance(Move move) {
    int[] count = counts.getOrDefault(move, new int[2]);
    return (count[1] + ACCEPTANCE) / (count[0] + 1);
  }
}

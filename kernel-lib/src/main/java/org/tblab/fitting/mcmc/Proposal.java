package org.tblab.fitting.mcmc;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Proposes moves that suit some earlier draws. They are made in the coordinates of a {@link
 * PolynomialMap}, whose Jacobian is constant and so cancels.
 */
final class Proposal {
  /**
   * A proposed point.
   *
   * @param logCorrection the logarithm of Hastings's ratio of proposal densities
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Candidate(double[] point, double logCorrection, Tuning.Move move) {}

  /** More draws than this improve the fit too little for their cost. */
  private static final int MOST_DRAWS = 8192;

  private static final int MOST_FOR_MIXTURE = 3000;

  /** Distinct draws are neighbours in a walk: about so many are worth one independent draw. */
  static final double DRAWS_PER_EFFECTIVE = 3;

  /** Keeps differential moves from being confined to the span of the draws. */
  private static final double JITTER = 0.01;

  /** Crank–Nicolson steps vary down to this share, for walkers where the mixture fits badly. */
  private static final double SHORTEST = 1 / 3.0;

  /** A log prior this far below that of every earlier draw is hardly worth a run. */
  private static final double PRIOR_MARGIN = 3;

  final Tuning tuning;
  private final double leastLogPrior;
  private final PolynomialMap map;
  private final StudentMixture mixture;
  private final double[][] archive;

  Proposal(List<State> draws, Tuning tuning) {
    this.tuning = tuning;
    leastLogPrior = draws.stream().mapToDouble(State::logPrior).min().orElseThrow() - PRIOR_MARGIN;
    double[][] points = new double[Math.min(MOST_DRAWS, draws.size())][];
    Arrays.setAll(points, i -> draws.get((int) ((long) i * draws.size() / points.length)).point());
    double effective = Arrays.stream(points).distinct().count() / DRAWS_PER_EFFECTIVE;
    map = new PolynomialMap(points, effective);
    archive = Arrays.stream(points).map(map::forward).toArray(double[][]::new);
    double[][] some = new double[Math.min(MOST_FOR_MIXTURE, archive.length)][];
    Arrays.setAll(some, i -> archive[i * archive.length / some.length]);
    mixture = StudentMixture.fit(some, Math.min(effective, some.length / 2.0));
  }

  Candidate from(double[] point, RandomGenerator random) {
    Tuning.Move move = tuning.choose(random);
    double[] here = map.forward(point);
    double[] there =
        switch (move) {
          case INDEPENDENT -> mixture.draw(random);
          case CRANK_NICOLSON ->
              mixture.step(
                  here, tuning.innovation * Math.pow(SHORTEST, random.nextDouble()), random);
          case DIFFERENTIAL -> differential(here, random);
        };
    double correction =
        move == Tuning.Move.DIFFERENTIAL ? 0 : mixture.logDensity(here) - mixture.logDensity(there);
    return new Candidate(map.inverse(there), correction, move);
  }

  /**
   * Zero among the earlier draws, and falling with the log prior beyond them. It falls ever more
   * slowly, or it would hold back walkers that the data draw far into the prior's tail.
   */
  double plausibility(double logPrior) {
    return -PRIOR_MARGIN * Math.log1p(Math.max(0, leastLogPrior - logPrior) / PRIOR_MARGIN);
  }

  /** The length varies tenfold, so that narrow parts of the posterior get steps that suit them. */
  private double[] differential(double[] here, RandomGenerator random) {
    double[] a = archive[random.nextInt(archive.length)];
    double[] b = archive[random.nextInt(archive.length)];
    double length =
        tuning.reach
            * 2.38
            / Math.sqrt(2.0 * here.length)
            * Math.pow(10, random.nextDouble() - 0.5);
    double[] there = new double[here.length];
    for (int j = 0; j < there.length; j++) {
      there[j] = here[j] + length * (a[j] - b[j] + JITTER * random.nextGaussian());
    }
    return there;
  }
}

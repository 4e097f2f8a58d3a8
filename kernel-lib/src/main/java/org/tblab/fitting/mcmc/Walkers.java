package org.tblab.fitting.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.tblab.support.Interrupts;

/**
 * All the walkers, which step together so that their proposals are solved in one batch. Random
 * numbers are drawn on one thread, and so do not depend on how many there are.
 */
final class Walkers {
  /** The fewest chains that Vehtari and others (2021) advise. */
  static final int ENSEMBLES = 4;

  static final int IN_ENSEMBLE = 32;
  static final int COUNT = ENSEMBLES * IN_ENSEMBLE;

  final Target target;
  final SplittableRandom random;

  /** One ensemble after another. */
  final State[] states = new State[COUNT];

  /** Proposals so far, whether or not they needed a run. */
  long work;

  /** Counts the runs since it was last replaced. */
  RunCount count = new RunCount();

  Walkers(Target target, long seed) {
    this.target = target;
    random = new SplittableRandom(seed);
  }

  /** One Metropolis–Hastings step, with a proposal and a power of the likelihood by ensemble. */
  void step(Proposal[] proposals, double[] powers) {
    List<Proposal.Candidate> candidates = new ArrayList<>();
    double[] priors = new double[COUNT];
    double[] screened = new double[COUNT];
    for (int w = 0; w < COUNT; w++) {
      Proposal proposal = proposals[w / IN_ENSEMBLE];
      candidates.add(proposal.from(states[w].point(), random));
      double prior = target.logPrior(candidates.get(w).point());
      // Absurd values are slow to solve, so a first test on the prior turns them down unsolved.
      // The second test undoes its ratio, which keeps the chain exact (delayed acceptance).
      screened[w] = proposal.plausibility(prior) - proposal.plausibility(states[w].logPrior());
      boolean passes = screened[w] >= 0 || Math.log(random.nextDouble()) < screened[w];
      priors[w] = passes ? prior : Double.NEGATIVE_INFINITY;
    }
    List<State> proposed =
        evaluate(candidates.stream().map(Proposal.Candidate::point).toList(), priors);
    for (int w = 0; w < COUNT; w++) {
      double power = powers[w / IN_ENSEMBLE];
      State next = proposed.get(w);
      double logRatio =
          next.logDensity(power)
              - states[w].logDensity(power)
              + candidates.get(w).logCorrection()
              - screened[w];
      boolean accepted = Math.log(random.nextDouble()) < logRatio && next.isPossible();
      proposals[w / IN_ENSEMBLE].tuning.record(candidates.get(w).move(), accepted);
      if (accepted) {
        states[w] = next;
      }
    }
  }

  List<State> evaluate(List<double[]> points) {
    return evaluate(points, points.stream().mapToDouble(target::logPrior).toArray());
  }

  private List<State> evaluate(List<double[]> points, double[] priors) {
    Interrupts.check();
    work += points.size();
    double[][] values = new double[points.size()][];
    List<double[]> possible = new ArrayList<>();
    for (int i = 0; i < priors.length; i++) {
      values[i] = target.values(points.get(i));
      if (Double.isFinite(priors[i])) {
        possible.add(values[i]);
      }
    }
    double[] likelihoods = target.logLikelihoods(possible);
    State[] found = new State[priors.length];
    for (int i = 0, next = 0; i < found.length; i++) {
      double likelihood = Double.NEGATIVE_INFINITY;
      if (Double.isFinite(priors[i])) {
        likelihood = likelihoods[next++];
        count.add(values[i], likelihood);
      }
      found[i] = new State(points.get(i), values[i], priors[i], likelihood);
    }
    return Arrays.asList(found);
  }
}

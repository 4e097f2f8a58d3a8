package org.tblab.fitting.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.tblab.support.Progress;

/**
 * Brings each ensemble from the prior to the posterior, apart from the others, by raising the
 * likelihood to a power that grows from 0 to 1. At each stage, every state that the walkers visited
 * is weighted and resampled, as in Dau and Chopin's waste-free sequential Monte Carlo.
 */
final class Tempering {
  /** The effective share of the states that a rise in the power leaves. */
  private static final double SURVIVING = 0.35;

  /** An ensemble draws from the prior up to so many times over, to find values that can be run. */
  private static final int MOST_BATCHES = 10;

  private static final int MOST_STEPS = 64;

  private final Walkers walkers;
  private final int steps;
  private final double[] powers = new double[Walkers.ENSEMBLES];

  /** By ensemble: the states of its last stage. */
  private final List<List<State>> visited = new ArrayList<>();

  /** The runs at draws from the prior. */
  final RunCount fromPrior = new RunCount();

  Tempering(Walkers walkers) {
    this.walkers = walkers;
    steps = Math.min(MOST_STEPS, 4 + 2 * walkers.target.dimensions());
  }

  /** Returns whether all reached the posterior within so much work. If not, they are put there. */
  boolean run(long mostWork, Progress progress) {
    walkers.count = fromPrior;
    Tuning[] tunings = new Tuning[Walkers.ENSEMBLES];
    for (int e = 0; e < tunings.length; e++) {
      // A proposal is densest at the few states that it was fitted to, so jumps would empty a small
      // mode faster than they fill it. The weights alone decide between modes here.
      tunings[e] = new Tuning(false);
      visited.add(drawFromPrior());
    }
    walkers.count = new RunCount();
    boolean inTime = true;
    while (Arrays.stream(powers).anyMatch(power -> power < 1)) {
      inTime = walkers.work < mostWork;
      Proposal[] proposals = new Proposal[tunings.length];
      for (int e = 0; e < tunings.length; e++) {
        proposals[e] = new Proposal(raise(e, inTime), tunings[e]);
        visited.set(e, new ArrayList<>());
      }
      State[][] rows = new State[steps][];
      for (int step = 0; step < steps; step++) {
        walkers.step(proposals, powers);
        Arrays.stream(tunings).forEach(Tuning::adapt);
        rows[step] = walkers.states.clone();
        progress.advance(Walkers.COUNT);
      }
      // Path by path, so that systematic resampling gives each walker its due of descendants.
      for (int w = 0; w < Walkers.COUNT; w++) {
        for (State[] row : rows) {
          visited.get(w / Walkers.IN_ENSEMBLE).add(row[w]);
        }
      }
    }
    return inTime;
  }

  /** The states of every ensemble's last stage. */
  List<State> pooled() {
    return visited.stream().flatMap(List::stream).toList();
  }

  private List<State> drawFromPrior() {
    List<State> possible = new ArrayList<>();
    for (int batch = 0; batch < MOST_BATCHES && possible.size() < Walkers.IN_ENSEMBLE; batch++) {
      List<double[]> points =
          Stream.generate(() -> walkers.target.drawFromPrior(walkers.random))
              .limit((long) steps * Walkers.IN_ENSEMBLE)
              .toList();
      walkers.evaluate(points).stream().filter(State::isPossible).forEach(possible::add);
    }
    if (possible.isEmpty()) {
      double[] example = fromPrior.example();
      throw new IllegalArgumentException(
          "The model could not be run, or could not have given the data, at almost any value drawn from the priors. "
              + (example == null ? "Check the priors." : walkers.target.failure(example)));
    }
    return possible;
  }

  /** Raises an ensemble's power, restarts its walkers, and returns states that suit that power. */
  private List<State> raise(int ensemble, boolean gradually) {
    List<State> states = visited.get(ensemble);
    double[] logs = states.stream().mapToDouble(State::logLikelihood).toArray();
    double best = Arrays.stream(logs).max().orElseThrow();
    Arrays.setAll(logs, i -> logs[i] - best);
    double left = 1 - powers[ensemble];
    double rise = gradually ? rise(logs, left) : left;
    powers[ensemble] = rise == left ? 1 : powers[ensemble] + rise;
    double[] weights = Arrays.stream(logs).map(log -> Math.exp(rise * log)).toArray();
    List<State> starts = resample(states, weights, Walkers.IN_ENSEMBLE);
    for (int w = 0; w < Walkers.IN_ENSEMBLE; w++) {
      walkers.states[ensemble * Walkers.IN_ENSEMBLE + w] = starts.get(w);
    }
    return resample(states, weights, states.size());
  }

  /** By bisection of its logarithm, since a log-likelihood far from the data can be of any size. */
  private static double rise(double[] logs, double most) {
    if (surviving(logs, most) >= SURVIVING) {
      return most;
    }
    double low = Math.log(Double.MIN_NORMAL);
    double high = Math.log(most);
    while (high - low > 0.02) {
      double middle = (low + high) / 2;
      if (surviving(logs, Math.exp(middle)) >= SURVIVING) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Math.exp(low);
  }

  private static double surviving(double[] logs, double rise) {
    double sum = 0;
    double squares = 0;
    for (double log : logs) {
      double weight = Math.exp(rise * log);
      sum += weight;
      squares += weight * weight;
    }
    return sum * sum / squares / logs.length;
  }

  /** Systematic resampling. */
  private List<State> resample(List<State> states, double[] weights, int count) {
    double spacing = Arrays.stream(weights).sum() / count;
    double left = walkers.random.nextDouble() * spacing;
    List<State> chosen = new ArrayList<>();
    for (int i = 0; chosen.size() < count; left += spacing) {
      while (i < weights.length - 1 && left >= weights[i]) {
        left -= weights[i++];
      }
      chosen.add(states.get(i));
    }
    return chosen;
  }
}

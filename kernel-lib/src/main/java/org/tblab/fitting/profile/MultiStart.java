package org.tblab.fitting.profile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.tblab.fitting.problem.Likelihood;
import org.tblab.fitting.problem.Trial;
import org.tblab.fitting.problem.Unknown;
import org.tblab.support.Internal;
import org.tblab.support.Parallel;

/** Chooses where the descents begin, and runs them. */
@Internal
public final class MultiStart {
  /** For each start, the likelihood is evaluated at this many points, and the best are kept. */
  private static final int SCREENED_A_START = 16;

  /** Starts nearer than this to a better one would only repeat it. */
  private static final double APART = 0.1;

  /** Ends whose costs differ by less than this fit equally well. */
  private static final double TIE = 1e-3;

  private MultiStart() {}

  /** The ends of the descents, best first; none if the model could be run nowhere. */
  public static List<Trial> search(
      Likelihood likelihood, List<Unknown> unknowns, int starts, long seed) {
    List<Trial> chosen = new ArrayList<>();
    Trial own = likelihood.at(Unknown.guesses(unknowns));
    if (!own.failed()) {
      chosen.add(own);
    }
    if (chosen.size() < starts) {
      int count = SCREENED_A_START * Math.max(starts, 2 * unknowns.size());
      List<double[]> points = Unknown.spread(unknowns, count, seed);
      List<Trial> screened =
          new ArrayList<>(inParallel("Choosing starts", count, i -> likelihood.at(points.get(i))));
      screened.removeIf(Trial::failed);
      screened.sort(Comparator.comparingDouble(Trial::cost));
      choose(screened, chosen, starts);
    }
    LocalOptimiser descent = LocalOptimiser.free(likelihood, false);
    List<Trial> ends =
        inParallel("Fitting", chosen.size(), i -> descent.from(chosen.get(i)).trial());
    // On a tie the first wins, so what the data leave open stays near the model's own values.
    double tie = ends.stream().mapToDouble(Trial::cost).min().orElse(0) + TIE;
    return ends.stream()
        .sorted(Comparator.comparingDouble(end -> Math.max(tie, end.cost())))
        .toList();
  }

  /** The jobs' results in their own order, so that nothing depends on the number of threads. */
  static <T> List<T> inParallel(String label, int count, IntFunction<T> job) {
    var results = new AtomicReferenceArray<T>(count);
    Parallel.forEach(label, count, () -> i -> results.set(i, job.apply(i)));
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  private static void choose(List<Trial> screened, List<Trial> chosen, int starts) {
    for (double apart : new double[] {APART, 0}) {
      for (Trial trial : screened) {
        if (chosen.size() < starts
            && chosen.stream()
                .allMatch(
                    other -> MathArrays.distanceInf(other.position(), trial.position()) > apart)) {
          chosen.add(trial);
        }
      }
    }
  }
}

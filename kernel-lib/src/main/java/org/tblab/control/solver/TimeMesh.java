package org.tblab.control.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The times between which the controls are straight lines, and the places where limits are held.
 */
final class TimeMesh {
  /** Beyond this a search takes minutes, and its model is too long to read. */
  static final int MOST_INTERVALS = 4000;

  /** Few, because every start is followed on it. Refinement adds what is needed. */
  private static final int FIRST_INTERVALS = 16;

  /**
   * A limit at one point of one interval. Its weight is the share of the run that it stands for.
   */
  record Site(int limit, int interval, int point, double weight) {}

  final double[] times;
  final List<Site> sites = new ArrayList<>();

  /** Where each interval's sites begin, and then where the last end. */
  final int[] firstSite;

  private final ControlSystem system;

  TimeMesh(ControlSystem system, double[] times) {
    this.system = system;
    this.times = times;
    firstSite = new int[times.length];
    for (int k = 0; k < intervals(); k++) {
      for (int limit = 0; limit < system.always.size(); limit++) {
        // An interval's start is the end of the one before, unless something may jump there.
        boolean ownStart =
            k == 0
                ? system.problem.usesControl(system.always.get(limit).quantity())
                : Arrays.binarySearch(system.corners, times[k]) >= 0;
        for (int point = ownStart ? 0 : 1; point <= RadauStep.LAST; point++) {
          sites.add(new Site(limit, k, point, share(k) / RadauStep.LAST));
        }
      }
      firstSite[k + 1] = sites.size();
    }
    for (int limit = system.always.size(); limit < system.sizes.length; limit++) {
      sites.add(new Site(limit, intervals() - 1, RadauStep.LAST, 1));
    }
    firstSite[intervals()] = sites.size();
  }

  static TimeMesh first(ControlSystem system) {
    TimeMesh corners = new TimeMesh(system, system.corners);
    int[] pieces = new int[corners.intervals()];
    Arrays.setAll(pieces, k -> (int) Math.ceil(FIRST_INTERVALS * corners.share(k)));
    return corners.split(pieces);
  }

  static void requireRoom(int corners) {
    if (corners > MOST_INTERVALS / 2) {
      throw new IllegalArgumentException(
          "The rates or costs jump or turn more than %d times in this run, which is too often for optimal control. Shorten the run, or use their averages."
              .formatted(MOST_INTERVALS / 2));
    }
  }

  int intervals() {
    return times.length - 1;
  }

  /** An interval's share of the run; zero beyond the ends. */
  double share(int k) {
    return k < 0 || k >= intervals() ? 0 : (times[k + 1] - times[k]) / system.duration();
  }

  /** The share of the run that the controls at one time stand for. */
  double weight(int node) {
    return (share(node - 1) + share(node)) / 2;
  }

  /**
   * With each interval cut into equal pieces; this same mesh if none can be, or there is no room.
   */
  TimeMesh split(int[] pieces) {
    DoubleStream.Builder finer = DoubleStream.builder();
    for (int k = 0; k < intervals(); k++) {
      double length = times[k + 1] - times[k];
      int count = (int) Math.max(1, Math.min(pieces[k], length / system.shortest()));
      for (int i = 0; i < count; i++) {
        finer.add(times[k] + length * i / count);
      }
    }
    double[] all = finer.add(times[intervals()]).build().toArray();
    return all.length == times.length || all.length > MOST_INTERVALS
        ? this
        : new TimeMesh(system, all);
  }
}

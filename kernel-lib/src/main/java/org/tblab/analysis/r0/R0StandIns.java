package org.tblab.analysis.r0;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/**
 * Numbers for a model's missing values, to guide work in symbols. The disease-free state depends on
 * them: a paper means the one in which every population persists, so that is what is looked for.
 */
@Internal
public final class R0StandIns {
  /** No stand-in is above this at first, so that shares add up to less than 1. */
  private static final double SMALL = 0.2;

  private static final double[] DEATH_SCALES = {1, 1e-2, 1e-4};
  private static final double[] BIRTH_SCALES = {1, 1e2, 1e4};

  private R0StandIns() {}

  /** The model itself if it lacks nothing. No number that comes of the rest may reach the user. */
  public static Model of(Model written) {
    if (written.missing().isEmpty()) {
      return written;
    }
    Model filled = written.withStandIns(0);
    Model best = filled;
    long most = -1;
    List<NoResultException> failures = new ArrayList<>();
    for (double[] values : candidates(written, filled)) {
      Model candidate = filled.withValues(values);
      try {
        ReproductionNumber number = ReproductionNumber.of(candidate);
        long occupied =
            (number.at(values) > 0 ? 1 : 0)
                + Arrays.stream(number.limit(values).state()).filter(x -> x > 0).count();
        if (occupied > most) {
          best = candidate;
          most = occupied;
        }
      } catch (NoResultException none) {
        failures.add(none);
      }
    }
    if (most < 0) {
      throw failures.stream().map(NoResultException::getMessage).distinct().count() == 1
          ? failures.get(0)
          : new NoResultException(
              "This model has no R0 unless its values are special, as when a birth rate equals a"
                  + " death rate of another name. Give the values, or write both with one name.");
    }
    return best;
  }

  /** The model's own stand-ins, and then ever rarer deaths and ever more births. */
  private static List<double[]> candidates(Model written, Model filled) {
    Structure structure = filled.structure();
    Set<String> births = new HashSet<>();
    Set<String> deaths = new HashSet<>();
    for (Flow flow : structure.flows()) {
      Set<String> names = structure.uses(flow.rate());
      if (flow.to() == null) {
        deaths.addAll(names);
      } else if (flow.from() == null && names.stream().anyMatch(structure::varies)) {
        births.addAll(names);
      }
    }
    List<String> open = filled.parameters().stream().filter(written.missing()::contains).toList();
    List<double[]> candidates = new ArrayList<>(List.of(filled.values()));
    for (double birth : BIRTH_SCALES) {
      for (double death : DEATH_SCALES) {
        double[] values = filled.values();
        for (String name : open) {
          int slot = structure.slot(name);
          values[slot] *= values[slot] > SMALL ? SMALL : 1;
          values[slot] *= deaths.contains(name) ? death : births.contains(name) ? birth : 1;
        }
        candidates.add(values);
      }
    }
    return candidates;
  }
}

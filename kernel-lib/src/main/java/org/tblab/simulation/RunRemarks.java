package org.tblab.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.tblab.simulation.schedule.SwitchTimeline;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.Spelling;

/**
 * What a user must be told about one run or many: a compartment went below zero, the tolerance was
 * loosened, or an intervention fell outside the run. Safe on any thread, and the same on any
 * number.
 */
@Internal
public final class RunRemarks {
  /** A compartment that the model took below zero, and when it first did. */
  public record Negative(String compartment, double time) {
    /** As the start of a sentence. */
    public String text() {
      return "`%s` goes below zero at time %s"
          .formatted(compartment, Numbers.rounded(time, digits()));
    }

    /** Enough to show the part of a year in a calendar time. */
    private int digits() {
      return Math.abs(time) < 1000 ? 5 : 7;
    }
  }

  /** So many runs share a remark. It is worded for the first of them. */
  private record Shared<T>(long runs, long first, String values, T remark) {
    Shared<T> plus(Shared<T> other) {
      Shared<T> earlier = first <= other.first ? this : other;
      return new Shared<>(runs + other.runs, earlier.first, earlier.values, earlier.remark);
    }
  }

  private final Set<String> loosened = new TreeSet<>();
  private final Map<Integer, Shared<String>> outside = new TreeMap<>();
  private @Nullable Shared<List<Negative>> negative;
  private String scenario = "";
  private List<SwitchTimeline.Firing> firings = List.of();
  private long runs;

  /** For no runs yet; {@link Simulation#solveAll} adds them. */
  public RunRemarks() {}

  /**
   * For one run.
   *
   * @param negatives in order of time
   * @param missed as {@code InterventionTimeline.outside} gives them
   */
  public RunRemarks(List<Negative> negatives, List<String> loose, Map<Integer, String> missed) {
    runs = 1;
    negative = negatives.isEmpty() ? null : new Shared<>(1, 0, "", List.copyOf(negatives));
    loosened.addAll(loose);
    missed.forEach((place, text) -> outside.put(place, new Shared<>(1, 0, "", text)));
  }

  /** Notes the triggers that fired in one run, and returns this. */
  public synchronized RunRemarks with(List<SwitchTimeline.Firing> fired) {
    firings = fired;
    return this;
  }

  /** The triggers that fired, if these remarks are on one run alone. */
  public synchronized List<SwitchTimeline.Firing> firings() {
    return firings;
  }

  /** Adds the remarks on one member's run. Call {@link #count} once all members are in. */
  public void add(Members members, int member, RunRemarks one) {
    if (members.count() == 1) {
      with(one.firings());
    }
    if (!one.isEmpty()) {
      merge(members, member, one);
    }
  }

  private synchronized void merge(Members members, int member, RunRemarks one) {
    loosened.addAll(one.loosened);
    if (one.negative != null) {
      negative = with(negative, one.negative.remark, members, member);
    }
    one.outside.forEach(
        (place, its) -> outside.put(place, with(outside.get(place), its.remark, members, member)));
  }

  private <T> Shared<T> with(@Nullable Shared<T> known, T remark, Members members, int member) {
    boolean first = known == null || runs + member < known.first;
    Shared<T> one = new Shared<>(1, runs + member, first ? members.describe(member) : "", remark);
    return known == null ? one : known.plus(one);
  }

  /** Ends a batch of members. */
  public synchronized void count(Members members) {
    runs += members.count();
    scenario = members.scenario();
  }

  public boolean isEmpty() {
    return negative == null && loosened.isEmpty() && outside.isEmpty();
  }

  /** The compartments that went below zero, earliest first, in the first run that had any. */
  public synchronized List<Negative> negatives() {
    return negative == null ? List.of() : negative.remark;
  }

  /** The compartments that some run solved less accurately than was asked. */
  public synchronized List<String> loosened() {
    return List.copyOf(loosened);
  }

  /** Gives the notices, if there are any. Call it once for each call that a user makes. */
  public void notice() {
    texts().forEach(Feedback::notice);
  }

  /** The notices, for a caller that shows them in its own way. */
  public synchronized List<String> texts() {
    List<String> texts = new ArrayList<>();
    if (negative != null) {
      texts.add(
          among(negative)
              + negative.remark.get(0).text()
              + followers(negative.remark)
              + ". If it counts people, the results are wrong from then on: look for a flow that"
              + " goes on taking from it when it is empty, or for a negative rate. `check(m)` finds most.");
    }
    if (!loosened.isEmpty()) {
      texts.add(
          ("To get past rounding errors the solver loosened its tolerance for the smallest"
                  + " compartments, which may be less accurate than usual: %s. Look for a rate that"
                  + " is a small difference of large terms. `simulate` and `compare` also take"
                  + " `tolerance(relative, absolute)`.")
              .formatted(Spelling.list(loosened())));
    }
    outside
        .values()
        .forEach(missed -> texts.add((missed.runs < runs ? among(missed) : "") + missed.remark));
    String where = scenario.isEmpty() ? "" : "In the scenario \"" + scenario + "\": ";
    return texts.stream().map(text -> where + text).toList();
  }

  private static String followers(List<Negative> all) {
    List<String> later = all.stream().skip(1).map(one -> "`" + one.compartment + "`").toList();
    return later.isEmpty() ? "" : ", followed by " + Spelling.list(later);
  }

  private String among(Shared<?> shared) {
    if (runs == 1 || shared.values.isEmpty()) {
      return "";
    }
    return shared.runs == 1
        ? String.format(Locale.ROOT, "In 1 of %,d runs, with %s: ", runs, shared.values)
        : String.format(
            Locale.ROOT, "In %,d of %,d runs, such as with %s: ", shared.runs, runs, shared.values);
  }
}

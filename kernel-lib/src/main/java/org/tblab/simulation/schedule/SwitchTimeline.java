package org.tblab.simulation.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.model.Structure;
import org.tblab.model.Trigger;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.system.RateBreakpoints;
import org.tblab.system.RunFailedException;
import org.tblab.system.Switches;

/**
 * Keeps the sides of a run's {@link Switches}, and fires its triggers. A stop has two parts. At the
 * instant itself a gap that is crossing is zero, so {@code t >= 30} holds and {@code t > 30} does
 * not; then the row is written; then the gap takes its new side.
 */
@Internal
public final class SwitchTimeline {
  /** A trigger, by its place in the model, and when it fired. */
  public record Firing(int trigger, double time) {}

  /** A switch chatters if it changes side so often within this share of the run. */
  private record Chatter(int crossings, double share, boolean needsFiring) {}

  /**
   * The first catches firings that pile up at one time, before rounding loses them. The second is a
   * pace of five million in a run.
   */
  private static final List<Chatter> CHATTER =
      List.of(new Chatter(6, 1e-6, true), new Chatter(500, 1e-4, false));

  /** At one instant, a trigger that fires more often than this is in an endless circle. */
  private static final int MOST_AT_ONCE = 1000;

  private final Switches switches;
  private final InterventionTimeline timeline;
  private final List<Trigger> triggers;
  private final List<Consumer<double[]>> actions = new ArrayList<>();

  private final boolean continuous;
  private final CompiledTape.Evaluator gapCode;
  private final CompiledTape.Evaluator conditionCode;
  private final double[] values;
  private final double[] gaps;
  private final double[] later;
  private final boolean foresees;

  /**
   * The gaps when the stop was reached, and their sides at that instant. They hold until a gap is
   * changed.
   */
  private final double[] reached;

  private final double[] atInstant;
  private final int[] crossings;
  private final double[][] countedSince;
  private final double[] truth;
  private final boolean[] holds;
  private final boolean[] heldAtStart;
  private final boolean[] hasFired;
  private final int[] due;
  private final List<Firing> firings = new ArrayList<>();
  private double runLength;
  private double now;

  /** In a stochastic run, only a switch in time can chatter: any other crossing takes an event. */
  public SwitchTimeline(
      Structure structure, Switches switches, InterventionTimeline timeline, boolean continuous) {
    this.switches = switches;
    this.timeline = timeline;
    this.continuous = continuous;
    triggers = structure.triggers();

    triggers.forEach(trigger -> actions.add(timeline.action(trigger, () -> now)));
    gapCode = switches.gaps.evaluator();
    conditionCode = switches.conditions.evaluator();
    values = timeline.values;
    int count = switches.count();
    foresees = IntStream.range(0, count).anyMatch(switches::isForeseen);
    gaps = new double[count];
    later = new double[count];
    reached = new double[count];
    atInstant = new double[count];
    crossings = new int[count];
    countedSince = new double[CHATTER.size()][count];
    truth = new double[triggers.size()];
    holds = new boolean[triggers.size()];
    heldAtStart = new boolean[triggers.size()];
    hasFired = new boolean[triggers.size()];
    due = new int[triggers.size()];
  }

  /** Begins a run, before the interventions at its start. */
  public void start(double start, double end, double[] state) {
    now = start;
    runLength = end - start;
    firings.clear();
    Arrays.fill(reached, Double.NaN);
    Arrays.fill(crossings, 0);
    Arrays.stream(countedSince).forEach(since -> Arrays.fill(since, start));
    Arrays.fill(hasFired, false);
    Arrays.fill(due, 0);
    timeline.moveTo(start);
    enterPieces();
    readSides(state, false);
    conditionCode.evaluate(now, state, values, truth);
    for (int i = 0; i < truth.length; i++) {
      heldAtStart[i] = truth[i] > 0 && !triggers.get(i).initially();
      holds[i] = heldAtStart[i];
    }
  }

  /** Notes which gaps are crossing at a stop, before anything is changed there. */
  public void reach(double time, double[] state) {
    now = time;
    timeline.moveTo(time);
    readGaps(state, true);
    for (int i = 0; i < gaps.length; i++) {
      double side = values[switches.firstSide + i];
      double next = sideAfter(i);
      boolean crossing = next < side || next > side;
      reached[i] = gaps[i];
      atInstant[i] = crossing ? 0 : next;
      if (crossing && (continuous || switches.isForeseen(i))) {
        countCrossing(i);
      }
    }
    enterPieces();
  }

  private void enterPieces() {
    switches.holdData(RateBreakpoints.justAfter(now, runLength), values);
  }

  private void countCrossing(int i) {
    crossings[i]++;
    for (int rule = 0; rule < CHATTER.size(); rule++) {
      if (crossings[i] % CHATTER.get(rule).crossings != 0) {
        continue;
      }
      double since = countedSince[rule][i];
      boolean fired = !firings.isEmpty() && firings.get(firings.size() - 1).time > since;
      // A switch in time alone comes to an end, so it does harm only by firing.
      boolean timed = switches.isForeseen(i);
      if (now - since < CHATTER.get(rule).share * runLength
          && (fired || !(timed || CHATTER.get(rule).needsFiring))) {
        throw new RunFailedException(
            "`%s` chatters at time %s: %s"
                .formatted(
                    switches.source(i).text(),
                    Numbers.brief(now),
                    timed
                        ? "its two sides are within rounding of each other there, so it fires over and over. Move its level a little, or add `once`."
                        : "each switch drives the run straight back across it, so it would switch without end. Use two triggers with a gap between their levels, or a gradual change with `tanh` or `linear`."));
      }
      countedSince[rule][i] = now;
    }
  }

  /** Whether some gap is no longer on its side, as after a stochastic event. */
  public boolean hasCrossed(double time, double[] state) {
    gapCode.evaluate(time, state, values, gaps);
    for (int i = 0; i < gaps.length; i++) {
      if (!switches.isForeseen(i)
          && differs(Math.signum(gaps[i]), values[switches.firstSide + i])) {
        return true;
      }
    }
    return false;
  }

  /**
   * Fires the triggers whose conditions have become true, at the instant or just after it. Of those
   * that are due, the one written first fires next, and then all the conditions are read again.
   */
  public void fire(double[] state, boolean after) {
    for (int round = 0; ; round++) {
      readSides(state, after);
      int next = nextDue(state);
      if (next < 0) {
        return;
      }
      if (round > MOST_AT_ONCE * due.length) {
        throw new RunFailedException(
            "`%s` chatters at time %s: triggers set each other off without end. Leave a gap between their levels, or add `once`."
                .formatted(triggers.get(next).text(), Numbers.brief(now)));
      }
      due[next]--;
      firings.add(new Firing(next, now));
      actions.get(next).accept(state);
    }
  }

  private int nextDue(double[] state) {
    conditionCode.evaluate(now, state, values, truth);
    int first = -1;
    for (int i = truth.length - 1; i >= 0; i--) {
      if (truth[i] > 0 && !holds[i] && !(hasFired[i] && triggers.get(i).once())) {
        hasFired[i] = true;
        due[i]++;
      }
      holds[i] = truth[i] > 0;
      first = due[i] > 0 ? i : first;
    }
    return first;
  }

  /** A gap may depend on the sides of inner switches, so this goes on until none changes. */
  private void readSides(double[] state, boolean after) {
    for (boolean changed = true; changed; ) {
      changed = false;
      readGaps(state, after);
      for (int i = 0; i < gaps.length; i++) {
        double side =
            after ? sideAfter(i) : gaps[i] == reached[i] ? atInstant[i] : Math.signum(gaps[i]);
        changed |= differs(side, values[switches.firstSide + i]);
        values[switches.firstSide + i] = side;
      }
    }
  }

  private void readGaps(double[] state, boolean ahead) {
    gapCode.evaluate(now, state, values, gaps);
    if (ahead && foresees) {
      gapCode.evaluate(RateBreakpoints.justAfter(now, runLength), state, values, later);
    }
  }

  private double sideAfter(int i) {
    return Math.signum(switches.isForeseen(i) ? later[i] : gaps[i]);
  }

  private static boolean differs(double side, double other) {
    return side != other && !(Double.isNaN(side) && Double.isNaN(other));
  }

  /** In order of time. */
  public List<Firing> firings() {
    return List.copyOf(firings);
  }

  /**
   * A sentence for each series that the run never reached, and each trigger that did nothing
   * because its condition held from the start. The keys are below 0.
   */
  public Map<Integer, String> missed(double start, double end) {
    Map<Integer, String> missed = new TreeMap<>();
    List<Expr.Piecewise> series = switches.series();
    for (int i = 0; i < series.size(); i++) {
      double first = series.get(i).arguments().get(1).evaluate(name -> 0);
      if (first > end) {
        missed.put(
            i - series.size() - triggers.size(),
            "The points of `%s` begin at time %s, after the run, which goes from time %s to %s. It keeps its first value throughout. To start a run later, give its times with `linspace`."
                .formatted(
                    series.get(i).form().label(),
                    Numbers.brief(first),
                    Numbers.brief(start),
                    Numbers.brief(end)));
      }
    }
    for (int i = 0; i < triggers.size(); i++) {
      if (heldAtStart[i] && !hasFired[i]) {
        missed.put(
            i - triggers.size(),
            "`%s` never fires, since its condition holds at the start and never becomes true afresh. To fire it at the start too, add `initially`."
                .formatted(triggers.get(i).text()));
      }
    }
    return missed;
  }
}

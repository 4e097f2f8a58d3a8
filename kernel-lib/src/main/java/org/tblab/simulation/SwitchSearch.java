package org.tblab.simulation;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;
import org.tblab.system.RunFailedException;
import org.tblab.system.Switches;

/**
 * Finds the first place in a step at which a switch leaves its side, however briefly. For one
 * thread.
 */
@Internal
public final class SwitchSearch implements CurveScanner.Reader {
  /**
   * A gap that is undefined or has a pole cannot be followed, and is read at so many places in a
   * step.
   */
  private static final int SAMPLES = 32;

  /**
   * What the searches of one simulation share: a curve for each gap that is not foreseen, by its
   * number.
   */
  record Gaps(Switches switches, Map<Integer, StepCurve.Source> curves) {
    static Gaps of(Switches switches, Tolerance tolerance) {
      Map<Integer, StepCurve.Source> curves = new TreeMap<>();
      for (int i = 0; i < switches.count(); i++) {
        if (!switches.isForeseen(i)) {
          curves.put(i, new StepCurve.Source(switches.source(i), switches.gap(i), tolerance));
        }
      }
      return new Gaps(switches, curves);
    }
  }

  /** The curves, by the place of their sides among the values. */
  private final Map<Integer, StepCurve> curves = new TreeMap<>();

  private CurveScanner.Curve gap = share -> 0;
  private double side;
  private double found;

  /** A stochastic run needs only the gaps that drift between its events. */
  SwitchSearch(@Nullable Gaps gaps, boolean driftingOnly) {
    if (gaps != null) {
      gaps.curves.forEach(
          (i, source) -> {
            if (!driftingOnly || gaps.switches.drifts(i)) {
              curves.put(gaps.switches.firstSide + i, new StepCurve(source));
            }
          });
    }
  }

  public boolean any() {
    return !curves.isEmpty();
  }

  /** The share of the step at which a side first changes, above 0; infinity if none does. */
  public double first(Step step) {
    found = Double.POSITIVE_INFINITY;
    for (Map.Entry<Integer, StepCurve> curve : curves.entrySet()) {
      gap = curve.getValue();
      side = step.values(0)[curve.getKey()];
      try {
        curve.getValue().scan(step, 0, 1, this);
      } catch (RunFailedException undefined) {
        for (double i = 0; i < SAMPLES; i++) {
          segment(i / SAMPLES, Double.NaN, (i + 1) / SAMPLES, gap.at((i + 1) / SAMPLES));
        }
      }
    }
    return found;
  }

  @Override
  public boolean needsTurns(double low, double high) {
    return low <= 0 && 0 <= high;
  }

  @Override
  public void segment(double from, double first, double to, double last) {
    if (from < found && hasLeft(last)) {
      found = Math.min(found, CurveScanner.firstWhere(share -> hasLeft(gap.at(share)), from, to));
    }
  }

  private boolean hasLeft(double value) {
    return Double.isNaN(side) ? !Double.isNaN(value) : Math.signum(value) != side;
  }
}

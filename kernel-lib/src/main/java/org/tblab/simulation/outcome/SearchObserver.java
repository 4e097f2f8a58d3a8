package org.tblab.simulation.outcome;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tblab.simulation.CurveScanner;
import org.tblab.simulation.Step;
import org.tblab.simulation.StepCurve;
import org.tblab.simulation.StepObserver;
import org.tblab.system.RunFailedException;

/**
 * Shows a search every turn and crossing of a quantity. Its run has one output, the quantity, and
 * two rows.
 */
final class SearchObserver implements StepObserver, CurveScanner.Reader {
  private final StepCurve.Source source;
  private final StepCurve curve;
  private final Search search;
  private final double end;
  private @Nullable Step step;

  SearchObserver(StepCurve.Source source, Search search, double end) {
    this.source = source;
    this.search = search;
    this.end = end;
    curve = new StepCurve(source);
  }

  @Override
  public int[] reads() {
    return source.reads;
  }

  @Override
  public void start() {
    search.start();
  }

  @Override
  public double observe(Step taken) {
    step = taken;
    curve.scan(taken, 0, 1, this);
    return 1;
  }

  @Override
  public boolean needsTurns(double low, double high) {
    return search.needsTurns(low, high);
  }

  @Override
  public void segment(double from, double first, double to, double last) {
    Step taken = Objects.requireNonNull(step);
    double level = search.level();
    search.point(taken.time(from), first);
    if ((first < level && last >= level) || (first > level && last <= level)) {
      double side = Math.signum(first - level);
      double crossing = CurveScanner.firstWhere(s -> side * (curve.at(s) - level) <= 0, from, to);
      search.point(taken.time(crossing), level);
    }
    search.point(taken.time(to), last);
  }

  /** The last row has what no step shows: the state after an intervention at the very end. */
  @Override
  public double[][] result(double[][] rows) {
    double last = rows[0][1];
    if (Double.isNaN(last)) {
      throw RunFailedException.notFinite(source.asked.text(), last, end);
    }
    search.point(end, last);
    return new double[][] {search.found()};
  }
}

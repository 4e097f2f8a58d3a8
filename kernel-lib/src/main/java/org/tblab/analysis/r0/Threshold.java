package org.tblab.analysis.r0;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.periodic.NotConvergedException;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.model.inference.FullModel;
import org.tblab.numerics.BrentRoot;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;

/**
 * The values of one name at which R0 is 1. R0 is scanned over many powers of ten, each local
 * extremum is refined by Brent's method, and each crossing is solved. Values that make a flow
 * negative, as a share above 1 does, are out of bounds.
 */
@Internal
public final class Threshold {
  /** R0 within this of 1 is not clearly on either side. */
  private static final double LEVEL = 1e-11;

  /** With more compartments, each R0 is so costly that the scan is coarser. */
  private static final int LARGE_MODEL = 100;

  /** The scan reaches this many powers of ten each way from the current value. */
  private static final int DECADES = 15;

  /** Beyond this, a stay is lost in the rounding of a period, and the method labours in vain. */
  private static final int PERIODIC_DECADES = 9;

  /** These place a bound to about 1e-14 of the gap that it lies in. */
  private static final int BISECTIONS = 45;

  /** If R0 is further than this from 1 where it changes side, it jumps there. */
  private static final double AT_ROOT = 1e-6;

  /** A relative change in R0 below this is no change. */
  private static final double CONSTANT = 1e-9;

  public final Model model;
  public final String name;
  public final int slot;

  private final ReproductionNumber number;
  private final ToDoubleBiFunction<ReproductionNumber, double[]> measure;
  private final double[] values;
  private final double current;
  private final int decades;
  private final boolean[] negativeAlready;
  private final double[] generic;

  /** R0 at each value tried; NaN out of bounds. */
  private final TreeMap<Double, Double> scan = new TreeMap<>();

  /** The values at which the method failed. That is costly, and marks no bound of the model. */
  private final Set<Double> unreached = new HashSet<>();

  /** The first value's fault, if R0 did not decide stability at some. */
  private @Nullable ContradictedR0Exception contradiction;

  public Threshold(Model original, String typed) {
    this(original, typed, ReproductionNumber::of, ReproductionNumber::at);
  }

  /**
   * For the rates as they are at t = 0, which is where their equilibria branch.
   *
   * @param measure R0 at some values, or that of one strain
   */
  public static Threshold frozen(
      Model original, String typed, ToDoubleBiFunction<ReproductionNumber, double[]> measure) {
    return new Threshold(
        original, typed, m -> ReproductionNumber.frozen(FullModel.of(m), 0), measure);
  }

  private Threshold(
      Model original,
      String typed,
      Function<Model, ReproductionNumber> method,
      ToDoubleBiFunction<ReproductionNumber, double[]> measure) {
    this.measure = measure;
    name = original.structure().settable(typed);
    model = original.freeing(List.of(name));
    slot = model.structure().slot(name);
    number = method.apply(model);
    values = model.values();
    current = values[slot];
    decades = number.period(values).isPresent() ? PERIODIC_DECADES : DECADES;
    generic = number.network.genericOccupied(number.network.initialState(values, 0));
    negativeAlready = new boolean[number.network.flows];
    number.balance.evaluate(generic, values);
    for (int flow = 0; flow < negativeAlready.length; flow++) {
      negativeAlready[flow] = number.network.changesSign(flow) || number.balance.rates[flow] < 0;
    }
  }

  /** The root nearest to the current value, with a notice of any others. */
  public double nearest(String call) {
    survey();
    List<Double> roots = roots();
    if (roots.isEmpty()) {
      throw contradiction == null ? none() : contradiction;
    }
    roots.sort(Comparator.comparingDouble(root -> Math.abs(root - current)));
    number.notice(model, call, List.of(name));
    if (roots.size() > 1) {
      List<String> others = roots.stream().skip(1).limit(5).map(Numbers::brief).toList();
      Feedback.notice(
          "R0 is also 1 at %s = %s. This is the threshold nearest to the current value."
              .formatted(name, String.join(", ", others)));
    }
    return roots.get(0);
  }

  private double r0(double value) {
    Interrupts.check();
    values[slot] = value;
    number.balance.evaluate(generic, values);
    for (int flow = 0; flow < negativeAlready.length; flow++) {
      if (number.balance.rates[flow] < 0 && !negativeAlready[flow]) {
        return Double.NaN;
      }
    }
    try {
      return measure.applyAsDouble(number, values);
    } catch (InfiniteR0Exception e) {
      return Double.POSITIVE_INFINITY;
    } catch (NotConvergedException e) {
      unreached.add(value);
      return Double.NaN;
    } catch (ContradictedR0Exception e) {
      contradiction = contradiction == null ? e : contradiction;
      return Double.NaN;
    } catch (NoResultException e) {
      return Double.NaN;
    }
  }

  private void survey() {
    scan.put(current, r0(current));
    scanSide(current < 0 ? -1 : 1);
    // A negative rate or share would be no answer, but a negative exponent is one.
    if (current < 0 || (roots().isEmpty() && isExponent())) {
      scanSide(current < 0 ? 1 : -1);
    }
    List<Double> tried = List.copyOf(scan.keySet());
    for (int i = 1; i < tried.size(); i++) {
      if (Double.isNaN(at(tried.get(i - 1))) != Double.isNaN(at(tried.get(i)))) {
        findBound(tried.get(i - 1), tried.get(i));
      } else if (i + 1 < tried.size()) {
        refineExtremum(tried.get(i - 1), tried.get(i), tried.get(i + 1));
      }
    }
  }

  private boolean isExponent() {
    Structure structure = model.structure();
    return Stream.concat(
            structure.lets().values().stream(), structure.flows().stream().map(Flow::rate))
        .anyMatch(this::hasInExponent);
  }

  private boolean hasInExponent(Expr expr) {
    return (expr instanceof Expr.Call call && call.op() == Op.EXP)
        ? model.structure().uses(expr).contains(name)
        : expr.children().stream().anyMatch(this::hasInExponent);
  }

  /** Closely around the current value and between 0 and 1, and by powers of ten beyond. */
  private void scanSide(int sign) {
    double centre = current == 0 ? 1 : Math.abs(current);
    int perDecade = number.network.size > LARGE_MODEL ? 1 : 8;
    at(0);
    for (int step = -3 * perDecade; step <= 3 * perDecade; step++) {
      at(sign * centre * Math.pow(10, step / (double) perDecade));
    }
    for (int power = -decades;
        power <= decades;
        power += number.network.size > LARGE_MODEL ? 3 : 1) {
      at(sign * centre * Math.pow(10, power));
    }
    for (int step = 1; step <= 2 * perDecade; step++) {
      at(sign * step / (2.0 * perDecade));
    }
  }

  private double at(double value) {
    return scan.computeIfAbsent(value, this::r0);
  }

  private void findBound(double a, double b) {
    double inside = Double.isNaN(at(a)) ? b : a;
    double outside = Double.isNaN(at(a)) ? a : b;
    for (int step = 0; step < BISECTIONS && inside != 0 && !unreached.contains(outside); step++) {
      double middle = (inside + outside) / 2;
      if (Double.isNaN(r0(middle))) {
        outside = middle;
      } else {
        inside = middle;
      }
    }
    at(inside);
  }

  /** A peak below 1 or a trough above it may cross 1 between the values tried. */
  private void refineExtremum(double a, double b, double c) {
    double side = Math.signum(at(b) - 1);
    double margin = CONSTANT * at(b);
    double left = side * (at(a) - at(b));
    double right = side * (at(c) - at(b));
    if (Math.min(left, right) >= 0 && Math.max(left, right) > margin) {
      at(
          new BrentOptimizer(1e-9, Double.MIN_NORMAL)
              .optimize(
                  MaxEval.unlimited(),
                  new UnivariateObjectiveFunction(value -> side * r0(value)),
                  GoalType.MINIMIZE,
                  new SearchInterval(a, c, b))
              .getPoint());
    }
  }

  private List<Double> roots() {
    List<Double> roots = new ArrayList<>();
    List<Map.Entry<Double, Double>> points = List.copyOf(scan.entrySet());
    int clear = -1;
    for (int i = 0; i < points.size(); i++) {
      double value = points.get(i).getKey();
      double excess = points.get(i).getValue() - 1;
      if (Math.abs(excess) > LEVEL) {
        if (clear >= 0 && excess * (points.get(clear).getValue() - 1) < 0) {
          solve(points.get(clear).getKey(), value, roots);
        }
        clear = i;
      } else if (Double.isNaN(excess)) {
        clear = -1;
      }
    }
    // R0 may reach 1 without crossing it: at a bound, or at a peak.
    for (double value : new double[] {current, 0, 1}) {
      if (roots.isEmpty() && Math.abs(at(value) - 1) <= LEVEL && !isConstant()) {
        roots.add(value);
      }
    }
    return roots;
  }

  private void solve(double a, double b, List<Double> roots) {
    double root = BrentRoot.between(value -> Math.min(r0(value), 1e100) - 1, a, b, 1e-18 * (b - a));
    if (Math.abs(r0(root) - 1) < AT_ROOT) { // Else R0 jumps over 1.
      roots.add(root);
    }
  }

  private List<Map.Entry<Double, Double>> inBounds() {
    return scan.entrySet().stream().filter(point -> !point.getValue().isNaN()).toList();
  }

  private boolean isConstant() {
    List<Map.Entry<Double, Double>> points = inBounds();
    double typical = points.get(points.size() / 2).getValue();
    return points.stream()
        .allMatch(point -> Math.abs(point.getValue() - typical) <= CONSTANT * typical);
  }

  private NoResultException none() {
    List<Map.Entry<Double, Double>> points = inBounds();
    if (points.stream().allMatch(point -> point.getValue().isInfinite())) {
      number.at(model.values()); // Throws the reason why there is no R0 at all.
    }
    double least = points.stream().mapToDouble(Map.Entry::getValue).min().orElseThrow();
    double most = points.stream().mapToDouble(Map.Entry::getValue).max().orElseThrow();
    String reason =
        isConstant()
            ? "R0 does not depend on it, and stays at " + Numbers.brief(least)
            : (least < 1 && most > 1
                    ? "as it goes from %s to %s, R0 jumps over 1, between %s and %s"
                    : "as it goes from %s to %s, R0 stays between %s and %s")
                .formatted(
                    bound(points.get(0).getKey()),
                    bound(points.get(points.size() - 1).getKey()),
                    level(least),
                    level(most));
    return new NoResultException(
        "No value of `%s` makes R0 equal 1: %s. `sensitivity` shows which parameters move R0."
            .formatted(name, reason));
  }

  private String bound(double value) {
    boolean open =
        Math.abs(value) >= Math.pow(10, decades - 1) * (current == 0 ? 1 : Math.abs(current));
    return open ? (value < 0 ? "-infinity" : "infinity") : Numbers.brief(value);
  }

  private String level(double r0) {
    double far = Math.pow(10, decades - 4);
    return r0 > far ? "infinity" : Numbers.brief(r0 < 1 / far ? 0 : r0);
  }
}

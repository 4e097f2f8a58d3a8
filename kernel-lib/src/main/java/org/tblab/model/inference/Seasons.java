package org.tblab.model.inference;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.Subexpressions;
import org.tblab.model.Definitions;
import org.tblab.model.Flow;
import org.tblab.model.Structure;
import org.tblab.support.Internal;

/**
 * How a model's rates depend on time. A <i>wave</i> is a sine or cosine whose angle grows at a
 * constant rate. Any other use of {@code t} is a <i>trend</i>. Flows that only fill a tally, such
 * as a discounted cost, do not count.
 */
@Internal
public final class Seasons {
  /**
   * How an expression depends on time.
   *
   * @param slope the constant rate at which it grows, beside its waves and trends
   * @param waves their angular frequencies
   */
  private record Course(Expr slope, Set<Expr> waves, boolean trend) {
    static final Course CONSTANT = new Course(Algebra.ZERO, Set.of(), false);

    boolean drifts() {
      return trend || !slope.equals(Algebra.ZERO);
    }
  }

  private final FullModel full;
  private final Structure structure;
  private final Set<String> timed;
  private final Map<String, Course> lets = new HashMap<>();
  private final Expr rates;
  private final Course course;

  public Seasons(FullModel full) {
    this.full = full;
    structure = full.model.structure();
    timed = Definitions.dependents(Set.of(Expr.TIME), structure.lets());
    lets.put(Expr.TIME, new Course(Algebra.ONE, Set.of(), false));
    structure.lets().forEach((name, let) -> lets.put(name, course(let)));
    rates = new Expr.Sum(structure.flows().stream().filter(this::matters).map(Flow::rate).toList());
    course = joined(rates.children().stream().map(this::course).toList());
  }

  private boolean matters(Flow flow) {
    return flow.infection()
        || (flow.from() != null && !structure.isTally(flow.from()))
        || (flow.to() != null && !structure.isTally(flow.to()));
  }

  public boolean hasWaves() {
    return !course.waves.isEmpty();
  }

  public boolean hasTrend() {
    return course.drifts();
  }

  /** Whether the angle of some sine or cosine depends on a compartment, as on a clock. */
  public boolean isInAngle(String compartment) {
    return Stream.concat(Stream.of(rates), structure.lets().values().stream())
        .anyMatch(expr -> hasInAngle(expr, compartment));
  }

  private boolean hasInAngle(Expr expr, String compartment) {
    return isWave(expr)
        ? structure.uses(expr).contains(compartment)
        : expr.children().stream().anyMatch(part -> hasInAngle(part, compartment));
  }

  /** The angular frequency of each wave, as an expression of constants. */
  public List<Expr> frequencies() {
    return List.copyOf(course.waves);
  }

  /** Whether any rate changes at these values: an amplitude of zero switches its wave off. */
  public boolean changes(double[] values) {
    if (!hasWaves() && !hasTrend()) {
      return false;
    }
    Set<String> zero = new HashSet<>();
    structure.parameters().stream().filter(p -> values[structure.slot(p)] == 0).forEach(zero::add);
    if (zero.isEmpty()) {
      return true;
    }
    UnaryOperator<Expr> reduced =
        expr -> Algebra.simplify(expr.replace(s -> zero.contains(s.name()) ? Algebra.ZERO : s));
    Set<String> changing = new HashSet<>(Set.of(Expr.TIME));
    structure
        .lets()
        .forEach(
            (name, let) -> {
              Expr rest = reduced.apply(let);
              if (rest.equals(Algebra.ZERO)) {
                zero.add(name);
              } else if (rest.names().stream().anyMatch(changing::contains)) {
                changing.add(name);
              }
            });
    return reduced.apply(rates).names().stream().anyMatch(changing::contains);
  }

  /** The model with its trends held at a time, and its waves left running. */
  public FullModel withTrendsAt(double time) {
    return hasTrend() ? rewritten(time, wave -> wave) : full;
  }

  /** The model with its trends held at a time, and each wave at its mean of zero. */
  public FullModel withoutWaves(double time) {
    return rewritten(time, wave -> Algebra.ZERO);
  }

  private FullModel rewritten(double time, UnaryOperator<Expr> waves) {
    ModelDraft draft = new ModelDraft(full.model);
    draft.flows.addAll(structure.flows());
    draft.infected.addAll(structure.infected());
    draft.rewrite(expr -> Algebra.simplify(held(writtenOut(expr), time, waves)));
    return full.with(draft.model());
  }

  /** One let, such as t - 2000, may serve both a wave and a trend. */
  private Expr writtenOut(Expr expr) {
    return expr.replace(
        sym -> {
          Expr let = structure.lets().get(sym.name());
          return let != null && timed.contains(sym.name()) ? writtenOut(let) : sym;
        });
  }

  private Expr held(Expr expr, double time, UnaryOperator<Expr> waves) {
    if (isWave(expr) && !course(expr).trend && course(expr.children().get(0)).drifts()) {
      return waves.apply(expr);
    }
    return expr.equals(new Expr.Sym(Expr.TIME))
        ? Algebra.number(time)
        : Subexpressions.map(expr, part -> held(part, time, waves));
  }

  private static boolean isWave(Expr expr) {
    return expr instanceof Expr.Call call && (call.op() == Op.SIN || call.op() == Op.COS);
  }

  private Course course(Expr expr) {
    if (expr instanceof Expr.Sym sym) {
      return lets.getOrDefault(sym.name(), Course.CONSTANT);
    }
    List<Course> parts = expr.children().stream().map(this::course).toList();
    Course all = joined(parts);
    if (!all.trend || parts.stream().anyMatch(Course::trend)) {
      return all;
    }
    // Some part grows at a constant rate. Only these four keep that from being a trend.
    if (expr instanceof Expr.Sum || expr instanceof Expr.Neg) {
      Expr slope = Algebra.sum(parts.stream().map(Course::slope).toList());
      return new Course(expr instanceof Expr.Neg ? Algebra.negate(slope) : slope, all.waves, false);
    } else if (isWave(expr)) {
      all.waves.add(parts.get(0).slope);
      return new Course(Algebra.ZERO, all.waves, false);
    } else if (expr instanceof Expr.Product product
        && product.factors().stream().filter(this::varies).count() == 1) {
      Expr slope =
          Algebra.product(
              product.factors().stream().map(f -> varies(f) ? course(f).slope : f).toList());
      return new Course(slope, all.waves, false);
    }
    return all;
  }

  private boolean varies(Expr expr) {
    return expr.names().stream().anyMatch(structure::varies);
  }

  private static Course joined(List<Course> parts) {
    Set<Expr> waves = new LinkedHashSet<>();
    parts.forEach(part -> waves.addAll(part.waves));
    return new Course(Algebra.ZERO, waves, parts.stream().anyMatch(Course::drifts));
  }
}

package org.tblab.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Answers a question about steady states for a model that lacks initial values, if the answer is
 * the same from starts of very different sizes, as it is where births fix the population.
 */
@Internal
public final class AnyStart {
  private static final int TRIALS = 3;

  /** Well above the error of an equilibrium, and far below the effect of another start. */
  private static final double AGREEMENT = 1e-7;

  private AnyStart() {}

  /** The call's result, or a {@link MissingValuesException} with only the values that it needs. */
  public static <T> T of(Model model, Function<Model, T> call) {
    return of(model, List.of(), call);
  }

  /** The same for a call that gives values to some names itself. */
  public static <T> T of(Model model, Collection<String> varied, Function<Model, T> call) {
    if (model.missing().isEmpty()) {
      return call.apply(model);
    }
    Set<String> lacking = new HashSet<>(model.missing());
    varied.forEach(name -> lacking.remove(model.structure().settable(name)));
    List<String> parameters = model.parameters().stream().filter(lacking::contains).toList();
    if (parameters.size() == lacking.size()) {
      model.requireValues(parameters);
      return call.apply(model.withStandIns(0));
    }
    List<T> results = new ArrayList<>();
    List<NoResultException> failures = new ArrayList<>();
    List<List<String>> notices = new ArrayList<>();
    for (int trial = 0; trial < TRIALS; trial++) {
      try (Feedback.Diversion diversion = Feedback.divert()) {
        results.add(call.apply(model.withStandIns(trial)));
        notices.add(diversion.notices());
      } catch (NoResultException none) {
        failures.add(none);
      }
    }
    boolean agree =
        results.isEmpty()
            ? failures.stream().map(NoResultException::getMessage).distinct().count() == 1
            : failures.isEmpty() && results.stream().allMatch(other -> same(results.get(0), other));
    model.requireValues(agree ? parameters : lacking);
    if (results.isEmpty()) {
      throw failures.get(0);
    }
    // A notice that differs from one start to another is about the stand-ins.
    notices.get(0).stream()
        .filter(notice -> notices.stream().allMatch(others -> others.contains(notice)))
        .forEach(Feedback::notice);
    return results.get(0);
  }

  private static boolean same(Object one, Object other) {
    if (one instanceof Double a && other instanceof Double b) {
      return close(new double[] {a}, new double[] {b});
    }
    if (one instanceof Model a && other instanceof Model b) {
      return close(a.initialState(), b.initialState());
    }
    if (one instanceof NumericColumn<?> a && other instanceof NumericColumn<?> b) {
      return close(a.asDoubleArray(), b.asDoubleArray());
    }
    if (one instanceof Column<?> a && other instanceof Column<?> b) {
      return a.asList().equals(b.asList());
    }
    if (one instanceof List<?> a && other instanceof List<?> b) {
      return IntStream.range(0, a.size()).allMatch(i -> same(a.get(i), b.get(i)));
    }
    if (one instanceof Table a && other instanceof Table b) {
      return a.columnNames().equals(b.columnNames())
          && a.columnNames().stream().allMatch(name -> same(a.column(name), b.column(name)));
    }
    return one.toString().equals(other.toString());
  }

  private static boolean close(double[] a, double[] b) {
    double size = Arrays.stream(a).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    return a.length == b.length
        && IntStream.range(0, a.length)
            .allMatch(
                i ->
                    Double.compare(a[i], b[i]) == 0
                        || Math.abs(a[i] - b[i])
                            <= AGREEMENT * (Math.abs(a[i]) + AGREEMENT * size));
  }
}

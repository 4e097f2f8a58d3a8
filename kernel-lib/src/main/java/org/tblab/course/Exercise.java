package org.tblab.course;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.tblab.expr.Expr;
import org.tblab.expr.ModelException;
import org.tblab.model.Model;
import org.tblab.numerics.GenericPoints;
import org.tblab.support.NoResultException;

/**
 * An exercise: the right answer, the usual wrong ones with a hint for each, and a hint for the
 * rest.
 */
final class Exercise<T> {
  /** Lets a student type three digits of a number. */
  private static final double ROUNDING = 0.005;

  /** The sets of values at which two formulas must agree. */
  private static final int TRIALS = 5;

  private record Answer<T>(Predicate<T> matches, Mark mark) {}

  private final Class<T> type;
  private final String wanted;
  private final String hint;
  private final List<Answer<T>> answers = new ArrayList<>();

  private Exercise(Class<T> type, String wanted, String hint) {
    this.type = type;
    this.wanted = wanted;
    this.hint = hint;
  }

  static Exercise<Number> number(String hint) {
    return new Exercise<>(Number.class, "a number, without quotes", hint);
  }

  static Exercise<String> text(String hint) {
    return new Exercise<>(String.class, "text in double quotes", hint);
  }

  static Exercise<Model> model(String hint) {
    return new Exercise<>(Model.class, "a model", hint);
  }

  Exercise<T> right(Predicate<T> matches, String remark) {
    answers.add(new Answer<>(matches, new Mark(true, remark)));
    return this;
  }

  Exercise<T> wrong(Predicate<T> matches, String advice) {
    answers.add(new Answer<>(matches, new Mark(false, advice)));
    return this;
  }

  Mark mark(Object given) {
    if (!type.isInstance(given)) {
      return new Mark(false, "The answer here is " + wanted + ".");
    }
    try {
      return answers.stream()
          .filter(answer -> answer.matches().test(type.cast(given)))
          .map(Answer::mark)
          .findFirst()
          .orElse(new Mark(false, hint));
    } catch (ModelException | NoResultException unreadable) {
      return new Mark(
          false,
          String.valueOf(unreadable.getMessage()).lines().findFirst().orElse("") + " " + hint);
    }
  }

  static Predicate<Number> near(double expected) {
    return given -> Math.abs(given.doubleValue() - expected) <= ROUNDING * Math.abs(expected);
  }

  /** Matches any way of writing the formula, by trying both at several values. */
  static Predicate<String> formula(Model model, String expected) {
    return given -> agree(model, m -> m.value(given), m -> m.value(expected));
  }

  /** Matches a model with these equations, however its flows are written. */
  static Predicate<Model> equations(Map<String, String> expected) {
    return given ->
        given.compartments().containsAll(expected.keySet())
            && expected.entrySet().stream()
                .allMatch(
                    entry -> {
                      Expr change =
                          given
                              .structure()
                              .equations()
                              .getOrDefault(entry.getKey(), new Expr.Num(0));
                      return agree(
                          given, m -> m.value(change.text()), m -> m.value(entry.getValue()));
                    });
  }

  private static boolean agree(
      Model model, ToDoubleFunction<Model> given, ToDoubleFunction<Model> expected) {
    Random random = GenericPoints.sequence();
    for (int trial = 0; trial < TRIALS; trial++) {
      Model moved = model.withValues(random.doubles(model.values().length, 0.1, 0.9).toArray());
      double value = expected.applyAsDouble(moved);
      if (Math.abs(given.applyAsDouble(moved) - value) > 1e-9 * (1 + Math.abs(value))) {
        return false;
      }
    }
    return true;
  }
}

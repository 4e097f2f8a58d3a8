package org.tblab.simulation.outcome;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.model.Statement;
import org.tblab.simulation.Members;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.Spelling;

/**
 * Draws of several of a model's values together, such as a posterior's.
 *
 * @param model the model that they were drawn for, at typical values
 * @param original that model as the user wrote it
 * @param columns the draws of each name, which must not be changed
 * @param start the time at which the initial values apply
 */
@Internal
public record JointDraws(Model model, Model original, Map<String, double[]> columns, double start) {
  /** What their intervals cover. */
  public static final double LEVEL = 0.95;

  public int count() {
    return columns.values().iterator().next().length;
  }

  /** From any other time, the drawn initial values would be wrong. */
  public void requireStart(double time) {
    if (time != start) {
      throw new IllegalArgumentException(
          "The posterior's initial values are those at t = %s, so its runs must start there, and not at %s."
              .formatted(Numbers.exact(start), Numbers.exact(time)));
    }
  }

  /**
   * The draws for a variant of the model. A name that the variant lacks, or gives a value of its
   * own, is left out with a notice. So are those that are swept, without one. The variant may be
   * built from the fitted model or from the one that was written.
   */
  public JointDraws in(Model variant, Collection<String> swept, Consumer<String> notices) {
    Map<String, String> own = declarations(variant);
    Map<String, String> fitted = declarations(model);
    Map<String, String> written = declarations(original);
    // In a variant of the fitted model, a value that is back as it was written was put there.
    boolean fromFitted =
        columns.keySet().stream()
            .anyMatch(name -> agree(own, fitted, name) && !agree(own, written, name));
    Map<String, double[]> kept = new LinkedHashMap<>();
    List<String> others = new ArrayList<>();
    columns.forEach(
        (name, column) -> {
          if (agree(own, fitted, name) || (!fromFitted && agree(own, written, name))) {
            kept.put(name, column);
          } else {
            others.add(name);
          }
        });
    if (kept.isEmpty() && others.stream().noneMatch(own::containsKey)) {
      throw new IllegalArgumentException(
          "The model has none of the posterior's unknowns. Build it from posterior.model().");
    }
    kept.keySet().removeAll(swept);
    others.removeAll(swept);
    if (!others.isEmpty()) {
      notices.accept(
          "The draws of %s are not used, since the model has a value of its own there, or none. To change each draw in proportion, use an intervention, such as .at(%s).set(\"%s\", \"0.5*%<s\")."
              .formatted(Spelling.list(others), Numbers.brief(start), others.get(0)));
    }
    // A 0 may be meant to switch a thing off, but cannot be told from the 0 that was written.
    for (String name : kept.keySet()) {
      if (!variant.compartments().contains(name) && "0.0".equals(own.get(name))) {
        notices.accept(
            "`%s` is 0, as it was before the fit, and takes the posterior's draws. To hold it at 0, use .at(%s).set(\"%1$s\", 0)."
                .formatted(name, Numbers.brief(start)));
      }
    }
    return new JointDraws(variant.freeing(kept.keySet()), variant, kept, start);
  }

  private static boolean agree(Map<String, String> one, Map<String, String> other, String name) {
    String value = one.get(name);
    return value != null && value.equals(other.get(name));
  }

  /** The value of a swept name in a cell. */
  @Internal
  public interface Sweep {
    double value(int axis, int cell);
  }

  /**
   * Each of the cells with each of so many draws, which change fastest. The cells' values are
   * placed by name, since their slots in this model may differ from those in their own.
   */
  public Members within(Members cells, List<String> swept, Sweep sweep, int count) {
    int[] axes = swept.stream().mapToInt(model.structure()::slot).toArray();
    int[] slots = columns.keySet().stream().mapToInt(model.structure()::slot).toArray();
    double[][] draws = columns.values().toArray(double[][]::new);
    return new Members() {
      @Override
      public int count() {
        return cells.count() * count;
      }

      @Override
      public void write(int member, double[] values) {
        for (int axis = 0; axis < axes.length; axis++) {
          values[axes[axis]] = sweep.value(axis, member / count);
        }
        for (int i = 0; i < slots.length; i++) {
          values[slots[i]] = draws[i][member % count];
        }
      }

      @Override
      public String describe(int member) {
        String cell = cells.describe(member / count);
        return (cell.isEmpty() ? "" : cell + ", ") + "row " + member % count + " of the draws";
      }

      @Override
      public String scenario() {
        return cells.scenario();
      }
    };
  }

  /** A number is compared by its value, however it was written. */
  private static Map<String, String> declarations(Model model) {
    Map<String, String> values = new HashMap<>();
    for (Statement.Line line : model.lines()) {
      if (line.statement() instanceof Statement.Declaration declared) {
        Expr value = declared.value().expr();
        values.put(
            declared.name().text(),
            value.names().isEmpty() ? Double.toString(value.evaluate(name -> 0)) : value.text());
      }
    }
    return values;
  }
}

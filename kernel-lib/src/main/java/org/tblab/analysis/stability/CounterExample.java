package org.tblab.analysis.stability;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.tblab.analysis.equilibrium.EquilibriumTables;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.analysis.symbolic.Factor;
import org.tblab.analysis.symbolic.prose.Maths;
import org.tblab.analysis.symbolic.prose.Theorem;
import org.tblab.expr.Algebra;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import org.tblab.support.NoResultException;
import org.tblab.support.ResultTable;
import tech.tablesaw.api.Table;

/** Looks, by numbers, for an endemic equilibrium where R0 is below 1. */
final class CounterExample {
  /** A backward bifurcation has endemic states just below the threshold, if it has any. */
  private static final double NEAR_THRESHOLD = 0.999;

  private static final int DIGITS = 6;

  private CounterExample() {}

  /** Tries the model's values, and then the rates of transmission at which R0 is just below 1. */
  static boolean write(Premises premises, Theorem theorem) {
    if (!premises.system().missing.isEmpty()) {
      return false;
    }
    Model model = premises.system().derivation.rates.full.written;
    ThresholdSymbol r0 = premises.r0();
    if (write(model, "at these values", theorem)) {
      return true;
    }
    double scale = Math.pow(NEAR_THRESHOLD / r0.formula.value(), r0.power);
    List<Maths> changed = new ArrayList<>();
    for (Factor rate : r0.transmission) {
      if (rate.form instanceof Factor.Name name && Double.isFinite(scale)) {
        model = model.with(name.name(), rounded(rate.value * scale));
        changed.add(equation(name.name(), rate.value * scale));
      }
    }
    return !changed.isEmpty() && write(model, "with %s", theorem, Maths.list(changed));
  }

  private static boolean write(Model model, String where, Theorem theorem, Maths... changed) {
    try (var quiet = Feedback.divert()) {
      double r0 = ReproductionNumber.of(model).at(model.values());
      if (r0 >= 1) {
        return false;
      }
      Table states = new EquilibriumTables(model, "stability").table();
      int row = ResultTable.find(states, "kind").asList().lastIndexOf("endemic");
      if (row < 0) {
        return false;
      }
      List<Maths> parts = new ArrayList<>(List.of(changed));
      parts.add(Maths.of("%s = %s", ProofNotation.R0, number(r0)));
      theorem.say(
          "It does not hold: " + where + ", %s, and yet there is an endemic equilibrium.",
          parts.toArray(Maths[]::new));
      theorem.show(
          model.compartments().stream()
              .filter(name -> !model.structure().isTally(name))
              .map(name -> equation(name, (Double) ResultTable.find(states, name).get(row)))
              .toList());
      return true;
    } catch (NoResultException none) {
      return false;
    }
  }

  private static double rounded(double value) {
    return Double.parseDouble(String.format(Locale.ROOT, "%." + DIGITS + "g", value));
  }

  private static Maths number(double value) {
    return ProofNotation.asWritten(Algebra.number(rounded(value)));
  }

  private static Maths equation(String name, double value) {
    return Maths.of("%s = %s", ProofNotation.symbol(name), number(value));
  }
}

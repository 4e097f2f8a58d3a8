package org.tblab.analysis.stability;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.NoFormulaException;
import org.tblab.analysis.symbolic.prose.Maths;
import org.tblab.analysis.symbolic.prose.Theorem;

/** States the local stability of the disease-free and the endemic equilibrium. */
final class EquilibriumTheorems {
  private static final String ENDEMIC = "Local stability of the endemic state";
  private static final Maths BELOW = Maths.of("%s < 1", ProofNotation.R0);
  private static final Maths ABOVE = Maths.of("%s > 1", ProofNotation.R0);

  /** In symbols: a line or two of print for each compartment. */
  private static final int MAX_WRITTEN = 60;

  private EquilibriumTheorems() {}

  static Theorem diseaseFree(Premises premises, LocalStability local) {
    Theorem theorem = new Theorem("Local stability of the disease-free state");
    boolean threshold = premises.system().hasThreshold();
    if (threshold && local.isShown()) {
      theorem.say(
          "Proved. The disease-free state is locally asymptotically stable if %s, and unstable if %s.",
          BELOW, ABOVE);
    } else if (threshold) {
      theorem.say(
          "Proved in part. The disease-free state is unstable if %s. If %s, a few cases die out.",
          ABOVE, BELOW);
    } else {
      theorem.say("Not proved.");
    }
    theorem.show(state(premises, premises.system().diseaseFree, UnaryOperator.identity()));
    local.write(theorem);
    if (threshold) {
      theorem.say(
          "The infected compartments' roots are those of %s. No entry of %s is negative and %s is a"
              + " non-singular M-matrix, so their conditions all hold exactly if %s (van den"
              + " Driessche and Watmough 2002)."
              + (local.isShown()
                  ? " Every other root has a negative real part at any values."
                  : ""),
          Maths.of("F − V"),
          Maths.of("F"),
          Maths.of("V"),
          BELOW);
    }
    writeOpen(premises, local, theorem, true);
    return theorem;
  }

  /** One theorem for each endemic state that has a formula. */
  static List<Theorem> endemic(Premises premises) {
    List<Theorem> theorems = new ArrayList<>();
    List<EndemicFormula> states = EndemicFormula.all(premises.system());
    for (EndemicFormula formula : states) {
      Theorem theorem =
          new Theorem(
              formula.absent().isEmpty() ? ENDEMIC : "Local stability of a boundary equilibrium");
      try {
        endemic(premises.with(thresholdOf(formula, premises)), formula, theorem);
      } catch (NoFormulaException e) {
        theorem.say("Its characteristic polynomial was not found: " + e.getMessage() + ".");
      }
      theorems.add(theorem);
    }
    if (states.isEmpty()) {
      theorems.add(new Theorem(ENDEMIC));
      theorems.get(0).say("No endemic state with a formula was found.");
    }
    return theorems;
  }

  /** The number, of the model or of one strain, above whose threshold the state exists. */
  private static ThresholdSymbol thresholdOf(EndemicFormula formula, Premises premises) {
    return premises.r0().strains(premises.notation()).stream()
        .filter(strain -> exists(formula, premises.with(strain)))
        .findFirst()
        .orElse(premises.r0());
  }

  private static boolean exists(EndemicFormula formula, Premises premises) {
    return formula.state().values().stream()
        .map(premises.r0().drawnOut())
        .map(premises.r0().aboveOne())
        .allMatch(premises.system().prover::isNonNegative);
  }

  private static void endemic(Premises premises, EndemicFormula formula, Theorem theorem) {
    ThresholdSymbol r0 = premises.r0();
    Map<String, Fraction> state = formula.state();
    Maths above = Maths.of("%s > 1", premises.notation().of(r0.above));
    boolean exists = exists(formula, premises);
    LocalStability local = new LocalStability(premises, state);
    if (exists && local.isShown()) {
      theorem.say(
          "Proved. If %s, this endemic state exists and is locally asymptotically stable.", above);
    } else if (exists) {
      theorem.say(
          "Proved in part. If %s, this endemic state exists. It is locally asymptotically"
              + " stable where the Routh-Hurwitz conditions hold.",
          above);
    } else {
      theorem.say(
          "Not proved. This equilibrium describes a population only where no compartment is negative.");
    }
    if (state.values().stream().map(r0.drawnOut()).allMatch(value -> value.size() <= MAX_WRITTEN)) {
      theorem.show(state(premises, state, r0.drawnOut()));
    } else {
      theorem.say("Its formulas are too long to be written out here.");
    }
    local.write(theorem);
    if (local.open.size() < local.conditions.size() && local.unsolved.isEmpty()) {
      theorem.say(
          "If %s, each condition can be written with positive terms alone"
              + (local.isShown() ? "." : ", except as follows."),
          above);
    }
    writeOpen(premises, local, theorem, state.values().stream().allMatch(v -> v.value() >= 0));
  }

  private static List<Maths> state(
      Premises premises, Map<String, Fraction> state, UnaryOperator<Fraction> rewriting) {
    List<Maths> rows = new ArrayList<>();
    List<Maths> empty = new ArrayList<>();
    state.forEach(
        (name, value) -> {
          if (value.isZero()) {
            empty.add(ProofNotation.starred(name));
          } else {
            Maths formula = premises.notation().of(rewriting.apply(value));
            rows.add(Maths.of("%s = %s", ProofNotation.starred(name), formula));
          }
        });
    if (!empty.isEmpty()) {
      rows.add(Maths.of("%s = ".repeat(empty.size()) + "0", empty.toArray(Maths[]::new)));
    }
    return rows;
  }

  private static void writeOpen(
      Premises premises, LocalStability local, Theorem theorem, boolean exists) {
    if (!local.unsolved.isEmpty()) {
      theorem.say(
          "The Routh-Hurwitz conditions of a factor of so high a degree are not worked out.");
    }
    for (LocalStability.Condition condition : local.open) {

      if (condition.vanishes()) {
        theorem.say(
            "A root is 0, so the linearisation does not decide what every disturbance does.");
      } else {
        theorem.say(
            "The condition %s is not shown in symbols."
                + (!premises.system().missing.isEmpty() || !exists
                    ? ""
                    : condition.value() > 0
                        ? " It holds at these values."
                        : " It fails at these values."),
            Maths.of("%s > 0", condition.name()));
      }
    }
  }
}

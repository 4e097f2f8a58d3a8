package org.tblab.analysis.stability;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.tblab.analysis.symbolic.Formulas;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.NoFormulaException;
import org.tblab.analysis.symbolic.R0Formula;
import org.tblab.analysis.symbolic.prose.Maths;
import org.tblab.analysis.symbolic.prose.Theorem;
import org.tblab.analysis.symbolic.sign.Sign;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.model.inference.FullModel;
import org.tblab.support.NoResultException;

/** States the local stability of the disease-free and the endemic equilibrium. */
final class EquilibriumTheorems {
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

  /** The endemic state, if it has a formula that solves the equations. */
  static Optional<Map<String, Fraction>> endemicState(SymbolicSystem system) {
    FullModel full = system.derivation.rates.full;
    Formulas formulas;
    try {
      formulas = R0Formula.of(full.written).endemicState();
    } catch (NoResultException none) {
      return Optional.empty();
    }
    Map<String, Fraction> state = new LinkedHashMap<>();
    for (String name : formulas.names()) {
      Expr formula = system.model.structure().expression(formulas.get(name).text(), false);
      state.put(name, system.calculus.read(formula, system::initial));
    }
    full.restored().forEach((name, rest) -> state.put(name, read(rest, state, system)));
    state.keySet().retainAll(system.compartments);
    return Optional.of(state).filter(system::isEquilibrium);
  }

  private static Fraction read(Expr expr, Map<String, Fraction> state, SymbolicSystem system) {
    Model written = system.derivation.rates.full.written;
    return system.calculus.read(
        expr,
        name ->
            state.containsKey(name)
                ? requireNonNull(state.get(name))
                : written.structure().varies(name) && written.structure().lets().containsKey(name)
                    ? read(requireNonNull(written.structure().lets().get(name)), state, system)
                    : system.value(name));
  }

  static Theorem endemic(Premises premises) {
    Theorem theorem = new Theorem("Local stability of the endemic state");
    try {
      endemicState(premises.system())
          .ifPresentOrElse(
              state -> theorem.append(endemic(premises, state)),
              () -> theorem.say("No endemic state with a formula was found."));
    } catch (NoFormulaException e) {
      theorem.say("Its characteristic polynomial was not found: " + e.getMessage() + ".");
    }
    return theorem;
  }

  private static Theorem endemic(Premises premises, Map<String, Fraction> state) {
    SymbolicSystem system = premises.system();
    ThresholdSymbol r0 = premises.r0();
    LocalStability local = new LocalStability(premises, state);
    List<Sign> signs =
        state.values().stream()
            .map(r0.drawnOut())
            .map(r0.aboveOne())
            .map(system.prover::sign)
            .toList();
    boolean exists = signs.stream().noneMatch(Sign::negative);
    Theorem theorem = new Theorem("");
    if (exists && local.isShown()) {
      theorem.say(
          "Proved. If %s, this endemic state exists and is locally asymptotically stable.", ABOVE);
    } else if (exists) {
      theorem.say("If %s, this endemic state exists. Its stability is not proved.", ABOVE);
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
    if (local.isShown()) {
      theorem.say("If %s, each condition can be written with positive terms alone.", ABOVE);
    }
    writeOpen(premises, local, theorem, state.values().stream().allMatch(v -> v.value() >= 0));
    return theorem;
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
      double value = premises.r0().value(condition.quantity());
      if (condition.quantity().isZero()) {
        theorem.say(
            "A root is 0, so the linearisation does not decide what every disturbance does.");
      } else {
        theorem.say(
            "The condition %s is not shown in symbols."
                + (!premises.system().missing.isEmpty() || !exists
                    ? ""
                    : value > 0 ? " It holds at these values." : " It fails at these values."),
            Maths.of("%s > 0", condition.name()));
      }
    }
  }
}

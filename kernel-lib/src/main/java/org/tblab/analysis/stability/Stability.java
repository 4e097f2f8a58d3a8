package org.tblab.analysis.stability;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.NoFormulaException;
import org.tblab.analysis.symbolic.prose.Maths;
import org.tblab.analysis.symbolic.prose.Theorem;
import org.tblab.model.FeatureSupport;
import org.tblab.model.Model;
import org.tblab.support.Displayable;
import org.tblab.support.Internal;

/**
 * A model's stability theorems, in symbols: its invariant region, the local stability of each
 * equilibrium that has a formula, and the global stability of the disease-free state. Each is
 * proved, or says what stands in the way.
 */
public final class Stability implements Displayable {
  private static final FeatureSupport FEATURES = new FeatureSupport("`stability`");

  /** As for the steps of the R0 formula. */
  private static final int MAX_COMPARTMENTS = 30;

  private final List<Theorem> theorems = new ArrayList<>();
  private boolean global;

  private Stability(Model model) {
    if (model.compartments().size() > MAX_COMPARTMENTS) {
      theorems.add(new Theorem("Stability"));
      theorems
          .get(0)
          .say(
              "Not proved. Theorems are left out above "
                  + MAX_COMPARTMENTS
                  + " compartments, where their formulas fill pages.");
      return;
    }
    try {
      prove(Premises.of(new SymbolicSystem(model)));
    } catch (NoFormulaException e) {
      Theorem rest = new Theorem(theorems.isEmpty() ? "Stability" : "The other theorems");
      rest.say("Not proved, since the algebra stops: " + e.getMessage() + ".");
      theorems.add(rest);
    }
  }

  @Internal
  public static Stability of(Model model) {
    FEATURES.require(model.structure());
    return new Stability(model);
  }

  private void prove(Premises premises) {
    Theorem setting = setting(premises);
    theorems.addAll(List.of(setting, premises.region().theorem));
    try {
      LocalStability local = new LocalStability(premises, premises.system().diseaseFree);
      theorems.add(EquilibriumTheorems.diseaseFree(premises, local));
      GlobalStability everywhere = new GlobalStability(premises, local);
      global = everywhere.proved;
      theorems.add(everywhere.theorem);
      theorems.addAll(EquilibriumTheorems.endemic(premises));
    } finally {
      setting.show(premises.notation().definitions());
    }
  }

  private static Theorem setting(Premises premises) {
    SymbolicSystem system = premises.system();
    ProofNotation notation = premises.notation();
    List<Maths> assumed = new ArrayList<>();
    for (Fraction share : system.shares) {
      assumed.add(Maths.of(share.value() == 0 ? "%s ≥ 0" : "%s > 0", notation.of(share)));
    }
    system.equalities.forEach(
        (name, value) ->
            assumed.add(Maths.of("%s = %s", notation.of(Fraction.of(name)), notation.of(value))));
    for (String name : system.model.parameters()) {
      Fraction parameter = system.value(name);
      if (parameter.soleFactor().isPresent() && parameter.value() <= 0) {
        assumed.add(Maths.of(parameter.value() == 0 ? "%s ≥ 0" : "%s < 0", notation.of(parameter)));
      }
    }
    Theorem setting = new Theorem("Assumptions and notation");
    setting.say(
        assumed.isEmpty()
            ? "What is proved holds for all positive values of the parameters."
            : "What is proved holds wherever %s, and the parameters are otherwise positive.",
        Maths.list(assumed));
    system.r0.ifPresent(
        r0 -> setting.show(List.of(Maths.of("%s = %s", ProofNotation.R0, notation.of(r0)))));
    return setting;
  }

  /**
   * Whether it is proved that the disease-free state attracts every solution whenever R0 is below
   * 1. False means only that there is no proof.
   */
  public boolean isGlobal() {
    return global;
  }

  /** The theorems as LaTeX source for a manuscript, which needs amsmath. */
  public String latex() {
    return joined(Theorem::latex, "\n");
  }

  @Override
  @Internal
  public String html() {
    return "<div>" + joined(Theorem::html, "") + "</div>";
  }

  @Override
  public String toString() {
    return joined(Theorem::toString, "\n\n");
  }

  private String joined(Function<Theorem, String> form, String gap) {
    return theorems.stream().map(form).collect(Collectors.joining(gap));
  }
}

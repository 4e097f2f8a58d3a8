package org.tblab.model.inference;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.support.Internal;

/**
 * A model written in full, as analysis needs it: a class that was eliminated, as in {@code R = N -
 * S - I}, is a compartment again if R0 depends on that. For most models it is the model itself.
 *
 * <p>Restored classes come after the written compartments. Values are always the written model's,
 * and initial values must be taken from here, not from {@link #model}.
 */
@Internal
public final class FullModel {
  public final Model written;
  public final Model model;

  private final List<EliminatedClass> classes;
  private final List<EliminatedFlows.Balance> balances;

  private FullModel(
      Model written,
      Model model,
      List<EliminatedClass> classes,
      List<EliminatedFlows.Balance> balances) {
    this.written = written;
    this.model = model;
    this.classes = classes;
    this.balances = balances;
  }

  public static FullModel of(Model written) {
    return Restoration.of(written)
        .map(found -> new FullModel(written, found.model, found.classes, found.balances))
        .orElseGet(() -> unchanged(written));
  }

  /** With no class restored. */
  public static FullModel unchanged(Model written) {
    return new FullModel(written, written, List.of(), List.of());
  }

  /** The same with other rates, for the same compartments. */
  FullModel with(Model other) {
    return new FullModel(written, other, classes, balances);
  }

  /** Each restored class, in the written model's names. */
  public Map<String, Expr> restored() {
    Map<String, Expr> definitions = new LinkedHashMap<>();
    classes.forEach(each -> definitions.put(each.name(), each.definition()));
    return definitions;
  }

  /** Each infected class in the written model's names, whether it has an equation or not. */
  public List<Expr> infected() {
    Map<String, Expr> restored = restored();
    return model.infected().stream()
        .map(name -> restored.getOrDefault(name, new Expr.Sym(name)))
        .toList();
  }

  /** As {@link Structure#initialFormulas}. */
  public Map<String, Expr> initialFormulas() {
    Structure structure = written.structure();
    Map<String, Expr> formulas = new LinkedHashMap<>(structure.initialFormulas());
    for (EliminatedClass each : classes) {
      Set<String> used = structure.uses(each.total());
      Map<String, Expr> lets = new LinkedHashMap<>(structure.lets());
      lets.keySet().retainAll(used);
      formulas.putAll(lets);
      formulas.put(each.name(), each.definition());
    }
    return formulas;
  }

  /** A restored class starts below zero if the others exceed their total. Its total still holds. */
  public double[] initialState(double[] values, double time) {
    double[] state = new double[written.compartments().size()];
    written.structure().initialState(values, time, state);
    return inFull(state, values);
  }

  /** A state of the written model, with the restored classes added. */
  public double[] inFull(double[] state, double[] values) {
    if (classes.isEmpty()) {
      return state;
    }
    double[] full = Arrays.copyOf(state, model.compartments().size());
    for (EliminatedClass each : classes) {
      full[model.structure().index(each.name())] =
          written.structure().evaluate(each.definition(), 0, state, values);
    }
    return full;
  }

  /** A full state as one of the written model. */
  public double[] asWritten(double[] full) {
    double[] state = Arrays.copyOf(full, written.compartments().size());
    Structure structure = model.structure();
    totals()
        .forEach(
            (total, members) ->
                state[structure.index(total)] =
                    members.stream().mapToDouble(name -> full[structure.index(name)]).sum());
    return state;
  }

  /** The written compartments that are totals, each with those that it is the sum of. */
  public Map<String, List<String>> totals() {
    Map<String, List<String>> totals = new LinkedHashMap<>();
    for (EliminatedClass each : classes) {
      if (each.total() instanceof Expr.Sym total && written.structure().varies(total.name())) {
        totals.put(total.name(), each.population());
      }
    }
    return totals;
  }

  /** The populations of the restored classes whose totals are constants. */
  public List<List<String>> fixedPopulations() {
    return classes.stream()
        .filter(each -> each.total().names().stream().noneMatch(written.structure()::varies))
        .map(EliminatedClass::population)
        .toList();
  }

  /** Whether it is the written model at any values, and not only while births match deaths. */
  public boolean holdsAlways() {
    return balances.isEmpty();
  }

  /** Why a restored class is not empty without infection at these values, if that is so. */
  public Optional<String> imbalance(double[] values) {
    for (EliminatedFlows.Balance balance : balances) {
      if (!balance.holds(model.structure(), values)) {
        return Optional.of(
            "`%s` changes even when nobody is infected, since births `%s` differ from deaths `%s`. Write both in the same parameters."
                .formatted(
                    balance.of().definition().text(),
                    balance.births().text(),
                    balance.deaths().text()));
      }
    }
    return Optional.empty();
  }
}

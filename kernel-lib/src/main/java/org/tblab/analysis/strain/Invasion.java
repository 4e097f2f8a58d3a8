package org.tblab.analysis.strain;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tblab.analysis.equilibrium.EquilibriumSearch;
import org.tblab.analysis.network.ConstantRatesNotice;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.analysis.strain.Strains.Strain;
import org.tblab.model.Model;
import org.tblab.model.inference.FullModel;
import org.tblab.numerics.Eigenvalues;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import org.tblab.support.Spelling;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Each strain's own R0, and its invasion number wherever other strains are endemic without it. */
@Internal
public final class Invasion {
  /** The resident in the rows that hold each strain's own R0. */
  private static final String NOBODY = "none";

  private final StringColumn residents = StringColumn.create("resident");
  private final StringColumn invaders = StringColumn.create("invader");
  private final DoubleColumn numbers = DoubleColumn.create("number");

  private final Model model;
  private final Strains strains;
  private final double[] diseaseFree;

  /** From here on, of the model that has the equilibria: this one, or that of its shares. */
  private final Strains settled;

  private final FlowBalance balance;
  private final EquilibriumSearch search;
  private final double[] values;

  private Invasion(Model model) {
    this.model = model;
    ReproductionNumber number = ReproductionNumber.frozen(FullModel.of(model), 0);
    strains = new Strains(number.network, model.values());
    if (strains.all.size() < 2) {
      throw new NoResultException(
          "`invasion` needs two strains or infections, each of which can spread by itself. This"
              + " model has one, whose number is `r0(m)`.");
    }
    number.at(model.values()); // Throws the reason if there is no R0.
    diseaseFree = number.limit(model.values()).state();
    new ConstantRatesNotice(model, List.of(), 0).giveForEquilibria("invasion");
    number.noticePaused();
    Optional<Model> shares = SteadyShares.of(model);
    if (shares.isPresent()) {
      Feedback.notice(
          "The population never settles, so a resident is taken where its shares do. An invasion"
              + " number is then above 1 if the invader's share grows.");
    }
    values = shares.orElse(model).values();
    balance = new FlowBalance(new FlowNetwork(FullModel.of(shares.orElse(model))), 0);
    settled = new Strains(balance.network, values);
    search = new EquilibriumSearch(balance, values);
  }

  public static Table table(Model model) {
    return new Invasion(model).table();
  }

  /** Whether the model has two strains or more. */
  public static boolean applies(Model model) {
    FullModel full = FullModel.of(model);
    return full.model.infected().size() > 1
        && new Strains(new FlowNetwork(full), model.values()).all.size() > 1;
  }

  private Table table() {
    Map<List<Strain>, List<double[]>> states = new LinkedHashMap<>();
    for (Strain strain : strains.all) {
      add(NOBODY, strain, r0(strain));
      states.put(List.of(strain), new ArrayList<>());
    }
    for (double[] state : search.others()) {
      List<Strain> present = strains.all.stream().filter(one -> one.isPresent(state)).toList();
      if (!present.isEmpty() && present.size() < strains.all.size()) {
        states.computeIfAbsent(present, p -> new ArrayList<>()).add(state);
      }
    }
    search.remarks.forEach(Feedback::notice);
    states.forEach(this::addResident);
    return ResultTable.builder(model.title(), model.timeUnit())
        .add(Role.RESULT, residents)
        .add(Role.RESULT, invaders)
        .add(Role.RESULT, numbers)
        .build();
  }

  private double r0(Strain strain) {
    return strains.r0(strain, diseaseFree, model.values());
  }

  private void add(String resident, Strain invader, double number) {
    residents.append(resident);
    invaders.append(invader.name());
    numbers.append(number);
  }

  private void addResident(List<Strain> present, List<double[]> states) {
    String name = present.stream().map(Strain::name).collect(Collectors.joining(" + "));
    List<Strain> absent = strains.all.stream().filter(one -> !present.contains(one)).toList();
    List<double[]> stable = states.stream().filter(this::isStableAlone).toList();
    for (double[] state : stable) {
      absent.forEach(one -> add(name, one, settled.invasionNumber(one, state, values)));
    }
    if (stable.isEmpty()) {
      absent.forEach(one -> add(name, one, Double.NaN));
      Feedback.notice(
          "`%s` has no invasion numbers as a resident: %s"
              .formatted(
                  name, states.isEmpty() ? whyNone(present.get(0)) : unstable(absent, states)));
    } else if (stable.size() > 1) {
      Feedback.notice(
          "`%s` has %d stable endemic states by itself. Each has its own rows, least infected first."
              .formatted(name, stable.size()));
    } else if (present.size() == 1 && r0(present.get(0)) < 1) {
      Feedback.notice(
          ("`%s` is bistable: its own R0 is below 1, so it lasts only if it starts common enough."
                  + " Its rows are for that endemic state.")
              .formatted(name));
    }
  }

  private String whyNone(Strain resident) {
    List<String> offspring =
        strains.all.stream()
            .filter(other -> !other.equals(resident))
            .filter(other -> strains.givesRiseTo(resident, other, diseaseFree, model.values()))
            .map(Strain::quoted)
            .toList();
    if (!offspring.isEmpty()) {
      return "its cases give rise to %s, so it is never alone.".formatted(Spelling.list(offspring));
    }
    return r0(resident) <= 1
        ? "its own R0 is %s, and it has no endemic state.".formatted(Numbers.brief(r0(resident)))
        : "no endemic state of it alone was found. That needs a population that settles, with"
            + " births or waning immunity.";
  }

  private String unstable(List<Strain> absent, List<double[]> states) {
    double[] last = states.get(states.size() - 1);
    return ("its endemic state is unstable even without invaders, so it may cycle. The number at"
            + " that state (%s) need not decide invasion of a cycle: `simulate` does.")
        .formatted(
            Spelling.list(
                absent.stream()
                    .map(
                        one ->
                            Numbers.brief(settled.invasionNumber(one, last, values))
                                + " for "
                                + one.quoted())
                    .toList()));
  }

  /** The Jacobian is block triangular, so the empty compartments' eigenvalues can be set aside. */
  private boolean isStableAlone(double[] state) {
    int unstable = search.withStability(state).unstableDirections();
    balance.differentiate(state, values);
    int[] empty = balance.network.live(i -> state[i] == 0);
    return unstable
        <= Eigenvalues.of(balance.slopes(empty)).stream().filter(z -> z.getReal() > 0).count();
  }
}

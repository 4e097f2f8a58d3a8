package org.tblab.analysis.equilibrium;

import com.google.common.collect.MapMaker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.complex.Complex;
import org.tblab.analysis.network.ConstantRatesNotice;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.model.inference.FullModel;
import org.tblab.model.strata.Stratification;
import org.tblab.numerics.Vectors;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.ResultTable.Meaning;
import org.tblab.support.Role;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A model's equilibria, in the forms that users ask for. */
@Internal
public final class EquilibriumTables {
  /** What a search gives. It must not hold its model, which is a weak key. */
  private record Findings(List<Equilibrium> all, List<String> remarks, boolean lacksEndemic) {}

  /** By the model's identity, so that one search serves its equilibria and their eigenvalues. */
  private static final Map<Model, Findings> SEARCHED = new MapMaker().weakKeys().makeMap();

  private final Model model;
  private final FlowNetwork network;
  private final List<Equilibrium> all;
  private final boolean lacksEndemic;

  public EquilibriumTables(Model model, String call) {
    this.model = model;
    network = new FlowNetwork(FullModel.of(model));
    Findings findings = SEARCHED.get(model);
    if (findings == null) {
      findings = search(network, model.values());
      SEARCHED.put(model, findings);
    }
    all = findings.all;
    lacksEndemic = findings.lacksEndemic;
    new ConstantRatesNotice(model, List.of(), 0).giveForEquilibria(call);
    findings.remarks.forEach(Feedback::notice);
  }

  private static Findings search(FlowNetwork network, double[] values) {
    EquilibriumSearch search = new EquilibriumSearch(new FlowBalance(network, 0), values);
    List<Equilibrium> all = search.all();
    boolean lacksEndemic = all.stream().noneMatch(Equilibrium::endemic) && search.shouldPersist();
    return new Findings(all, List.copyOf(search.remarks), lacksEndemic);
  }

  private void explainGaps() {
    if (all.isEmpty()) {
      Feedback.notice(
          "No equilibrium was found. A population settles only if its deaths can balance its"
              + " births; `simulate` shows where this one goes.");
    } else if (network.infected.length == 0) {
      Feedback.notice(
          "No compartment was found to be infected, so every state is listed as disease-free. If some"
              + " are, name them with a line such as `infected E, I`.");
    } else if (lacksEndemic) {
      Feedback.notice(
          "Infection can invade the disease-free state, but no endemic equilibrium was found. It"
              + " may make the population grow or shrink for ever, R0 may be within rounding of 1,"
              + " or the search may have missed one. `simulate` over a long time shows which.");
    }
  }

  public Table table() {
    explainGaps();
    if (all.stream().anyMatch(e -> !e.stable() && e.leading() == 0)) {
      Feedback.notice(
          "A leading eigenvalue of 0 does not decide stability, and counts as not stable. Such a"
              + " state is exactly at a threshold, or one of a continuum that is not listed.");
    }
    BooleanColumn stable = BooleanColumn.create("stable");
    all.forEach(equilibrium -> stable.append(equilibrium.stable()));
    ResultTable.Builder table =
        ResultTable.builder(model.title(), model.timeUnit())
            .add(Role.RESULT, StringColumn.create("kind", all.stream().map(Equilibrium::kind)))
            .add(Role.RESULT, stable);
    addCompartments(table, network, all);
    double[] leading = all.stream().mapToDouble(Equilibrium::leading).toArray();
    return table.add(Role.RESULT, "leading eigenvalue", leading).build();
  }

  /** Adds a column for each compartment that settles, and says which do not. */
  public static void addCompartments(
      ResultTable.Builder table, FlowNetwork network, List<Equilibrium> rows) {
    int[] counting =
        rows.stream().flatMapToInt(e -> Arrays.stream(e.counting())).distinct().sorted().toArray();
    Model written = network.full.written;
    List<double[]> states = rows.stream().map(e -> network.full.asWritten(e.state())).toList();
    Structure structure = written.structure();
    int totals =
        structure
            .strata()
            .map(strata -> addTotals(table, structure, strata, states, counting))
            .orElse(0);
    for (int i :
        Vectors.where(written.compartments().size(), c -> Arrays.binarySearch(counting, c) < 0)) {
      String name = network.name(i);
      table.add(
          ResultTable.wrap(name, states.stream().mapToDouble(state -> state[i]).toArray()),
          new Meaning(
              Role.COMPARTMENT,
              name,
              structure.description(name),
              totals + i,
              structure.labels(name)));
    }
    if (counting.length > 0) {
      Feedback.notice(
          "Running totals never settle and affect no rate, so they have no column: %s."
              .formatted(network.names(counting)));
    }
  }

  /** Adds each stratified compartment's total, and returns how many compartments the text has. */
  private static int addTotals(
      ResultTable.Builder table,
      Structure structure,
      Stratification strata,
      List<double[]> states,
      int[] counting) {
    List<String> totals = strata.totals(Kind.COMPARTMENT);
    for (String name : totals) {
      int[] cells = strata.cells(name).stream().mapToInt(structure::index).toArray();
      if (strata.isTotal(name)
          && Arrays.stream(cells).allMatch(c -> Arrays.binarySearch(counting, c) < 0)) {
        double[] sums =
            states.stream().mapToDouble(s -> Vectors.sum(Vectors.pick(s, cells))).toArray();
        table.add(
            ResultTable.wrap(name, sums),
            new Meaning(Role.COMPARTMENT, name, structure.description(name), totals.indexOf(name)));
      }
    }
    return totals.size();
  }

  public Table eigenvalues() {
    explainGaps();
    IntColumn row = IntColumn.create("equilibrium");
    StringColumn kind = StringColumn.create("kind");
    DoubleColumn real = DoubleColumn.create("real");
    DoubleColumn imaginary = DoubleColumn.create("imaginary");
    BooleanColumn conserved = BooleanColumn.create("conserved");
    for (int i = 0; i < all.size(); i++) {
      List<Complex> values = new ArrayList<>(all.get(i).eigenvalues());
      int zeros = model.compartments().size() - values.size();
      int firstZero = (int) values.stream().filter(z -> z.getReal() >= 0).count();
      values.addAll(firstZero, Collections.nCopies(zeros, Complex.ZERO));
      for (int k = 0; k < values.size(); k++) {
        row.append(i);
        kind.append(all.get(i).kind());
        real.append(values.get(k).getReal());
        imaginary.append(values.get(k).getImaginary());
        conserved.append(k >= firstZero && k < firstZero + zeros);
      }
    }
    ResultTable.Builder table = ResultTable.builder(model.title(), model.timeUnit());
    List.<Column<?>>of(row, kind, real, imaginary, conserved)
        .forEach(column -> table.add(Role.RESULT, column));
    return table.build();
  }

  /** The model, starting at its endemic equilibrium. */
  public Model startingEndemic() {
    List<Equilibrium> endemic = all.stream().filter(Equilibrium::endemic).toList();
    Equilibrium chosen =
        EndemicState.mostInfectedStable(endemic)
            .or(() -> endemic.stream().min(Comparator.comparingDouble(Equilibrium::leading)))
            .orElseThrow(this::noEndemicState);
    if (!chosen.stable()) {
      Feedback.notice("No endemic equilibrium is stable, so a run will leave this one in time.");
    } else if (endemic.stream().filter(Equilibrium::stable).count() > 1) {
      Feedback.notice("Several endemic equilibria are stable. This is the most infected of them.");
    }
    Model free = model.freeing(model.compartments());
    double[] values = free.values();
    double[] initial = model.initialState();
    double[] state = network.full.asWritten(chosen.state());
    for (int i = 0; i < state.length; i++) {
      values[free.structure().slot(network.name(i))] =
          model.structure().isTally(network.name(i)) ? initial[i] : state[i];
    }
    return free.withValues(values);
  }

  private NoResultException noEndemicState() {
    double r0 = ReproductionNumber.of(model).at(model.values());
    if (network.seasons.changes(model.values())) {
      return new NoResultException(
          ("The rates as they are at t = 0 have no endemic equilibrium to start from. R0 is %s."
                  + " `simulate` shows where the changing rates lead.")
              .formatted(Numbers.brief(r0)));
    }
    return new NoResultException(
        "This model has no endemic equilibrium to start from. R0 is %s%s"
            .formatted(
                Numbers.brief(r0),
                r0 <= 1
                    ? ", so the infection dies out. Raise transmission until R0 is above 1."
                    : ", but an infection lasts only in a population that settles, and in which"
                        + " births or waning immunity replace the susceptible."));
  }
}

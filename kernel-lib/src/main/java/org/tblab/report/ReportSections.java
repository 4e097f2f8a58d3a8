package org.tblab.report;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.Analysis;
import org.tblab.analysis.check.Checks;
import org.tblab.analysis.stability.Stability;
import org.tblab.analysis.symbolic.R0Formula;
import org.tblab.figure.Figures;
import org.tblab.model.AnyStart;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.simulation.schedule.Times;
import org.tblab.simulation.table.Trajectories;
import org.tblab.support.Names;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import org.tblab.support.Progress;
import org.tblab.support.ResultTable;
import org.tblab.support.Spelling;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** Works out each part of a model's report. */
final class ReportSections {
  private static final int MOST_EIGENVALUES = 12;
  private static final int MOST_CURVES = 12;
  private static final int MOST_PANELS = 6;
  private static final int MOST_INDICES = 30;

  /** With more compartments than these, the algebra takes seconds and seldom gives a formula. */
  private static final int MOST_FOR_FORMULA = 200;

  private static final int MOST_FOR_POLYNOMIAL = 60;

  /** R0 within this of 1 is said to be at the threshold. */
  private static final double AT_THRESHOLD = 1e-9;

  private final Model model;

  /** Null to let the model's own pace decide. */
  private final double @Nullable [] times;

  private final double start;
  private final List<ReportSection> parts = new ArrayList<>();
  private boolean hasR0;
  private @Nullable R0Formula r0Formula;
  private @Nullable Table equilibria;
  private Table eigenvalues = Table.create();

  ReportSections(Model model, double @Nullable [] times) {
    this.model = model;
    this.times = times;
    start = times == null || times.length == 0 ? 0 : times[0];
  }

  List<ReportSection> all() {
    Map<String, Consumer<ReportSection>> plan = new LinkedHashMap<>();
    plan.put("Equations", part -> part.add(ReportBlock.of(model)));
    plan.put(
        "Diagram",
        part ->
            part.add(
                ReportBlock.of(
                    Figures.diagram(model), "The compartments, and the flows between them.")));
    plan.put("Checks", this::checks);
    plan.put("Basic reproduction number", this::r0);
    plan.put(
        "Equilibria",
        part -> {
          part.attempt(() -> equilibria(part));
          endemicPolynomial(part);
        });
    plan.put("Stability", this::stability);
    plan.put("Theorems", part -> part.add(ReportBlock.of(Stability.of(model))));
    plan.put("Invasion", this::invasion);
    plan.put("Sensitivity of R0", this::sensitivity);
    plan.put("Trajectories", this::trajectories);
    try (Progress progress = Progress.start("Report", plan.size())) {
      plan.forEach(
          (title, step) -> {
            ReportSection part = new ReportSection(title);
            part.attempt(() -> step.accept(part));
            if (!part.isEmpty()) {
              parts.add(part);
            }
            progress.advance(1);
          });
    }
    return parts;
  }

  private void checks(ReportSection part) {
    Table findings = Checks.table(model, start);
    boolean remark = findings.rowCount() == 1 && findings.getString(0, "severity").equals("info");
    part.add(remark ? ReportBlock.say(findings.getString(0, "message")) : ReportBlock.of(findings));
  }

  private void r0(ReportSection part) {
    if (model.missing().isEmpty()) {
      r0Value(part);
    } else {
      part.attempt(() -> r0Value(part));
    }
    part.attempt(
        () -> {
          if (model.structure().strata().isEmpty()) {
            requireSmall(MOST_FOR_FORMULA, "formula", "r0Formula(m)");
          }
          R0Formula formula = R0Formula.of(model, start);
          r0Formula = formula;
          part.add(ReportBlock.of(formula));
          if (formula.isClosedForm()) {
            part.add(
                ReportBlock.of(formula.steps())
                    .folded("The steps: the disease-free state, the Jacobian, F and V"));
          }
        });
  }

  private void requireSmall(int compartments, String what, String call) {
    if (model.compartments().size() > compartments) {
      throw new NoResultException(
          "The %s is left out, since the model has over %s compartments. `%s` tries for it."
              .formatted(what, compartments, call));
    }
  }

  private void r0Value(ReportSection part) {
    double r0 = AnyStart.of(model, m -> Analysis.r0From(m, start));
    hasR0 = true;
    String meaning =
        Math.abs(r0 - 1) < AT_THRESHOLD
            ? "which is the threshold between spreading and dying out"
            : r0 > 1 ? "above 1, so a few cases can spread" : "below 1, so a few cases die out";
    String when =
        Analysis.hasTrend(model.withStandIns(0))
            ? " if the rates stay as they are at t = " + Numbers.rounded(start, 10)
            : "";
    part.say("R0 = " + Numbers.brief(r0) + ", " + meaning + when + ".");
  }

  private void equilibria(ReportSection part) {
    if (Analysis.ratesChange(model.withStandIns(0))) {
      part.say(
          "The rates change with time, so no equilibrium is given: one for the rates of a single"
              + " moment would not be the model's. The trajectories show what it does.");
      return;
    }
    List<Table> tables = AnyStart.of(model, Analysis::equilibriaAndEigenvalues);
    Table table = tables.get(0);
    if (!table.isEmpty()) {
      equilibria = table;
      eigenvalues = tables.get(1);
      String[] strata =
          table.columnNames().stream()
              .filter(c -> !model.structure().labels(c).isEmpty())
              .toArray(String[]::new);
      part.add(ReportBlock.of(table.rejectColumns(strata), "The equilibria."));
      if (strata.length > 0) {
        part.add(
            ReportBlock.say("These are totals. `equilibria(m)` has each stratum.").onScreenOnly());
      }
    }
  }

  private void endemicPolynomial(ReportSection part) {
    requireSmall(MOST_FOR_POLYNOMIAL, "endemic polynomial", "r0Formula(m).endemicPolynomial()");
    R0Formula formula = r0Formula;
    if (formula != null && !Analysis.ratesChange(model.withStandIns(0))) {
      part.add(ReportBlock.of(formula.endemicPolynomial()));
    }
  }

  private void stability(ReportSection part) {
    if (Analysis.ratesChange(model.withStandIns(0))) {
      floquet(part);
      return;
    }
    Table states = equilibria;
    if (states == null) {
      model.requireValues(model.parameters());
      part.say("There is no equilibrium to judge the stability of.");
      return;
    }
    List<String> kinds = ResultTable.find(states, "kind").asStringColumn().asList();
    for (int row = 0; row < states.rowCount(); row++) {
      Table own = eigenvalues.where(eigenvalues.intColumn("equilibrium").isEqualTo(row));
      String kind = kinds.get(row);
      String which = Collections.frequency(kinds, kind) > 1 ? " in row " + (row + 1) : "";
      boolean stable = Boolean.TRUE.equals(ResultTable.find(states, "stable").get(row));
      part.say(
          "The %s equilibrium%s is %s. %s"
              .formatted(kind, which, verdict(stable, own), listed(own)));
    }
    if (ResultTable.find(states, "stable").asList().stream().filter(Boolean.TRUE::equals).count()
        > 1) {
      part.say("More than one is stable, so where a run ends depends on where it starts.");
    }
  }

  /** Left empty, and so left out, for a model with one strain. */
  private void invasion(ReportSection part) {
    Model valued = model.withStandIns(0);
    if (!Analysis.hasStrains(valued) || Analysis.ratesChange(valued)) {
      return;
    }
    Table numbers = AnyStart.of(model, Analysis::invasion);
    part.say(
        "A strain can spread where its number is above 1: by itself, or where a resident is endemic.");
    part.add(ReportBlock.of(numbers, "Each strain's own R0, and its invasion numbers."));
  }

  private void floquet(ReportSection part) {
    double exponent =
        hasR0 && !Analysis.hasTrend(model.withStandIns(0))
            ? Analysis.floquetExponent(model, start).orElse(Double.NaN)
            : Double.NaN;
    if (Double.isNaN(exponent)) {
      part.say("The rates change with time, so eigenvalues do not decide what a run does.");
      return;
    }
    part.say(
        "Over whole periods, a few cases %s: their leading Floquet exponent at the disease-free state is %s."
            .formatted(
                exponent < 0 ? "fade" : exponent > 0 ? "grow" : "neither grow nor fade",
                Numbers.rounded(exponent, 4).replace('-', '−')));
  }

  private static String verdict(boolean stable, Table eigenvalues) {
    if (stable) {
      return "locally stable: a small disturbance fades";
    }
    return eigenvalues.doubleColumn("real").max() > 0
        ? "unstable: an eigenvalue has a positive real part"
        : "not shown to be stable: an eigenvalue has a real part of 0";
  }

  private static String listed(Table eigenvalues) {
    List<String> values = new ArrayList<>();
    for (Row row : eigenvalues) {
      double imaginary = row.getDouble("imaginary");
      if (imaginary >= 0) {
        values.add(
            Numbers.rounded(row.getDouble("real"), 4).replace('-', '−')
                + (imaginary > 0 ? " ± " + Numbers.rounded(imaginary, 4) + "i" : "")
                + (row.getBoolean("conserved") ? " (a conserved total)" : ""));
      }
    }
    return values.stream()
        .limit(MOST_EIGENVALUES)
        .collect(
            Collectors.joining(
                ", ", "Its eigenvalues are ", values.size() > MOST_EIGENVALUES ? ", …" : "."));
  }

  private void sensitivity(ReportSection part) {
    if (!hasR0 && model.missing().isEmpty()) {
      part.say("There is no R0, so it has no sensitivity indices.");
      return;
    }
    Table all = AnyStart.of(model, m -> Analysis.quickSensitivity(m, start));
    Table indices =
        all.where(
            all.doubleColumn("index")
                .isNotEqualTo(0)
                .and(all.doubleColumn("index").isNotMissing()));
    if (indices.isEmpty()) {
      part.say("No small change in a parameter changes R0.");
      return;
    }
    part.say("An index is the change in R0, in per cent, for a rise of 1% in the parameter.");
    if (indices.rowCount() > MOST_INDICES) {
      part.say(
          "These are the largest %s of %s. `sensitivity(m)` has them all."
              .formatted(MOST_INDICES, indices.rowCount()));
    }
    part.add(
        ReportBlock.of(
            Figures.plot(indices.first(MOST_INDICES)), "The sensitivity indices of R0."));
    List<String> idle =
        all.where(all.doubleColumn("index").isEqualTo(0)).stringColumn("parameter").asList();
    if (!idle.isEmpty()) {
      part.say(
          "The index is 0 for " + Spelling.list(idle.stream().map(Names::unicode).toList()) + ".");
    }
  }

  /** The infected are often too few, and too quick, to be seen beside the others. */
  private void trajectories(ReportSection part) {
    PlotHorizon horizon = new PlotHorizon(model);
    List<String> infected = model.structure().shortened(Analysis.infected(model));
    plot(part, totals(), horizon, "All compartments");
    if (!infected.isEmpty() && !infected.equals(totals())) {
      plot(part, infected, horizon, "The infected");
    }
    if (times == null) {
      part.add(
          ReportBlock.say(
                  "The time spans follow how long the run takes to settle. `report(m, end)` sets another.")
              .onScreenOnly());
    }
  }

  private void plot(
      ReportSection part, List<String> compartments, PlotHorizon horizon, String title) {
    Table run =
        Trajectories.simulate(model, times != null ? times : Times.upTo(horizon.of(compartments)));
    Map<String, Double> heights = Maps.toMap(compartments, name -> height(run, name));
    List<String> largest =
        compartments.stream()
            .sorted(Comparator.comparingDouble(name -> -heights.getOrDefault(name, 0.0)))
            .limit(MOST_CURVES)
            .toList();
    String[] shown = compartments.stream().filter(largest::contains).toArray(String[]::new);
    String cut = shown.length < compartments.size() ? ": the largest " + shown.length : "";
    boolean apart =
        compartments.size() < totals().size()
            && shown.length <= MOST_PANELS
            && height(run, largest.get(0)) > 10 * height(run, largest.get(shown.length - 1));
    part.add(
        ReportBlock.of(
            apart
                ? Figures.panels(run, shown).title(title)
                : Figures.plot(run, shown).title(title + cut),
            title + " over time, from the initial values."));
  }

  private List<String> totals() {
    return model.structure().totals(Kind.COMPARTMENT);
  }

  private static double height(Table run, String compartment) {
    return ((DoubleColumn) ResultTable.find(run, compartment)).max();
  }
}

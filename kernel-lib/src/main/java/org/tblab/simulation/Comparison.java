package org.tblab.simulation;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.model.inference.FullModel;
import org.tblab.simulation.economics.CostEffectiveness;
import org.tblab.simulation.outcome.JointDraws;
import org.tblab.simulation.outcome.Measure;
import org.tblab.simulation.outcome.Quantity;
import org.tblab.simulation.schedule.Times;
import org.tblab.simulation.table.RunPlan;
import org.tblab.simulation.table.ScenarioRuns;
import org.tblab.support.Displayable;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.ResultTable;
import org.tblab.support.TableView;
import tech.tablesaw.api.Table;

/**
 * Scenarios side by side, one row for each. Every method adds columns and returns a new comparison;
 * with none added, it shows what is averted of each named flow, and the peak of the infected.
 *
 * <p>A quantity is any expression of the model's names. A name and an equals sign before it, as in
 * {@code "incidence = 1e5*cases/N"}, name its columns.
 *
 * <p>Over a posterior, every scenario is run with each draw. A column X is then the median, and
 * {@code X lower} and {@code X upper} are its 95% interval.
 */
public final class Comparison implements Displayable {
  private final RunPlan plan;
  private final double[] times;
  private final List<Measure> measures;
  private final @Nullable JointDraws draws;
  private final Supplier<Table> table = Suppliers.memoize(this::compute);

  private Comparison(
      RunPlan plan, double[] times, List<Measure> measures, @Nullable JointDraws draws) {
    this.draws = draws;
    this.plan = plan;
    this.times = times;
    this.measures = measures;
  }

  @Internal
  public static Comparison of(Model model, double[] times, RunOption... options) {
    double[] checked = Times.checked(times);
    if (checked.length < 2) {
      throw new IllegalArgumentException("A comparison needs a start and an end. Give more times.");
    }
    return new Comparison(new RunPlan(model, options), checked, List.of(), null);
  }

  @Internal
  public static Comparison of(JointDraws draws, double[] times, RunOption... options) {
    Comparison plain = of(draws.model(), times, options);
    draws.requireStart(plain.times[0]);
    return new Comparison(plain.plan, plain.times, List.of(), draws);
  }

  /**
   * Adds each quantity's total, and how much less it is than in the first scenario. A named flow is
   * counted over the whole run, with any weight as it is at each moment; anything else is taken at
   * the end.
   */
  public Comparison averted(String... quantities) {
    return plus(Arrays.stream(quantities).map(text -> new Measure.Averted(Quantity.of(text))));
  }

  /** Adds each quantity's highest value, and the time of it. */
  public Comparison peak(String... quantities) {
    return plus(Arrays.stream(quantities).map(text -> new Measure.Peak(Quantity.of(text))));
  }

  /** Adds the time from which the quantity stays at or below a level; empty if it ends above. */
  public Comparison fallsTo(String quantity, double level) {
    return plus(Stream.of(new Measure.Target(Quantity.of(quantity), level, true)));
  }

  /** Adds the first time at which the quantity is at or above a level; empty if it never is. */
  public Comparison risesTo(String quantity, double level) {
    return plus(Stream.of(new Measure.Target(Quantity.of(quantity), level, false)));
  }

  /**
   * What each scenario averts of an outcome against the first, at what cost, with its ACER and its
   * ICER. Both are added up over the run, and a named flow in them stands for its rate.
   *
   * <pre>{@code costEffectiveness("cases", "20*vaccinated + 500*I").discount(0.03)}</pre>
   */
  public CostEffectiveness costEffectiveness(String outcome, String cost) {
    return CostEffectiveness.of(new ScenarioRuns(plan, times, draws), outcome, cost, 0);
  }

  /** The comparison as a table, to plot, sort or save. */
  public Table table() {
    return table.get().copy();
  }

  private Comparison plus(Stream<Measure> more) {
    List<Measure> all = Stream.concat(measures.stream(), more).distinct().toList();
    // A wrong name is reported by the call that gave it.
    plan.forEachScenario(
        i -> all.forEach(measure -> structure(i).expression(measure.quantity().formula(), true)));
    return new Comparison(plan, times, all, draws);
  }

  private Structure structure(int scenario) {
    return plan.grids().get(scenario).model().structure();
  }

  private List<Measure> usual() {
    List<Measure> usual = new ArrayList<>();
    structure(0).totals(Kind.FLOW).stream()
        .filter(this::inEveryScenario)
        .forEach(flow -> usual.add(new Measure.Averted(Quantity.of(flow))));
    if (plan.grids().stream().noneMatch(grid -> FullModel.of(grid.model()).infected().isEmpty())) {
      usual.add(new Measure.Peak(Quantity.INFECTED));
    }
    if (usual.isEmpty()) {
      throw new IllegalArgumentException(
          "Say what to compare, with .averted(...), .peak(...) or .fallsTo(...).");
    }
    return usual;
  }

  private boolean inEveryScenario(String name) {
    return plan.grids().stream().allMatch(grid -> grid.model().structure().kind(name).isPresent());
  }

  private Table compute() {
    List<Measure> wanted = measures.isEmpty() ? usual() : measures;
    ScenarioRuns runs = new ScenarioRuns(plan, times, draws);
    plan.rows(runs.each(), 3 * wanted.size(), 0);
    int baselines = plan.grids().size() > 1 ? plan.cells() : 1;
    ResultTable.Builder builder = plan.table(1);
    // Every measure reads the same runs, so their notices are the same.
    Set<String> notices = new LinkedHashSet<>();
    for (Measure measure : wanted) {
      double[][] found =
          runs.read(run -> measure.query(run, measure.quantity().in(run.model(), true)), notices);
      if (draws == null) {
        measure.addColumns(builder, found, baselines);
      } else {
        measure.addIntervals(builder, found, baselines, runs.each());
      }
    }
    notices.forEach(Feedback::notice);
    return builder.build();
  }

  @Override
  @Internal
  public String html() {
    return new TableView(table.get()).html();
  }

  @Override
  public String toString() {
    return new TableView(table.get()).toString();
  }
}

package org.tblab.simulation.economics;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.Terms;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.outcome.Quantity;
import org.tblab.simulation.outcome.RunQuery;
import org.tblab.simulation.table.RunPlan;
import org.tblab.simulation.table.ScenarioRuns;
import org.tblab.support.Displayable;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import org.tblab.support.TableView;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Scenarios by what they avert and what they cost, against the first. The ACER is the extra cost
 * for each unit averted. The ICER is the same against the next cheaper scenario that is efficient.
 */
public final class CostEffectiveness implements Displayable {
  @Internal public static final String EFFICIENT = "efficient";

  /** Totals that differ by this many of the solver's tolerances may be the same. */
  private static final double SOLVER_ERROR = 10;

  private final RunPlan plan;
  private final ScenarioRuns runs;
  private final Quantity outcome;
  private final Quantity cost;
  private final double sameShare;
  private final double costDiscount;
  private final double outcomeDiscount;
  private final Supplier<Table> table = Suppliers.memoize(this::compute);

  private CostEffectiveness(
      ScenarioRuns runs,
      Quantity outcome,
      Quantity cost,
      double sameShare,
      double costDiscount,
      double outcomeDiscount) {
    this.runs = runs;
    plan = runs.plan();
    this.outcome = outcome;
    this.cost = cost;
    this.sameShare = sameShare;
    this.costDiscount = costDiscount;
    this.outcomeDiscount = outcomeDiscount;
  }

  /** Scenarios are the same if they differ by less than a share of the largest difference. */
  @Internal
  public static CostEffectiveness of(
      ScenarioRuns runs, String outcome, String cost, double sameShare) {
    RunPlan plan = runs.plan();
    Quantity counted = Quantity.of(outcome);
    Quantity given = Quantity.of(cost);
    Quantity spent =
        given.name().equals(given.formula()) ? new Quantity("cost", given.formula()) : given;
    plan.forEachScenario(
        i ->
            List.of(counted, spent)
                .forEach(quantity -> quantity.in(plan.grids().get(i).model(), true)));
    return new CostEffectiveness(runs, counted, spent, sameShare, 0, 0);
  }

  /** Discounts costs and outcomes to the start of the run, at a yearly rate such as 0.03. */
  public CostEffectiveness discount(double rate) {
    return discount(rate, rate);
  }

  /** The same with one rate for costs and another for outcomes. */
  public CostEffectiveness discount(double costs, double outcomes) {
    for (double rate : new double[] {costs, outcomes}) {
      if (!(rate >= 0 && rate < 1)) {
        throw new IllegalArgumentException(
            "A discount rate is a share for each year, such as 0.03 for 3%, not "
                + Numbers.brief(rate)
                + ".");
      }
    }
    return new CostEffectiveness(runs, outcome, cost, sameShare, costs, outcomes);
  }

  /** A row for each scenario, from the least averted to the most. */
  public Table table() {
    return table.get().copy();
  }

  /** The names of the columns that the cost-effectiveness plane has across and up. */
  @Internal
  public List<String> axes() {
    return List.of(outcome.name() + " averted", "extra " + cost.name());
  }

  /** How many rows are compared with each other. Scenarios in a sweep make a set for each cell. */
  @Internal
  public int optionsInASet() {
    return plan.grids().size() > 1 ? plan.grids().size() : plan.cells();
  }

  private Table compute() {
    int rows = plan.rows(1, 8, 0);
    Set<String> notices = new LinkedHashSet<>();
    double[] outcomes = totals(outcome, outcomeDiscount, notices);
    double[] costs = totals(cost, costDiscount, notices);
    Model first = plan.grids().get(0).model();
    if (Terms.signed(outcome.in(first, true)).stream()
        .anyMatch(term -> first.structure().columns(Kind.COMPARTMENT).contains(term.text()))) {
      notices.add(
          "`%s` is added up over time, so that a compartment gives person-time. To count those who enter one, name that flow with `as`."
              .formatted(outcome.formula()));
    }
    if (runs.draws() != null) {
      notices.add(
          "Outcomes and costs are means over the posterior's draws, and the ratios are those of the means. For their intervals, use `averted`.");
    }
    notices.forEach(Feedback::notice);

    Table labels = plan.table(1).build();
    int sets = rows / optionsInASet();
    double[] averted = new double[rows];
    double[] extra = new double[rows];
    double[] acers = new double[rows];
    double[] icers = new double[rows];
    String[] status = new String[rows];
    String[] against = new String[rows];
    IntStream.Builder order = IntStream.builder();
    for (int set = 0; set < sets; set++) {
      int baseline = set;
      int[] members = IntStream.range(0, rows / sets).map(i -> baseline + i * sets).toArray();
      for (int row : members) {
        averted[row] = outcomes[baseline] - outcomes[row];
        extra[row] = costs[row] - costs[baseline];
      }
      double noEffect = tolerance(outcomes, averted, members);
      Frontier frontier =
          new Frontier(
              Vectors.pick(averted, members),
              Vectors.pick(extra, members),
              noEffect,
              tolerance(costs, extra, members));
      for (int i = 0; i < members.length; i++) {
        int row = members[i];
        acers[row] = averted[row] > noEffect ? extra[row] / averted[row] : Double.NaN;
        icers[row] = frontier.icers[i];
        status[row] = frontier.status[i];
        against[row] = frontier.against[i] < 0 ? "" : label(labels, members[frontier.against[i]]);
      }
      IntStream.of(members)
          .boxed()
          .sorted(Comparator.comparingDouble(row -> averted[row]))
          .forEach(order::add);
    }
    if (Arrays.stream(averted).allMatch(value -> value <= 0)
        && Arrays.stream(averted).anyMatch(value -> value < 0)) {
      Feedback.notice(
          "No scenario has less of `%s` than the first. The outcome must be something to avert. New infections can rise where those who are cured can be infected again."
              .formatted(outcome.name()));
    }
    return plan.table(1)
        .add(Role.RESULT, outcome.name(), outcomes)
        .add(Role.RESULT, axes().get(0), averted)
        .add(Role.RESULT, cost.name(), costs)
        .add(Role.RESULT, axes().get(1), extra)
        .add(Role.RESULT, "ACER", acers)
        .add(Role.RESULT, "ICER", icers)
        .add(Role.RESULT, StringColumn.create("status", status))
        .add(Role.RESULT, StringColumn.create("against", against))
        .build()
        .sortOn(rank(order.build().toArray()));
  }

  private static Comparator<Row> rank(int[] order) {
    int[] ranks = new int[order.length];
    IntStream.range(0, order.length).forEach(i -> ranks[order[i]] = i);
    return Comparator.comparingInt(row -> ranks[row.getRowNumber()]);
  }

  /** What a row of the table is called: its scenario or, if there are none, its swept values. */
  @Internal
  public String label(Table rows, int row) {
    List<String> parts = new ArrayList<>();
    for (Column<?> column : rows.columns()) {
      Role role = ResultTable.meaning(rows, column.name()).orElseThrow().role();
      if (role == Role.SCENARIO && plan.grids().size() > 1) {
        return column.getString(row);
      } else if (role.groups()) {
        parts.add(
            (role == Role.SCENARIO ? "" : column.name() + " = ")
                + TableView.cells(column).apply(row));
      }
    }
    return String.join(", ", parts);
  }

  private double tolerance(double[] totals, double[] differences, int[] members) {
    return SOLVER_ERROR
            * plan.tolerance().relative()
            * Vectors.largest(Vectors.pick(totals, members))
        + sameShare * Vectors.largest(Vectors.pick(differences, members));
  }

  /** For each row; over a posterior, the mean of its draws. */
  private double[] totals(Quantity quantity, double discount, Set<String> notices) {
    double[] all = runs.read(run -> total(run, quantity, discount, notices), notices)[0];
    int each = runs.each();
    return IntStream.range(0, all.length / each)
        .mapToDouble(row -> Arrays.stream(all, row * each, (row + 1) * each).sum() / each)
        .toArray();
  }

  private RunQuery total(
      RunQuery.Run run, Quantity quantity, double discount, Set<String> notices) {
    Expr expr = quantity.in(run.model(), true);
    RunQuery plain = run.total(expr);
    plain.caveat().ifPresent(notices::add);
    if (discount > 0 && hasTimeInExponent(expr)) {
      notices.add(
          "`%s` seems to hold a discount already, and so is discounted twice. If that is not meant, give discount(costs, outcomes) a rate of 0 for it."
              .formatted(quantity.name()));
    }
    return discount == 0
        ? plain
        : run.total(Algebra.product(factor(run.model(), discount, notices), expr));
  }

  private static boolean hasTimeInExponent(Expr expr) {
    return (expr instanceof Expr.Call call
            && (call.op() == Op.EXP || call.op() == Op.POW)
            && Iterables.getLast(call.arguments()).names().contains(Expr.TIME))
        || expr.children().stream().anyMatch(CostEffectiveness::hasTimeInExponent);
  }

  /** One over (1 + rate) to the power of the years since the start. */
  private Expr factor(Model model, double rate, Set<String> notices) {
    Optional<ChronoUnit> unit = model.calendar().unit();
    if (unit.isEmpty()) {
      notices.add(
          "The discount takes one unit of time to be a year. If it is not, give the model a line such as `time days`.");
    }
    double years =
        (double) unit.orElse(ChronoUnit.YEARS).getDuration().toSeconds()
            / ChronoUnit.YEARS.getDuration().toSeconds();
    Expr elapsed = Algebra.subtract(new Expr.Sym(Expr.TIME), Algebra.number(runs.times()[0]));
    return Algebra.call(
        Op.EXP, Algebra.product(Algebra.number(-years * Math.log1p(rate)), elapsed));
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

package org.tblab.analysis.uncertainty;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.TimeScale;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.simulation.RunRemarks;
import org.tblab.simulation.Tolerance;
import org.tblab.simulation.outcome.JointDraws;
import org.tblab.simulation.outcome.Quantiles;
import org.tblab.simulation.outcome.Quantity;
import org.tblab.simulation.outcome.RunQuery;
import org.tblab.simulation.schedule.Times;
import org.tblab.simulation.table.QuantileBands;
import org.tblab.support.Feedback;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * The settings of an {@link Uncertainty}, and its results as tables.
 *
 * @param sobolPoints null to let each result choose its design
 * @param drawn the joint draws that the first inputs come from, if any
 * @param level the share that an interval or a band covers
 */
record UncertaintyStudy(
    Model model,
    List<UncertainInput> inputs,
    int samples,
    long seed,
    @Nullable Boolean sobolPoints,
    @Nullable JointDraws drawn,
    double level,
    double start) {

  Table prcc(String outcome) {
    requireIndependent("Partial rank correlations");
    if (samples < inputs.size() + 4) {
      throw new IllegalArgumentException(
          "PRCC needs at least %d samples for %d inputs, and is best with hundreds."
              .formatted(inputs.size() + 4, inputs.size()));
    }
    InputSample sample = sample();
    sample.requireRoom(inputs.size() / 2.0 + 4);
    double[] outcomes = Outcome.varying(outcome, Outcome.of(outcome, sample, start));
    return ranked("PRCC of " + outcome, Prcc.of(sample, outcomes, z()), "prcc");
  }

  Table sobol(String outcome) {
    requireIndependent("Sobol indices");
    int count = inputs.size();
    if ((long) samples * (count + 2) > Uncertainty.MAX_RUNS) {
      throw new IllegalArgumentException(
          "Sobol indices take %d runs for each sample, which is too many in all. Use fewer samples."
              .formatted(count + 2));
    }
    SamplingDesign runs = SobolIndices.runs(design(2 * count, true), count);
    InputSample sample = new InputSample(model, inputs, samples * (count + 2), runs);
    double[] outcomes = Outcome.varying(outcome, Outcome.of(outcome, sample, start));
    return ranked("Sobol indices of " + outcome, SobolIndices.of(outcomes, count, z()), "total");
  }

  private Table ranked(String title, Map<String, double[]> columns, String key) {
    double[] sizes = requireNonNull(columns.get(key));
    List<Integer> order =
        IntStream.range(0, inputs.size())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Math.abs(sizes[i])))
            .toList();
    ResultTable.Builder table = ResultTable.builder(title, model.timeUnit());
    table.add(
        Role.RESULT,
        StringColumn.create("parameter", order.stream().map(i -> inputs.get(i).name())));
    columns.forEach(
        (name, values) ->
            table.add(Role.RESULT, name, order.stream().mapToDouble(i -> values[i]).toArray()));
    return table.build();
  }

  private void requireIndependent(String method) {
    if (drawn != null) {
      throw new IllegalArgumentException(
          method
              + " need inputs that vary independently, and a posterior's do not. Use uncertainty(model) with ranges, or see what moves an outcome with pairsPlot(posterior, names).");
    }
  }

  Table summary(List<String> outcomes) {
    List<double[]> columns = columns(outcomes);
    ResultTable.Builder table = ResultTable.builder(model.title(), model.timeUnit());
    table.add(
        Role.RESULT,
        StringColumn.create("outcome", outcomes.stream().map(o -> Quantity.of(o).name())));
    Quantiles.addSummaries(table, columns, level);
    return table.build();
  }

  List<double[]> columns(List<String> outcomes) {
    InputSample sample = sample();
    sample.requireRoom(outcomes.size() + 1);
    Outcome outcome = new Outcome(sample, start);
    List<double[]> columns = outcomes.stream().map(outcome::values).toList();
    outcome.notice();
    return columns;
  }

  Table values(List<String> outcomes) {
    InputSample sample = sample();
    sample.requireRoom(inputs.size() + outcomes.size());
    Structure structure = model.structure();
    ResultTable.Builder table = ResultTable.builder(model.title(), model.timeUnit());
    for (int i = 0; i < inputs.size(); i++) {
      String name = inputs.get(i).name();
      Role role = model.compartments().contains(name) ? Role.INITIAL : Role.AXIS;
      table.add(role, ResultTable.wrap(name, sample.column(i)), structure.description(name));
    }
    Outcome outcome = new Outcome(sample, start);
    outcomes.forEach(o -> table.add(Role.RESULT, Quantity.of(o).name(), outcome.values(o)));
    outcome.notice();
    return table.build();
  }

  Table bands(double[] times, List<String> columns) {
    InputSample sample = sample();
    List<Quantity> asked = columns.stream().map(Quantity::of).toList();
    double[] checked = Times.checked(times);
    if (drawn != null) {
      drawn.requireStart(checked[0]);
    }
    RunQuery query =
        new RunQuery.Run(sample.model, checked, Tolerance.DEFAULT)
            .rows(asked.stream().map(column -> column.in(sample.model, true)).toList());
    RunRemarks remarks = new RunRemarks();
    QuantileBands bands =
        new QuantileBands(
            asked.size(),
            times.length,
            samples,
            (first, count, sinks) -> query.solveAll(sample.part(first, count), sinks, remarks));
    query.caveat().ifPresent(Feedback::notice);
    remarks.notice();
    List<double[][]> quantiles = Arrays.stream(probabilities()).mapToObj(bands::quantile).toList();
    ResultTable.Builder table = ResultTable.builder(model.title(), model.timeUnit());
    table
        .within(model.compartments())
        .add(
            Role.TIME,
            ResultTable.wrap("time", checked),
            TimeScale.describe(model.calendar().scale()));
    for (int i = 0; i < asked.size(); i++) {
      ResultTable.Meaning meaning = meaning(asked.get(i), i);
      table.add(ResultTable.wrap(meaning.symbol(), quantiles.get(0)[i]), meaning);
      table.add(Role.RESULT, meaning.symbol() + " lower", quantiles.get(1)[i]);
      table.add(Role.RESULT, meaning.symbol() + " upper", quantiles.get(2)[i]);
    }
    return table.build();
  }

  /** A compartment keeps its declared name and its place, and so its colour in figures. */
  private ResultTable.Meaning meaning(Quantity column, int place) {
    Structure structure = model.structure();
    if (!(structure.expression(column.formula(), true) instanceof Expr.Sym sym)
        || !column.name().equals(column.formula())) {
      return new ResultTable.Meaning(Role.LET, column.name(), "", place);
    }
    String name = sym.name();
    String description = structure.description(name);
    return model.compartments().contains(name)
        ? new ResultTable.Meaning(Role.COMPARTMENT, name, description, structure.index(name))
        : new ResultTable.Meaning(
            structure.flowNames().contains(name) ? Role.FLOW : Role.LET, name, description, place);
  }

  Table describe() {
    ResultTable.Builder table = ResultTable.builder(model.title(), model.timeUnit());
    table.add(
        Role.RESULT, StringColumn.create("parameter", inputs.stream().map(UncertainInput::name)));
    table.add(
        Role.RESULT,
        StringColumn.create("distribution", inputs.stream().map(UncertainInput::distribution)));
    return table.build();
  }

  private InputSample sample() {
    SamplingDesign design = design(inputs.size(), false);
    // Drawn inputs all go through their draws in order, which keeps each draw's values together.
    int joint = drawn == null ? 0 : drawn.columns().size();
    return new InputSample(
        model,
        inputs,
        samples,
        (point, input) -> input < joint ? (point + 0.5) / samples : design.at(point, input));
  }

  private SamplingDesign design(int dimensions, boolean sobolByDefault) {
    if (dimensions == 0) {
      throw new IllegalArgumentException(
          "Nothing is uncertain yet. Add a range, as in `.uniform(\"beta\", 0.2, 0.6)`, or `.around(0.25)` for every parameter.");
    }
    return Objects.requireNonNullElse(sobolPoints, sobolByDefault)
        ? SamplingDesign.sobol(dimensions, seed)
        : SamplingDesign.latinHypercube(samples, dimensions, seed);
  }

  /** The median, and the two ends of an interval. */
  private double[] probabilities() {
    return new double[] {0.5, (1 - level) / 2, (1 + level) / 2};
  }

  private double z() {
    return Math.sqrt(2) * Erf.erfInv(level);
  }
}

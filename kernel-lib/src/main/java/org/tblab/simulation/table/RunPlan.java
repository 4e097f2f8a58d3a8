package org.tblab.simulation.table;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.tblab.calendar.TimeScale;
import org.tblab.model.Model;
import org.tblab.simulation.Axis;
import org.tblab.simulation.RunOption;
import org.tblab.simulation.Scenario;
import org.tblab.simulation.Tolerance;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Heap;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.LabException;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.StringColumn;

/** The runs that a call's options ask for: every cell of the axes' grid, for each scenario. */
@Internal
public final class RunPlan {
  private final Tolerance tolerance;
  private final Model model;
  private final List<Scenario> scenarios;
  private final List<AxisGrid> grids = new ArrayList<>();

  /** Scenarios, if there are any, are run in place of the model. */
  public RunPlan(Model model, RunOption... options) {
    if (model == null || options == null || Arrays.asList(options).contains(null)) {
      throw new IllegalArgumentException("The model, or an axis or scenario, is null.");
    }
    this.model = model;
    scenarios = only(Scenario.class, options).toList();
    List<Tolerance> tolerances = only(Tolerance.class, options).toList();
    if (tolerances.size() > 1) {
      throw new IllegalArgumentException("The tolerance is given twice. Remove one.");
    }
    tolerance = tolerances.isEmpty() ? Tolerance.DEFAULT : tolerances.get(0);
    List<String> names = scenarios.stream().map(Scenario::name).toList();
    Axis[] axes = only(Axis.class, options).toArray(Axis[]::new);
    forEachScenario(
        i -> {
          Model own = scenarios.isEmpty() ? model : scenarios.get(i).model();
          if (!names.isEmpty() && names.indexOf(names.get(i)) != i) {
            throw new IllegalArgumentException("Two scenarios have this name. Rename one.");
          }
          if (!own.timeUnit().isEmpty() && !own.timeUnit().equalsIgnoreCase(timeUnit())) {
            throw new IllegalArgumentException(
                "Its time is in %s, and another's is in %s. Use one unit."
                    .formatted(own.timeUnit(), timeUnit()));
          }
          grids.forEach(earlier -> requireSameOrigin(own, earlier.model()));
          grids.add(AxisGrid.of(names.isEmpty() ? "" : names.get(i), own, axes));
        });
  }

  /** Scenarios share one column of times, which must stand for the same dates in each. */
  private static void requireSameOrigin(Model own, Model other) {
    Optional<LocalDateTime> mine = origin(own);
    Optional<LocalDateTime> theirs = origin(other);
    if (mine.isPresent() && theirs.isPresent() && !mine.equals(theirs)) {
      throw new IllegalArgumentException(
          "Its time is %s, and another's is %s, so their rows would be for different dates. Give them the same `origin`."
              .formatted(describe(mine.get()), describe(theirs.get())));
    }
  }

  private static Optional<LocalDateTime> origin(Model model) {
    return model.calendar().origin().or(() -> model.calendar().scale().map(TimeScale::origin));
  }

  private static String describe(LocalDateTime origin) {
    return origin.equals(TimeScale.CALENDAR_YEARS.origin())
        ? "the calendar year"
        : "counted from " + TimeScale.text(origin);
  }

  private static <T> Stream<T> only(Class<T> type, RunOption[] options) {
    return Arrays.stream(options).filter(type::isInstance).map(type::cast);
  }

  private String timeUnit() {
    return Stream.concat(scenarios.stream().map(Scenario::model), Stream.of(model))
        .map(Model::timeUnit)
        .filter(unit -> !unit.isEmpty())
        .findFirst()
        .orElse("");
  }

  public Tolerance tolerance() {
    return tolerance;
  }

  /** One for each scenario. */
  public List<AxisGrid> grids() {
    return grids;
  }

  /** The number of runs of each scenario. */
  public int cells() {
    return grids.get(0).count();
  }

  /** Does the work for each scenario's number in turn, and names the scenario if it fails. */
  public void forEachScenario(IntConsumer work) {
    if (scenarios.isEmpty()) {
      work.accept(0);
    }
    for (int i = 0; i < scenarios.size(); i++) {
      try {
        work.accept(i);
      } catch (IllegalArgumentException e) {
        // Any refusal, such as of a misspelt name, needs the scenario's name. None stops here.
        throw LabException.within("In the scenario \"" + scenarios.get(i).name() + "\": ", e);
      }
    }
  }

  /**
   * The number of rows of a table with so many for each run, if it fits in memory.
   *
   * @param columns how many it has beside those that tell the runs apart
   * @param scratch how many more numbers are held while it is made
   */
  public int rows(double rowsPerRun, int columns, double scratch) {
    double rows = rowsPerRun * cells() * grids.size();
    int all = columns + grids.get(0).names().size() + (scenarios.isEmpty() ? 0 : 1);
    String table = String.format(Locale.ROOT, "A table of %,.0f rows and %d columns", rows, all);
    String advice = "Use fewer times or fewer runs.";
    Heap.require(8 * (rows * all + scratch), table, advice);
    if (rows > Times.MAX_ROWS) {
      throw new IllegalArgumentException(table + " is longer than Java allows. " + advice);
    }
    return (int) rows;
  }

  /** Adds the column of times, with their calendar if every scenario has it. */
  public ResultTable.Builder addTimes(ResultTable.Builder table, double[] times) {
    var scales = grids.stream().map(grid -> grid.model().calendar().scale()).distinct().toList();
    String calendar = scales.size() == 1 ? TimeScale.describe(scales.get(0)) : "";
    return table.add(Role.TIME, ResultTable.wrap("time", times), calendar);
  }

  /** Starts a table with the columns that tell the runs apart. */
  public ResultTable.Builder table(int rowsPerRun) {
    ResultTable.Builder table = ResultTable.builder(model.title(), timeUnit());
    if (!scenarios.isEmpty()) {
      StringColumn names = StringColumn.create("scenario");
      for (Scenario scenario : scenarios) {
        for (int row = 0; row < cells() * rowsPerRun; row++) {
          Interrupts.check();
          names.append(scenario.name());
        }
      }
      table.add(Role.SCENARIO, names);
    }
    grids.get(0).addColumns(table, rowsPerRun, grids.size());
    return table;
  }
}

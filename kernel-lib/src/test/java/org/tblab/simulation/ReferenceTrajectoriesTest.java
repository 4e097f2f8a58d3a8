package org.tblab.simulation;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tblab.Reference;
import org.tblab.Reference.Row;
import org.tblab.model.Model;
import org.tblab.simulation.table.Trajectories;
import tech.tablesaw.api.Table;

/** Every trajectory in the reference files, which SciPy's Radau gave at a tolerance of 1e-12. */
class ReferenceTrajectoriesTest {
  static Collection<List<Row>> runs() {
    return Reference.rows("simulate").stream()
        .collect(groupingBy(row -> row.name() + row.with()))
        .values();
  }

  @ParameterizedTest(name = "run {index}")
  @MethodSource("runs")
  void agreesWithSciPy(List<Row> rows) {
    Model model = rows.get(0).model();
    double[] times =
        DoubleStream.concat(DoubleStream.of(0), rows.stream().mapToDouble(Row::at))
            .distinct()
            .sorted()
            .toArray();
    double population = Arrays.stream(model.initialState()).sum();

    Table run = Trajectories.simulate(model, times);

    for (Row row : rows) {
      assertThat(run.doubleColumn(row.column()).getDouble(Arrays.binarySearch(times, row.at())))
          .as(row.toString())
          .isCloseTo(row.value(), within(1e-6 * Math.abs(row.value()) + 1e-9 * population));
    }
  }
}

package org.tblab.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.tblab.Reference;
import org.tblab.model.Model;
import org.tblab.simulation.schedule.Times;
import org.tblab.simulation.table.Trajectories;
import tech.tablesaw.api.Table;

/** Sweeps large enough for the lanes, through the call that users make. */
class EnsembleTest {
  private static final int MANY = 2 * Ensemble.FEWEST_FOR_LANES + 1;
  private static final Model EGUDA = Reference.model("eguda");

  /** Prints a digest of results, in a JVM of its own. */
  static final class Digest {
    private Digest() {}

    static int of(int members) {
      Model model = EGUDA.plus("R -> S : 0.1*exp(sin(t/5))*R^0.9");
      Axis alpha = Axis.of("alpha", Times.linspace(0.1, 1, members));
      Lanes lanes = new Lanes(model, new double[] {0, 1, 2}, alpha, Axis.of("sigma", 0.5, 1e5));
      return Arrays.deepHashCode(lanes.solve());
    }

    public static void main(String[] arguments) {
      System.out.print(of(MANY));
    }
  }

  @AfterEach
  void restore() {
    System.clearProperty("tblab.threads");
    Thread.interrupted();
  }

  @Test
  void sweepsMatchTheReferenceFiles() {
    for (String name : Reference.NAMES) {
      var rows = Reference.rows(name, "simulate").stream().filter(r -> r.with().isEmpty()).toList();
      double[] times =
          DoubleStream.concat(DoubleStream.of(0), rows.stream().mapToDouble(Reference.Row::at))
              .distinct()
              .sorted()
              .toArray();
      Model model = Reference.model(name);
      String varied = model.parameters().get(1);
      double value = model.value(varied);
      Table table =
          Trajectories.simulate(
              model, times, Axis.of(varied, Times.linspace(value, 2 * value, MANY)));
      double population = Arrays.stream(model.initialState()).sum();
      assertThat(rows).isNotEmpty();
      for (Reference.Row row : rows) {
        assertThat(table.doubleColumn(row.column()).get(Arrays.binarySearch(times, row.at())))
            .as("%s", row)
            .isCloseTo(row.value(), within(1e-6 * Math.abs(row.value()) + 1e-9 * population));
      }
    }
  }

  @Test
  void resultsDoNotDependOnTheThreads() {
    double[][] columns = new double[3][];
    for (int threads = 1; threads <= columns.length; threads++) {
      System.setProperty("tblab.threads", "" + threads);
      Axis alpha = Axis.of("alpha", Times.linspace(0.05, 1, 300));
      columns[threads - 1] =
          Trajectories.simulate(EGUDA, Times.linspace(0, 50, 4), alpha)
              .doubleColumn("I1")
              .asDoubleArray();
    }
    assertThat(columns[1]).isEqualTo(columns[0]).isEqualTo(columns[2]);
  }

  @Test
  void aMemberDoesNotDependOnItsNeighbours() {
    Model model = EGUDA.plus("at 100*tau1 set eta = 0.1 over 3");
    Lanes lanes =
        new Lanes(
            model,
            Times.linspace(0, 20, 9),
            Axis.of("tau1", 0.02, 0.3, 0.1, 0.15),
            Axis.of("sigma", 9, 1e5, 0.1, 2));
    double[][][] alone = lanes.solve(1, Tolerance.DEFAULT);
    assertThat(Arrays.asList(alone)).doesNotContainNull();
    assertThat(Arrays.deepEquals(lanes.solve(5, Tolerance.DEFAULT), alone)).isTrue();
    assertThat(Arrays.deepEquals(lanes.solve(16, Tolerance.DEFAULT), alone)).isTrue();
  }

  @Test
  void aJvmWithoutVectorsGivesTheSameBits() throws IOException {
    Process other =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Digest.class.getName())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    int[] here = {Digest.of(MANY), Digest.of(MANY), Digest.of(MANY)};
    String there = new String(other.getInputStream().readAllBytes(), UTF_8);
    assertThat(here).containsOnly(Integer.parseInt(there));
  }

  /** X' = k X^2 from 1 blows up at time 1/k. */
  @Test
  void theFirstMemberThatFailsIsNamed() {
    Model model = Model.parse("compartment X = 1\nparameter k = 0\n-> X : k*X^2");
    double[] values = Times.linspace(0, 0.5, MANY);
    values[40] = 2;
    values[50] = 4;
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Trajectories.simulate(model, new double[] {0, 1}, Axis.of("k", values)))
        .withMessageContainingAll("k = 2:", "`X`", "0.5");
  }

  @Test
  void aMemberWhoseStartOrInterventionIsRefusedIsNamed() {
    Model model = Model.parse("parameter k = 0\ncompartment X = 40 - k\nX -> : X");
    Axis k = Axis.of("k", Times.linspace(0, 64, 65));
    double[] times = {0, 2};
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Trajectories.simulate(model, times, k))
        .withMessageContainingAll("k = 41:", "would start at");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Trajectories.simulate(model.plus("at 1 move 20 - k to X"), times, k))
        .withMessageContainingAll("k = 21:", "people");
  }

  /** X = 1 - k t. */
  @Test
  void membersThatGoNegativeAreNotClipped() {
    Model model = Model.parse("compartment X = 1\nparameter k = 0\nX -> : k");
    double[] k = Times.linspace(0, 2, MANY);
    Table table = Trajectories.simulate(model, new double[] {0, 1}, Axis.of("k", k));
    for (int i = 0; i < k.length; i++) {
      assertThat(table.doubleColumn("X").get(2 * i + 1)).isCloseTo(1 - k[i], within(1e-9));
    }
  }

  /** X = (1 - k t/2)^2 until it is empty, though that polynomial rises again. */
  @Test
  void aRootStopsAtZero() {
    Model model = Model.parse("compartment X = 1\nparameter k = 0\nX -> : k*sqrt(X)");
    double[] k = Times.linspace(0.1, 4, MANY);
    Table table = Trajectories.simulate(model, new double[] {0, 1}, Axis.of("k", k));
    for (int i = 0; i < k.length; i++) {
      double expected = Math.pow(Math.max(0, 1 - k[i] / 2), 2);
      assertThat(table.doubleColumn("X").get(2 * i + 1)).isCloseTo(expected, within(1e-7));
    }
  }

  @Test
  void aLetWithoutAValueLeavesItsCellEmpty() {
    Model model = Reference.model("closed-sir").plus("let ratio = I/R");
    Axis beta = Axis.of("beta", Times.linspace(1, 2, MANY));
    Table table = Trajectories.simulate(model, new double[] {0, 1}, beta);
    assertThat(table.doubleColumn("ratio").countMissing()).isEqualTo(MANY);
    assertThat(table.doubleColumn("ratio").get(1)).isPositive();
  }

  @Test
  void anInterruptStopsTheLanes() {
    Lanes lanes = new Lanes(EGUDA, new double[] {0, 50}, Axis.of("alpha", 0.1, 1));
    Thread.currentThread().interrupt();
    assertThatThrownBy(lanes::solve).isInstanceOf(CancellationException.class);
  }
}

package org.tblab.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class SupportTest {
  @Test
  void aCompartmentKeepsItsNameOnAClash() {
    Table table =
        ResultTable.builder("runs", "years")
            .add(Role.AXIS, "s", new double[] {1, 2})
            .add(Role.COMPARTMENT, "S", new double[] {3, 4})
            .build();
    assertThat(table.columnNames()).containsExactly("s (parameter)", "S");
    Table part = table.where(table.doubleColumn("S").isEqualTo(4)).sortOn("S");
    assertThat(ResultTable.find(part, "s").get(0)).isEqualTo(2.0);
    assertThat(ResultTable.timeUnit(part)).isEqualTo("years");
  }

  @Test
  void numbersReadBackExactly() {
    for (double value :
        new double[] {
          0.1 + 0.2, 1.0 / 3, 1.2e8, 6.21e-5, 1e-300, Double.MAX_VALUE, Double.MIN_VALUE
        }) {
      assertThat(Double.parseDouble(Numbers.exact(value))).isEqualTo(value);
    }
    assertThat(Numbers.exact(0.019896)).isEqualTo("0.019896");
    assertThat(Numbers.brief(173257979.6)).isEqualTo("173257980");
    assertThat(Numbers.brief(-1.23456789e-9)).isEqualTo("-1.23457e-9");
  }

  @Test
  void theLowestFailingJobIsReported() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Parallel.forEach(
                    "Jobs",
                    1000,
                    () ->
                        job -> {
                          if (job >= 400) {
                            throw new IllegalArgumentException("job " + job);
                          }
                        }))
        .withMessage("job 400");
  }

  @Test
  void anInterruptStopsEveryJob() {
    Thread caller = Thread.currentThread();
    // Only once: a worker's later interrupt could reach the next test.
    IntConsumer interruptOnce =
        job -> {
          if (job == 0) {
            caller.interrupt();
          }
        };
    try {
      assertThatThrownBy(() -> Parallel.forEach("Jobs", Integer.MAX_VALUE / 2, () -> interruptOnce))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void whatCannotFitIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Heap.require(1e15, "This table", "Ask for less."))
        .withMessageContainingAll("This table needs about 1,000,000,000 MB", "Ask for less.");
  }

  @Test
  void aFailedWriteKeepsTheEarlierFile(@TempDir Path folder) {
    Path file = OutputFiles.write(folder.resolve("new/run.csv"), out -> out.write('a'));
    OutputFiles.Content failing =
        out -> {
          out.write('b');
          throw new IOException("disk full");
        };
    assertThatIllegalArgumentException()
        .isThrownBy(() -> OutputFiles.write(file, failing))
        .withMessageContaining("disk full");
    assertThat(file).hasContent("a");
    assertThat(file.getParent().toFile().list()).containsExactly("run.csv");
  }

  @Test
  void aDiversionTakesItsWorkersNotices() {
    try (Feedback.Diversion outer = Feedback.divert()) {
      try (Feedback.Diversion inner = Feedback.divert()) {
        Parallel.forEach("Jobs", 100, () -> job -> Feedback.notice("inside"));
        assertThat(inner.notices()).containsExactly("inside");
      }
      Feedback.notice("after");
      assertThat(outer.notices()).containsExactly("after");
    }
  }
}

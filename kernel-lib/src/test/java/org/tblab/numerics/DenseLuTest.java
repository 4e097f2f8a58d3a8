package org.tblab.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The right sides are multiplied out by hand, and both steps of the elimination exchange rows. */
class DenseLuTest {
  private final DenseLu lu = new DenseLu(new double[][] {{0, 5, 1}, {1, 1, 0}, {4, 0, 3}});

  @Test
  void itSolvesForSeveralColumns() {
    double[][] right = {{13, 5}, {3, 1}, {13, 0}};
    lu.solveInPlace(right);
    assertThat(Stream.of(right).flatMapToDouble(DoubleStream::of).toArray())
        .containsExactly(new double[] {1, 0, 2, 1, 3, 0}, within(1e-12));
  }

  @Test
  void itSolvesWithTheTranspose() {
    assertThat(lu.solveTransposed(new double[] {14, 7, 10}))
        .containsExactly(new double[] {1, 2, 3}, within(1e-12));
  }
}

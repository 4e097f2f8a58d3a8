package org.tblab.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import tech.tablesaw.api.Table;

/** Sweeps with default settings on one thread, table included. Large ones are timed by the run. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 1,
    jvmArgsAppend = {"-XX:+UseSerialGC", "-Xms1g", "-XX:+AlwaysPreTouch", "-Dtblab.threads=1"})
public class SweepBenchmark {
  private static final int MANY = 20_000;
  private static final int FEWER = 2_000;

  /** Sizes on both sides of the switch to lanes. */
  @State(Scope.Benchmark)
  public static class Small {
    @Param({"4", "31", "32", "128"})
    public int members;
  }

  @Benchmark
  @OperationsPerInvocation(MANY)
  public Table finalState() {
    return new Sweep(Sweep.eguda(0.5, 0.5), MANY, 2).simulate();
  }

  @Benchmark
  @OperationsPerInvocation(FEWER)
  public Table manyTimes() {
    return new Sweep(Sweep.eguda(0.5, 0.5), FEWER, 200).simulate();
  }

  @Benchmark
  @OperationsPerInvocation(FEWER)
  public Table stiff() {
    return new Sweep(Sweep.eguda(1e4, 1e6), FEWER, 2).simulate();
  }

  @Benchmark
  public Table wholeSmallSweep(Small size) {
    return new Sweep(Sweep.eguda(0.5, 0.5), size.members, 2).simulate();
  }
}

package org.tblab.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeapTest {
  /** Makes ever larger arrays, until the guard refuses one. */
  static final class GrowingArrays {
    public static void main(String[] arguments) {
      long made = 0;
      for (int megabytes = 20; ; megabytes += 2) {
        try {
          Heap.require(megabytes * 1e6, "An array", "");
        } catch (IllegalArgumentException e) {
          System.exit(made > 60e6 ? 0 : 2);
        }
        made = new byte[megabytes * 1_000_000].length;
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Serial", "Parallel", "G1"})
  void whatTheGuardAllowsFits(String collector) throws Exception {
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+Use" + collector + "GC",
                "-cp",
                System.getProperty("java.class.path"),
                GrowingArrays.class.getName())
            .redirectErrorStream(true)
            .start();
    assertThat(java.getInputStream()).isEmpty();
    assertThat(java.waitFor()).isZero();
  }
}

package org.tblab.kernel;

import com.google.common.collect.ImmutableMap;
import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Tells HotSpot what to compile. On one core, its optimising compiler costs a notebook more time
 * than it saves, except in numerical code.
 */
final class JitDirectives {
  /** JShell, drawing and algebra, for which the quick compiler is enough. */
  private static final List<String> QUICK =
      patterns(
          "java/ javax/ jdk/ sun/ com/sun/ nonapi/ org/knowm/ cc/redberry/ org/tblab/figure/"
              + " org/tblab/kernel/ org/tblab/model/ org/tblab/papers/ org/tblab/report/"
              + " org/tblab/analysis/stability/ org/tblab/analysis/symbolic/");

  /** The numerical code among those. */
  private static final List<String> NUMERICAL =
      patterns(
          "java/lang/FdLibm java/math/ java/util/DualPivotQuicksort"
              + " org/tblab/figure/export/PngPalette");

  private JitDirectives() {}

  private static List<String> patterns(String prefixes) {
    return Stream.of(prefixes.split(" ", -1)).map(prefix -> prefix + "*.*").toList();
  }

  /** Writes a kernel's directives, and returns the JVM's option for them. */
  static String forKernel(Path file) throws IOException {
    return write(file, List.of(rule(NUMERICAL, "c2", false), rule(QUICK, "c2", true)));
  }

  /**
   * The same for the rehearsal, which has only the quick compiler. An AOT cache keeps for good to
   * the compiler that a method had then, so numerical code must not be compiled at all.
   */
  static String forRehearsal(Path file) throws IOException {
    return write(
        file,
        List.of(
            rule(NUMERICAL, "c1", true),
            rule(QUICK, "c1", false),
            rule(List.of("*.*"), "c1", true)));
  }

  private static Map<String, Object> rule(List<String> match, String compiler, boolean excluded) {
    return ImmutableMap.of("match", match, compiler, Map.of("Exclude", excluded));
  }

  /** The first rule that matches a method decides. */
  private static String write(Path file, List<Map<String, Object>> rules) throws IOException {
    Files.writeString(file, new Gson().toJson(rules));
    return "-XX:CompilerDirectivesFile=" + file;
  }
}

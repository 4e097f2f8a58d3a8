package org.tblab.kernel;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The command that starts a kernel, tuned to reach a first figure soon on one core. */
final class KernelCommand {
  /** Half of the machine, or of the container, leaves room for Jupyter and for a second kernel. */
  static final String DEFAULT_HEAP = "-XX:MaxRAMPercentage=50";

  private static final List<String> OPTIONS =
      List.of(
          "-Djava.awt.headless=true",
          "-Dfile.encoding=UTF-8",
          "-XX:+UseSerialGC",
          "-Xms256m",
          "-XX:+UnlockDiagnosticVMOptions", // For the directives.
          "-XX:+DisplayVMOutputToStderr", // HotSpot announces them.
          "-XX:CompileCommand=quiet",
          // After a JDK update the class archive is ignored, which needs no warning.
          "-Xlog:cds*=off");

  /** From Java 25, the archive holds classes that are linked too, and their lambdas. */
  private static final boolean AOT_CACHE = Runtime.version().feature() >= 25;

  private static final List<String> TYPICAL_CELLS =
      List.of(
          "%%model m\ncompartment S = 9\ncompartment I = 1\nparameter beta = 2\n"
              + "S => I : beta*S*I\nI -> S : I",
          "var runs = simulate(m, linspace(0, 5, 11), vary(\"beta\", 1, 2));\nruns",
          "plot(runs, \"I\")",
          "r0(m.with(\"beta\", 1.0 / 2))",
          "diagram(m)",
          "var map = r0(m, vary(\"beta\", linspace(1, 2, 21)), vary(\"S\", linspace(1, 9, 21)));\n"
              + "panels(heatmap(map), surface(map))",
          "panels(simulate(m, 5, vary(\"beta\", linspace(1, 2, 32))).first(20))",
          "report(m)",
          "%%model pasted\n$\\frac{dI}{dt} = \\beta (1 - I) I - I$, where $\\beta = 2$",
          "plot(optimalControl(m, 1).control(\"beta\", 1, 2).minimise(\"I + (2 - beta)^2\").run())",
          "plot(fit(m, simulate(m, linspace(0, 1, 5))).time(\"time\").observe(\"I\", \"I\", Noise.normal(1))"
              + ".prior(\"beta\", Prior.normal(2, 1)).sample())",
          "Papers.suddinBano()");

  private KernelCommand() {}

  /** The JVM's option for a size such as 1200m or 8g. A bad one would stop every kernel's start. */
  static String heapOption(String size) {
    Matcher parts = Pattern.compile("(?i)(\\d{1,7})([mg])b?").matcher(size);
    if (parts.matches()) {
      long megabytes = Long.parseLong(parts.group(1)) * (parts.group(2).matches("[gG]") ? 1024 : 1);
      if (megabytes >= 256) {
        return "-Xmx" + megabytes + "m";
      }
    }
    throw new IllegalArgumentException(
        "--heap takes a size of 256m or more, such as 1200m or 8g, not `" + size + "`.");
  }

  /**
   * The command for Jupyter. Beside the jar, this leaves an archive of the classes that a typical
   * session loads, which the JVM maps instead of reading each one. If none can be made, the kernel
   * merely starts more slowly.
   */
  static List<String> prepare(Path jar, String heapOption)
      throws IOException, InterruptedException {
    Path archive = jar.resolveSibling("tblab.jsa");
    archive.toFile().setWritable(true); // Or Windows would not delete it.
    Files.deleteIfExists(archive);
    Path directives = jar.resolveSibling("jit-rehearsal.json");
    List<String> options = new ArrayList<>(List.of(heapOption, "-XX:TieredStopAtLevel=1"));
    options.addAll(
        AOT_CACHE
            ? List.of("-XX:AOTCacheOutput=" + archive, JitDirectives.forRehearsal(directives))
            : List.of("-XX:ArchiveClassesAtExit=" + archive));
    Process rehearsal =
        new ProcessBuilder(command(options, jar, "rehearse"))
            .redirectErrorStream(true)
            .redirectOutput(Redirect.DISCARD)
            .start();
    List<String> chosen = new ArrayList<>(List.of(heapOption));
    chosen.add(JitDirectives.forKernel(jar.resolveSibling("jit.json")));
    if (rehearsal.waitFor(2, TimeUnit.MINUTES) && rehearsal.exitValue() == 0) {
      chosen.add((AOT_CACHE ? "-XX:AOTCache=" : "-XX:SharedArchiveFile=") + archive);
    }
    rehearsal.destroy();
    Files.deleteIfExists(directives);
    return command(chosen, jar, "kernel", "{connection_file}");
  }

  /** Runs a typical session, with no client. */
  static void rehearse() throws Exception {
    LabKernel kernel = LabKernel.start();
    for (String cell : TYPICAL_CELLS) {
      kernel.eval(cell);
    }
  }

  /** Absolute paths throughout: not every client expands {resource_dir} or has Java on its PATH. */
  private static List<String> command(List<String> options, Path jar, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(OPTIONS);
    if (Runtime.version().feature() >= 24) {
      command.add("--sun-misc-unsafe-memory-access=allow"); // Or it warns of tablesaw and Guava.
    }
    if (AOT_CACHE) {
      command.add("-Xlog:aot*=off");
    }
    command.addAll(options);
    command.addAll(List.of("-jar", jar.toString()));
    command.addAll(List.of(arguments));
    return command;
  }
}

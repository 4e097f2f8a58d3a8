package org.tblab.kernel;

import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Registers the kernel {@code tblab} with Jupyter. */
final class Installer {
  /** Half of the machine, or of the container, leaves room for Jupyter and for a second kernel. */
  static final String DEFAULT_HEAP = "-XX:MaxRAMPercentage=50";

  private static final List<String> JVM_OPTIONS =
      List.of("-Djava.awt.headless=true", "-Dfile.encoding=UTF-8", "-XX:+UseSerialGC", "-Xms128m");

  private Installer() {}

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

  /** Where Jupyter looks for this user's kernels. */
  static Path userDataDirectory(String os, Path home, Map<String, String> environment) {
    String chosen = environment.getOrDefault("JUPYTER_DATA_DIR", "");
    if (!chosen.isEmpty()) {
      return Path.of(chosen);
    }
    if (os.startsWith("Mac")) {
      return home.resolve("Library/Jupyter");
    }
    boolean windows = os.startsWith("Windows");
    String base = environment.getOrDefault(windows ? "APPDATA" : "XDG_DATA_HOME", "");
    Path fallback = home.resolve(windows ? "AppData/Roaming" : ".local/share");
    return (base.isEmpty() ? fallback : Path.of(base)).resolve("jupyter");
  }

  /** Copies the jar and writes {@code kernel.json} beside it. Returns their folder. */
  static Path install(Path jar, Path dataDirectory, String heapOption) throws IOException {
    Path folder = dataDirectory.resolve("kernels/tblab").toAbsolutePath().normalize();
    Files.createDirectories(folder);
    // By way of a second name, so that a running kernel keeps the jar that it has open.
    Path copy = folder.resolve("tblab.jar");
    Path partial =
        Files.copy(jar, folder.resolve("tblab.jar.new"), StandardCopyOption.REPLACE_EXISTING);
    Files.move(partial, copy, StandardCopyOption.REPLACE_EXISTING);

    // Absolute paths throughout: not every client expands {resource_dir} or has Java on its PATH.
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(JVM_OPTIONS);
    command.addAll(List.of(heapOption, "-jar", copy.toString(), "kernel", "{connection_file}"));
    Map<String, Object> spec = new LinkedHashMap<>();
    spec.put("argv", command);
    spec.put("display_name", "TB Lab (Java)");
    spec.put("language", "java");
    spec.put("interrupt_mode", "message");
    String json = new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(spec);
    Files.writeString(folder.resolve("kernel.json"), json + "\n");
    return folder;
  }
}

package org.tblab.kernel;

import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Registers the kernel {@code tblab} with Jupyter. */
final class Installer {
  private Installer() {}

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
  static Path install(Path jar, Path dataDirectory, String heapOption)
      throws IOException, InterruptedException {
    Path folder = dataDirectory.resolve("kernels/tblab").toAbsolutePath().normalize();
    Files.createDirectories(folder);
    // By way of a second name, so that a running kernel keeps the jar that it has open.
    Path copy = folder.resolve("tblab.jar");
    Path partial =
        Files.copy(jar, folder.resolve("tblab.jar.new"), StandardCopyOption.REPLACE_EXISTING);
    Files.move(partial, copy, StandardCopyOption.REPLACE_EXISTING);

    Map<String, Object> spec = new LinkedHashMap<>();
    spec.put("argv", KernelCommand.prepare(copy, heapOption));
    spec.put("display_name", "TB Lab (Java)");
    spec.put("language", "java");
    spec.put("interrupt_mode", "message");
    String json = new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(spec);
    Files.writeString(folder.resolve("kernel.json"), json + "\n");
    installExtension(dataDirectory);
    return folder;
  }

  /** Adds the JupyterLab extension that colours model text. */
  static void installExtension(Path dataDirectory) throws IOException {
    for (String name : List.of("package.json", "static/remoteEntry.js")) {
      Path file = dataDirectory.resolve("labextensions/tblab").resolve(name);
      Files.createDirectories(file.getParent());
      try (InputStream in = Installer.class.getResourceAsStream("labextension/" + name)) {
        Files.copy(Objects.requireNonNull(in, name), file, StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }
}

package org.tblab.kernel;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import org.tblab.support.Internal;

/**
 * The jar's commands: {@code install} for users, {@code kernel} for Jupyter, {@code rehearse} for
 * {@link KernelCommand}.
 */
@Internal
public final class Main {
  private static final String USAGE =
      """
      Usage: java -jar tblab.jar install [--prefix DIR] [--heap SIZE]

      Copies this jar and registers the Jupyter kernel `tblab` for the current user.
        --prefix DIR  register it in DIR/share/jupyter/kernels instead
        --heap SIZE   the most memory for each kernel's data, such as 1200m or 8g
                      (default: half of the machine's)""";

  private Main() {}

  public static void main(String[] args) throws Exception {
    List<String> words = List.of(args);
    try {
      if (words.contains("--help") || words.contains("-h")) {
        System.out.println(USAGE);
      } else if (ModuleLayer.boot().findModule("jdk.jshell").isEmpty()) {
        throw new IllegalArgumentException(
            "This Java has no JShell: install a full JDK, version 17 or newer.");
      } else if (args.length == 2 && args[0].equals("kernel")) {
        LabKernel.serve(Path.of(args[1]));
        System.exit(0); // A cell may have left threads running.
      } else if (words.equals(List.of("rehearse"))) {
        KernelCommand.rehearse();
        System.exit(0);
      } else if (args.length > 0 && args[0].equals("install")) {
        install(words.subList(1, args.length));
      } else {
        throw new IllegalArgumentException(USAGE);
      }
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.exit(2);
    }
  }

  private static void install(List<String> options)
      throws URISyntaxException, InterruptedException {
    String os = System.getProperty("os.name");
    // Jupyter goes by HOME, which Java's user.home ignores.
    Path home = Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")));
    Path data = Installer.userDataDirectory(os, home, System.getenv());
    String heap = KernelCommand.DEFAULT_HEAP;
    List<String> words =
        options.stream()
            .flatMap(word -> List.of(word.split("=", word.startsWith("--") ? 2 : 1)).stream())
            .toList();
    for (int i = 0; i < words.size(); i += 2) {
      String value = i + 1 < words.size() ? words.get(i + 1) : "";
      switch (value.isEmpty() ? "" : words.get(i)) {
        case "--prefix" -> data = Path.of(value, "share", "jupyter");
        case "--heap" -> heap = KernelCommand.heapOption(value);
        default -> throw new IllegalArgumentException(USAGE);
      }
    }
    Path jar = Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    try {
      System.out.println("Installed the kernel tblab in " + Installer.install(jar, data, heap));
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "Could not install in "
              + data
              + " ("
              + e
              + "). Stop any running TB Lab kernel, or give --prefix a folder that you can write to.",
          e);
    }
  }
}

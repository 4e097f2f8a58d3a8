package org.tblab.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The types that a notebook knows by their simple names. JShell takes a tenth of a second for each
 * import, so one is made only when a cell first names a type from it.
 */
final class LazyImports {
  /** Whole packages, so that a class of the user's may take any of their names. */
  static final List<String> PACKAGES =
      List.of(
          "java.nio.file",
          "java.time",
          "java.util.function",
          "java.util.stream",
          "org.knowm.xchart",
          "tech.tablesaw.api",
          "org.tblab",
          "org.tblab.model",
          "org.tblab.model.strata",
          "org.tblab.simulation",
          "org.tblab.simulation.economics",
          "org.tblab.analysis",
          "org.tblab.analysis.symbolic",
          "org.tblab.analysis.symbolic.endemic",
          "org.tblab.analysis.stability",
          "org.tblab.analysis.uncertainty",
          "org.tblab.data",
          "org.tblab.fitting",
          "org.tblab.control",
          "org.tblab.figure",
          "org.tblab.report",
          "org.tblab.papers",
          "org.tblab.course");

  private static final Pattern TYPE_NAME = Pattern.compile("\\b[A-Z]\\w*");

  /** Magics such as %load, and eval, run code that is not in the cell. */
  private static final Pattern OTHER_CODE = Pattern.compile("(?m)^\\s*%|\\beval\\s*\\(");

  private final KernelHost host;
  private final List<String> pending = new ArrayList<>(List.of("java.awt.Color"));

  LazyImports(KernelHost host) {
    this.host = host;
    PACKAGES.forEach(name -> pending.add(name + ".*"));
  }

  void all() {
    make(imported -> true);
  }

  void neededBy(String cell) {
    if (OTHER_CODE.matcher(cell).find()) {
      all();
      return;
    }
    Set<String> names =
        TYPE_NAME.matcher(cell).results().map(MatchResult::group).collect(Collectors.toSet());
    make(imported -> names.stream().anyMatch(name -> gives(imported, name)));
  }

  private static boolean gives(String imported, String name) {
    String type = imported.replace("*", name);
    return type.endsWith("." + name)
        && LazyImports.class.getResource("/" + type.replace('.', '/') + ".class") != null;
  }

  private synchronized void make(Predicate<String> wanted) {
    for (String imported : pending.stream().filter(wanted).toList()) {
      host.eval("import " + imported + ";");
      pending.remove(imported);
    }
  }
}

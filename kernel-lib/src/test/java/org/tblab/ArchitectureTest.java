package org.tblab;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption.DoNotIncludeTests;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tblab.model.Feature;
import org.tblab.support.Internal;

class ArchitectureTest {
  /** Each package uses only those before it. {@link Lab} comes last. */
  private static final List<String> ORDER =
      List.of(
          "support",
          "calendar",
          "numerics",
          "expr",
          "model",
          "system",
          "simulation",
          "analysis",
          "data",
          "fitting",
          "control",
          "figure",
          "report",
          "papers",
          "course",
          "kernel");

  /** The same among the sub-packages of each. A package and its own children may use each other. */
  private static final Map<String, List<String>> INNER_ORDER =
      Map.ofEntries(
          Map.entry("kernel", List.of("syntax", "docs", "advice", "completion")),
          Map.entry("model", List.of("paste", "inference", "strata", "sbml")),
          Map.entry(
              "simulation",
              List.of(
                  "schedule", "ode", "stochastic", "ensemble", "outcome", "table", "economics")),
          Map.entry("simulation.ensemble", List.of("codegen")),
          Map.entry(
              "analysis",
              List.of(
                  "network",
                  "periodic",
                  "r0",
                  "equilibrium",
                  "strain",
                  "bifurcation",
                  "symbolic",
                  "stability",
                  "check",
                  "uncertainty")),
          Map.entry("analysis.symbolic", List.of("sign", "prose", "endemic")),
          Map.entry("fitting", List.of("problem", "profile", "mcmc", "posterior")),
          Map.entry(
              "figure",
              List.of(
                  "style", "axes", "table", "plot", "heatmap", "surface", "phase", "diagram",
                  "export", "sliders")),
          Map.entry("control", List.of("problem", "solver", "symbols")),
          Map.entry("papers", List.of("published")));

  /** The internal classes of sub-packages that other top-level packages may use. */
  private static final Set<String> ENTRIES =
      Set.of(
          "analysis.check.Checks",
          "analysis.check.Finding",
          "analysis.equilibrium.EndemicState",
          "analysis.network.ConstantRatesNotice",
          "analysis.network.NoInfectionException",
          "analysis.r0.ReproductionNumber",
          "model.inference.FullModel",
          "model.inference.ModelDraft",
          "model.inference.InfectionFinder",
          "model.inference.Seasons",
          "model.strata.Contacts",
          "model.strata.IndexedForm",
          "model.strata.MixingCheck",
          "model.strata.Stratification",
          "figure.export.Pictures",
          "simulation.outcome.JointDraws",
          "simulation.outcome.Quantiles",
          "simulation.outcome.Quantity",
          "simulation.outcome.RunQuery",
          "simulation.schedule.InterventionTimeline",
          "simulation.schedule.Times",
          "simulation.table.AxisGrid",
          "simulation.table.Firings",
          "simulation.table.QuantileBands",
          "simulation.table.RunPlan",
          "simulation.table.ScenarioRuns",
          "simulation.table.Sweeps",
          "simulation.table.Trajectories");

  private static final int MOST_FILES = 25;
  private static final Path SOURCES = Path.of("src/main/java/org/tblab");

  static final JavaClasses LIBRARY =
      new ClassFileImporter().withImportOption(new DoNotIncludeTests()).importPackages("org.tblab");

  @Test
  void packagesUseOnlyEarlierOnes() {
    for (int i = 0; i < ORDER.size(); i++) {
      String[] later =
          ORDER.stream().skip(i + 1).map(name -> "org.tblab." + name + "..").toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage("org.tblab." + ORDER.get(i) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(later)
          .orShould()
          .dependOnClassesThat()
          .resideInAPackage("org.tblab")
          .check(LIBRARY);
    }
  }

  @Test
  void everyPackageHasAPlaceInTheOrder() {
    assertThat(LIBRARY.stream().map(JavaClass::getPackageName).distinct())
        .allMatch(name -> name.equals("org.tblab") || ORDER.contains(name.split("\\.", -1)[2]));
  }

  @Test
  void onlyTheKernelPackageKnowsTheKernel() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.tblab.kernel..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.github.spencerpark..", "org.dflib..")
        .check(LIBRARY);
  }

  @Test
  void subPackagesUseOnlyEarlierSiblings() {
    INNER_ORDER.forEach(
        (parent, order) -> {
          List<String> patterns =
              order.stream().map(name -> "org.tblab." + parent + "." + name + "..").toList();
          for (int i = 0; i < patterns.size() - 1; i++) {
            noClasses()
                .that()
                .resideInAPackage(patterns.get(i))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(patterns.subList(i + 1, patterns.size()).toArray(String[]::new))
                .check(LIBRARY);
          }
        });
  }

  @Test
  void everySubPackageHasAPlaceInItsOrder() throws IOException {
    for (String name : filesByPackage().keySet()) {
      int dot = name.lastIndexOf('.');
      if (dot >= 0) {
        assertThat(INNER_ORDER.getOrDefault(name.substring(0, dot), List.of()))
            .as(name)
            .contains(name.substring(dot + 1));
      }
    }
  }

  @Test
  void otherPackagesUseOnlyEntryClasses() {
    Set<String> used = new TreeSet<>();
    for (JavaClass user : LIBRARY) {
      for (Dependency dependency : user.getDirectDependenciesFromSelf()) {
        JavaClass target = dependency.getTargetClass().getBaseComponentType();
        while (target.getEnclosingClass().isPresent()) {
          target = target.getEnclosingClass().get();
        }
        if (target.getPackageName().matches("org\\.tblab\\.\\w+\\..+")
            && target.isAnnotatedWith(Internal.class)
            && !topLevel(target).equals(topLevel(user))) {
          used.add(shortName(target));
        }
      }
    }
    assertThat(used).isSubsetOf(ENTRIES);
  }

  @Test
  void noTwoClassesShareAName() throws IOException {
    assertThat(
            filesByPackage().values().stream()
                .flatMap(List::stream)
                .filter(file -> !file.equals("package-info.java")))
        .doesNotHaveDuplicates();
  }

  @Test
  void everyPackageIsSmallAndSaysWhatItIsFor() throws IOException {
    assertThat(filesByPackage())
        .isNotEmpty()
        .allSatisfy(
            (name, files) ->
                assertThat(files)
                    .as(name)
                    .contains("package-info.java")
                    .hasSizeLessThanOrEqualTo(MOST_FILES));
  }

  /** A method that claimed every feature would take the next one without handling it. */
  @Test
  void featuresAreListedOneByOne() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.tblab.model")
        .should()
        .callMethod(Feature.class, "values")
        .check(LIBRARY);
  }

  /** The names of the source files, by package without {@code org.tblab}. */
  private static Map<String, List<String>> filesByPackage() throws IOException {
    Map<String, List<String>> packages = new TreeMap<>();
    try (Stream<Path> files = Files.walk(SOURCES)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".java")).toList()) {
        String name =
            SOURCES.relativize(file.getParent()).toString().replace(File.separatorChar, '.');
        packages.computeIfAbsent(name, key -> new ArrayList<>()).add(file.getFileName().toString());
      }
    }
    return packages;
  }

  private static String shortName(JavaClass type) {
    return type.getName().substring("org.tblab.".length());
  }

  private static String topLevel(JavaClass type) {
    return shortName(type).split("\\.", -1)[0];
  }
}

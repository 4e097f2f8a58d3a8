package org.tblab;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption.DoNotIncludeTests;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each package uses only those before it. {@link Lab} comes last. */
  private static final List<String> ORDER =
      List.of(
          "support",
          "numerics",
          "expr",
          "model",
          "system",
          "simulation",
          "analysis",
          "data",
          "fitting",
          "figure",
          "report",
          "papers",
          "course",
          "kernel");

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
}

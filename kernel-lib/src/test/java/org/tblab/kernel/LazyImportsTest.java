package org.tblab.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tblab.support.Internal;

class LazyImportsTest {
  /** From IJava's start-up script. */
  private static final List<String> ALREADY_IMPORTED =
      Stream.of("lang", "util", "io", "math", "net", "util.concurrent", "util.prefs", "util.regex")
          .map(name -> "java." + name)
          .toList();

  @Test
  void everyPromisedTypeIsKnownInANotebookByItsSimpleName() {
    List<JavaClass> promised =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("org.tblab")
                .stream()
                .filter(type -> type.isTopLevelClass() && !type.isAnnotatedWith(Internal.class))
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(type -> !type.isEquivalentTo(Internal.class))
                .toList();
    assertThat(promised)
        .isNotEmpty()
        .allSatisfy(
            type ->
                assertThat(
                        Stream.concat(LazyImports.PACKAGES.stream(), ALREADY_IMPORTED.stream())
                            .map(name -> name + "." + type.getSimpleName())
                            .filter(LazyImportsTest::isPublicType))
                    .containsExactly(type.getName()));
  }

  private static boolean isPublicType(String name) {
    try {
      return Modifier.isPublic(
          Class.forName(name, false, LazyImportsTest.class.getClassLoader()).getModifiers());
    } catch (ClassNotFoundException e) {
      return false;
    }
  }
}

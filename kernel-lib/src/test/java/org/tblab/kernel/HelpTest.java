package org.tblab.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.tblab.Lab;
import org.tblab.kernel.docs.ApiDocs;
import org.tblab.kernel.docs.DocEntry;
import org.tblab.model.Model;

class HelpTest {
  private static final ApiDocs DOCS =
      new ApiDocs(name -> read(name.endsWith(".java") ? "src/main/java/org/tblab/" + name : name));

  private static String read(String path) {
    try {
      return Files.readString(Path.of(path));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void everyCallHasALineAndAnExampleThatUsesIt() {
    var calls =
        Arrays.stream(Lab.class.getDeclaredMethods())
            .filter(method -> Modifier.isPublic(method.getModifiers()))
            .map(Method::getName)
            .toList();
    assertThat(DOCS.calls()).extracting(DocEntry::name).containsAll(calls);
    assertThat(DOCS.calls())
        .allSatisfy(
            entry -> {
              assertThat(entry.example()).contains(entry.name());
              assertThat(entry.summary()).endsWith(".");
            });
    assertThat(DOCS.all()).allSatisfy(e -> assertThat(e.prose(true)).doesNotContain("{@", "*/"));
  }

  @Test
  void everyLineOfTheExamplesIsForAMethodThatItCalls() {
    var methods = DOCS.all().stream().map(entry -> entry.section() + "." + entry.name()).toList();
    assertThat(read("src/main/resources/org/tblab/kernel/docs/examples.txt").lines().skip(1))
        .allSatisfy(
            line -> {
              String method = line.split(" ", 2)[0];
              assertThat(methods).contains(method);
              assertThat(line).contains(method.substring(method.lastIndexOf('.')) + "(");
            });
  }

  @Test
  void aClassShowsItsPromisedMethodsAlone() {
    assertThat(DOCS.of(Model.class))
        .extracting(DocEntry::name)
        .contains("with", "at", "parse")
        .doesNotContain("structure", "hashCode", "compartment");
    assertThat(DOCS.of(Model.Builder.class)).extracting(DocEntry::name).contains("compartment");
    assertThat(Help.overview(DOCS).toString()).contains("simulate:", "Plot:", "logY");
  }

  @Test
  void aNameFindsItsCallOrClassAndAnyOtherWordSearchesTheDescriptions() {
    assertThat(about("Simulate()")).startsWith("simulate:").doesNotContain("vary:");
    assertThat(about("xlsx")).contains("readTable:");
    assertThat(about("plot")).contains("plot:", "logY:");
    assertThat(about("Model.with")).contains("with(String name, double value)", "m.with(");
  }

  private static String about(String word) {
    return Help.about(word, DOCS).toString();
  }
}

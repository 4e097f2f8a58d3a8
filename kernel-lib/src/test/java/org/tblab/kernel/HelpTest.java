package org.tblab.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.tblab.Lab;

class HelpTest {
  @Test
  void everyCallHasALineAndAnExampleThatUsesIt() {
    var calls =
        Arrays.stream(Lab.class.getDeclaredMethods())
            .filter(method -> Modifier.isPublic(method.getModifiers()))
            .map(Method::getName)
            .toList();
    assertThat(Help.entries()).extracting(Help.Entry::name).containsAll(calls);
    assertThat(Help.entries())
        .allSatisfy(
            entry -> {
              assertThat(entry.example()).contains(entry.name());
              assertThat(entry.summary()).endsWith(".");
              assertThat(entry.summary() + entry.more()).doesNotContain("{@", "*/");
            });
  }

  @Test
  void aNameFindsItsCallAndAnyOtherWordSearchesTheDescriptions() {
    assertThat(Help.about("Simulate()").toString()).startsWith("simulate:").doesNotContain("vary:");
    assertThat(Help.about("xlsx").toString()).contains("readTable:");
  }
}

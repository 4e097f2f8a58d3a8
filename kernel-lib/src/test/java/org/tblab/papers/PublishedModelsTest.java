package org.tblab.papers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tblab.Lab;
import org.tblab.model.Model;

/**
 * Ten published models, typed and as printed, against the values that tools/reference gets from
 * SymPy and SciPy. Each file's header credits its source and says what is assumed: they are test
 * cases, and no evidence about those papers.
 */
class PublishedModelsTest {
  private static final String ENDEMIC = "endemic:";

  static List<String> names() throws IOException {
    return namesWith("R0");
  }

  /** The population of trauer2014 has no equilibrium, since its rates all scale with its size. */
  static List<String> namesWithAnEndemicState() throws IOException {
    return namesWith(ENDEMIC);
  }

  @ParameterizedTest
  @MethodSource("names")
  void hasTheExpectedR0(String name) throws IOException {
    double expected = expected(name).get("R0");
    assertThat(Lab.r0(model(name))).isCloseTo(expected, within(1e-8 * expected));
  }

  @ParameterizedTest
  @MethodSource("namesWithAnEndemicState")
  void hasTheExpectedStableEndemicState(String name) throws IOException {
    Model model = model(name);
    Map<String, Double> values = expected(name);
    double[] expected =
        model.compartments().stream().mapToDouble(c -> values.get(ENDEMIC + c)).toArray();
    List<EquilibriumRow> stable =
        EquilibriumRow.ofKind(model, "endemic").stream().filter(EquilibriumRow::stable).toList();
    assertThat(stable).hasSize(1);
    double[] found = stable.get(0).compartments();
    double population = DoubleStream.of(expected).sum();
    for (int i = 0; i < expected.length; i++) {
      double tolerance = expected[i] == 0 ? 1e-9 * population : 1e-6 * expected[i];
      assertThat(found[i])
          .as(model.compartments().get(i))
          .isCloseTo(expected[i], within(tolerance));
    }
  }

  private static List<String> namesWith(String quantity) throws IOException {
    return rows().stream()
        .filter(row -> row.get(1).startsWith(quantity))
        .map(row -> row.get(0))
        .distinct()
        .flatMap(name -> Stream.of(name + ".model", name + ".paste", name + "-pdf.paste"))
        .filter(file -> PublishedModelsTest.class.getResource("/published/" + file) != null)
        .toList();
  }

  private static Map<String, Double> expected(String name) throws IOException {
    Map<String, Double> values = new LinkedHashMap<>();
    rows().stream()
        .filter(row -> name.matches(row.get(0) + "[-.].*"))
        .forEach(row -> values.put(row.get(1), Double.valueOf(row.get(2))));
    return values;
  }

  private static List<List<String>> rows() throws IOException {
    return read("expected.csv").lines().skip(1).map(Splitter.on(',')::splitToList).toList();
  }

  private static Model model(String name) throws IOException {
    return Model.parse(read(name));
  }

  private static String read(String file) throws IOException {
    return Resources.toString(Resources.getResource("published/" + file), UTF_8);
  }
}

package org.tblab.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GraphsTest {
  @Test
  void distancesTakeTheShortestWayAndSurviveCycles() {
    Map<String, List<String>> edges =
        Map.of(
            "a", List.of("b", "c"), "b", List.of("c"), "c", List.of("a", "d"), "e", List.of("a"));
    assertThat(Graphs.distances(List.of("a"), node -> edges.getOrDefault(node, List.of())))
        .containsExactly(
            Map.entry("a", 0), Map.entry("b", 1), Map.entry("c", 1), Map.entry("d", 2));
  }

  @Test
  void componentsIgnoreDirectionAndEdgesThatAreLeftOut() {
    assertThat(Graphs.components(5, new int[] {4, 3, 0}, new int[] {3, 1, 1}, edge -> edge < 2))
        .containsExactly(0, 1, 2, 1, 1);
  }
}

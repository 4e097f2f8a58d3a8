package org.tblab.analysis.symbolic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tblab.Reference;
import org.tblab.analysis.Analysis;
import org.tblab.figure.Figures;
import org.tblab.figure.export.Pictures;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import tech.tablesaw.api.Table;

/** A model means the same whether it is typed as flows or as the equations that papers print. */
class FlowsAndEquationsTest {
  @ParameterizedTest
  @EnumSource(Published.class)
  void printedEquations(Published published) {
    assertSame(published.flows(), published.equations());
  }

  @Test
  void referenceModels() {
    for (String name : Reference.NAMES) {
      Model model = Reference.model(name);
      if (!model.structure().fromEquations()) {
        assertSame(model, asEquations(model));
      }
    }
  }

  /** The sums of the flows, with no word on which are infections or who is infected. */
  private static Model asEquations(Model model) {
    Model.Builder builder = Model.builder(model.title());
    model.compartments().forEach(name -> builder.compartment(name, model.value(name)));
    model.parameters().forEach(name -> builder.parameter(name, model.value(name)));
    model.structure().lets().forEach((name, let) -> builder.let(name, let.text()));
    model.structure().equations().forEach((name, change) -> builder.equation(name, change.text()));
    return builder.build();
  }

  private static void assertSame(Model flows, Model equations) {
    R0FormulaTest.assertClose(Analysis.r0(equations), Analysis.r0(flows));
    R0FormulaTest.assertClose(R0Formula.of(equations).at(equations), Analysis.r0(flows));
    Table expected = Analysis.equilibria(flows);
    Table actual = Analysis.equilibria(equations);
    assertThat(actual.column("stable").asList()).isEqualTo(expected.column("stable").asList());
    for (String name : flows.compartments()) {
      for (int row = 0; row < expected.rowCount(); row++) {
        R0FormulaTest.assertClose(
            actual.doubleColumn(name).get(row), expected.doubleColumn(name).get(row));
      }
    }
    Map<String, Double> arrows = arrows(flows);
    assertThat(arrows(equations)).containsOnlyKeys(arrows.keySet());
    arrows(equations).forEach((ends, rate) -> R0FormulaTest.assertClose(rate, arrows.get(ends)));
    assertThat(drawn(equations)).isEqualTo(drawn(flows));
  }

  /** Each arrow, with its rate in a state where no compartment is empty. */
  private static Map<String, Double> arrows(Model model) {
    double[] state = new Random(1).doubles(model.compartments().size(), 1, 2).toArray();
    Structure structure = model.structure();
    return structure.flows().stream()
        .collect(
            Collectors.toMap(
                flow -> flow.from() + (flow.infection() ? " => " : " -> ") + flow.to(),
                flow -> structure.evaluate(flow.rate(), 0, state, model.values()),
                Double::sum));
  }

  /** The ends of the diagram's arrows, in the order drawn. */
  private static String drawn(Model model) {
    Table arrows = Pictures.data(Figures.diagram(model));
    return arrows.column("from").asList() + " " + arrows.column("to").asList();
  }
}

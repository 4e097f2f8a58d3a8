package org.tblab.figure.diagram;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tblab.figure.Figures.diagram;
import static org.tblab.figure.SampleFigures.names;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.tblab.Reference;
import org.tblab.figure.export.Pictures;
import org.tblab.model.Model;

class DiagramTest {
  private static Rectangle2D moved(Rectangle2D box, double x, double y) {
    return new Rectangle2D.Double(box.getX() + x, box.getY() + y, box.getWidth(), box.getHeight());
  }

  /** No two boxes or labels meet, no arrow runs through either, and all is on the page. */
  private static void assertNoOverlaps(Model model) {
    Diagram diagram = (Diagram) diagram(model);
    List<Rectangle2D> solids = new ArrayList<>();
    for (Diagram.Part part : diagram.parts()) {
      part.geometry().boxes.forEach(box -> solids.add(moved(box, part.x(), part.y())));
      part.geometry().arrows.forEach(arrow -> solids.add(moved(arrow.box(), part.x(), part.y())));
    }
    Rectangle2D page = new Rectangle2D.Double(0, 0, diagram.getWidth(), diagram.getHeight());
    assertThat(solids)
        .hasSize(model.compartments().size() + Pictures.data(diagram).rowCount())
        .allMatch(page::contains);
    for (int i = 0; i < solids.size(); i++) {
      assertThat(solids.subList(0, i)).noneMatch(solids.get(i)::intersects);
    }
    for (Diagram.Part part : diagram.parts()) {
      for (DiagramGeometry.Drawn arrow : part.geometry().arrows) {
        assertThat(solids)
            .noneMatch(solid -> arrow.path().touches(moved(solid, -part.x(), -part.y())));
      }
    }
  }

  @Test
  void referenceModelsFitANotebookWithoutOverlaps() {
    for (String name : Reference.NAMES) {
      assertNoOverlaps(Reference.model(name));
      assertThat(diagram(Reference.model(name)).getWidth()).as(name).isLessThan(900);
    }
  }

  @Property(tries = 25, seed = "7")
  void randomModelsHaveNoOverlaps(
      @ForAll @IntRange(min = 1, max = 9) int count, @ForAll long seed) {
    Random random = new Random(seed);
    Model.Builder model =
        Model.builder("random").parameter("beta", 1).parameter("recovery_rate", 1);
    List<String> rates = List.of("beta*%s", "recovery_rate*%s", "(1 - beta)*%s*X0/(1 + X0^2)");
    for (int i = 0; i < count; i++) {
      model.compartment("X" + i, 1).flow("X" + i, "", "beta*X" + i);
    }
    for (int flow = random.nextInt(3 * count); flow > 0; flow--) {
      String from = "X" + random.nextInt(count);
      String to = "X" + random.nextInt(count);
      model.flow(from.equals(to) ? "" : from, to, rates.get(random.nextInt(3)).replace("%s", from));
    }
    assertNoOverlaps(model.build());
  }

  @Test
  void flowsAndEquationsGiveOnePicture() {
    String names =
        """
        compartment S = 99
        compartment E = 0
        compartment I = 1
        parameter Lambda = 2
        parameter beta = 0.01
        parameter mu = 0.02
        parameter d = 0.1
        parameter k = 0.2
        """;
    Model flows =
        Model.parse(
            names
                + """
        I -> : d*I
        I -> : mu*I
        E -> I : k*E
        S => E : beta*S*I
        -> S : Lambda
        S -> : mu*S
        E -> : mu*E
        """);
    Model equations =
        Model.parse(
            names
                + """
        S' = Lambda - I*S*beta - mu*S
        E' = beta*I*S - (k + mu)*E
        I' = k*E - (d + mu)*I
        """);
    assertThat(diagram(flows).toString()).contains("S to E at β S I", "I to outside at (μ + d) I");
    assertThat(Pictures.of(diagram(equations)).png()).isEqualTo(Pictures.of(diagram(flows)).png());
  }

  @Test
  void aHugeModelIsDrawnAPartAtATime() {
    Model.Builder chain = Model.builder("chain").parameter("k", 1).compartment("X0", 1);
    for (int i = 1; i < 200; i++) {
      chain.compartment("X" + i, 0).flow("X" + (i - 1), "X" + i, "k*X" + (i - 1));
    }
    Model model = chain.build();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> diagram(model))
        .withMessageContaining("diagram(m, \"X0\"");
    assertThat(diagram(model, "X5", "X6").toString()).contains("X5 to X6", "(from X₄)", "(to X₇)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> diagram(model, "k"))
        .withMessageContaining("not a compartment");
  }
}

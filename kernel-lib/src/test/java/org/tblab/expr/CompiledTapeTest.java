package org.tblab.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CompiledTapeTest {
  private static double[] run(List<Expr> outputs) {
    Tape.Builder tape = new Tape.Builder();
    tape.bind("x", new Tape.State(1));
    tape.bind("p", new Tape.Parameter(0));
    outputs.forEach(tape::output);
    double[] out = new double[outputs.size()];
    CompiledTape.of(tape.build())
        .evaluator()
        .evaluate(0.75, new double[] {0, 1.5}, new double[] {0.5}, out);
    return out;
  }

  @Property(seed = "3", tries = 20)
  void agreesWithTheTreeAcrossManyStretches(@ForAll long seed) {
    Random random = new Random(seed);
    List<Expr> outputs = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      String text = RandomExpressions.positive(random, List.of("x", "p", "t"), i % 4);
      outputs.add(Parser.expression(i % 9 == 0 ? "min(" + text + ", max(x, p))" : text).expr());
    }
    double[] out = run(outputs);
    Map<String, Double> values = Map.of("x", 1.5, "p", 0.5, "t", 0.75);
    for (int i = 0; i < out.length; i++) {
      assertThat(out[i]).isCloseTo(outputs.get(i).evaluate(values::get), withinPercentage(1e-10));
    }
  }

  @Test
  void oneExpressionMayExceedAMethodsSize() {
    Expr sum = Parser.expression("x" + " + x".repeat(49_999)).expr();
    assertThat(run(List.of(sum))).containsExactly(75_000);
  }
}

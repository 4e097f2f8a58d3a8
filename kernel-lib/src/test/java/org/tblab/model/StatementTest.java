package org.tblab.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Token;
import org.tblab.model.Statement.Line;

class StatementTest {
  private static final Model SIS =
      Model.parse(
          """
      model SIS
      compartment S = 99  # susceptible
      compartment I = 1
      parameter beta = 0.02
      S => I : beta*S*I as cases
      I -> S : I/7
      at 5 set beta = 0.01 over 2
      """);

  @Test
  void aModelIsItsStatementsWithThePresentValues() {
    Model changed = SIS.with("beta", 0.5);
    assertThat(Model.of(changed.lines())).isEqualTo(changed);
    assertThat(Model.of(changed.lines()).value("beta")).isEqualTo(0.5);
  }

  @Test
  void statementsBuiltInCodeAreCheckedAsTextIs() {
    assertThat(withDeaths("I")).isEqualTo(SIS.plus("I -> : 0.1*I  # deaths"));
    assertThatThrownBy(() -> withDeaths("J")).hasMessageContaining("`J` is not defined");
  }

  private static Model withDeaths(String of) {
    ParsedExpr rate = ParsedExpr.of(Algebra.product(Algebra.number(0.1), new Expr.Sym(of)));
    List<Line> lines = new ArrayList<>(SIS.lines());
    lines.add(new Line(new Statement.Arrow(Token.of("I"), null, false, rate, null), "deaths"));
    return Model.of(lines);
  }
}

package org.tblab.model.inference;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Token;
import org.tblab.model.Flow;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.model.Statement;
import org.tblab.model.Statement.Line;
import org.tblab.support.Internal;

/**
 * A model's rates while they are rewritten. Parameters and compartments keep their places, so the
 * original's values serve the result. Initial values and interventions are left behind.
 */
@Internal
public final class ModelDraft {
  final List<String> compartments;
  public final Map<String, Expr> lets;
  public final List<Flow> flows = new ArrayList<>();

  /** Empty to have them worked out. */
  public final List<String> infected = new ArrayList<>();

  private final Model original;

  /** It starts with the original's names, and no flows. */
  public ModelDraft(Model original) {
    this.original = original;
    compartments = new ArrayList<>(original.compartments());
    lets = new LinkedHashMap<>(original.structure().lets());
  }

  void rewrite(UnaryOperator<Expr> change) {
    lets.replaceAll((name, let) -> change.apply(let));
    flows.replaceAll(flow -> flow.withRate(change.apply(flow.rate())));
  }

  public Model model() {
    List<Statement> all = new ArrayList<>();
    double[] values = original.values();
    for (String name : original.parameters()) {
      Expr value = Algebra.number(values[original.structure().slot(name)]);
      all.add(declaration(Kind.PARAMETER, name, value));
    }
    compartments.forEach(name -> all.add(declaration(Kind.COMPARTMENT, name, Algebra.ZERO)));
    lets.forEach((name, let) -> all.add(declaration(Kind.LET, name, let)));
    for (Flow flow : flows) {
      all.add(
          new Statement.Arrow(
              flow.from() == null ? null : Token.of(flow.from()),
              flow.to() == null ? null : Token.of(flow.to()),
              flow.infection(),
              ParsedExpr.of(flow.rate()),
              null));
    }
    if (!infected.isEmpty()) {
      all.add(new Statement.Infected(infected.stream().map(Token::of).toList()));
    }
    return Model.of(all.stream().map(statement -> new Line(statement, "")).toList());
  }

  private static Statement declaration(Kind kind, String name, Expr value) {
    return new Statement.Declaration(kind, Token.of(name), ParsedExpr.of(value));
  }
}

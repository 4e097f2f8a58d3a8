package org.tblab.model.strata;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Subexpressions;
import org.tblab.expr.Token;
import org.tblab.model.Flow;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.model.ModelCalendar;
import org.tblab.model.Statement;
import org.tblab.model.Statement.Arrow;
import org.tblab.model.Statement.Declaration;
import org.tblab.model.Statement.Line;
import org.tblab.model.Structure;
import org.tblab.support.Names;

/**
 * A model with its strata taken away. Making it checks the names, and reads equations as flows. Its
 * numbers mean nothing.
 *
 * <p>A part that only strata give a meaning to is sealed as {@code abs(marker*part)}. That is zero
 * where the part is, and reading flows does not open it, so the part can be put back afterwards.
 */
final class Outline {
  final Structure structure;
  final ModelCalendar calendar;

  private final Map<Expr, Expr> markers = new LinkedHashMap<>();
  private final Map<Expr, Expr> sealed = new LinkedHashMap<>();

  Outline(List<Line> written) {
    List<Line> lines = new ArrayList<>();
    for (Line line : written) {
      Statement plain = plain(line.statement());
      if (plain != null) {
        lines.add(new Line(plain, line.comment()));
      }
    }
    for (Expr marker : sealed.keySet()) {
      Token name = Token.of(marker.text());
      lines.add(new Line(new Declaration(Kind.PARAMETER, name, ParsedExpr.of(Algebra.ONE)), ""));
    }
    Model model = Model.of(lines);
    structure = model.structure();
    calendar = model.calendar();
  }

  /** The flows that the equations were read as, with their indices and sums. */
  List<Arrow> arrows() {
    return structure.flows().stream().map(this::arrow).toList();
  }

  private Arrow arrow(Flow flow) {
    return new Arrow(
        flow.from() == null ? null : Token.of(flow.from()),
        flow.to() == null ? null : Token.of(flow.to()),
        flow.infection(),
        ParsedExpr.of(unsealed(flow.rate())),
        null);
  }

  private @Nullable Statement plain(Statement statement) {
    if (statement instanceof Declaration declaration) {
      return declaration(List.of(declaration));
    } else if (statement instanceof Statement.Values values) {
      return declaration(values.entries());
    } else if (statement instanceof Arrow arrow) {
      Token from = arrow.from() == null ? null : base(arrow.from());
      Token to = arrow.to() == null ? null : base(arrow.to());
      boolean within =
          from != null && to != null && Names.key(from.text()).equals(Names.key(to.text()));
      Token name = arrow.name() == null ? null : unindexed(arrow.name(), "A flow's name");
      return within ? null : new Arrow(from, to, arrow.infection(), plain(arrow.rate()), name);
    } else if (statement instanceof Statement.Equation equation) {
      return new Statement.Equation(
          unindexed(equation.compartment(), "An equation"), plain(equation.change()));
    } else if (statement instanceof Statement.Infected infected) {
      return new Statement.Infected(infected.compartments().stream().map(Outline::base).toList());
    }
    return statement instanceof Statement.Label ? statement : null;
  }

  /** A list of numbers becomes their mean. */
  private Declaration declaration(List<Declaration> entries) {
    Declaration first = entries.get(0);
    Token name = base(first.name());
    List<Declaration> numbers = entries.stream().filter(e -> e.value().names().isEmpty()).toList();
    ParsedExpr value = plain(first.value());
    if (entries.size() > 1 && !numbers.isEmpty()) {
      double mean =
          numbers.stream().mapToDouble(e -> e.value().expr().evaluate(n -> 0)).average().orElse(0);
      value = ParsedExpr.of(Algebra.number(Double.isFinite(mean) ? Math.abs(mean) : 1));
    } else if (numbers.isEmpty() && first.kind() == Kind.COMPARTMENT) {
      value = new ParsedExpr(Algebra.ONE, value.names(), value.start());
    } else if (numbers.isEmpty() && !name.equals(first.name())) {
      value =
          new ParsedExpr(
              seal(new Expr.Sym(name.text()), value.expr()), value.names(), value.start());
    }
    return new Declaration(first.kind(), name, value);
  }

  private ParsedExpr plain(ParsedExpr parsed) {
    return new ParsedExpr(
        plain(parsed.expr()), parsed.names().stream().map(Outline::base).toList(), parsed.start());
  }

  private Expr plain(Expr expr) {
    if (expr instanceof Expr.OverStrata sum) {
      return seal(sum, new Expr.Product(sum.children().stream().map(this::plain).toList()));
    }
    return expr instanceof Expr.Sym sym && !Names.index(sym.name()).isEmpty()
        ? seal(sym, new Expr.Sym(Names.base(sym.name())))
        : Subexpressions.map(expr, this::plain);
  }

  private Expr seal(Expr original, Expr plain) {
    Expr marker = markers.computeIfAbsent(original, key -> new Expr.Sym("#" + markers.size()));
    sealed.put(marker, original);
    return Algebra.call(Op.ABS, new Expr.Product(List.of(marker, plain)));
  }

  private Expr unsealed(Expr expr) {
    Stream<Expr> inside =
        expr instanceof Expr.Call call && call.op() == Op.ABS
            ? call.arguments().get(0).children().stream()
            : Stream.empty();
    return inside
        .filter(sealed::containsKey)
        .findFirst()
        .map(marker -> Objects.requireNonNull(sealed.get(marker)))
        .orElseGet(() -> Subexpressions.map(expr, this::unsealed));
  }

  private static Token unindexed(Token name, String what) {
    if (!Names.index(name.text()).isEmpty()) {
      throw name.error(
          what + " is for all strata, and takes no index. A flow can name strata at its ends.");
    }
    return name;
  }

  private static Token base(Token name) {
    return name.renamed(Names.base(name.text()));
  }
}

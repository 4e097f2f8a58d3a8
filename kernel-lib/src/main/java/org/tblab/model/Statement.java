package org.tblab.model;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Token;
import org.tblab.model.Intervention.Timing;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * A line of model text, as written: its names are not yet looked up. {@link Model#lines} reads a
 * model as statements, and {@link Model#of} makes one from them.
 */
@Internal
public sealed interface Statement {
  /** Has a method for each kind, so that a new kind does not compile until it is handled. */
  interface Visitor {
    void visit(Blank blank);

    void visit(Label label);

    void visit(Declaration declaration);

    void visit(Values values);

    void visit(Split split);

    void visit(Arrow arrow);

    void visit(Equation equation);

    void visit(Infected infected);

    void visit(At at);

    void visit(When when);
  }

  void accept(Visitor visitor);

  /** The line without its comment. */
  String text();

  /** A statement and the comment that follows it, which may be empty. */
  record Line(Statement statement, String comment) {
    String text() {
      String text = statement.text();
      return comment.isEmpty() ? text : (text.isEmpty() ? "# " : text + "  # ") + comment;
    }
  }

  /** An empty line, or one with only a comment. */
  record Blank() implements Statement {
    @Override
    public void accept(Visitor visitor) {
      visitor.visit(this);
    }

    @Override
    public String text() {
      return "";
    }
  }

  /**
   * The title ({@code model}), the unit of time ({@code time}) or the date of t = 0 ({@code
   * origin}).
   */
  record Label(Token keyword, String value) implements Statement {
    @Override
    public void accept(Visitor visitor) {
      visitor.visit(this);
    }

    @Override
    public String text() {
      String word = keyword.text().toLowerCase(Locale.ROOT) + " ";
      boolean plain =
          !value.contains("#") && !value.startsWith("\"") && StatementReader.isLabel(word + value);
      return word + (plain ? value : '"' + value.replace("\"", "\"\"") + '"');
    }
  }

  /** A compartment with its initial value, a parameter or a let. */
  record Declaration(Kind kind, Token name, ParsedExpr value) implements Statement {
    /** One whose value is left out, which is written {@code ?} and held as NaN. */
    public static Declaration withoutValue(Kind kind, Token name) {
      return new Declaration(kind, name, new ParsedExpr(new Expr.Num(Double.NaN), List.of(), name));
    }

    public boolean hasValue() {
      return !(value.expr() instanceof Expr.Num number && Double.isNaN(number.value()));
    }

    @Override
    public void accept(Visitor visitor) {
      visitor.visit(this);
    }

    @Override
    public String text() {
      return kind.word() + " " + name.text() + " = " + valueText();
    }

    private String valueText() {
      return hasValue() ? value.expr().text() : "?";
    }
  }

  /** A declaration with a value for each stratum. The entries have the same kind and name. */
  record Values(List<List<Declaration>> rows) implements Statement {
    /** A matrix of more characters than this has a line for each row. */
    private static final int LONGEST_LIST = 80;

    /** One value alone is a plain declaration. */
    public static Statement of(List<List<Declaration>> rows) {
      Values values = new Values(List.copyOf(rows));
      return values.entries().size() == 1 ? rows.get(0).get(0) : values;
    }

    public List<Declaration> entries() {
      return rows.stream().flatMap(List::stream).toList();
    }

    @Override
    public void accept(Visitor visitor) {
      visitor.visit(this);
    }

    @Override
    public String text() {
      Declaration first = rows.get(0).get(0);
      List<String> texts = rows.stream().map(row -> joined(row, Declaration::valueText)).toList();
      boolean wide = texts.stream().mapToInt(String::length).sum() > LONGEST_LIST;
      return "%s %s = %s"
          .formatted(
              first.kind().word(), first.name().text(), String.join(wide ? ";\n  " : "; ", texts));
    }
  }

  /**
   * A {@code strata} or {@code ages} line.
   *
   * @param ages the first year of each band; none if people do not age through them
   * @param only the compartments that it splits; none for all
   * @param shares none for equal ones
   */
  record Split(
      Token name, List<String> labels, List<Double> ages, List<Token> only, List<Double> shares)
      implements Statement {
    @Override
    public void accept(Visitor visitor) {
      visitor.visit(this);
    }

    @Override
    public String text() {
      return (ages.isEmpty()
              ? "strata " + name.text() + " = " + String.join(", ", labels)
              : "ages " + joined(ages, Numbers::exact))
          + (only.isEmpty() ? "" : " for " + joined(only, Token::text))
          + (shares.isEmpty() ? "" : " shares " + joined(shares, Numbers::exact));
    }
  }

  private static <T> String joined(List<T> items, Function<T, String> text) {
    return items.stream().map(text).collect(Collectors.joining(", "));
  }

  /** A flow; see {@link Flow} for its parts. */
  record Arrow(
      @Nullable Token from,
      @Nullable Token to,
      boolean infection,
      ParsedExpr rate,
      @Nullable Token name)
      implements Statement {
    @Override
    public void accept(Visitor visitor) {
      visitor.visit(this);
    }

    @Override
    public String text() {
      return new Flow(spelling(from), spelling(to), rate.expr(), infection, spelling(name)).text();
    }
  }

  record Equation(Token compartment, ParsedExpr change) implements Statement {
    @Override
    public void accept(Visitor visitor) {
      visitor.visit(this);
    }

    @Override
    public String text() {
      return compartment.text() + "' = " + change.expr().text();
    }
  }

  record Infected(List<Token> compartments) implements Statement {
    @Override
    public void accept(Visitor visitor) {
      visitor.visit(this);
    }

    @Override
    public String text() {
      return compartments.stream()
          .map(Token::text)
          .collect(Collectors.joining(", ", "infected ", ""));
    }
  }

  /** An intervention; see {@link Intervention} for its parts. */
  record At(
      ParsedExpr time,
      boolean move,
      ParsedExpr amount,
      @Nullable Token from,
      @Nullable Token to,
      Map<Timing, ParsedExpr> timings,
      Intervention.@Nullable Part part)
      implements Statement {
    At(
        ParsedExpr time,
        boolean move,
        ParsedExpr amount,
        @Nullable Token from,
        @Nullable Token to,
        Map<Timing, ParsedExpr> timings) {
      this(time, move, amount, from, to, timings, null);
    }

    @Override
    public void accept(Visitor visitor) {
      visitor.visit(this);
    }

    @Override
    public String text() {
      return intervention().text();
    }

    public Intervention intervention() {
      Map<Timing, Expr> values = new EnumMap<>(Timing.class);
      timings.forEach((timing, value) -> values.put(timing, value.expr()));
      return new Intervention(
          time.expr(), move, amount.expr(), spelling(from), spelling(to), values, part);
    }
  }

  /** A trigger; see {@link Trigger} for its parts. */
  record When(ParsedExpr condition, List<At> changes, boolean once, boolean initially)
      implements Statement {
    /** Stands for the time of a change, which only a run can tell. */
    static final ParsedExpr NO_TIME = ParsedExpr.of(Algebra.ZERO);

    @Override
    public void accept(Visitor visitor) {
      visitor.visit(this);
    }

    @Override
    public String text() {
      return new Trigger(
              condition.expr(), changes.stream().map(At::intervention).toList(), once, initially)
          .text();
    }
  }

  private static @Nullable String spelling(@Nullable Token token) {
    return token == null ? null : token.text();
  }
}

package org.tblab.model;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.TimeScale;
import org.tblab.expr.Algebra;
import org.tblab.expr.DateLiterals;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Parser;
import org.tblab.expr.Token;
import org.tblab.model.Statement.Declaration;
import org.tblab.model.Statement.Line;
import org.tblab.support.Displayable;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.TextFiles;

/**
 * A compartmental model with its values. It never changes: {@link #with} and the like return a new
 * model. Two models are equal if their {@link #text} is.
 */
public final class Model implements Displayable {
  private final List<Line> lines;
  private final Structure structure;

  /** These may differ from the numbers in {@code lines}, so that changing one is cheap. */
  private final double[] values;

  private Model(List<Line> lines, Structure structure, double[] values) {
    this.lines = lines;
    this.structure = structure;
    this.values = values;
  }

  /** The model that these statements make, checked as text is. */
  @Internal
  public static Model of(List<Line> written) {
    List<Line> lines = new ArrayList<>();
    for (Line line : written) {
      if (!isEmpty(line) || !(lines.isEmpty() || isEmpty(lines.get(lines.size() - 1)))) {
        lines.add(line);
      }
    }
    if (!lines.isEmpty() && isEmpty(lines.get(lines.size() - 1))) {
      lines.remove(lines.size() - 1);
    }
    Structure structure = Resolver.resolve(lines);
    return new Model(List.copyOf(lines), structure, structure.variables.declaredValues());
  }

  /**
   * Reads model text. A mistake raises an {@link IllegalArgumentException} that marks its place.
   */
  public static Model parse(String text) {
    return of(StatementReader.read(Objects.requireNonNullElse(text, "")));
  }

  /** Reads a file of model text, in UTF-8 or UTF-16. */
  public static Model read(Path path) {
    if (TextFiles.size(path) > 4L * StatementReader.MAX_BYTES) {
      throw StatementReader.tooLong();
    }
    byte[] bytes = TextFiles.bytes(path);
    return parse(TextFiles.unicode(bytes).orElseGet(() -> LegacyEncoding.decode(path, bytes)));
  }

  /** Reads a file of model text, in UTF-8 or UTF-16. */
  public static Model read(String path) {
    return read(Path.of(path));
  }

  /** Starts a model that is written in Java. */
  public static Builder builder(String title) {
    return new Builder().label("model", title);
  }

  /** The title, or empty. */
  public String title() {
    return structure.title();
  }

  /** The unit of time, or empty. */
  public String timeUnit() {
    return structure.timeUnit();
  }

  public List<String> compartments() {
    return structure.compartments();
  }

  public List<String> parameters() {
    return structure.parameters();
  }

  /** The compartments that count as infected, as declared or as worked out from the flows. */
  public List<String> infected() {
    return structure.infected();
  }

  /** The value of a name or an expression, such as {@code "beta/gamma"}, at the start (t = 0). */
  public double value(String expression) {
    double value =
        structure.evaluate(structure.expression(expression, false), 0, initialState(), values);
    if (!Double.isFinite(value)) {
      throw new NoResultException(Variables.notFinite(expression, value));
    }
    return value;
  }

  /** This model with another value for a parameter, an initial value or a let, which it pins. */
  public Model with(String name, double value) {
    String declared = structure.settable(name);
    checkFinite(declared, value);
    if (value < 0 && structure.kind(declared).orElseThrow() == Kind.COMPARTMENT) {
      throw new InitialValueException(Variables.negative(declared, value));
    }
    if (!Variables.isNumber(structure.variables.declaration(declared))) {
      return pinned(Map.of(declared, value));
    }
    double[] changed = values.clone();
    changed[structure.slot(declared)] = value + 0.0; // Turns -0.0 into 0.0.
    return new Model(lines, structure, changed);
  }

  /** This model with a formula for the name: {@code m.with("beta", "0.3*(1 + 0.1*cos(t))")}. */
  public Model with(String name, String expression) {
    String declared = structure.settable(name);
    ParsedExpr formula =
        Parser.expression(expression, structure.kind(declared).orElseThrow().place());
    return redeclared(
        old -> {
          Kind kind =
              old.kind() == Kind.PARAMETER && !formula.names().isEmpty() ? Kind.LET : old.kind();
          return old.name().text().equals(declared)
              ? new Declaration(kind, old.name(), formula)
              : old;
        });
  }

  /** This model with more lines of model text: parameters, lets, flows or interventions. */
  public Model plus(String text) {
    return of(Stream.concat(lines().stream(), StatementReader.read(text).stream()).toList());
  }

  Model plus(Statement statement) {
    return of(Stream.concat(lines().stream(), Stream.of(new Line(statement, ""))).toList());
  }

  /** Starts an intervention: {@code m.at(10).set("rho", 0.3)}. */
  public Schedule at(double time) {
    return new Schedule(this, literal("at", time), Map.of());
  }

  /** The same on a date, which the model's calendar places, or else a fit to dated data. */
  public Schedule at(LocalDate date) {
    return new Schedule(this, literal(date), Map.of());
  }

  @Internal
  public ModelCalendar calendar() {
    return structure.variables.calendar;
  }

  /** Whether the time of some intervention is written with a date. */
  @Internal
  public boolean hasDatedInterventions() {
    return structure.interventions().stream()
        .flatMap(at -> Stream.concat(Stream.of(at.time()), at.timings().values().stream()))
        .anyMatch(time -> time.names().stream().anyMatch(DateLiterals::isDate));
  }

  /** This model with t = 0 at a given moment. It must have no origin yet. */
  @Internal
  public Model withOrigin(LocalDateTime origin) {
    return plus("origin " + TimeScale.text(origin));
  }

  /** The model text, with its comments, which {@link #parse} reads back as an equal model. */
  public String text() {
    return lines().stream().map(Line::text).collect(Collectors.joining("\n", "", "\n"));
  }

  /** The equations as LaTeX source, for a manuscript. */
  public String latex() {
    return ModelView.latex(structure);
  }

  @Override
  @Internal
  public String html() {
    return ModelView.html(this);
  }

  @Override
  public String toString() {
    return text() + ModelView.choices(structure);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Model model && text().equals(model.text());
  }

  @Override
  public int hashCode() {
    return text().hashCode();
  }

  @Internal
  public Structure structure() {
    return structure;
  }

  /** A copy of the parameters, followed by the initial values that are not formulas. */
  @Internal
  public double[] values() {
    return values.clone();
  }

  /** This model with all its values replaced. They are not checked. */
  @Internal
  public Model withValues(double[] others) {
    return new Model(lines, structure, others.clone());
  }

  /** The compartments at t = 0. */
  @Internal
  public double[] initialState() {
    double[] state = new double[compartments().size()];
    structure.initialState(values, 0, state);
    return state;
  }

  /**
   * This model with the named lets and initial formulas pinned where they start, so that each name
   * has a {@link Structure#slot} for a sweep to write to.
   */
  @Internal
  public Model freeing(Collection<String> names) {
    Map<String, Double> formulas =
        names.stream()
            .map(structure::settable)
            .distinct()
            .filter(name -> !Variables.isNumber(structure.variables.declaration(name)))
            .collect(Collectors.toMap(name -> name, this::startingValue));
    return formulas.isEmpty() ? this : pinned(formulas);
  }

  private double startingValue(String name) {
    double value = structure.evaluate(structure.expression(name, false), 0, initialState(), values);
    return Double.isFinite(value) ? value : 0;
  }

  private Model pinned(Map<String, Double> numbers) {
    return redeclared(
        old -> {
          Double value = numbers.get(old.name().text());
          Kind kind = old.kind() == Kind.LET ? Kind.PARAMETER : old.kind();
          return value == null ? old : new Declaration(kind, old.name(), literal("", value));
        });
  }

  private Model redeclared(UnaryOperator<Declaration> change) {
    return of(mapDeclarations(lines(), change));
  }

  /**
   * The statements, with the present values. An unchanged one stays as written, such as {@code
   * 1/14}.
   */
  @Internal
  public List<Line> lines() {
    return mapDeclarations(
        lines,
        old -> {
          if (!Variables.isNumber(old)) {
            return old;
          }
          double value = values[structure.slot(old.name().text())];
          boolean same = old.value().expr().evaluate(name -> 0) == value;
          return same
              ? old
              : new Declaration(old.kind(), old.name(), literal(old.name().text(), value));
        });
  }

  private static List<Line> mapDeclarations(List<Line> lines, UnaryOperator<Declaration> change) {
    return lines.stream()
        .map(
            line ->
                line.statement() instanceof Declaration d
                    ? new Line(change.apply(d), line.comment())
                    : line)
        .toList();
  }

  private static boolean isEmpty(Line line) {
    return line.statement() instanceof Statement.Blank && line.comment().isEmpty();
  }

  static ParsedExpr literal(String name, double value) {
    checkFinite(name, value);
    return ParsedExpr.of(Algebra.number(value));
  }

  static ParsedExpr literal(LocalDate date) {
    return Parser.expression(date.toString(), Parser.Place.TIME);
  }

  private static void checkFinite(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new InitialValueException("`" + name + "` needs a finite number, not " + value + ".");
    }
  }

  /** The end of a flow or a move: a compartment, or null for the world outside. */
  static @Nullable Token end(@Nullable String name) {
    return name == null || name.isEmpty() ? null : Parser.name(name);
  }

  /** Says in Java what model text says. Rates are expressions, as in the text. */
  public static final class Builder {
    private final List<Line> lines = new ArrayList<>();

    private Builder() {}

    /** The unit of time, such as {@code "years"}, for axis labels. */
    public Builder time(String unit) {
      return label("time", unit);
    }

    public Builder compartment(String name, double initial) {
      return add(new Declaration(Kind.COMPARTMENT, Parser.name(name), literal(name, initial)));
    }

    public Builder parameter(String name, double value) {
      return add(new Declaration(Kind.PARAMETER, Parser.name(name), literal(name, value)));
    }

    public Builder let(String name, String expression) {
      return add(new Declaration(Kind.LET, Parser.name(name), Parser.expression(expression)));
    }

    /** A flow. An empty {@code from} makes it an inflow, and an empty {@code to} an outflow. */
    public Builder flow(String from, String to, String rate) {
      return add(new Statement.Arrow(end(from), end(to), false, Parser.expression(rate), null));
    }

    /** A flow that counts as new infection. */
    public Builder infection(String from, String to, String rate) {
      return add(new Statement.Arrow(end(from), end(to), true, Parser.expression(rate), null));
    }

    /** Names the flow just added, so that results have a column for it. */
    public Builder as(String name) {
      if (lines.isEmpty()
          || !(lines.get(lines.size() - 1).statement() instanceof Statement.Arrow flow)) {
        throw new IllegalArgumentException(
            "`as` names a flow, so it must follow `flow` or `infection`.");
      }
      Token token = Parser.name(name);
      lines.remove(lines.size() - 1);
      return add(new Statement.Arrow(flow.from(), flow.to(), flow.infection(), flow.rate(), token));
    }

    /** A compartment's rate of change, for a model that has equations in place of flows. */
    public Builder equation(String compartment, String change) {
      return add(new Statement.Equation(Parser.name(compartment), Parser.expression(change)));
    }

    /** The infected compartments, where the flows do not make them plain. */
    public Builder infected(String... compartments) {
      List<Token> names = Arrays.stream(compartments).map(Parser::name).toList();
      return names.isEmpty() ? this : add(new Statement.Infected(names));
    }

    public Model build() {
      return of(lines);
    }

    private Builder label(String keyword, String text) {
      String value = StatementReader.oneLine(Objects.requireNonNullElse(text, ""));
      return value.isEmpty() ? this : add(new Statement.Label(Token.of(keyword), value));
    }

    private Builder add(Statement statement) {
      lines.add(new Line(statement, ""));
      return this;
    }
  }
}

package org.tblab.model;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.TimeScale;
import org.tblab.calendar.TimeSeries;
import org.tblab.expr.Algebra;
import org.tblab.expr.DateLiterals;
import org.tblab.expr.Expr;
import org.tblab.expr.Form;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Parser;
import org.tblab.expr.Terms;
import org.tblab.expr.Token;
import org.tblab.model.Statement.Declaration;
import org.tblab.model.Statement.Line;
import org.tblab.model.paste.PasteReader;
import org.tblab.model.sbml.Sbml;
import org.tblab.model.strata.ShortText;
import org.tblab.model.strata.Strata;
import org.tblab.model.strata.Stratification;
import org.tblab.support.Displayable;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.NoResultException;
import org.tblab.support.TextFiles;
import tech.tablesaw.api.Table;

/**
 * A compartmental model with its values. It never changes: {@link #with} and the like return a new
 * model. Two models are equal if their {@link #text} is.
 */
public final class Model implements Displayable {
  /**
   * Above the sum of four other stand-ins, and still below 1, since a share may multiply births.
   */
  private static final double BIRTH_MARGIN = 0.75;

  private final List<Line> lines;
  private final Structure structure;

  /** These may differ from the numbers in {@code lines}, so that changing one is cheap. */
  private final double[] values;

  /** How pasted text was read; null for a model that was not pasted. */
  final @Nullable List<String> remarks;

  private Model(
      List<Line> lines, Structure structure, double[] values, @Nullable List<String> remarks) {
    this.remarks = remarks;
    this.lines = lines;
    this.structure = structure;
    this.values = values;
  }

  /** The model that these statements make, checked as text is. */
  @Internal
  public static Model of(List<Line> written) {
    return of(written, null);
  }

  private static Model of(List<Line> written, @Nullable List<String> remarks) {
    List<Line> lines = new ArrayList<>();
    for (Line line : written) {
      if (!isEmpty(line) || !(lines.isEmpty() || isEmpty(lines.get(lines.size() - 1)))) {
        lines.add(line);
      }
    }
    if (!lines.isEmpty() && isEmpty(lines.get(lines.size() - 1))) {
      lines.remove(lines.size() - 1);
    }
    Stratification strata = Stratification.of(lines).orElse(null);
    lines = strata == null ? lines : strata.expanded();
    Structure structure = Resolver.resolve(lines);
    structure.variables.scope.strata = strata;
    structure.variables.scope.printed = remarks != null;
    return new Model(List.copyOf(lines), structure, structure.variables.declaredValues(), remarks);
  }

  /**
   * Reads model text, SBML, or a paper's equations and values as LaTeX or as copied from a PDF.
   * Mistakes raise an {@link IllegalArgumentException} that marks their places.
   */
  public static Model parse(String text) {
    String given = Objects.requireNonNullElse(text, "");
    if (Sbml.takes(given)) {
      return Sbml.read(given);
    }
    StatementReader.requireShort(given);
    if (!PasteReader.takes(given)) {
      return of(StatementReader.read(given)).noticed(List.of());
    }
    PasteReader.Result pasted = PasteReader.read(given, Map.of());
    return of(pasted.lines(), pasted.remarks()).noticed(List.of());
  }

  /** Says how rates were read in strata, unless that has been said. */
  private Model noticed(List<String> said) {
    strataRemarks().stream().filter(remark -> !said.contains(remark)).forEach(Feedback::notice);
    return this;
  }

  private List<String> strataRemarks() {
    return structure.strata().map(Stratification::remarks).orElse(List.of());
  }

  /** Reads a file of model text, in UTF-8 or UTF-16, or of SBML. */
  public static Model read(Path path) {
    if (TextFiles.size(path) > Sbml.MAX_BYTES) {
      throw Sbml.tooLong();
    }
    byte[] bytes = TextFiles.bytes(path);
    return parse(TextFiles.unicode(bytes).orElseGet(() -> notUnicode(path, bytes)));
  }

  /** SBML's ids are ASCII, so its encoding decides no name. */
  private static String notUnicode(Path path, byte[] bytes) {
    String latin = new String(bytes, StandardCharsets.ISO_8859_1);
    if (Sbml.takes(latin)) {
      return latin;
    }
    if (bytes.length > StatementReader.MAX_BYTES) {
      throw StatementReader.tooLong();
    }
    return LegacyEncoding.decode(path, bytes);
  }

  /** Reads a file of model text, in UTF-8 or UTF-16, or of SBML. */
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
    Expr expr = structure.expression(expression, false);
    if (!missing().isEmpty()) {
      Set<String> used = Definitions.reach(structure.uses(expr), structure.initialFormulas());
      requireValues(used);
    }
    double value = structure.evaluate(expr, 0, start(), values);
    if (!Double.isFinite(value)) {
      throw new NoResultException(Variables.notFinite(expression, value));
    }
    return value;
  }

  /** This model with another value for a parameter, an initial value or a let, which it pins. */
  public Model with(String name, double value) {
    if (isGroup(name)) {
      return withGroup(name, literal(name, value));
    }
    String declared = structure.settable(name);
    checkFinite(declared, value);
    if (value < 0 && structure.kind(declared).orElseThrow() == Kind.COMPARTMENT) {
      throw new InitialValueException(Variables.negative(declared, value));
    }
    Declaration old = structure.variables.declaration(declared);
    if (!Variables.isNumber(old) || !old.hasValue()) {
      return pinned(Map.of(declared, value));
    }
    double[] changed = values.clone();
    changed[structure.slot(declared)] = value + 0.0; // Turns -0.0 into 0.0.
    return new Model(lines, structure, changed, remarks);
  }

  /** This model with a formula for the name: {@code m.with("beta", "0.3*(1 + 0.1*cos(t))")}. */
  public Model with(String name, String expression) {
    if (isGroup(name)) {
      return withGroup(name, Parser.expression(expression));
    }
    String declared = structure.settable(name);
    return with(
        declared, Parser.expression(expression, structure.kind(declared).orElseThrow().place()));
  }

  /**
   * This model with a parameter or let that follows data: straight between the rows, and flat
   * beyond them. The times are values of t, or dates.
   *
   * <pre>{@code m.with("coverage", table, "year", "value")}</pre>
   */
  public Model with(String name, Table data, String timeColumn, String valueColumn) {
    boolean group = isGroup(name);
    String declared = group ? name : structure.settable(name);
    if (structure.countsPeople(declared)) {
      throw new IllegalArgumentException(
          "`%s` is a compartment, and only a parameter or a let can follow data. To match it to data, use `fit`."
              .formatted(name));
    }
    List<Expr> points = new ArrayList<>(List.of(new Expr.Sym(Expr.TIME)));
    TimeSeries.of(data, timeColumn, valueColumn, calendar()::time)
        .forEach(
            (time, value) -> points.addAll(List.of(Algebra.number(time), Algebra.number(value))));
    ParsedExpr series = ParsedExpr.of(new Expr.Piecewise(Form.LINEAR, List.copyOf(points)));
    return group ? withGroup(name, series) : with(declared, series);
  }

  private Model with(String declared, ParsedExpr formula) {
    return redeclared(
        old -> {
          Kind kind =
              old.kind() == Kind.PARAMETER && !formula.names().isEmpty() ? Kind.LET : old.kind();
          return old.name().text().equals(declared)
              ? new Declaration(kind, old.name(), formula)
              : old;
        });
  }

  /** This model with a value for each stratum: {@code m.with("w[age]", 0, 0.2, 1)}. */
  public Model with(String name, double first, double second, double... others) {
    List<ParsedExpr> all =
        DoubleStream.concat(DoubleStream.of(first, second), DoubleStream.of(others))
            .mapToObj(value -> literal(name, value))
            .toList();
    return rewritten(
        shortText("A decimal has a point, as in 0.3. A list of values").with(name, all));
  }

  /**
   * This model with a matrix, or a value for each stratum, from a table. Its first column has the
   * labels of the rows. They are checked, as are a matrix's headings, and nothing is rescaled.
   *
   * <pre>{@code m.with("C[age, age]", readTable("contacts.csv"))}</pre>
   */
  public Model with(String name, Table table) {
    return rewritten(shortText("A table of values by stratum").with(name, table));
  }

  /**
   * This model split into age bands, risk groups or places.
   *
   * <pre>{@code m.stratify(Strata.of("place", "town", "country").shares(0.3, 0.7))}</pre>
   */
  public Model stratify(Strata strata) {
    return plus(strata.statement());
  }

  private boolean isGroup(String name) {
    return name != null && structure.strata().filter(s -> s.isGroup(name)).isPresent();
  }

  private Model withGroup(String name, ParsedExpr value) {
    return rewritten(shortText(name).with(name, value, startOfCells()));
  }

  private ToDoubleFunction<String> startOfCells() {
    double[] start = start();
    return cell -> start[structure.index(cell)];
  }

  private ShortText shortText(String what) {
    return structure
        .strata()
        .orElseThrow(() -> new IllegalArgumentException(what + " " + Scope.NEEDS_STRATA))
        .text(lines());
  }

  private Model rewritten(ShortText text) {
    return of(text.lines(), remarks).noticed(strataRemarks());
  }

  /** The statements as the user has them: a stratified model's are not expanded. */
  private List<Line> written(List<Line> expanded) {
    return structure.strata().map(strata -> strata.text(expanded).lines()).orElse(expanded);
  }

  /**
   * This model with more lines of model text: parameters, lets, flows or interventions. Values that
   * were left out can be pasted in, as a list or a table.
   */
  public Model plus(String text) {
    StatementReader.requireShort(text);
    if (!PasteReader.takesMore(text, remarks != null || !missing().isEmpty())) {
      return plus(StatementReader.read(text), remarks);
    }
    Map<String, Kind> names = new LinkedHashMap<>();
    for (Line line : written(lines)) {
      if (line.statement() instanceof Declaration declaration) {
        names.put(declaration.name().text(), declaration.kind());
      }
    }
    PasteReader.Result pasted = PasteReader.read(text, names);
    Stream<String> earlier = Stream.ofNullable(remarks).flatMap(List::stream);
    return plus(pasted.lines(), Stream.concat(earlier, pasted.remarks().stream()).toList());
  }

  /** A declaration takes the place of one that left its value out. */
  private Model plus(List<Line> more, @Nullable List<String> allRemarks) {
    List<Line> all = new ArrayList<>(written(lines()));
    Map<String, Integer> open = new HashMap<>();
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).statement() instanceof Declaration old && !old.hasValue()) {
        open.put(Names.base(old.name().text()), i);
      }
    }
    for (Line line : more) {
      Statement given = line.statement();
      Statement first = given instanceof Statement.Values list ? list.entries().get(0) : given;
      Integer at =
          first instanceof Declaration d
              ? open.remove(structure.variables.scope.spelling(Names.base(d.name().text())))
              : null;
      if (at == null) {
        all.add(line);
        continue;
      }
      if (given instanceof Declaration one && Names.index(one.name().text()).isEmpty()) {
        Declaration old = (Declaration) all.get(at).statement();
        Kind kind = old.kind() == Kind.COMPARTMENT ? old.kind() : one.kind();
        given = new Declaration(kind, old.name(), one.value());
      }
      all.set(
          at, new Line(given, line.comment().isEmpty() ? all.get(at).comment() : line.comment()));
    }
    return of(all, allRemarks).noticed(strataRemarks());
  }

  Model plus(Statement statement) {
    return plus(List.of(new Line(statement, "")), remarks);
  }

  /** Starts an intervention: {@code m.at(10).set("rho", 0.3)}. */
  public Schedule at(double time) {
    return new Schedule(this, literal("at", time), Map.of());
  }

  /** The same on a date, which the model's calendar places, or else a fit to dated data. */
  public Schedule at(LocalDate date) {
    return new Schedule(this, literal(date), Map.of());
  }

  /**
   * Starts a trigger, which fires each time that the condition becomes true.
   *
   * <pre>{@code m.when("I > 500").once().set("beta", 0.1)}</pre>
   */
  public Schedule when(String condition) {
    return new Schedule(this, Parser.condition(condition));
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
    return written(lines()).stream().map(Line::text).collect(Collectors.joining("\n", "", "\n"));
  }

  /**
   * The model as SBML Level 3 Version 2, for COPASI, Tellurium and the like. {@link #read} and
   * {@link #parse} take it back.
   *
   * <pre>{@code Files.writeString(Path.of("model.xml"), m.sbml())}</pre>
   */
  public String sbml() {
    return Sbml.write(this);
  }

  /** The equations as LaTeX source, for a manuscript. */
  public String latex() {
    return ModelView.latex(structure);
  }

  /**
   * The parameters as a paper lists them: {@code parameter}, {@code description}, {@code value} and
   * {@code source}. A comment gives both texts, as in {@code # recovery; Smith, 2020}.
   *
   * <pre>{@code writeTable(m.parameterTable(), "parameters.tex")}</pre>
   */
  public Table parameterTable() {
    return ParameterTable.parameters(this);
  }

  /** What the display says below the equations and values, as HTML. */
  @Internal
  public String notes() {
    return ModelView.notes(this);
  }

  @Override
  @Internal
  public String html() {
    return ModelView.html(this);
  }

  @Override
  public String toString() {
    return text() + ModelView.choices(structure) + ModelView.remarks(this);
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

  /** The parameters and compartments whose values were left out. */
  public List<String> missing() {
    return List.copyOf(structure.variables.missing);
  }

  /** Throws {@link MissingValuesException} if any of these names has no value. */
  @Internal
  public void requireValues(Collection<String> names) {
    List<String> lacking = missing().stream().filter(names::contains).toList();
    if (!lacking.isEmpty()) {
      throw new MissingValuesException(structure, lacking);
    }
  }

  /**
   * This model with arbitrary numbers for its missing values, for work in symbols. No number that
   * comes of them may reach the user.
   *
   * @param trial 0, 1 or 2, for the same parameters with initial values that are ever larger
   */
  @Internal
  public Model withStandIns(int trial) {
    if (missing().isEmpty()) {
      return this;
    }
    double[] start = start();
    Stream<String> unknown =
        compartments().stream().filter(name -> Double.isNaN(start[structure.index(name)]));
    return pinned(
        Stream.concat(missing().stream(), unknown)
            .distinct()
            .collect(Collectors.toMap(name -> name, name -> standIn(name, trial))));
  }

  /** A rate of birth is the larger, or the population would die out and R0 would be 0. */
  private double standIn(String name, int trial) {
    boolean birth =
        parameters().contains(name)
            && structure.flows().stream()
                .filter(flow -> flow.from() == null)
                .anyMatch(
                    flow ->
                        Terms.signed(flow.rate()).stream()
                            .anyMatch(term -> Terms.factors(term).contains(new Expr.Sym(name))));
    return structure.variables.standIn(name, trial) + (birth ? BIRTH_MARGIN : 0);
  }

  /** The values, with NaN for those that are missing. */
  double[] givenValues() {
    return values.clone();
  }

  /**
   * A copy of the parameters, followed by the initial values that are not formulas. Every numeric
   * call starts here or at {@link #initialState}, so both refuse a model with missing values.
   */
  @Internal
  public double[] values() {
    requireValues(structure.variables.missing);
    return values.clone();
  }

  /** This model with all its values replaced. They are not checked. */
  @Internal
  public Model withValues(double[] others) {
    return new Model(lines, structure, others.clone(), remarks);
  }

  /** The compartments at t = 0. */
  @Internal
  public double[] initialState() {
    requireValues(structure.variables.missing);
    return start();
  }

  /** The same, with NaN where a value is missing. */
  double[] start() {
    double[] state = new double[compartments().size()];
    structure.initialState(values, 0, state);
    return state;
  }

  /**
   * This model with the named lets and initial formulas pinned where they start, so that each name
   * has a {@link Structure#slot} for a sweep to write to. One with no value gets a stand-in, which
   * the caller must replace.
   */
  @Internal
  public Model freeing(Collection<String> names) {
    for (String name : names) {
      if (isGroup(name)) {
        String total = structure.settable(name);
        structure.strata().orElseThrow().requireApart(name, names);
        boolean free = structure.strata().flatMap(strata -> strata.freed(total)).isPresent();
        Model freed = free ? this : rewritten(shortText(name).freeing(total, startOfCells()));
        return freed.freeing(names.stream().filter(other -> !other.equals(name)).toList());
      }
    }
    Map<String, Double> formulas =
        names.stream()
            .map(structure::settable)
            .distinct()
            .filter(
                name ->
                    !Variables.isNumber(structure.variables.declaration(name))
                        || structure.variables.missing.contains(name))
            .collect(Collectors.toMap(name -> name, this::startingValue));
    return formulas.isEmpty() ? this : pinned(formulas);
  }

  private double startingValue(String name) {
    if (structure.variables.missing.contains(name)) {
      return structure.variables.standIn(name, 0);
    }
    double value = structure.evaluate(structure.expression(name, false), 0, start(), values);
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
    return of(written(mapDeclarations(lines(), change)), remarks);
  }

  /**
   * The statements, with the present values and with any strata expanded. An unchanged one stays as
   * written, such as {@code 1/14}.
   */
  @Internal
  public List<Line> lines() {
    return mapDeclarations(
        lines,
        old -> {
          if (!Variables.isNumber(old) || !old.hasValue()) {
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

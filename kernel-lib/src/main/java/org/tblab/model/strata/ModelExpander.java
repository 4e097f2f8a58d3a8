package org.tblab.model.strata;

import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Mistakes;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Token;
import org.tblab.model.Intervention;
import org.tblab.model.Intervention.Timing;
import org.tblab.model.Kind;
import org.tblab.model.ModelCalendar;
import org.tblab.model.Statement;
import org.tblab.model.Statement.Arrow;
import org.tblab.model.Statement.At;
import org.tblab.model.Statement.Declaration;
import org.tblab.model.Statement.Line;

/** Writes a stratified model out as ordinary statements, with a compartment for each cell. */
final class ModelExpander implements Statement.Visitor, ExprExpander.Lets {
  /** The Julian year, for ageing in a model whose time is in hours, days or weeks. */
  private static final double DAYS_IN_YEAR = 365.25;

  final List<Line> lines = new ArrayList<>();

  /** The flows as written or as read from equations, with each rate that of one cell. */
  final List<Transfer> flows = new ArrayList<>();

  /** The lets that hold partial totals and shared sums, which the text does not declare. */
  final Set<String> added = new HashSet<>();

  final Set<String> remarks = new LinkedHashSet<>();

  private final StratifiedNames names;
  private final ExprExpander expander;
  private final Set<String> defined = new HashSet<>();
  private final Map<Expr, Expr> shared = new HashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();

  /** Lets wait here, since a chain of them may be too long for recursion. */
  private final Deque<Runnable> waiting = new ArrayDeque<>();

  private final Mistakes mistakes = new Mistakes();
  private final ModelCalendar calendar;
  private String comment = "";
  private boolean saysInfected;

  ModelExpander(List<Line> written, Outline outline, StratifiedNames names) {
    this.names = names;
    expander = new ExprExpander(names, this);
    calendar = outline.calendar;
    names.all(Kind.COMPARTMENT).forEach(compartment -> defined.add(compartment.name()));
    names.all(Kind.LET).forEach(let -> cells(let).forEach(cell -> defined.add(let.in(cell))));
    for (Line line : written) {
      comment = line.comment();
      mistakes.attempt(() -> line.statement().accept(this));
    }
    comment = "";
    if (outline.structure.fromEquations()) {
      outline.arrows().forEach(arrow -> mistakes.attempt(() -> fromEquation(arrow)));
      if (!saysInfected && !outline.structure.infected().isEmpty()) {
        visit(
            new Statement.Infected(outline.structure.infected().stream().map(Token::of).toList()));
      }
    }
    names.dimensions.stream().filter(Dimension::ages).forEach(this::addAgeing);
    while (!waiting.isEmpty()) {
      mistakes.attempt(waiting.remove());
    }
    mistakes.throwIfAny();
  }

  private List<Stratum> cells(Variable let) {
    return Stratum.EVERYONE.split(names.ordered(let.required()));
  }

  private void add(Statement statement) {
    lines.add(new Line(statement, comment));
  }

  private void addLet(String name, Expr value) {
    add(new Declaration(Kind.LET, Token.of(name), ParsedExpr.of(value)));
  }

  @Override
  public Expr named(String name, Supplier<Expr> definition) {
    if (defined.add(name)) {
      added.add(name);
      waiting.add(() -> addLet(name, definition.get()));
    }
    return new Expr.Sym(name);
  }

  @Override
  public void remark(String text) {
    remarks.add(text);
  }

  @Override
  public Expr shared(String prefix, Expr value) {
    if (value instanceof Expr.Sym || value instanceof Expr.Num) {
      return value;
    }
    return shared.computeIfAbsent(
        value,
        key -> {
          String name;
          do {
            name = prefix + counts.merge(prefix, 1, Integer::sum);
          } while (names.find(name) != null);
          return named(name, () -> value);
        });
  }

  @Override
  public void visit(Statement.Blank blank) {}

  @Override
  public void visit(Statement.Split split) {}

  @Override
  public void visit(Statement.Label label) {
    add(label);
  }

  /** The outline has read these as flows. */
  @Override
  public void visit(Statement.Equation equation) {}

  @Override
  public void visit(Declaration declaration) {
    Variable variable = names.get(declaration.name().text());
    if (variable.kind() == Kind.LET) {
      for (Stratum cell : cells(variable)) {
        Token name = declaration.name().renamed(variable.in(cell));
        add(new Declaration(declaration.kind(), name, expander.definition(variable, cell)));
      }
      if (!Collections.disjoint(variable.required(), names.counted(variable).had())) {
        remarks.add(
            "`%s` differs between strata, as its parameters do, while its compartments are totals. For a weighted total write `sum(%s)`; for every name in one stratum, declare `let %s`."
                .formatted(
                    variable.name(),
                    declaration.value().expr().text(),
                    variable.written(
                        new Variable.Index(Stratum.EVERYONE, names.ordered(variable.required())))));
      }
    } else {
      declare(declaration);
    }
  }

  @Override
  public void visit(Statement.Values values) {
    declare(values);
  }

  private void declare(Statement statement) {
    CellValues values = new CellValues(names, statement);
    Variable variable = values.variable;
    variable.cells().forEach(cell -> add(values.of(cell, expander)));
    if (variable.kind() == Kind.COMPARTMENT && !variable.dimensions().isEmpty()) {
      List<Expr> cells = variable.cells().stream().map(c -> expander.total(variable, c)).toList();
      addLet(variable.name(), Algebra.sum(cells));
    }
  }

  @Override
  public void visit(Statement.Infected infected) {
    saysInfected = true;
    List<Token> cells = new ArrayList<>();
    for (Token name : infected.compartments()) {
      Variable compartment = names.compartment(name);
      for (Stratum cell : compartment.index(name).fixed().split(compartment.dimensions())) {
        cells.add(name.renamed(compartment.in(cell)));
      }
    }
    add(new Statement.Infected(cells));
  }

  private void fromEquation(Arrow arrow) {
    Token to = arrow.to();
    if (arrow.from() == null
        && to != null
        && names.get(to.text()).dimensions().stream().anyMatch(Dimension::ages)
        && (names.outline.infected().contains(to.text()) || names.outline.isTally(to.text()))) {
      remarks.add(
          "`%s` in the equation of `%s` comes from no compartment, so it enters the youngest age, as births do. If that is not meant, write the model as flows."
              .formatted(arrow.rate().expr().text(), to.text()));
    }
    visit(arrow);
  }

  @Override
  public void visit(Arrow arrow) {
    Transfer flow = Transfer.of(names, arrow, remarks::add);
    flows.add(flow);
    Variable counter = arrow.name() == null ? null : names.get(arrow.name().text());
    for (Transfer.Route route : flow.routes(expander)) {
      Token name = counter == null ? null : Token.of(counter.in(route.stratum()));
      add(new Arrow(route.from(), route.to(), arrow.infection(), route.amount(), name));
    }
  }

  private void addAgeing(Dimension age) {
    if (calendar.unit().isEmpty()) {
      remarks.add(
          "Ageing takes the model's time to be in years. Say `time years`, or `time months`, `weeks` or `days`.");
    }
    List<Variable> split =
        names.all(Kind.COMPARTMENT).filter(c -> c.dimensions().contains(age)).toList();
    for (Variable compartment : split) {
      if (isRunningTotal(compartment)) {
        remarks.add(
            "`%s` ages as the living do, so its bands are not the ages at which people entered it. If it counts deaths or cases, name their flow with `as`, and read that by age."
                .formatted(compartment.name()));
      }
      for (Stratum cell : compartment.cells()) {
        int band = age.labels.indexOf(cell.label(age));
        if (band + 1 < age.labels.size()) {
          Token from = Token.of(compartment.in(cell));
          Token to = Token.of(compartment.in(cell.with(age, age.labels.get(band + 1))));
          Expr rate = Algebra.divide(new Expr.Sym(from.text()), Algebra.number(width(age, band)));
          add(new Arrow(from, to, false, ParsedExpr.of(rate), null));
        }
      }
    }
  }

  /** Whether people only enter it, and neither a rate nor a let such as N counts them. */
  private boolean isRunningTotal(Variable compartment) {
    return names.outline.isTally(compartment.name())
        && flows.stream().anyMatch(flow -> flow.to().compartment().equals(compartment))
        && flows.stream().noneMatch(flow -> flow.from().compartment().equals(compartment))
        && names.outline.lets().values().stream()
            .noneMatch(let -> let.names().contains(compartment.name()));
  }

  /** An age band's width in the model's unit of time. */
  private double width(Dimension age, int band) {
    List<Double> ages = age.declared.ages();
    ChronoUnit unit = calendar.unit().orElse(ChronoUnit.YEARS);
    double perYear =
        unit == ChronoUnit.MONTHS || unit == ChronoUnit.YEARS
            ? (double) ChronoUnit.YEARS.getDuration().toSeconds() / unit.getDuration().toSeconds()
            : DAYS_IN_YEAR
                * ChronoUnit.DAYS.getDuration().toSeconds()
                / unit.getDuration().toSeconds();
    return (ages.get(band + 1) - ages.get(band)) * perYear;
  }

  @Override
  public void visit(At at) {
    changes(at).forEach(this::add);
  }

  @Override
  public void visit(Statement.When when) {
    add(
        new Statement.When(
            expander.asRate(when.condition(), Stratum.EVERYONE),
            when.changes().stream().flatMap(at -> changes(at).stream()).toList(),
            when.once(),
            when.initially()));
  }

  /** A change for each cell. All their amounts are taken before any is made. */
  private List<At> changes(At at) {
    List<At> changes = new ArrayList<>();
    if (at.move()) {
      Transfer move = Transfer.of(names, at, remarks::add);
      for (Transfer.Route route : move.routes(expander)) {
        changes.add(
            change(at, changes.isEmpty(), route.own(), route.amount(), route.from(), route.to()));
      }
      return changes;
    }
    Token name = Objects.requireNonNull(at.to());
    Variable target = names.find(name.text());
    if (target == null || target.kind() == Kind.LET || target.kind() == Kind.FLOW) {
      // The resolver says what is wrong.
      return List.of(change(at, true, Stratum.EVERYONE, at.amount(), null, name));
    }
    Variable.Index index = target.index(name);
    for (Stratum cell : index.fixed().split(target.dimensions())) {
      ParsedExpr value = at.amount();
      if (target.kind() == Kind.COMPARTMENT) {
        value =
            new SourceFactor(names, target, index, value)
                .own(
                    term -> {
                      Stratum whole =
                          index
                              .fixed()
                              .with(cell.only(index.own()))
                              .with(cell.only(names.required(term, at.amount())));
                      return Transfer.times(cell.shareOf(whole), term);
                    },
                    remarks::add);
      }
      changes.add(
          change(
              at,
              changes.isEmpty(),
              cell,
              expander.asRate(value, cell),
              null,
              name.renamed(target.in(cell))));
    }
    return changes;
  }

  private At change(
      At at,
      boolean first,
      Stratum own,
      ParsedExpr amount,
      @Nullable Token from,
      @Nullable Token to) {
    Map<Timing, ParsedExpr> timings = new EnumMap<>(Timing.class);
    at.timings().forEach((timing, value) -> timings.put(timing, expander.asRate(value, own)));
    return new At(
        expander.asRate(at.time(), own),
        at.move(),
        amount,
        from,
        to,
        timings,
        new Intervention.Part(at.intervention(), first));
  }
}

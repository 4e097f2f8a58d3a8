package org.tblab.model.strata;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Parser;
import org.tblab.expr.Token;
import org.tblab.model.Kind;
import org.tblab.model.Statement;
import org.tblab.model.Statement.Declaration;
import org.tblab.model.Statement.Line;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import tech.tablesaw.api.Table;

/** A stratified model's statements as written, with changes to its values written back in. */
@Internal
public final class ShortText {
  private final Stratification strata;
  private final StratifiedNames names;
  private final List<Line> lines;

  ShortText(Stratification strata, List<Line> expanded) {
    this.strata = strata;
    names = strata.names;
    lines = new ArrayList<>(strata.written);
    Map<Variable, Map<String, Declaration>> changed = new HashMap<>();
    for (Line line : expanded) {
      if (line.statement() instanceof Declaration now
          && !now.equals(strata.declarations.get(now.name().text()))) {
        changed
            .computeIfAbsent(names.get(now.name().text()), key -> new HashMap<>())
            .put(now.name().text(), now);
      }
    }
    changed.forEach(
        (variable, cells) -> {
          Declaration whole = cells.get(variable.name());
          if (whole != null) {
            replace(whole);
          } else {
            Map<String, ParsedExpr> values = new HashMap<>();
            cells.forEach((name, cell) -> values.put(name, cell.value()));
            setCells(variable, values);
          }
        });
  }

  public List<Line> lines() {
    return List.copyOf(lines);
  }

  /**
   * Gives a value to each cell of a parameter, or shares one among those of a compartment.
   *
   * @param start the present initial value of a cell, whose proportions are kept
   */
  public ShortText with(String name, ParsedExpr value, ToDoubleFunction<String> start) {
    Token token = Parser.name(name);
    if (names.declares(token.text())) {
      replace(new Declaration(kind(name), token, value));
      return this;
    }
    Variable variable = names.get(name);
    Stratum fixed = variable.index(token).fixed();
    Declaration old = first(lines.get(place(variable)).statement());
    boolean single = lines.get(place(variable)).statement() instanceof Declaration;
    boolean total =
        single
            && variable.kind() == Kind.COMPARTMENT
            && variable.index(old.name()).own().isEmpty()
            && names.named(old.value()).isEmpty();
    if (fixed.equals(Stratum.EVERYONE) && (total || variable.kind() != Kind.COMPARTMENT)) {
      boolean number = old.kind() == Kind.LET && value.names().isEmpty();
      replace(new Declaration(number ? Kind.PARAMETER : old.kind(), old.name(), value));
      return this;
    }
    List<Stratum> cells = fixed.split(variable.dimensions());
    boolean people = variable.kind() == Kind.COMPARTMENT;
    double sum = people ? cells.stream().map(variable::in).mapToDouble(start).sum() : 0;
    Map<String, ParsedExpr> values = new HashMap<>();
    for (Stratum cell : cells) {
      String each = variable.in(cell);
      double share = !people ? 1 : sum > 0 ? start.applyAsDouble(each) / sum : cell.shareOf(fixed);
      values.put(each, ParsedExpr.of(Transfer.times(share, value.expr())));
    }
    setCells(variable, values);
    return this;
  }

  /** Gives a name a number for each stratum, with the last dimension changing fastest. */
  public ShortText with(String name, List<ParsedExpr> values) {
    List<Dimension> by = dimensions(name);
    if (values.size() != StratifiedNames.count(by)) {
      throw new IllegalArgumentException(
          "`%s` needs %s values, one for each stratum, and has %s."
              .formatted(name, (int) StratifiedNames.count(by), values.size()));
    }
    Variable known = names.find(name);
    String base = known == null ? Names.base(Parser.name(name).text()) : known.name();
    replace(
        CellValues.listing(kind(name), new Variable(base, kind(name), by, Set.of()), by, values));
    return this;
  }

  /** The same from a table whose labels are checked: a column of values, or a matrix. */
  public ShortText with(String name, Table table) {
    List<List<String>> labels = dimensions(name).stream().map(d -> d.labels).toList();
    return with(
        name,
        LabelledTable.values(name, table, labels).stream()
            .map(value -> ParsedExpr.of(Algebra.number(value)))
            .toList());
  }

  private List<Dimension> dimensions(String name) {
    Token token = Parser.name(name);
    Variable variable = names.find(name);
    List<Dimension> by =
        variable == null || !Names.index(token.text()).isEmpty()
            ? names.declared(token)
            : variable.kind() == Kind.LET ? List.of() : variable.dimensions();
    if (by.isEmpty()) {
      throw new IllegalArgumentException(
          "Say which strata `%s` goes by, as in \"%<s[%s]\", or \"%1$s[%2$s, %2$s]\" for a matrix."
              .formatted(name, names.dimensions.get(0)));
    }
    return by;
  }

  private Kind kind(String name) {
    Variable variable = names.find(name);
    return variable != null && variable.kind() == Kind.COMPARTMENT
        ? Kind.COMPARTMENT
        : Kind.PARAMETER;
  }

  /** Makes a total's initial value a parameter, which a sweep or a fit can write to. */
  public ShortText freeing(String total, ToDoubleFunction<String> start) {
    if (!strata.isTotal(total) || names.declares(total)) {
      throw new IllegalArgumentException(
          "`%s` has a value for each stratum. Name one, as in `%s`, or multiply it by a new parameter and name that."
              .formatted(total, names.get(total).in(names.get(total).cells().get(0))));
    }
    String unused = Stratification.startOf(total);
    for (int copy = 2; names.find(unused) != null; copy++) {
      unused = Stratification.startOf(total) + copy;
    }
    Token name = Token.of(unused);
    double sum = strata.cells(total).stream().mapToDouble(start).sum();
    Expr value = Algebra.number(Double.isFinite(sum) ? sum : 1);
    replace(new Declaration(Kind.PARAMETER, name, ParsedExpr.of(value)));
    return with(total, ParsedExpr.of(new Expr.Sym(name.text())), start);
  }

  /** Lists every cell, with these values in place of some. */
  private void setCells(Variable variable, Map<String, ParsedExpr> values) {
    Statement old = lines.get(place(variable)).statement();
    CellValues present = new CellValues(names, old);
    ExprExpander byName = new ExprExpander(names, (name, definition) -> new Expr.Sym(name));
    List<ParsedExpr> all = new ArrayList<>();
    for (Stratum cell : variable.cells()) {
      ParsedExpr value = values.get(variable.in(cell));
      all.add(value != null ? value : present.of(cell, byName).value());
    }
    replace(CellValues.listing(kind(variable.name()), variable, variable.dimensions(), all));
  }

  /** Puts a declaration in place of that of its name, or else at the end. */
  private void replace(Statement declaration) {
    int at = place(Names.base(first(declaration).name().text()));
    if (at < 0) {
      lines.add(new Line(declaration, ""));
    } else {
      lines.set(at, new Line(declaration, lines.get(at).comment()));
    }
  }

  private int place(Variable variable) {
    return place(variable.name());
  }

  private int place(String name) {
    for (int i = 0; i < lines.size(); i++) {
      Statement statement = lines.get(i).statement();
      if (!CellValues.rows(statement).isEmpty()
          && Names.key(Names.base(first(statement).name().text())).equals(Names.key(name))) {
        return i;
      }
    }
    return -1;
  }

  private static Declaration first(Statement statement) {
    return CellValues.rows(statement).get(0).get(0);
  }
}

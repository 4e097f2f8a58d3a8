package org.tblab.model.strata;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Expr;
import org.tblab.expr.Lexer;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Token;
import org.tblab.model.Kind;
import org.tblab.model.Statement;
import org.tblab.model.Statement.Arrow;
import org.tblab.model.Statement.Declaration;
import org.tblab.model.Statement.Line;
import org.tblab.model.Statement.Split;
import org.tblab.model.Structure;
import org.tblab.model.Variables;
import org.tblab.support.Names;
import org.tblab.support.Numbers;
import org.tblab.support.Spelling;

/** A model's dimensions, and those of each of its names. */
final class StratifiedNames {
  /** Shares may miss 1 by this much, as thirds do in rounding. They are never rescaled. */
  private static final double SHARE_ROUNDING = 1e-14;

  /** Room for several matrices of single years of age. */
  private static final int MAX_VALUES = 100_000;

  final List<Dimension> dimensions = new ArrayList<>();
  final Structure outline;

  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<String, ParsedExpr> lets = new HashMap<>();
  private final Map<String, Counted> counted = new HashMap<>();

  /** The dimensions that some of an expression's compartments have, and that some lack. */
  record Counted(Set<Dimension> had, Set<Dimension> lacked) {}

  StratifiedNames(List<Line> written, Structure outline) {
    this.outline = outline;
    List<Statement> statements = written.stream().map(Line::statement).toList();
    for (Statement statement : statements) {
      if (statement instanceof Split split) {
        check(split);
        dimensions.add(new Dimension(split));
      }
    }
    for (Statement statement : statements) {
      if (statement instanceof Declaration declaration) {
        declare(declaration);
      } else if (statement instanceof Statement.Values values) {
        declare(values.entries().get(0));
      }
    }
    requireFew();
    outline.lets().keySet().stream().filter(lets::containsKey).forEach(this::declareLet);
    for (Statement statement : statements) {
      if (statement instanceof Arrow arrow && arrow.name() != null) {
        declareFlow(arrow.name(), arrow);
      }
    }
  }

  private void check(Split split) {
    Token place = split.name();
    if (dimensions.stream().anyMatch(other -> other.isCalled(place.text()))) {
      throw place.error("The strata `" + place.text() + "` are declared twice. Remove one.");
    }
    if (Names.key(place.text()).equals(Expr.TIME) || split.labels().isEmpty()) {
      throw place.error(
          "Strata need a name other than `t`, and labels: `strata place = town, country`.");
    }
    double last = -1;
    for (double age : split.ages()) {
      if (!(age > last && age >= 0 && Double.isFinite(age))) {
        throw place.error(
            "Give the first year of each age band, in rising order: `ages 0, 5, 15`.");
      }
      last = age;
    }
    Set<String> seen = new HashSet<>(Set.of(Names.key(place.text()), Expr.TIME));
    for (String label : split.labels()) {
      if (!Lexer.isLabel(label)) {
        throw place.error(
            "`%s` cannot label a stratum. Use a name, a number, or a band such as `5-14` or `15+`."
                .formatted(label));
      }
      if (!seen.add(Names.key(label))) {
        throw place.error("The label `" + label + "` is in use already. Choose another.");
      }
    }
    split.only().forEach(this::requireCompartment);
    List<Double> shares = split.shares();
    if (!shares.isEmpty() && shares.size() != split.labels().size()) {
      throw place.error(
          "There are %s strata and %s shares. Give one share for each."
              .formatted(split.labels().size(), shares.size()));
    }
    double total = shares.stream().mapToDouble(share -> share).sum();
    if (shares.stream().anyMatch(share -> share < 0)) {
      throw place.error("A share cannot be negative.");
    }
    if (!shares.isEmpty() && !(Math.abs(total - 1) <= SHARE_ROUNDING)) {
      throw place.error(
          "The shares add up to %s, and not to 1. A share may be a fraction, such as `1/3`."
              .formatted(Numbers.rounded(total, 12)));
    }
  }

  private void requireCompartment(Token name) {
    if (outline.kind(name.text()).orElse(null) != Kind.COMPARTMENT) {
      throw name.error(
          "`%s` is not a compartment%s"
              .formatted(name.text(), Spelling.advice(name.text(), outline.compartments())));
    }
  }

  private void declare(Declaration declaration) {
    String name = Names.base(declaration.name().text());
    if (declaration.kind() == Kind.COMPARTMENT) {
      List<Dimension> own = dimensions.stream().filter(d -> splits(d, name)).toList();
      add(new Variable(name, Kind.COMPARTMENT, own, Set.of()));
    } else if (name.equals(declaration.name().text()) && outline.lets().containsKey(name)) {
      lets.put(name, declaration.value());
    } else {
      List<Dimension> own = declared(declaration.name());
      add(new Variable(name, Kind.PARAMETER, own, Set.copyOf(own)));
    }
  }

  private boolean splits(Dimension dimension, String compartment) {
    List<Token> only = dimension.declared.only();
    return only.isEmpty()
        || only.stream().anyMatch(name -> outline.settable(name.text()).equals(compartment));
  }

  /** The dimensions in an index that names nothing else, as that of a parameter's declaration. */
  List<Dimension> declared(Token name) {
    List<Dimension> own = new ArrayList<>();
    for (String entry : Names.index(name.text())) {
      Dimension row =
          dimensions.stream()
              .filter(dimension -> dimension.isCalled(entry))
              .findFirst()
              .orElseThrow(
                  () ->
                      name.error(
                          "`%s` is not the name of a `strata` or `ages` line%s"
                              .formatted(
                                  entry,
                                  Spelling.advice(
                                      entry, dimensions.stream().map(d -> d.name).toList()))));
      if (own.contains(row.column)) {
        throw name.error("`" + entry + "` can come twice at most: for rows, and for columns.");
      }
      own.add(own.contains(row) ? row.column : row);
    }
    return own;
  }

  /** Whether the name's index is all dimensions, so that giving it a value declares it anew. */
  boolean declares(String name) {
    List<String> index = Names.index(name);
    return !index.isEmpty()
        && index.stream().allMatch(entry -> dimensions.stream().anyMatch(d -> d.isCalled(entry)));
  }

  /** Counts what the expansion would make, before anything is made. */
  private void requireFew() {
    Token place = dimensions.get(dimensions.size() - 1).declared.name();
    for (Kind kind : List.of(Kind.COMPARTMENT, Kind.PARAMETER)) {
      double count = all(kind).mapToDouble(variable -> count(variable.dimensions())).sum();
      int limit = kind == Kind.COMPARTMENT ? Variables.MAX_COMPARTMENTS : MAX_VALUES;
      if (count > limit) {
        throw place.error(
            String.format(
                Locale.ROOT,
                "Too many strata: they would make %,.0f %ss, and a model can have %,d at most. Merge some, or split only some compartments with `for`.",
                count,
                kind.word(),
                limit));
      }
    }
  }

  static double count(Collection<Dimension> dimensions) {
    return dimensions.stream().mapToDouble(d -> d.labels.size()).reduce(1, (a, b) -> a * b);
  }

  private void declareLet(String name) {
    ParsedExpr value = definition(name);
    Set<Dimension> required = required(value.expr(), value);
    Counted found = counted(value.expr(), value);
    counted.put(name, found);
    Set<Dimension> all = new HashSet<>(found.had);
    all.removeAll(found.lacked);
    all.addAll(required);
    if (count(required) > MAX_VALUES) {
      throw value.start().error("Too many strata: `" + name + "` would have a value for each.");
    }
    add(new Variable(name, Kind.LET, ordered(all), required));
  }

  /** Flows that share a name are told apart by the dimensions that each has at one end or both. */
  private void declareFlow(Token name, Arrow arrow) {
    Set<Dimension> own = new HashSet<>();
    Stream.of(arrow.from(), arrow.to())
        .filter(Objects::nonNull)
        .forEach(end -> own.addAll(compartment(end).dimensions()));
    Variable earlier = find(name.text());
    if (earlier != null && earlier.kind() != Kind.FLOW) {
      throw name.error(
          "`%s` is already a %s. Rename one.".formatted(name.text(), earlier.kind().word()));
    }
    if (earlier != null) {
      own.retainAll(earlier.dimensions());
    }
    add(
        new Variable(
            earlier == null ? name.text() : earlier.name(), Kind.FLOW, ordered(own), Set.of()));
  }

  private void add(Variable variable) {
    variables.put(Names.key(variable.name()), variable);
  }

  /** In the order declared, with a matrix's columns after its rows. */
  List<Dimension> ordered(Collection<Dimension> some) {
    return dimensions.stream().flatMap(d -> Stream.of(d, d.column)).filter(some::contains).toList();
  }

  /** The variable of a name in any spelling, with or without an index. */
  @Nullable Variable find(String name) {
    String base = Names.base(name);
    boolean settable = outline.kind(base).filter(kind -> kind != Kind.FLOW).isPresent();
    return variables.get(Names.key(settable ? outline.settable(base) : base));
  }

  Variable get(String name) {
    return Objects.requireNonNull(find(name), name);
  }

  Variable compartment(Token name) {
    requireCompartment(name.renamed(Names.base(name.text())));
    return get(name.text());
  }

  Stream<Variable> all(Kind kind) {
    return variables.values().stream().filter(variable -> variable.kind() == kind);
  }

  ParsedExpr definition(String let) {
    return Objects.requireNonNull(lets.get(let));
  }

  Counted counted(Variable let) {
    return Objects.requireNonNull(counted.get(let.name()));
  }

  /** The place of a name in an expression, for errors. */
  static Token use(String name, ParsedExpr place) {
    return place.names().stream()
        .filter(token -> token.text().equals(name))
        .findFirst()
        .orElseGet(() -> place.start().renamed(name));
  }

  /** The dimensions in which an expression needs an own stratum to have a value. */
  Set<Dimension> required(Expr expr, ParsedExpr place) {
    return required(expr, place, true);
  }

  /**
   * Those of them that it plainly gives a value for each label of: by an index such as {@code
   * N[place]}, or by being one name. {@code mu*N} does not, though {@code mu} may go by age.
   */
  Set<Dimension> named(ParsedExpr parsed) {
    Set<Dimension> named = required(parsed.expr(), parsed);
    if (!(parsed.expr() instanceof Expr.Sym) || lets.containsKey(parsed.expr().text())) {
      named.retainAll(
          parsed.names().stream()
              .filter(use -> find(use.text()) != null)
              .flatMap(use -> get(use.text()).index(use).own().stream())
              .toList());
    }
    return named;
  }

  private Set<Dimension> required(Expr expr, ParsedExpr place, boolean ofCompartments) {
    Set<Dimension> found = new HashSet<>();
    Variable variable = expr instanceof Expr.Sym sym ? find(sym.name()) : null;
    if (variable != null) {
      Variable.Index index = variable.index(use(expr.text(), place));
      found.addAll(variable.required());
      found.removeAll(index.fixed().dimensions());
      found.addAll(ofCompartments ? index.own() : List.of());
    }
    expr.children().forEach(child -> found.addAll(required(child, place, ofCompartments)));
    if (expr instanceof Expr.OverStrata sum) {
      found.removeAll(summed(sum, place));
    }
    return found;
  }

  /** What {@code mix} adds over, its matrix's columns; or {@code sum}, its parameters' strata. */
  List<Dimension> summed(Expr.OverStrata sum, ParsedExpr place) {
    Expr first = sum.children().get(0);
    List<Dimension> found = ordered(required(first, place, false));
    if (sum.isMix()) {
      List<Dimension> columns = found.stream().filter(Dimension::isColumn).toList();
      if (columns.isEmpty()) {
        throw use(first.text(), place)
            .error(
                "`mix` needs a matrix first, and `%s` is none. Declare one as `parameter C[%s, %<s] = …`."
                    .formatted(first.text(), dimensions.get(0)));
      }
      return columns;
    }
    if (found.stream().anyMatch(Dimension::isColumn)) {
      throw place.start().error("`" + sum.text() + "` holds a matrix. Write `mix(C, x)` for that.");
    }
    return found.isEmpty() ? ordered(required(first, place, true)) : found;
  }

  Counted counted(Expr expr, ParsedExpr place) {
    Counted found = new Counted(new HashSet<>(), new HashSet<>());
    Variable variable = expr instanceof Expr.Sym sym ? find(sym.name()) : null;
    if (variable != null && variable.kind() == Kind.LET) {
      found.had.addAll(counted(variable).had);
      found.lacked.addAll(counted(variable).lacked);
    } else if (variable != null && variable.kind() == Kind.COMPARTMENT) {
      dimensions.forEach(
          d -> (variable.dimensions().contains(d) ? found.had : found.lacked).add(d));
    }
    if (variable != null) {
      Variable.Index index = variable.index(use(expr.text(), place));
      found.had.removeAll(index.fixed().dimensions());
      found.had.removeAll(index.own());
    }
    for (Expr child : expr.children()) {
      Counted part = counted(child, place);
      found.had.addAll(part.had);
      found.lacked.addAll(part.lacked);
    }
    if (expr instanceof Expr.OverStrata sum && sum.isMix()) {
      summed(sum, place).forEach(column -> found.had.remove(column.row));
    }
    return found;
  }
}

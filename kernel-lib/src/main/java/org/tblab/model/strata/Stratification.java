package org.tblab.model.strata;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.tblab.expr.Expr;
import org.tblab.expr.ModelException;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Parser;
import org.tblab.expr.Token;
import org.tblab.model.Kind;
import org.tblab.model.Statement;
import org.tblab.model.Statement.Declaration;
import org.tblab.model.Statement.Line;
import org.tblab.model.Structure;
import org.tblab.support.Internal;
import org.tblab.support.Names;

/**
 * What joins a stratified model's short text to the ordinary model that it expands into. There a
 * cell such as {@code I[0-4, pos]} is a compartment, and the total {@code I} is a let.
 */
@Internal
public final class Stratification {
  /** How far from 1 the shares of a thousand cells may add up. */
  private static final double SHARE_ROUNDING = 1e-12;

  /** A name in its one spelling, with its kind in the expanded model. A total is a let. */
  public record Name(Kind kind, String spelling) {}

  final List<Line> written;
  final StratifiedNames names;
  final ModelExpander expansion;

  private final List<Statement.Arrow> read;

  /** The expanded declarations. */
  final Map<String, Declaration> declarations = new HashMap<>();

  /** The names that the expanded model has a value for. */
  private final Set<String> defined = new HashSet<>();

  private final Map<String, Map<String, String>> labels = new ConcurrentHashMap<>();
  private final Map<String, Optional<String>> freed = new ConcurrentHashMap<>();

  private Stratification(List<Line> written) {
    this.written = List.copyOf(written);
    Outline outline = new Outline(written);
    read = outline.structure.fromEquations() ? outline.arrows() : List.of();
    names = new StratifiedNames(written, outline.structure);
    expansion = new ModelExpander(written, outline, names);
    for (Line line : expansion.lines) {
      if (line.statement() instanceof Declaration declaration) {
        declarations.put(declaration.name().text(), declaration);
      } else if (line.statement() instanceof Statement.Arrow flow && flow.name() != null) {
        defined.add(flow.name().text());
      }
    }
    defined.addAll(declarations.keySet());
  }

  /** Empty for statements with no {@code strata} or {@code ages} line. */
  public static Optional<Stratification> of(List<Line> written) {
    return written.stream().anyMatch(line -> line.statement() instanceof Statement.Split)
        ? Optional.of(new Stratification(written))
        : Optional.empty();
  }

  /** The ordinary statements. */
  public List<Line> expanded() {
    return List.copyOf(expansion.lines);
  }

  /** How the text was read, where that may surprise. */
  public List<String> remarks() {
    return List.copyOf(expansion.remarks);
  }

  /** A user's expression in the names of the expanded model. */
  public ParsedExpr expand(ParsedExpr parsed) {
    return expand(parsed, Stratum.EVERYONE);
  }

  ParsedExpr expand(ParsedExpr parsed, Stratum own) {
    ExprExpander.Lets known =
        (name, definition) -> defined.contains(name) ? new Expr.Sym(name) : definition.get();
    return new ExprExpander(names, known).asRate(parsed, own);
  }

  /** Finds a name with an index in any spelling, or one that stands for several cells. */
  public Optional<Name> find(String name) {
    try {
      return names.find(name) == null ? Optional.empty() : Optional.of(require(name));
    } catch (ModelException noSuchStratum) {
      return Optional.empty();
    }
  }

  private Name require(String name) {
    Token use = Parser.name(name);
    Variable variable = names.get(name);
    Variable.Index index = variable.index(use);
    boolean total = variable.kind() == Kind.COMPARTMENT && !variable.isCell(index.fixed());
    return new Name(total ? Kind.LET : variable.kind(), variable.written(index));
  }

  /** Throws if the name's index is wrong, or if only the expansion gives it a formula. */
  public void requireSettable(String name) {
    Variable variable = names.find(name);
    boolean derived =
        variable == null
            ? expansion.added.contains(name)
            : variable.kind() == Kind.LET && !require(name).spelling.equals(variable.name());
    if (derived) {
      throw new IllegalArgumentException(
          "`"
              + name
              + "` follows from other names, and cannot be set. Set a parameter that it uses.");
    }
    if (variable != null) {
      require(name);
    }
  }

  /** Whether the name stands for several cells, as a total does, or {@code w} for each age's. */
  public boolean isGroup(String name) {
    Variable variable = names.find(name);
    if (variable == null || variable.kind() == Kind.FLOW) {
      return false;
    }
    if (names.declares(name)) {
      return true;
    }
    return variable.kind() == Kind.LET
        ? !variable.required().isEmpty() && Names.index(name).isEmpty()
        : !variable.isCell(variable.index(Parser.name(name)).fixed());
  }

  /**
   * The parameter that stands for a total's initial value, so that a sweep or a fit can write to
   * it: the cells start as shares of it, and nothing else uses it.
   */
  public Optional<String> freed(String name) {
    return freed.computeIfAbsent(name, this::findFreed);
  }

  private Optional<String> findFreed(String total) {
    if (!isTotal(total)) {
      return Optional.empty();
    }
    Map<String, Declaration> cells =
        Maps.filterKeys(declarations, Set.copyOf(cells(total))::contains);
    Expr sum = new Expr.Sum(cells.values().stream().map(cell -> cell.value().expr()).toList());
    return sum.names().stream()
        .filter(start -> sum.names().size() == 1 && start.startsWith(startOf(total)))
        .filter(start -> Math.abs(sum.evaluate(name -> 1) - 1) < SHARE_ROUNDING)
        .filter(
            start ->
                expansion.lines.stream()
                        .map(Line::statement)
                        .filter(
                            other ->
                                !(other instanceof Declaration d
                                    && cells.containsKey(d.name().text())))
                        .filter(other -> other.text().contains(start))
                        .count()
                    == 1)
        .findFirst();
  }

  /** How the name of such a parameter begins. */
  static String startOf(String total) {
    return (total.replaceAll("[^\\p{L}\\p{N}]+", "_") + "_initial").replace("__", "_");
  }

  /** Throws if a total that is to be varied shares a cell with another of the names. */
  public void requireApart(String total, Collection<String> varied) {
    for (String other : varied) {
      if (isTotal(total)
          && !other.equals(total)
          && names.get(total).equals(names.find(other))
          && !Collections.disjoint(cells(total), cells(other))) {
        throw new IllegalArgumentException(
            "`%s` and `%s` count some of the same people, so they cannot both be varied. Name strata that do not overlap."
                .formatted(total, other));
      }
    }
  }

  /** The model with its strata taken away, for its names alone. */
  public Structure outline() {
    return names.outline;
  }

  /** Whether the name is the total of several compartments. */
  public boolean isTotal(String name) {
    return isGroup(name) && names.get(name).kind() == Kind.COMPARTMENT;
  }

  /** Whether this let of the expanded model is a total, or a part that the text does not name. */
  public boolean isAdded(String let) {
    return expansion.added.contains(let) || isTotal(let);
  }

  /** The compartments or flows as the text names them. */
  public List<String> totals(Kind kind) {
    return names.all(kind).map(Variable::name).toList();
  }

  /** The cells of a compartment, a parameter or a flow, or of a part such as {@code I[pos]}. */
  public List<String> cells(String name) {
    Variable variable = names.get(name);
    return variable.index(Parser.name(name)).fixed().split(variable.dimensions()).stream()
        .map(variable::in)
        .filter(defined::contains)
        .toList();
  }

  /** A total's cells, after a flow's totals by the strata that it leaves if those are wider. */
  public Stream<String> parts(String total) {
    Variable variable = names.get(total);
    List<Dimension> left = new ArrayList<>(variable.dimensions());
    for (Line line : written) {
      if (line.statement() instanceof Statement.Arrow arrow
          && arrow.name() != null
          && variable.equals(names.find(arrow.name().text()))) {
        left.retainAll(Transfer.End.of(names, arrow.from()).dimensions());
      }
    }
    Stream<String> bySource =
        Stratum.EVERYONE.split(left).stream()
            .map(variable::in)
            .filter(part -> !cells(part).isEmpty());
    return Stream.concat(bySource, cells(total).stream()).distinct();
  }

  /** The labels in a name's index, by their dimensions. */
  public Map<String, String> labels(String name) {
    return labels.computeIfAbsent(name, this::readLabels);
  }

  private Map<String, String> readLabels(String name) {
    Map<String, String> found = new LinkedHashMap<>();
    Variable variable = names.find(name);
    if (variable != null && !Names.index(name).isEmpty()) {
      variable.index(Token.of(name)).fixed().labels().forEach((d, l) -> found.put(d.name, l));
    }
    return Collections.unmodifiableMap(found);
  }

  /** The names, with the short name in place of any whose cells are all among them. */
  public List<String> shortened(List<String> some) {
    Set<String> all = Set.copyOf(some);
    Map<String, Boolean> whole = new HashMap<>();
    return some.stream()
        .map(
            name ->
                names.find(name) != null
                        && whole.computeIfAbsent(
                            Names.base(name), base -> all.containsAll(cells(base)))
                    ? Names.base(name)
                    : name)
        .distinct()
        .toList();
  }

  /** The equations and flows once, with indices. */
  public IndexedForm indexed() {
    return new IndexedForm(this);
  }

  /** The flows that equations were read as; none for a model that was written as flows. */
  public List<String> flowsRead() {
    return read.stream().map(Statement::text).toList();
  }

  /** The labels of each of a name's dimensions. */
  public List<List<String>> shape(String name) {
    return names.get(name).dimensions().stream().map(dimension -> dimension.labels).toList();
  }

  /** The short text of a model whose expanded statements are now these. */
  public ShortText text(List<Line> expanded) {
    return new ShortText(this, expanded);
  }
}

package org.tblab.figure.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Parser;
import org.tblab.expr.Terms;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import org.tblab.support.Spelling;
import tech.tablesaw.api.Table;

/** Columns that are computed for a figure from a table's own, as in {@code 1e5*cases/N}. */
@Internal
public final class Expressions {
  private static final Pattern NAMED = Pattern.compile("((?:[^=<>!\\[]|\\[[^]]*])+)=([^=].*)");

  private static final Pattern NAME = Pattern.compile("[^-+*/^()<>=!,`\\s\\[]+(\\[[^]]*])?");

  /** The share of a curve's height that is about the width of its line. */
  private static final double VISIBLE = 0.005;

  /** A table with the computed columns added, and the names of all that were asked for. */
  public record Resolved(Table table, List<String> columns) {}

  private Expressions() {}

  /**
   * Each text is a column, an expression, or {@code name = expression}. The table is not changed.
   */
  public static Resolved resolve(Table result, String... texts) {
    TableColumns.requireRows(result);
    Table given =
        ResultTable.withChanging(
            result, symbol -> Stream.of(texts).anyMatch(text -> mentions(text, symbol)));
    Table table = given;
    Set<String> columns = new LinkedHashSet<>();
    List<String> added = new ArrayList<>();
    Set<String> asked = eachStratum(given, texts);
    for (String text : asked) {
      try {
        columns.add(ResultTable.find(given, text).name());
      } catch (IllegalArgumentException noColumn) {
        if (!isExpression(text)) {
          throw noColumn;
        }
        table = added.isEmpty() ? given.copy() : table;
        added.add(add(table, text, asked.size() == 1));
        columns.add(added.get(added.size() - 1));
        table = StrataColumns.described(table, added.get(added.size() - 1));
      }
    }
    return new Resolved(table, List.copyOf(columns));
  }

  /** The name of each column that the texts ask for, and the column or expression behind it. */
  public static Map<String, String> formulas(Table table, String... texts) {
    Map<String, String> formulas = new HashMap<>();
    for (String text : eachStratum(table, texts)) {
      Matcher named = NAMED.matcher(text);
      formulas.put(
          (named.matches() ? named.group(1) : text).strip(),
          (named.matches() ? named.group(2) : text).strip());
    }
    return formulas;
  }

  /** A name that is given to several strata's curves gets each one's labels: "Risk [0-4]". */
  private static Set<String> eachStratum(Table table, String... texts) {
    Set<String> each = new LinkedHashSet<>();
    for (String text : texts) {
      Matcher named = NAMED.matcher(text);
      String dimensions = String.join(", ", StrataColumns.dimensionsIn(table, text));
      boolean shared = !dimensions.isEmpty() && named.matches() && !named.group(1).contains("[");
      each.addAll(
          StrataColumns.eachStratum(
              table,
              shared ? named.group(1).strip() + " [" + dimensions + "] =" + named.group(2) : text));
    }
    return each;
  }

  /** Whether the text uses the name that a symbol such as {@code beta lower} begins with. */
  private static boolean mentions(String text, String symbol) {
    Matcher named = NAMED.matcher(text);
    String key = Names.base(Names.key(symbol.replaceFirst(" (lower|upper)$", "")));
    return NAME.matcher(named.matches() ? named.group(2) : text)
        .results()
        .anyMatch(name -> Names.base(Names.key(name.group())).equals(key));
  }

  /** Whether the text has an operator, and so may be more than a column's name. */
  public static boolean isExpression(String text) {
    return text.matches(".*[-+*/^(=`].*|.*\\w\\[.*]");
  }

  private static String add(Table table, String text, boolean alone) {
    Matcher named = NAMED.matcher(text);
    String name = (named.matches() ? named.group(1) : text).strip();
    Expr expr = parse(table, named.matches() ? named.group(2) : text);
    if (table.columnNames().stream().anyMatch(name::equalsIgnoreCase)) {
      throw new IllegalArgumentException(
          "The table has a column `"
              + name
              + "` already. Choose another name, as in \"rate = 1e5*cases/N\".");
    }
    double[] values = evaluate(table, expr, c -> c);
    if (Arrays.stream(values).noneMatch(Double::isFinite)) {
      Feedback.notice("`" + text + "` has no finite value in any row.");
    }
    for (String column : expr.names()) {
      TableColumns.openingRows(table, column).stream().forEach(row -> values[row] = Double.NaN);
    }
    noticeEndValues(table, expr, values);
    addCompanions(table, name, expr, alone);
    table.addColumns(ResultTable.wrap(name, values));
    return name;
  }

  /** A table has only the ends of each interval, so a flow's changing weight is not integrated. */
  private static void noticeEndValues(Table table, Expr expr, double[] values) {
    Predicate<String> flow = c -> TableColumns.role(table, c) == Role.FLOW;
    if (!isProportional(expr, flow)) {
      return;
    }
    Map<String, double[]> inputs = inputs(table, expr, c -> c);
    double largest = 0;
    double gap = 0;
    for (int row = 1; row < values.length; row++) {
      int end = row;
      double withStart =
          expr.evaluate(c -> Objects.requireNonNull(inputs.get(c))[flow.test(c) ? end : end - 1]);
      if (Double.isFinite(values[row] - withStart)) {
        largest = Math.max(largest, Math.abs(values[row]));
        gap = Math.max(gap, Math.abs(values[row] - withStart));
      }
    }
    if (gap > VISIBLE * largest) {
      Feedback.notice(
          "`%s` weights each interval's flow by the values at its end. Those at its start would move it by up to %s%% of its largest value. `compare` and `fit` use the values of each moment; closer times come nearer to that."
              .formatted(expr.text(), Numbers.rounded(100 * gap / largest, 2)));
    }
  }

  /** Bounds carry over only to a multiple of one column: those of a sum or a ratio are unknown. */
  private static void addCompanions(Table table, String name, Expr expr, boolean alone) {
    boolean bounded =
        expr.names().stream().anyMatch(TableColumns.withinPlainBounds(table)::contains);
    for (String kind : List.of("lower", "upper", "observed")) {
      boolean plainFits = expr.names().size() == 1 && (kind.equals("observed") ? alone : bounded);
      Optional<String> plain =
          TableColumns.named(table, kind).filter(c -> !expr.names().contains(c));
      Map<String, String> swaps = new HashMap<>();
      for (String column : expr.names()) {
        TableColumns.companion(table, column, kind)
            .or(() -> plain.filter(c -> plainFits))
            .filter(c -> TableColumns.isNumeric(table, c))
            .ifPresent(companion -> swaps.put(column, companion));
      }
      if (swaps.size() == 1 && isProportional(expr, swaps::containsKey)) {
        table.addColumns(
            ResultTable.wrap(
                name + " " + kind, evaluate(table, expr, c -> swaps.getOrDefault(c, c))));
      } else if (kind.equals("lower") && (!swaps.isEmpty() || (bounded && plain.isPresent()))) {
        Feedback.notice(
            "`"
                + name
                + "` is drawn without bounds. They carry over only to a multiple of one column X that has `X lower` and `X upper`.");
      }
      if (alone) {
        plain.ifPresent(table::removeColumns); // Or it would be taken for the expression's own.
      }
    }
  }

  private static double[] evaluate(Table table, Expr expr, UnaryOperator<String> source) {
    Map<String, double[]> inputs = inputs(table, expr, source);
    double[] values = new double[table.rowCount()];
    Arrays.setAll(values, row -> expr.evaluate(c -> Objects.requireNonNull(inputs.get(c))[row]));
    return values;
  }

  private static Map<String, double[]> inputs(
      Table table, Expr expr, UnaryOperator<String> source) {
    Map<String, double[]> inputs = new HashMap<>();
    expr.names().forEach(c -> inputs.put(c, TableColumns.numbers(table, source.apply(c))));
    return inputs;
  }

  /** The expression, whose names are the table's own. Any name may stand in backquotes. */
  private static Expr parse(Table table, String text) {
    String unusual =
        table.columnNames().stream()
            .filter(c -> c.matches("\\p{L}[^-+*/^]*[ .(\\[][^-+*/^]*|\\p{L}\\w*\\[.*]"))
            .sorted(Comparator.comparing(String::length).reversed())
            .map(c -> "|(?<![\\p{L}\\d_])" + Pattern.quote(c) + "(?![\\p{L}\\d_])")
            .collect(Collectors.joining());
    Map<String, String> standIns = new HashMap<>();
    String plain =
        Pattern.compile("`[^`]+`" + unusual)
            .matcher(text)
            .replaceAll(
                found -> {
                  String standIn = "column_" + found.start();
                  standIns.put(standIn, found.group().replace("`", ""));
                  return standIn;
                });
    return Parser.expression(plain)
        .expr()
        .replace(sym -> total(table, standIns.getOrDefault(sym.name(), sym.name()), text));
  }

  /** A column, or the sum of those in a stratum such as {@code I[pos]}. */
  private static Expr total(Table table, String name, String expression) {
    List<String> parts = StrataColumns.parts(table, name);
    String base = Names.base(name);
    if (parts.isEmpty()
        && !Names.index(name).isEmpty()
        && !table.containsColumn(name)
        && TableColumns.role(table, base) == Role.LET) {
      throw new IllegalArgumentException(
          "The result has the let `%s`, but not `%s`. Write out its compartments, each with the strata, as in (S[age] + I[age]), or give the model a let for each stratum, as in `let people[age] = S + I`."
              .formatted(base, name));
    }
    return !parts.isEmpty() && !table.containsColumn(name)
        ? Algebra.sum(parts.stream().<Expr>map(Expr.Sym::new).toList())
        : new Expr.Sym(column(table, name, expression));
  }

  /** In a result, case counts: the parameter r must not be read as the compartment R. */
  private static String column(Table table, String name, String expression) {
    List<String> names = table.columnNames();
    List<Predicate<String>> tests =
        List.of(
            name::equals,
            c -> Names.key(TableColumns.symbol(table, c)).equals(Names.key(name)),
            c -> TableColumns.role(table, c) == null && c.equalsIgnoreCase(name),
            c -> TableColumns.role(table, c) == Role.TIME && name.equals(Expr.TIME));
    return tests.stream()
        .flatMap(test -> names.stream().filter(test))
        .findFirst()
        .map(c -> TableColumns.inForce(table, c))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The table has no column `"
                        + name
                        + "`"
                        + Spelling.advice(name, names)
                        + (ResultTable.compartments(table).isEmpty()
                            ? ""
                            : " A result does not hold its model's constants. To use one, simulate m.plus(\"let quantity = %s\") and plot \"quantity\".%s"
                                .formatted(
                                    expression.strip(),
                                    usesFlow(table, expression)
                                        ? " A let cannot use a flow's name: write its rate there."
                                        : ""))));
  }

  private static boolean usesFlow(Table table, String expression) {
    return Pattern.compile("[^\\p{L}\\d_]+")
        .splitAsStream(expression)
        .anyMatch(word -> TableColumns.role(table, word) == Role.FLOW);
  }

  /** Whether the column counts over each interval: a named flow, or a multiple of such flows. */
  public static boolean isAmount(Table table, String column) {
    Predicate<String> flow = c -> TableColumns.role(table, c) == Role.FLOW;
    if (TableColumns.role(table, column) != null || table.columnNames().stream().noneMatch(flow)) {
      return flow.test(column);
    }
    try {
      return isProportional(parse(table, column), flow);
    } catch (IllegalArgumentException justAName) {
      return false;
    }
  }

  /** Whether each term has one of these names as a factor, and has them nowhere else. */
  private static boolean isProportional(Expr expr, Predicate<String> names) {
    for (Expr term : Terms.signed(expr)) {
      List<Expr> factors =
          Terms.factors(term instanceof Expr.Neg negated ? negated.operand() : term).stream()
              .filter(factor -> factor.names().stream().anyMatch(names))
              .toList();
      if (factors.size() != 1
          || !(factors.get(0) instanceof Expr.Sym
              || (factors.get(0) instanceof Expr.Sum sum && isProportional(sum, names)))) {
        return false;
      }
    }
    return true;
  }
}

package org.tblab.figure.table;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.expr.Expr;
import org.tblab.expr.ModelException;
import org.tblab.expr.Parser;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.NumberText;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.ResultTable;
import org.tblab.support.ResultTable.Meaning;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/** The words for a table's columns on axes and in legends, as Unicode that {@link Label} sets. */
@Internal
public final class Captions {
  private static final Pattern NAME =
      Pattern.compile("(?<![\\d.])\\p{L}[\\p{L}\\p{M}\\p{Nd}₀-₉_]*");
  private static final Pattern ROUND = Pattern.compile("(?<![\\w.^])1(0{5,})(?![\\w.^])");
  private static final Pattern POWER = Pattern.compile("\\^(-?\\d{1,4})(?![\\d.^])");
  private static final Pattern REPRODUCTION = Pattern.compile("\\bR_?(0|c|e|t|v|eff)\\b");

  /** A longer description would not fit beside an axis. */
  private static final int LONGEST_DESCRIPTION = 36;

  private static final int MOST_LISTED = 10;

  private Captions() {}

  /** A column's name for an axis: "Time (years)", "Transmission rate, β". */
  public static String axis(Table table, String column) {
    if (TableColumns.isTime(table, column)) {
      boolean dates = TableColumns.isDate(table, column);
      if (dates && column.equals(DateColumns.MELTED)) {
        return "Date";
      }
      String unit = dates ? "" : ResultTable.timeUnit(table);
      return capital(column.replace(" (time)", "")) + (unit.isEmpty() ? "" : " (" + unit + ")");
    }
    if (isReproductionNumber(table, column) && description(table, column).isEmpty()) {
      if (Names.key(column).equals("R0")) {
        return "Basic reproduction number, R₀";
      } else if (column.equals("Rt")) {
        return "Effective reproduction number, R_t";
      }
    }
    return capital(legend(table, column));
  }

  /** The title of the vertical axis. */
  public static String values(ColumnRoles roles) {
    Table table = roles.table();
    List<String> outputs = roles.outputs();
    boolean flows = outputs.stream().allMatch(c -> Expressions.isAmount(table, c));
    String suffix =
        flows ? " per " + interval(roles) : roles.stable() != null ? " at equilibrium" : "";
    if (outputs.size() == 1) {
      String column = outputs.get(0);
      // A lone letter, turned on its side, is hard to read.
      boolean bare =
          TableColumns.role(table, column) == Role.COMPARTMENT
              && description(table, column).isEmpty();
      return (bare ? "Population in " + symbol(table, column) : axis(table, column)) + suffix;
    }
    List<String> names =
        outputs.stream().map(c -> c.replaceFirst(" \\[[^]]*]$", "")).distinct().toList();
    if (names.size() == 1) {
      return capital(names.get(0)); // One named expression, in each stratum.
    } else if (flows) {
      boolean counts = outputs.stream().allMatch(c -> TableColumns.role(table, c) == Role.FLOW);
      return (counts ? "Number" : "Value") + suffix;
    } else if (outputs.stream().allMatch(c -> isReproductionNumber(table, c))) {
      return "Reproduction number";
    } else if (outputs.stream().allMatch(ColumnRoles::isResidual)) {
      return "Residual";
    }
    return outputs.stream().anyMatch(c -> TableColumns.role(table, c) == Role.COMPARTMENT)
        ? "Population" + suffix
        : "Value";
  }

  /** The time over which each row's flow is counted: "year", "0.5 days". */
  public static String interval(ColumnRoles roles) {
    Table table = roles.table();
    String time =
        table.columnNames().stream()
            .filter(c -> TableColumns.role(table, c) == Role.TIME)
            .findFirst()
            .orElse(roles.x());
    String unit = TableColumns.isDate(table, time) ? "days" : ResultTable.timeUnit(table);
    Extent steps = new Extent(false).add(TableColumns.intervals(table, time));
    if (!TableColumns.isTime(roles.table(), roles.x())
        || steps.isEmpty()
        || steps.max() > 1.0001 * steps.min()) {
      return "interval";
    }
    String length = NumberText.of(steps.min());
    String units = unit.isEmpty() ? "time units" : unit;
    return length.equals("1") ? units.replaceFirst("s$", "") : length + " " + units;
  }

  /** A column's symbol, after its description where that is short. */
  public static String legend(Table table, String column) {
    String symbol = symbol(table, column);
    String description = description(table, column);
    if (description.isEmpty() || description.equalsIgnoreCase(symbol)) {
      return symbol;
    }
    if (symbol.length() > 2
        && List.of(description.toLowerCase(Locale.ROOT).split(" ", -1))
            .contains(symbol.toLowerCase(Locale.ROOT))) {
      return capital(description); // "Chance of extinction" needs no ", extinction".
    }
    return capital(description) + ", " + symbol;
  }

  public static String symbol(Table table, String column) {
    String suffix = TableColumns.role(table, column) == Role.INITIAL ? "(0)" : "";
    return TableColumns.role(table, column) == null
        ? heading(column)
        : name(TableColumns.symbol(table, column)) + suffix;
  }

  /** A name from a user's table, where Q1 may be a quarter and Delta a variant. */
  public static String heading(String text) {
    return text.matches("[A-Za-z]\\d+|(?!Lambda)[A-Z][a-z]+") && !text.equals("R0")
        ? text
        : name(text);
  }

  /** A name or a formula in symbols; other text is left alone. */
  public static String name(String text) {
    if (NAME.matcher(Names.base(text)).matches()) {
      return typeset(text);
    }
    boolean words = Pattern.compile("\\p{L} +[\\p{L}(]").matcher(text).find();
    try {
      return !words && text.matches(".*([*/^+]| - ).*")
          ? formula(Parser.expression(text).expr())
          : text;
    } catch (ModelException notAFormula) {
      return text;
    }
  }

  /** A subscript of several parts stays as it was typed, for {@link Label} to take apart. */
  private static String typeset(String name) {
    if (!Names.index(name).isEmpty()) {
      return typeset(Names.base(name)) + "[" + String.join(",", Names.index(name)) + "]";
    }
    String unicode = Names.unicode(name);
    return unicode.contains(",") ? name : unicode;
  }

  /** An expression as it is printed: {@code beta*S*I^2} becomes βSI². */
  public static String formula(Expr expr) {
    String set =
        NumberText.powersOfTen(
            ROUND
                .matcher(expr.textWith(Captions::typeset))
                .replaceAll(zeros -> "1e" + zeros.group(1).length()));
    set = POWER.matcher(set).replaceAll(power -> Label.raised(Integer.parseInt(power.group(1))));
    // A product is written by juxtaposition only where that cannot be misread.
    return set.replaceAll("\\*(?=[\\d.])", "×")
        .replaceAll("(/[^ *()]+|\\p{L}{2})\\*|\\*(?=\\p{L}{2})", "$1·")
        .replace("*", Label.TIMES)
        .replace("/", Label.TIMES + "/" + Label.TIMES)
        .replace('-', '−');
  }

  /** The first items, and how many more there are, for a text alternative. */
  public static String list(List<String> items, String separator) {
    String shown = String.join(separator, items.subList(0, Math.min(MOST_LISTED, items.size())));
    return items.size() > MOST_LISTED
        ? shown + separator + "and " + (items.size() - MOST_LISTED) + " more"
        : shown;
  }

  /** Whether 1 is the column's threshold. */
  public static boolean isReproductionNumber(Table table, String column) {
    Role role = TableColumns.role(table, column);
    return role != Role.COMPARTMENT && REPRODUCTION.matcher(Names.key(column)).find();
  }

  /** "R₀ = 1", in the column's own symbol. */
  public static String threshold(String column) {
    Matcher symbol = REPRODUCTION.matcher(Names.key(column));
    return Names.unicode("R_" + (symbol.find() ? symbol.group(1) : "0")) + " = 1";
  }

  private static String description(Table table, String column) {
    return clause(ResultTable.meaning(table, column).map(Meaning::description).orElse(""));
  }

  /**
   * The first clause of a comment, if it is short. What follows tends to be a source or a remark.
   */
  public static String clause(String comment) {
    String clause = comment.replaceFirst("([,;:(\\[]|\\. |\\.$).*", "").strip();
    return clause.length() <= LONGEST_DESCRIPTION ? clause : "";
  }

  /** Capitalises a word, never a symbol. */
  public static String capital(String text) {
    return text.matches("[a-z]{3,}([ ,-].*)?") || text.matches("[a-z]{2} [a-z]{2}.*")
        ? text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1)
        : text;
  }
}

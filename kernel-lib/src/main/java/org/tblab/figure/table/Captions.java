package org.tblab.figure.table;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Ticks;
import org.tblab.figure.style.Label;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.ResultTable.Meaning;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/** The words for a table's columns on axes and in legends, as Unicode that {@link Label} sets. */
@Internal
public final class Captions {
  /** The hair space between two factors. */
  public static final String TIMES = "\u200a";

  private static final Pattern NAME =
      Pattern.compile("(?<![\\d.])\\p{L}[\\p{L}\\p{M}\\p{Nd}₀-₉_]*");
  private static final Pattern POWER = Pattern.compile("\\^(-?\\d{1,4})(?![\\d.^])");
  private static final Pattern SCIENTIFIC =
      Pattern.compile("(?<![\\p{L}\\d_.])([\\d.]+)[eE]([-+]?\\d{1,3})");
  private static final Pattern REPRODUCTION = Pattern.compile("\\bR_?(0|c|e|t|v|eff)\\b");
  private static final int LONGEST_DESCRIPTION = 36;

  private Captions() {}

  /** A column's name for an axis: "Time (years)", "Transmission rate, β". */
  public static String axis(Table table, String column) {
    if (TableColumns.isTime(table, column)) {
      String unit = ResultTable.timeUnit(table);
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
  public static String values(ColumnRoles reading) {
    Table table = reading.table();
    List<String> outputs = reading.outputs();
    boolean flows = outputs.stream().allMatch(c -> TableColumns.role(table, c) == Role.FLOW);
    String suffix =
        flows ? " per " + interval(reading) : reading.stable() != null ? " at equilibrium" : "";
    if (outputs.size() == 1) {
      String column = outputs.get(0);
      // A lone letter, turned on its side, is hard to read.
      boolean bare =
          TableColumns.role(table, column) == Role.COMPARTMENT
              && description(table, column).isEmpty();
      return (bare ? "Population in " + symbol(table, column) : axis(table, column)) + suffix;
    } else if (flows) {
      return "Number" + suffix;
    } else if (outputs.stream().allMatch(c -> isReproductionNumber(table, c))) {
      return "Reproduction number";
    } else if (outputs.stream().allMatch(ColumnRoles::isResidual)) {
      return "Residual";
    }
    return outputs.stream().anyMatch(c -> TableColumns.role(table, c) == Role.COMPARTMENT)
        ? "Population" + suffix
        : "Value";
  }

  /** The time between rows, over which a flow is counted: "year", "0.5 days". */
  private static String interval(ColumnRoles reading) {
    double[] times = TableColumns.distinct(TableColumns.numbers(reading.table(), reading.x()));
    String unit = ResultTable.timeUnit(reading.table());
    Extent steps = new Extent(false);
    for (int i = 1; i < times.length; i++) {
      steps.add(times[i] - times[i - 1]);
    }
    if (!TableColumns.isTime(reading.table(), reading.x())
        || steps.isEmpty()
        || steps.max() > 1.0001 * steps.min()) {
      return "interval";
    }
    String length = number(steps.min());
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
    return name(TableColumns.symbol(table, column)) + suffix;
  }

  /** A name or a formula in symbols; other text is left alone. */
  public static String name(String text) {
    if (NAME.matcher(text).matches()) {
      return typeset(text);
    }
    boolean words = Pattern.compile("\\p{L} +[\\p{L}(]").matcher(text).find();
    return !words && text.matches(".*([*/^+]| - ).*")
        ? formula(text.replaceAll("(?<=[\\p{L}\\p{N})])(?<!\\d[eE]) *([-+]) *", " $1 "))
        : text;
  }

  /** A subscript of several parts stays as it was typed, for {@link Label} to take apart. */
  private static String typeset(String name) {
    String unicode = Names.unicode(name);
    return unicode.contains(",") ? name : unicode;
  }

  /** An expression as it is printed: {@code beta*S*I^2} becomes βSI². */
  public static String formula(String text) {
    String set =
        NAME.matcher(text).replaceAll(name -> Matcher.quoteReplacement(typeset(name.group())));
    set = SCIENTIFIC.matcher(set).replaceAll(Captions::powerOfTen);
    set = POWER.matcher(set).replaceAll(power -> Label.raised(Integer.parseInt(power.group(1))));
    // A product is written by juxtaposition only where that cannot be misread.
    return set.replaceAll(" *\\* *(?=[-\\d.])", "×")
        .replaceAll("(/[^ *()]+|\\p{L}{2}) *\\* *| *\\* *(?=\\p{L}{2})", "$1·")
        .replaceAll(" *\\* *", TIMES)
        .replace("/", TIMES + "/" + TIMES)
        .replace('-', '−');
  }

  public static String number(double value) {
    return number(value, 4);
  }

  private static String number(double value, int digits) {
    return Ticks.grouped(formula(Numbers.rounded(value, digits)), Math.abs(value) >= 1e4);
  }

  public static String fixed(double value, int decimals) {
    return formula(
        BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString());
  }

  /** The values, with as many digits as it takes to tell them apart. */
  public static List<String> apart(double[] values) {
    long different = Arrays.stream(values).distinct().count();
    for (int digits = 4; ; digits += 2) {
      int shown = digits;
      List<String> labels = Arrays.stream(values).mapToObj(value -> number(value, shown)).toList();
      if (digits > 15 || labels.stream().distinct().count() == different) {
        return labels;
      }
    }
  }

  private static String powerOfTen(MatchResult number) {
    String factor = number.group(1).equals("1") ? "" : number.group(1) + "×";
    return factor + "10" + Label.raised(Integer.parseInt(number.group(2)));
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

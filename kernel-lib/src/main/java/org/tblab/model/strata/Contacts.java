package org.tblab.model.strata;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Parser;
import org.tblab.model.Model;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Spelling;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Contact matrices as tables. An entry is the contacts that one person of its row has with all the
 * people of its column.
 */
@Internal
public final class Contacts {
  private static final Pattern BAND = Pattern.compile("(\\d+(?:\\.\\d+)?)(?:-[\\d.]+|\\+)?");

  private final String heading;
  private final List<String> labels;
  private final List<Double> people;

  private Contacts(Table population, Table labelled) {
    heading = labelled.columnCount() == 0 ? "" : labelled.column(0).name();
    labels = labels(labelled);
    people = LabelledTable.values("population", population, List.of(labels));
    if (people.stream().anyMatch(count -> count <= 0)) {
      throw new IllegalArgumentException("Each group of the population needs more than 0 people.");
    }
  }

  /** Whether the table has labels, and then a column for each of them. */
  public static boolean isMatrix(Table table) {
    return table.rowCount() > 1
        && table.columnCount() == table.rowCount() + 1
        && table.column(0) instanceof StringColumn;
  }

  public static List<String> labels(Table contacts) {
    return LabelledTable.rows("the contacts or the population", contacts);
  }

  /** A matrix's numbers, row by row. */
  public static List<Double> entries(Table contacts) {
    return LabelledTable.values("contacts", contacts, List.of(labels(contacts), labels(contacts)));
  }

  /** A model's matrix, or a formula of its matrices, at the start. */
  public static Table of(Model model, String text) {
    ParsedExpr matrix = Parser.expression(text);
    Stratification strata = model.structure().strata().orElse(null);
    List<Dimension> by =
        strata == null
            ? List.of()
            : strata.names.ordered(strata.names.required(matrix.expr(), matrix));
    if (strata == null || by.size() != 2 || !by.get(1).row.equals(by.get(0))) {
      model.value(strata == null || by.isEmpty() ? text : "0"); // Reports a misspelt name.
      throw new IllegalArgumentException(
          "`" + text + "` is not a matrix of this model, as `parameter C[age, age] = …` is.");
    }
    List<String> labels = by.get(0).labels;
    return table(
        model.title(), by.get(0).name, labels, labels, columns(model, strata, matrix, by.get(0)));
  }

  static double[][] columns(Model model, Stratification strata, ParsedExpr matrix, Dimension row) {
    return row.labels.stream()
        .map(
            j ->
                row.labels.stream()
                    .map(i -> Stratum.EVERYONE.with(row, i).with(row.column, j))
                    .mapToDouble(entry -> model.value(strata.expand(matrix, entry).expr().text()))
                    .toArray())
        .toArray(double[][]::new);
  }

  /** The matrix in which each two groups have the mean of the contacts that they report. */
  public static Table reciprocal(Table contacts, Table population) {
    Contacts groups = new Contacts(population, contacts);
    double[][] totals = groups.totals(contacts);
    int size = totals.length;
    double[][] columns = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        columns[j][i] = (totals[i][j] + totals[j][i]) / (2 * groups.people.get(i));
      }
    }
    return table(contacts.name(), groups.heading, groups.labels, groups.labels, columns);
  }

  /** The matrix for wider bands: columns are added up, and rows averaged by their people. */
  public static Table merge(Table contacts, Table population, double... starts) {
    Contacts groups = new Contacts(population, contacts);
    int[] band = groups.bands(starts);
    double[] people = groups.merged(band, starts.length);
    double[][] totals = groups.totals(contacts);
    double[][] columns = new double[starts.length][starts.length];
    for (int i = 0; i < band.length; i++) {
      for (int j = 0; j < band.length; j++) {
        columns[band[j]][band[i]] += totals[i][j] / people[band[i]];
      }
    }
    return table(contacts.name(), groups.heading, bandLabels(starts), bandLabels(starts), columns);
  }

  /** The people in wider bands. */
  public static Table merge(Table population, double... starts) {
    if (population.columnCount() > 2) {
      throw new IllegalArgumentException(
          "A population has a column of bands and one of people. Merging a matrix needs one too: `mergeAges(contacts, population, 0, 5, 15)`.");
    }
    Contacts groups = new Contacts(population, population);
    double[][] columns = {groups.merged(groups.bands(starts), starts.length)};
    return table(
        population.name(),
        groups.heading,
        bandLabels(starts),
        List.of(population.column(1).name()),
        columns);
  }

  /** All the contacts that the people of each row have with those of each column. */
  private double[][] totals(Table contacts) {
    List<Double> entries = entries(contacts);
    if (entries.stream().anyMatch(entry -> entry < 0)) {
      throw new IllegalArgumentException("A number of contacts cannot be negative.");
    }
    int size = labels.size();
    double[][] totals = new double[size][size];
    for (int i = 0; i < size * size; i++) {
      totals[i / size][i % size] = people.get(i / size) * entries.get(i);
    }
    return totals;
  }

  private double[] merged(int[] band, int count) {
    double[] merged = new double[count];
    for (int i = 0; i < band.length; i++) {
      merged[band[i]] += people.get(i);
    }
    return merged;
  }

  /** The wide band of each narrow one. None is split, and none is left out. */
  private int[] bands(double[] starts) {
    List<Double> narrow = labels.stream().map(Contacts::start).toList();
    List<Double> rising = narrow.stream().sorted().distinct().toList();
    if (!Strata.ageLabels(rising).stream()
        .sorted()
        .toList()
        .equals(labels.stream().sorted().toList())) {
      throw new IllegalArgumentException(
          "The bands must follow each other to an open last one, as %s do. They are %s."
              .formatted(Spelling.list(Strata.ageLabels(rising)), Spelling.list(labels)));
    }
    List<Double> wide = Arrays.stream(starts).boxed().toList();
    if (wide.isEmpty()
        || !wide.get(0).equals(rising.get(0))
        || !rising.stream().filter(wide::contains).toList().equals(wide)) {
      throw new IllegalArgumentException(
          "Give the first age of each wide band, in rising order, from the first of these: %s. A band cannot be split."
              .formatted(Spelling.list(rising.stream().map(Numbers::brief).toList())));
    }
    return narrow.stream()
        .mapToInt(age -> (int) wide.stream().filter(start -> start <= age).count() - 1)
        .toArray();
  }

  private static double start(String label) {
    Matcher band = BAND.matcher(label);
    if (!band.matches()) {
      throw new IllegalArgumentException(
          "`" + label + "` is not an age band. Label bands as `0-4`, `5-9` and `75+`.");
    }
    return Double.parseDouble(band.group(1));
  }

  private static List<String> bandLabels(double[] starts) {
    return Strata.ageLabels(Arrays.stream(starts).boxed().toList());
  }

  private static Table table(
      String name, String heading, List<String> rows, List<String> headings, double[][] values) {
    List<Column<?>> columns = new ArrayList<>(List.of(StringColumn.create(heading, rows)));
    for (int i = 0; i < values.length; i++) {
      columns.add(ResultTable.wrap(headings.get(i), values[i]));
    }
    return ResultTable.of(name, columns);
  }
}

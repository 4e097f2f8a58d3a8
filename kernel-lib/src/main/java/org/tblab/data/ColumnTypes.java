package org.tblab.data;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.calendar.DateOrder;
import org.tblab.calendar.Periods;
import org.tblab.calendar.UnclearTimesException;
import org.tblab.calendar.YearPart;
import org.tblab.support.Heap;
import org.tblab.support.Spelling;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Gives each column the type that all of its cells have: number, date, truth value, or else text.
 */
final class ColumnTypes {
  /** A string and its entries in tablesaw's three dictionaries. */
  private static final int BYTES_PER_TEXT = 150;

  private static final int ROWS_BETWEEN_HEAP_CHECKS = 4096;

  /** Enough cells to tell what most of a column is. */
  private static final int SAMPLE_CELLS = 200;

  private ColumnTypes() {}

  static List<Column<?>> read(
      List<RawColumn> raw, CellBuffer.Source source, ReadSettings settings) {
    requireColumns(settings.textColumns, raw, settings);
    requireColumns(settings.dateColumns, raw, settings);
    requireColumns(settings.numberings.keySet(), raw, settings);
    settings.textColumns.addAll(settings.numberings.keySet());
    List<RawColumn> untyped =
        raw.stream().filter(c -> !settings.textColumns.contains(c.name)).toList();
    NumberReader numbers = new NumberReader(untyped, source, settings);
    List<Column<?>> columns = new ArrayList<>();
    for (RawColumn column : raw) {
      columns.add(read(column, numbers, settings));
    }
    return columns;
  }

  private static Column<?> read(RawColumn column, NumberReader numbers, ReadSettings settings) {
    if (settings.dateColumns.contains(column.name)) {
      return DateReader.require(column, settings);
    }
    Column<?> typed = numbers.read(column);
    if (typed != null) {
      DateReader.remarkOnNumbers(column, settings);
      return typed;
    }
    if (settings.textColumns.contains(column.name) || column.find(cell -> true) < 0) {
      return text(column, settings);
    }
    typed = column.all(Cells::isBoolean) ? booleans(column) : DateReader.read(column, settings);
    if (typed != null) {
      return typed;
    }
    if (!column.all(cell -> YearPart.parse(cell) != null)) {
      remarkOnStrays(column, settings);
    }
    return text(column, settings);
  }

  /** Replaces the labels whose numbering the user gave by the first days of their periods. */
  static void dateNumberedColumns(Table table, ReadSettings settings) {
    settings.numberings.forEach(
        (name, numbering) -> {
          Column<?> labels = table.column(name);
          try {
            Periods periods = Periods.of(table, labels, numbering);
            DateColumn days = DateColumn.create(labels.name());
            for (int row = 0; row < labels.size(); row++) {
              LocalDateTime start = periods.start(row);
              days.appendObj(start == null ? null : start.toLocalDate());
            }
            table.columns().set(table.columnIndex(name), days);
          } catch (UnclearTimesException e) {
            throw settings.refusal(String.valueOf(e.getMessage()));
          }
        });
  }

  private static BooleanColumn booleans(RawColumn column) {
    BooleanColumn values = BooleanColumn.create(column.name);
    for (int i = 0; i < column.size(); i++) {
      String cell = column.get(i);
      values.append(Cells.isBlank(cell) ? null : Boolean.valueOf(cell));
    }
    return values;
  }

  private static StringColumn text(RawColumn column, ReadSettings settings) {
    StringColumn values = StringColumn.create(column.name);
    for (int i = 0; i < column.size(); i++) {
      if (i % ROWS_BETWEEN_HEAP_CHECKS == 0) {
        // The dictionaries double as they grow, and how many texts differ shows only as they come.
        double distinct =
            values.countUnique() + Math.min(ROWS_BETWEEN_HEAP_CHECKS, column.size() - i);
        Heap.require(
            BYTES_PER_TEXT * distinct + 8.0 * column.size(),
            "The next part of the column `" + column.name + "` in " + settings.file,
            "The table so far has taken the rest. " + CellBuffer.TOO_BIG);
      }
      values.append(TextPrefix.remove(column.get(i)));
    }
    return values;
  }

  /** Says which cell kept a column that is mostly numbers or dates from being read as such. */
  private static void remarkOnStrays(RawColumn column, ReadSettings settings) {
    List<String> sample =
        IntStream.range(0, column.size())
            .mapToObj(column::get)
            .filter(cell -> !Cells.isBlank(cell))
            .limit(SAMPLE_CELLS)
            .toList();
    if (sample.stream().anyMatch(Cells::isCode)) {
      return;
    }
    Stream<Predicate<String>> numbers =
        Stream.of(DecimalMark.values())
            .filter(mark -> settings.decimalMark == null || mark == settings.decimalMark)
            .map(mark -> mark::reads);
    Stream<Predicate<String>> dates =
        Stream.of(DateOrder.values())
            .filter(order -> settings.dateOrder == null || order == settings.dateOrder)
            .map(order -> cell -> order.parse(cell) != null);
    Predicate<String> best =
        Stream.concat(numbers, dates)
            .max(Comparator.comparing(test -> sample.stream().filter(test).count()))
            .orElseThrow();
    int stray = column.find(best.negate());
    if (stray >= 0 && 2 * sample.stream().filter(Cells::isValue).count() >= sample.size()) {
      settings.remark(
          "`%s` is read as text, because %s is not a number or date written like the others. Correct it, or add ReadOption.missing(text) if it means no value."
              .formatted(column.name, column.describe(stray)));
    }
  }

  private static void requireColumns(
      Set<String> wanted, List<RawColumn> raw, ReadSettings settings) {
    List<String> names = raw.stream().map(column -> column.name).toList();
    for (String name : wanted) {
      if (names.stream().noneMatch(name::equalsIgnoreCase)) {
        throw settings.refusal("It has no column `" + name + "`" + Spelling.advice(name, names));
      }
    }
  }
}

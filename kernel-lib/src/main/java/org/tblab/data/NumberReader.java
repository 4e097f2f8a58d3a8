package org.tblab.data;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import tech.tablesaw.api.DoubleColumn;

/** Finds a file's columns of numbers, and the decimal mark of each. */
final class NumberReader {
  /**
   * @param marks those under which every cell is a number
   * @param marked a cell whose value depends on the mark, or -1
   */
  private record Survey(Set<DecimalMark> marks, int marked) {}

  private final Map<RawColumn, Survey> surveys = new HashMap<>();
  private final Set<DecimalMark> proven = EnumSet.noneOf(DecimalMark.class);
  private final CellBuffer.Source source;
  private final ReadSettings settings;

  NumberReader(List<RawColumn> columns, CellBuffer.Source source, ReadSettings settings) {
    this.source = source;
    this.settings = settings;
    for (RawColumn column : columns) {
      Survey survey = survey(column);
      surveys.put(column, survey);
      if (survey.marks().size() == 1) {
        proven.addAll(survey.marks());
      }
    }
  }

  /** The column's numbers, or null if it holds anything else. */
  @Nullable DoubleColumn read(RawColumn column) {
    Survey survey = surveys.get(column);
    if (survey == null || survey.marks().isEmpty()) {
      return null;
    }
    DecimalMark mark = mark(column, survey);
    double[] values = new double[column.size()];
    int percent = -1;
    int error = -1;
    for (int i = values.length - 1; i >= 0; i--) {
      String cell = column.get(i);
      percent = cell.endsWith("%") ? i : percent;
      error = Cells.isError(cell) ? i : error;
      values[i] =
          Cells.isBlank(cell)
              ? Double.NaN
              : (column.isStored(i) ? DecimalMark.POINT : mark).parse(cell);
    }
    if (percent >= 0) {
      settings.remark(
          "In `%s`, percentages are read as fractions: %s is %s."
              .formatted(column.name, column.describe(percent), Numbers.brief(values[percent])));
    }
    if (error >= 0) {
      settings.remark(
          "In `%s`, errors such as %s are read as missing."
              .formatted(column.name, column.describe(error)));
    }
    if (settings.decimalMark == null
        && (survey.marked() >= 0 || source == CellBuffer.Source.SHEET)) {
      remarkOnThousands(column, values, survey, mark);
    }
    return ResultTable.wrap(column.name, values);
  }

  private void remarkOnThousands(
      RawColumn column, double[] values, Survey survey, DecimalMark mark) {
    boolean markProven = proven.contains(mark);
    int suspect = ThousandsCheck.suspect(column, values, markProven);
    if (suspect < 0) {
      return;
    }
    // The option would spoil other cells, or would not touch a workbook's stored number.
    boolean optionHelps = survey.marks().size() > 1 && !markProven && !column.isStored(suspect);
    settings.remark(
        "In `%s`, %s is read as %s, but looks like %s with a thousands separator. If it is, %s; if not, ReadOption.%s() ends this remark."
            .formatted(
                column.name,
                column.describe(suspect),
                Numbers.exact(values[suspect]),
                Math.round(1000 * values[suspect]),
                optionHelps ? "add ReadOption.decimalComma()" : "correct the column in the file",
                mark == DecimalMark.POINT ? "decimalPoint" : "decimalComma"));
  }

  private Survey survey(RawColumn column) {
    Set<DecimalMark> marks =
        settings.decimalMark == null
            ? EnumSet.allOf(DecimalMark.class)
            : EnumSet.of(settings.decimalMark);
    int marked = -1;
    boolean numbers = false;
    boolean words = false;
    for (int i = 0; i < column.size() && !marks.isEmpty(); i++) {
      String cell = column.get(i);
      if (Cells.isBlank(cell)) {
        words |= !cell.isEmpty() && !Cells.isError(cell);
        continue;
      }
      numbers = true;
      if (column.isStored(i)) {
        continue;
      }
      marks.removeIf(mark -> !mark.reads(cell) || Cells.isCode(cell));
      if (marked < 0 && (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0)) {
        marked = i;
      }
    }
    // Namibia's rows alone have nothing but NA for a code.
    return new Survey(words && !numbers ? Set.of() : marks, marked);
  }

  /** The column's own cells decide; failing that the other columns; failing that the user. */
  private DecimalMark mark(RawColumn column, Survey survey) {
    if (survey.marks().size() == 1 || survey.marked() < 0) {
      return survey.marks().iterator().next();
    }
    String cell = column.get(survey.marked());
    if (source == CellBuffer.Source.COMMAS && !proven.contains(DecimalMark.COMMA)) {
      // Where the comma is the decimal mark, it does not separate cells.
      if (proven.isEmpty() && cell.contains(",")) {
        settings.remark(
            "In `%s`, %s is read as %s. If that is a decimal comma, add ReadOption.decimalComma()."
                .formatted(
                    column.name,
                    column.describe(survey.marked()),
                    Numbers.exact(DecimalMark.POINT.parse(cell))));
      }
      return DecimalMark.POINT;
    }
    if (proven.size() == 1 && (source != CellBuffer.Source.COMMAS || cell.contains(","))) {
      return proven.iterator().next();
    }
    throw settings.refusal(
        "In `%s`, %s could have a decimal mark or a thousands separator. Add ReadOption.decimalPoint() to read it as %s, or ReadOption.decimalComma() to read it as %s."
            .formatted(
                column.name,
                column.describe(survey.marked()),
                Numbers.exact(DecimalMark.POINT.parse(cell)),
                Numbers.exact(DecimalMark.COMMA.parse(cell))));
  }
}

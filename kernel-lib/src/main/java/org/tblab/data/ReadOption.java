package org.tblab.data;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.tblab.calendar.DateOrder;
import org.tblab.calendar.Numbering;

/**
 * Settles something that a data file leaves open, as in {@code readTable("cases.csv",
 * ReadOption.dayFirst())}. Most files need none; a message names the one that is needed. Lines
 * count from 1, as in an editor or a spreadsheet.
 */
public final class ReadOption {
  private final Consumer<ReadSettings> effect;

  private ReadOption(Consumer<ReadSettings> effect) {
    this.effect = effect;
  }

  /** The code page of a file that is not Unicode, such as {@code "windows-1251"}. */
  public static ReadOption encoding(String name) {
    try {
      Charset charset = Charset.forName(name.strip());
      return new ReadOption(s -> s.encoding = charset);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "`" + name + "` is not an encoding. Give a name such as UTF-8, windows-1252 or GBK.", e);
    }
  }

  /** The character between cells. A space stands for any run of spaces. */
  public static ReadOption separator(char separator) {
    if (Character.isLetterOrDigit(separator) || "\"\r\n".indexOf(separator) >= 0) {
      throw new IllegalArgumentException(
          "A letter, digit, quote or line end cannot separate cells. Give one such as ';'.");
    }
    return new ReadOption(s -> s.separator = separator);
  }

  /** Numbers are written as 1,234.5. */
  public static ReadOption decimalPoint() {
    return new ReadOption(s -> s.decimalMark = DecimalMark.POINT);
  }

  /** Numbers are written as 1.234,5. */
  public static ReadOption decimalComma() {
    return new ReadOption(s -> s.decimalMark = DecimalMark.COMMA);
  }

  /** 01/02/2024 is the first of February. */
  public static ReadOption dayFirst() {
    return new ReadOption(s -> s.dateOrder = DateOrder.DAY_FIRST);
  }

  /** 01/02/2024 is the second of January. */
  public static ReadOption monthFirst() {
    return new ReadOption(s -> s.dateOrder = DateOrder.MONTH_FIRST);
  }

  /** The workbook's sheet to read. */
  public static ReadOption sheet(String name) {
    return new ReadOption(s -> s.sheet = name);
  }

  /** The line with the columns' names, or 0 if the file has none. The data follow it. */
  public static ReadOption header(int line) {
    requireLine(line, 0);
    return new ReadOption(s -> s.headerLine = line);
  }

  /** The first and last lines of a header of several, whose cells are joined into names. */
  public static ReadOption header(int firstLine, int lastLine) {
    requireLine(firstLine, 1);
    if (lastLine < firstLine) {
      throw new IllegalArgumentException(
          "A header that starts on line " + firstLine + " cannot end on line " + lastLine + ".");
    }
    return new ReadOption(
        s -> {
          s.firstHeaderLine = firstLine;
          s.headerLine = lastLine;
        });
  }

  /** The last line of data. It is kept even if it looks like a note or a total. */
  public static ReadOption lastLine(int line) {
    requireLine(line, 1);
    return new ReadOption(s -> s.lastLine = line);
  }

  /** Lines to leave out. */
  public static ReadOption skip(int... lines) {
    List<Integer> skipped = Arrays.stream(lines).boxed().toList();
    skipped.forEach(line -> requireLine(line, 1));
    return new ReadOption(s -> s.skipped.addAll(skipped));
  }

  /** Further cell contents that mean "no value", in any column, such as {@code "-999"}. */
  public static ReadOption missing(String... texts) {
    List<String> marks = Arrays.stream(texts).map(Cells::clean).toList();
    return new ReadOption(s -> s.missing.addAll(marks));
  }

  /** Columns to keep as text, whatever they look like. */
  public static ReadOption text(String... columns) {
    List<String> names = List.of(columns);
    return new ReadOption(s -> s.textColumns.addAll(names));
  }

  /** Columns whose numbers are dates: a spreadsheet's day numbers (45306), or 20240115. */
  public static ReadOption dates(String... columns) {
    List<String> names = List.of(columns);
    return new ReadOption(s -> s.dateColumns.addAll(names));
  }

  /** Columns of ISO weeks, such as 2021-01 or 202101, to read as the dates of their Mondays. */
  public static ReadOption isoWeeks(String... columns) {
    return numbered(Numbering.ISO_WEEKS, columns);
  }

  /** Columns of CDC (MMWR) weeks, to read as the dates of their Sundays. */
  public static ReadOption cdcWeeks(String... columns) {
    return numbered(Numbering.CDC_WEEKS, columns);
  }

  /** Columns of months, such as 2021-01 or 202101, to read as their first days. */
  public static ReadOption months(String... columns) {
    return numbered(Numbering.MONTHS, columns);
  }

  private static ReadOption numbered(Numbering numbering, String... columns) {
    if (columns.length == 0) {
      throw new IllegalArgumentException("Name the column, as in ReadOption.isoWeeks(\"week\").");
    }
    List<String> names = List.of(columns);
    return new ReadOption(s -> names.forEach(name -> s.numberings.put(name, numbering)));
  }

  void applyTo(ReadSettings settings) {
    effect.accept(settings);
  }

  private static void requireLine(int line, int least) {
    if (line < least) {
      throw new IllegalArgumentException("There is no line " + line + ": lines count from 1.");
    }
  }
}

package org.tblab.data;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Heap;
import org.tblab.support.Interrupts;
import org.tblab.support.Spelling;

/** Takes the cells from a sheet of an xlsx workbook. */
final class Workbooks {
  private static final int SAMPLE_ROWS = 100;
  private static final int DAYS_FROM_1900_TO_1904 = 1462;

  /** 31 December 9999, the last date that a spreadsheet shows. */
  private static final int LAST_SERIAL = 2_958_465;

  /** The parts of a number format that are not placeholders: quotes, colours, locales, escapes. */
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|General");

  private final ReadableWorkbook workbook;
  private final ReadSettings settings;

  private Workbooks(ReadableWorkbook workbook, ReadSettings settings) {
    this.workbook = workbook;
    this.settings = settings;
  }

  static CellBuffer read(Path path, ReadSettings settings) {
    try {
      requireWorkbook(path, settings);
      try {
        return cells(path, settings);
      } catch (IllegalStateException e) {
        if (!IsoDateCells.caused(e)) {
          throw e;
        }
        return cellsWithIsoDates(path, settings);
      }
    } catch (IOException | RuntimeException e) {
      Interrupts.check(); // An interrupt closes the file under the reader.
      if (e.getClass() == IllegalArgumentException.class || e instanceof CancellationException) {
        throw (RuntimeException) e;
      }
      throw settings.refusal(
          "The workbook is damaged or incomplete ("
              + e.getMessage()
              + "). Open it in a spreadsheet, and save it again as xlsx or CSV.");
    }
  }

  private static CellBuffer cells(Path path, ReadSettings settings) throws IOException {
    try (var workbook = new ReadableWorkbook(path.toFile(), new ReadingOptions(true, true))) {
      Workbooks reader = new Workbooks(workbook, settings);
      return reader.rows(reader.sheet(), Integer.MAX_VALUE);
    }
  }

  private static CellBuffer cellsWithIsoDates(Path path, ReadSettings settings) throws IOException {
    Path copy = Files.createTempFile("tblab", ".xlsx");
    try {
      IsoDateCells.copyAsText(path, copy);
      settings.remarks.clear(); // The second reading makes them again.
      return cells(copy, settings);
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  /** The moment that a spreadsheet's day number stands for, to the second. */
  static LocalDateTime fromSerial(double serial) {
    // Spreadsheets count a 29 February 1900 that never was.
    LocalDate zero = LocalDate.of(1899, 12, serial < 60 ? 31 : 30);
    return zero.atStartOfDay().plusSeconds(Math.round(serial * 86_400));
  }

  private static void requireWorkbook(Path path, ReadSettings settings) throws IOException {
    try (ZipFile zip = new ZipFile(path.toFile())) {
      if (zip.stream().noneMatch(entry -> entry.getName().matches("(?i).*workbook\\d*\\.xml"))) {
        throw settings.refusal(
            "It is a zip archive or a spreadsheet of another kind, such as ods. Unpack it, or save"
                + " it as xlsx or CSV.");
      }
      long strings =
          zip.stream()
              .filter(entry -> entry.getName().contains("sharedStrings"))
              .mapToLong(ZipEntry::getSize)
              .sum();
      Heap.require(3.0 * strings, "Reading " + settings.file, CellBuffer.TOO_BIG);
    }
  }

  /** The sheet that the user named, or else the first that holds a table. */
  private Sheet sheet() throws IOException {
    List<Sheet> sheets = workbook.getSheets().toList();
    String wanted = settings.sheet;
    if (wanted != null) {
      List<String> names = sheets.stream().map(Sheet::getName).toList();
      return sheets.stream()
          .filter(sheet -> sheet.getName().strip().equalsIgnoreCase(wanted.strip()))
          .findFirst()
          .orElseThrow(
              () ->
                  settings.refusal(
                      "It has no sheet `" + wanted + "`" + Spelling.advice(wanted, names)));
    }
    List<Sheet> tables = new ArrayList<>();
    List<Sheet> others = new ArrayList<>();
    for (Sheet sheet : sheets) {
      CellBuffer start = rows(sheet, SAMPLE_ROWS);
      if (sheet.getVisibility() == SheetVisibility.VISIBLE && start.rows() > 0) {
        (holdsTable(start) ? tables : others).add(sheet);
      }
    }
    List<Sheet> ranked = Stream.concat(tables.stream(), others.stream()).toList();
    if (ranked.size() > 1) {
      List<String> rest = ranked.stream().skip(1).map(Sheet::getName).toList();
      settings.remark(
          "Read the sheet `%s`, and not %s. For another, add ReadOption.sheet(\"%s\")."
              .formatted(ranked.get(0).getName(), Spelling.list(rest), rest.get(0)));
    }
    return ranked.isEmpty() ? workbook.getFirstSheet() : ranked.get(0);
  }

  /** Whether rows of several cells hold values, as notes and cover pages do not. */
  private static boolean holdsTable(CellBuffer grid) {
    return IntStream.range(0, grid.rows())
            .filter(row -> grid.filled(row).length > 1)
            .filter(
                row ->
                    IntStream.of(grid.filled(row)).anyMatch(c -> Cells.isValue(grid.cell(row, c))))
            .count()
        > 1;
  }

  private CellBuffer rows(Sheet sheet, int mostRows) throws IOException {
    CellBuffer grid = new CellBuffer(CellBuffer.Source.SHEET, settings);
    try (Stream<Row> stream = sheet.openStream()) {
      for (Iterator<Row> rows = stream.iterator(); rows.hasNext() && grid.rows() < mostRows; ) {
        Row row = rows.next();
        int gap = 0;
        for (Cell cell : row) {
          if (cell != null
              && cell.getValue() == null
              && cell.getFormula() != null
              && mostRows > SAMPLE_ROWS) {
            remarkOnFormula(cell);
          }
          if (cell == null || cell.getValue() == null) {
            gap++;
            continue;
          }
          for (; gap > 0; gap--) {
            grid.add("");
          }
          add(cell, grid);
        }
        grid.endRow(row.getRowNum());
      }
    }
    return grid;
  }

  /** Programs that write formulas leave their results to the spreadsheet that next opens them. */
  private void remarkOnFormula(Cell cell) {
    String remark =
        "Some formulas have no stored result, and are read as missing. To compute them, open the"
            + " workbook in a spreadsheet and save it.";
    if (cell.getType() == CellType.FORMULA && !settings.remarks.contains(remark)) {
      settings.remark(remark);
    }
  }

  private void add(Cell cell, CellBuffer grid) {
    if (!(cell.getValue() instanceof BigDecimal number)) {
      grid.add(cell.getValue().toString());
      return;
    }
    String written = cell.getDataFormatString();
    String format = written == null ? "" : LITERALS.matcher(written).replaceAll("");
    double value = number.doubleValue();
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
    if (isDate(cell.getDataFormatId(), format) && value >= 0 && value <= LAST_SERIAL) {
      LocalDateTime moment =
          fromSerial(value + (workbook.isDate1904() ? DAYS_FROM_1900_TO_1904 : 0));
      grid.add(
          moment.toLocalTime().equals(LocalTime.MIDNIGHT)
              ? moment.toLocalDate().toString()
              : moment.toString());
    } else if (whole && value >= 0 && format.matches("00+")) {
      String digits = Long.toString((long) value);
      grid.add("0".repeat(Math.max(0, format.length() - digits.length())) + digits);
    } else if (whole) {
      grid.addStored(Long.toString((long) value));
    } else {
      // 2.2999999999999998 is how a workbook writes 2.3.
      BigDecimal brief = number.round(new MathContext(15)).stripTrailingZeros();
      grid.addStored(brief.doubleValue() == value ? brief.toString() : Double.toString(value));
    }
  }

  /** The numbered formats are those that the standard reserves for dates, East Asia's included. */
  private static boolean isDate(@Nullable Integer id, String format) {
    boolean reserved =
        id != null
            && ((id >= 14 && id <= 17)
                || id == 22
                || (id >= 27 && id <= 31)
                || (id >= 50 && id <= 58));
    return reserved || (format.matches("(?i).*(d|y|mmm).*") && !format.contains("#"));
  }
}

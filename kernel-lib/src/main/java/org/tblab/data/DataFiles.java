package org.tblab.data;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.tblab.calendar.DateOrder;
import org.tblab.support.Feedback;
import org.tblab.support.Heap;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.OutputFiles;
import org.tblab.support.Reshaping;
import org.tblab.support.ResultTable;
import org.tblab.support.TextFiles;
import tech.tablesaw.api.Table;

/** Reads tables from CSV, TSV and xlsx files, and writes them as CSV, TSV or LaTeX. */
@Internal
public final class DataFiles {
  private static final int MOST_REMARKS = 10;

  /** How files of other kinds begin, as ISO 8859-1, and what to tell their owner. */
  private static final Map<String, String> OTHER_KINDS =
      Map.of(
          "\u00d0\u00cf\u0011\u00e0", "an old (xls) or password-protected workbook",
          "\u001f\u008b", "compressed with gzip",
          "%PDF-", "a PDF document",
          "$FL2", "an SPSS file",
          "<stata_dta>", "a Stata file",
          "<!DOCTYPE", "a web page",
          "<!doctype", "a web page",
          "<html", "a web page",
          "<?xml", "an XML document");

  /** Extensions that promise a format which is not written. */
  private static final Pattern OTHER_FORMATS =
      Pattern.compile(
          "xl[st].?|f?od[st]|numbers|(nd|geo)?jsonl?|ya?ml|toml|xml|x?html?|md|markdown|[qr]md|rst|typ"
              + "|docx?|pptx?|rtf|pdf|eps|svg|png|jpe?g|gif|tiff?|ipynb|parquet|feather|arrow|avro|orc"
              + "|h5|hdf5?|nc|mat|np[yz]|pkl|pickle|rds|rda(ta)?|dta|sav|sas7bdat|xpt|dbf|db|sql(ite3?)?"
              + "|zip|gz|bz2|xz|zst|7z|tar");

  private DataFiles() {}

  /** Reads a table, and says through {@link Feedback} what it assumed or left out. */
  public static Table read(Path path, ReadOption... options) {
    ReadSettings settings = new ReadSettings(String.valueOf(path.getFileName()), options);
    CellBuffer grid = cells(path, settings);
    List<RawColumn> columns = TableBounds.columns(grid, settings);
    Table table =
        ResultTable.of(
            settings.file.replaceFirst("(?<=.)\\.\\w+$", ""),
            ColumnTypes.read(columns, grid.source, settings));
    ColumnTypes.dateNumberedColumns(table, settings);
    settings.remarks.stream()
        .limit(MOST_REMARKS)
        .forEach(remark -> Feedback.notice(settings.file + ": " + remark));
    if (settings.remarks.size() > MOST_REMARKS) {
      Feedback.notice(
          settings.file
              + ": "
              + (settings.remarks.size() - MOST_REMARKS)
              + " more remarks are not shown.");
    }
    return settings.dateOrder == null
        ? table
        : ResultTable.withDayFirst(table, settings.dateOrder == DateOrder.DAY_FIRST);
  }

  /** Writes TSV or LaTeX if the name ends so, and otherwise CSV. It replaces any such file. */
  public static void write(Table table, Path path) {
    String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
    String extension = name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
    if (OTHER_FORMATS.matcher(extension).matches()) {
      throw new IllegalArgumentException(
          "Tables are not written as .%s. End the name in .csv or .tsv, which every spreadsheet opens, or in .tex for LaTeX."
              .formatted(extension));
    }
    Reshaping.requireEvenColumns(table);
    OutputFiles.write(
        path,
        stream -> {
          Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
          switch (extension) {
            case "tex", "latex", "ltx" -> new LatexWriter(table).write(out);
            case "tsv", "tab" -> new CsvWriter(table).write(out, '\t');
            default -> new CsvWriter(table).write(out, ',');
          }
          out.flush();
        });
  }

  /** The text that {@link #write} puts in a CSV file. */
  public static String csv(Table table) {
    StringWriter text = new StringWriter();
    try {
      new CsvWriter(table).write(text, ',');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** The file's first bytes say what it is: names often lie. */
  private static CellBuffer cells(Path path, ReadSettings settings) {
    long size = TextFiles.size(path);
    try (InputStream in = Files.newInputStream(path)) {
      String start = new String(in.readNBytes(16), StandardCharsets.ISO_8859_1);
      if (start.startsWith("PK\u0003\u0004")) {
        return Workbooks.read(path, settings);
      }
      for (Map.Entry<String, String> kind : OTHER_KINDS.entrySet()) {
        if (start.startsWith(kind.getKey())) {
          throw settings.refusal(
              "It is " + kind.getValue() + ". Save the table as CSV or plain xlsx.");
        }
      }
      if (settings.sheet != null) {
        throw settings.refusal("It is text, and has no sheets. Leave out ReadOption.sheet.");
      }
      Heap.require(8.0 * size, "Reading " + settings.file, CellBuffer.TOO_BIG);
      if (size > Integer.MAX_VALUE / 2) {
        throw settings.refusal("It is larger than 1 GB. " + CellBuffer.TOO_BIG);
      }
      return DelimitedText.read(CodePages.decode(TextFiles.bytes(path), settings), settings);
    } catch (IOException e) {
      Interrupts.check();
      throw settings.refusal(
          "It cannot be opened ("
              + e
              + "). Close it in other programs, and check that you may read it.");
    }
  }
}

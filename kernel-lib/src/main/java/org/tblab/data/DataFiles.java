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
import org.tblab.support.Feedback;
import org.tblab.support.Heap;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.OutputFiles;
import org.tblab.support.TextFiles;
import tech.tablesaw.api.Table;

/** Reads tables from CSV, TSV and xlsx files, and writes them as CSV or TSV. */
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

  private DataFiles() {}

  /** Reads a table, and says through {@link Feedback} what it assumed or left out. */
  public static Table read(Path path, ReadOption... options) {
    ReadSettings settings = new ReadSettings(String.valueOf(path.getFileName()), options);
    CellBuffer grid = cells(path, settings);
    List<RawColumn> columns = TableBounds.columns(grid, settings);
    Table table =
        Table.create(
            settings.file.replaceFirst("(?<=.)\\.\\w+$", ""),
            ColumnTypes.read(columns, grid.source, settings));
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
    return table;
  }

  /** Writes CSV in UTF-8, or TSV if the name ends in {@code .tsv}. It replaces any such file. */
  public static void write(Table table, Path path) {
    String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
    if (name.matches(".*\\.(xls.?|ods)")) {
      throw new IllegalArgumentException(
          "Tables are written as CSV, which every spreadsheet opens. End the name in .csv or .tsv.");
    }
    CsvWriter writer = new CsvWriter(table);
    OutputFiles.write(
        path,
        stream -> {
          Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
          writer.write(out, name.endsWith(".tsv") ? '\t' : ',');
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

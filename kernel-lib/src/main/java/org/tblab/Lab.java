package org.tblab;

import java.nio.file.Path;
import org.tblab.data.DataFiles;
import org.tblab.data.ReadOption;
import tech.tablesaw.api.Table;

/**
 * TB Lab's calls. The kernel imports them all, and they work in plain Java too. In the examples,
 * {@code m} is an SIR model with births, deaths and a flow named {@code cases}.
 */
public final class Lab {
  private Lab() {}

  // Files

  /**
   * Saves a table as CSV that is safe to open in a spreadsheet.
   *
   * <pre>{@code writeTable(simulate(m, 100), "run.csv")}</pre>
   */
  public static void writeTable(Table table, String path) {
    DataFiles.write(table, Path.of(path));
  }

  public static void writeTable(Table table, Path path) {
    DataFiles.write(table, path);
  }

  /**
   * Reads a table from a CSV, TSV or xlsx file, as people save them. Where a file is ambiguous, the
   * message names the {@link ReadOption} that settles it.
   *
   * <pre>{@code readTable("run.csv")}</pre>
   */
  public static Table readTable(String path, ReadOption... options) {
    return DataFiles.read(Path.of(path), options);
  }

  public static Table readTable(Path path, ReadOption... options) {
    return DataFiles.read(path, options);
  }
}

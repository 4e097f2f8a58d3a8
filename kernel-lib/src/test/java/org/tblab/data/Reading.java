package org.tblab.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.tblab.support.Feedback;
import tech.tablesaw.api.Table;

/** A file's table, and what the user was told about it. */
record Reading(Table table, String notices) {
  static Reading of(String text, ReadOption... options) {
    return of(text.getBytes(UTF_8), options);
  }

  static Reading of(byte[] bytes, ReadOption... options) {
    try (var quiet = Feedback.divert()) {
      Path file = Files.write(Files.createTempFile("table", ".csv"), bytes);
      try {
        return new Reading(DataFiles.read(file, options), String.join("\n", quiet.notices()));
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Names, types and values, so that tables can be compared. */
  static List<String> contents(Table table) {
    return table.columns().stream().map(c -> c.name() + " " + c.type() + c.asList()).toList();
  }

  List<String> contents() {
    return contents(table);
  }

  double[] numbers(String column) {
    return table.doubleColumn(column).asDoubleArray();
  }

  List<String> texts(String column) {
    return table.stringColumn(column).asList();
  }
}

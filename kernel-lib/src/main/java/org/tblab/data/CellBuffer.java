package org.tblab.data;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.tblab.support.Heap;
import org.tblab.support.Interrupts;

/**
 * The cells of a file's non-empty rows, in one buffer: a string for each would take ten times more.
 */
final class CellBuffer {
  static final String TOO_BIG = "Save only the rows and columns that you need, and read that file.";

  /** What the file is: it says whether short rows mean anything, and what 1,234 usually is. */
  enum Source {
    COMMAS,
    OTHER_TEXT,
    SHEET
  }

  final Source source;
  private final ReadSettings settings;
  private final StringBuilder text = new StringBuilder();
  private final IntArrayList cellEnds = IntArrayList.of(0);
  private final IntArrayList rowEnds = IntArrayList.of(0);
  private final IntArrayList lines = new IntArrayList();
  private final BitSet stored = new BitSet();
  private long nextCheck = 1 << 20;

  CellBuffer(Source source, ReadSettings settings) {
    this.source = source;
    this.settings = settings;
  }

  /** Adds a cell to the current row. */
  void add(String cell) {
    text.append(Cells.clean(cell));
    cellEnds.add(text.length());
    long bytes = 2L * text.length() + 4L * cellEnds.size();
    if (bytes > nextCheck) {
      if (bytes > Integer.MAX_VALUE) {
        throw settings.refusal("It holds more than a table can. " + TOO_BIG);
      }
      Heap.require(2.0 * bytes, "Reading " + settings.file, TOO_BIG);
      nextCheck = bytes + bytes / 2;
    }
  }

  /** Adds a number that a workbook stored as one, so that its point is a decimal point. */
  void addStored(String number) {
    stored.set(cellEnds.size() - 1);
    add(number);
  }

  /** Ends the row that began on this line, and forgets it if it is empty or unwanted. */
  void endRow(int line) {
    Interrupts.check();
    int first = rowEnds.getInt(rows());
    boolean unwanted =
        settings.skipped.contains(line) || (settings.lastLine != null && line > settings.lastLine);
    if (unwanted || cellEnds.getInt(first) == text.length()) {
      stored.clear(first, cellEnds.size());
      cellEnds.size(first + 1);
      text.setLength(cellEnds.getInt(first));
    } else {
      rowEnds.add(cellEnds.size() - 1);
      lines.add(line);
    }
  }

  int rows() {
    return lines.size();
  }

  int line(int row) {
    return lines.getInt(row);
  }

  /** The number of cells in the row, empty ones included. */
  int width(int row) {
    return rowEnds.getInt(row + 1) - rowEnds.getInt(row);
  }

  String cell(int row, int column) {
    int at = rowEnds.getInt(row) + column;
    return column < width(row) ? text.substring(cellEnds.getInt(at), cellEnds.getInt(at + 1)) : "";
  }

  boolean isFilled(int row, int column) {
    int at = rowEnds.getInt(row) + column;
    return column < width(row) && cellEnds.getInt(at) < cellEnds.getInt(at + 1);
  }

  boolean isStored(int row, int column) {
    return column < width(row) && stored.get(rowEnds.getInt(row) + column);
  }

  /** The columns in which the row has something; there is at least one. */
  int[] filled(int row) {
    return IntStream.range(0, width(row)).filter(column -> isFilled(row, column)).toArray();
  }

  /** The row's first text. */
  String label(int row) {
    int column = 0;
    while (!isFilled(row, column)) {
      column++;
    }
    return cell(row, column);
  }

  boolean followsEmptyLine(int row) {
    return row > 0 && line(row) > line(row - 1) + 1;
  }

  /** The row for a message: its line and how it starts. */
  String describe(int row) {
    return "line " + line(row) + " (" + Cells.quote(label(row)) + ")";
  }
}

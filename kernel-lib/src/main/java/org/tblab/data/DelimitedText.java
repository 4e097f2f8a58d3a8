package org.tblab.data;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import java.io.StringReader;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.support.Heap;

/** Splits CSV and its relatives into cells. */
final class DelimitedText {
  private static final int MOST_COLUMNS = 20_000;
  private static final int SAMPLE_LINES = 100;
  private static final int SAMPLE_CHARACTERS = 200_000;
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?\n");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

  /** Follows the text as a row of its own, unless a quote that was never closed swallows it. */
  private static final String END = "\uffff";

  /** For text of one column: no file has it. */
  private static final char NONE = '\ufffe';

  private DelimitedText() {}

  static CellBuffer read(String content, ReadSettings settings) {
    String text = content.replace("\r\n", "\n").replace('\r', '\n');
    Matcher declared = DECLARED.matcher(text);
    boolean declares = declared.lookingAt();
    char separator =
        settings.separator != null
            ? settings.separator
            : declares ? declared.group(1).charAt(0) : separator(text);
    if (declares) {
      text = text.substring(declared.end() - 1);
    }
    if (separator == ' ') {
      text = text.replaceAll("(?m)^ ++| ++$| +(?= )", "");
    }
    long cells = text.chars().filter(c -> c == separator || c == '\n').count();
    Heap.require(
        16.0 * cells + 3.0 * text.length(), "Reading " + settings.file, CellBuffer.TOO_BIG);
    return split(text, separator, settings);
  }

  private static CellBuffer split(String text, char separator, ReadSettings settings) {
    boolean commas = separator == ',' || separator == NONE;
    CellBuffer grid =
        new CellBuffer(commas ? CellBuffer.Source.COMMAS : CellBuffer.Source.OTHER_TEXT, settings);
    CsvParser parser = new CsvParser(format(separator));
    parser.beginParsing(new StringReader(text + "\n" + END + "\n"));
    int line = 1;
    try {
      for (String[] row = parser.parseNext(); row != null; row = parser.parseNext()) {
        if (row.length == 1 && row[0].equals(END)) {
          return grid;
        }
        if (row.length > 0 && row[row.length - 1].contains(END)) {
          break;
        }
        int breaks = 0;
        for (String cell : row) {
          grid.add(cell);
          breaks += cell.indexOf('\n') < 0 ? 0 : (int) cell.chars().filter(c -> c == '\n').count();
        }
        grid.endRow(line);
        line += 1 + breaks;
      }
    } catch (TextParsingException e) {
      if (e.getColumnIndex() >= MOST_COLUMNS) {
        throw settings.refusal(
            "Line " + line + " has more than 20,000 cells. " + CellBuffer.TOO_BIG);
      }
    } finally {
      parser.stopParsing();
    }
    throw settings.refusal(
        "A quote (\") that opens a cell on line "
            + line
            + " is not closed at the cell's end. Close or remove it; a quote inside a quoted cell"
            + " is written twice.");
  }

  private static CsvParserSettings format(char separator) {
    CsvParserSettings format = new CsvParserSettings();
    format.getFormat().setDelimiter(separator);
    format.getFormat().setLineSeparator("\n");
    format.setCommentProcessingEnabled(false);
    format.setSkipEmptyLines(false);
    format.setNullValue("");
    format.setEmptyValue("");
    format.setMaxColumns(MOST_COLUMNS);
    format.setMaxCharsPerColumn(-1);
    format.setReadInputOnSeparateThread(false);
    format.setUnescapedQuoteHandling(UnescapedQuoteHandling.RAISE_ERROR);
    return format;
  }

  /** The separator that gives rows of one width with the most numbers and dates in them. */
  private static char separator(String text) {
    String start = text.substring(0, Math.min(text.length(), SAMPLE_CHARACTERS));
    List<String> lines =
        QUOTED
            .matcher(start)
            .replaceAll("q")
            .lines()
            .filter(s -> !s.isBlank())
            .limit(SAMPLE_LINES)
            .toList();
    boolean oneColumn =
        !lines.isEmpty()
            && lines.get(0).matches("[^,;\t|]*")
            && lines.stream().skip(1).allMatch(s -> s.equals("q") || Cells.isValue(s.strip()));
    if (oneColumn) {
      return NONE;
    }
    // On a tie the earlier one wins: text often holds commas, and seldom tabs.
    char best =
        Stream.of('\t', ';', ',', '|')
            .max(Comparator.comparing(c -> score(lines, c)))
            .orElseThrow();
    return score(lines, best) > 0 ? best : isSpaced(lines) ? ' ' : ',';
  }

  /** Whether spaces part every line alike, with a value in each row, as R and Fortran write. */
  private static boolean isSpaced(List<String> lines) {
    List<String[]> rows = lines.stream().map(line -> line.strip().split(" +", -1)).toList();
    return rows.size() > 1
        && rows.stream().allMatch(row -> row.length == rows.get(0).length)
        && rows.stream()
            .skip(1)
            .allMatch(row -> Arrays.stream(row).filter(Cells::isValue).count() > 1);
  }

  private static int score(List<String> lines, char separator) {
    Pattern between = Pattern.compile(Pattern.quote(String.valueOf(separator)));
    Map<Integer, Integer> byWidth =
        lines.stream()
            .map(line -> between.split(line, -1))
            .filter(cells -> cells.length > 1)
            .collect(Collectors.toMap(cells -> cells.length, DelimitedText::score, Integer::sum));
    int rows = (int) lines.stream().filter(line -> line.indexOf(separator) >= 0).count();
    boolean stray = separator != ',' && rows < 2 && lines.size() > 1;
    return stray ? 0 : byWidth.values().stream().max(Integer::compare).orElse(0);
  }

  private static int score(String[] cells) {
    return 1
        + Arrays.stream(cells)
            .map(Cells::clean)
            .filter(Cells::isValue)
            .mapToInt(String::length)
            .sum();
  }
}

package org.tblab.model;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.tblab.support.Feedback;

/** Reads a model file that is not Unicode, as older Windows editors save it. */
final class LegacyEncoding {
  private static final Charset WESTERN = Charset.forName("windows-1252");

  /** Signs that can stand in an expression, and that Windows code pages put in the same places. */
  private static final String SHARED = "µ·×²³–—’\u00A0";

  private LegacyEncoding() {}

  /** Guesses the code page only where a wrong guess would change no name and no number. */
  static String decode(Path path, byte[] bytes) {
    String text = new String(bytes, WESTERN);
    List<String> rows = text.lines().toList();
    for (int i = 0; i < rows.size(); i++) {
      String row = rows.get(i);
      String code = StatementReader.isLabel(row) ? "" : row.split("#", -1)[0];
      if (code.chars().anyMatch(c -> c == 0 || (c > 127 && SHARED.indexOf(c) < 0))) {
        throw new IllegalArgumentException(
            "Line %s of %s is not Unicode text, so its letters are uncertain. Save the file as plain text in UTF-8."
                .formatted(i + 1, path));
      }
    }
    Feedback.notice(
        path.getFileName()
            + " is not Unicode, and was read as Windows-1252. If its comments look wrong, save it as UTF-8.");
    return text;
  }
}

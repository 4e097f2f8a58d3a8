package org.tblab.expr;

import org.tblab.support.Internal;

/** A mistake in a model or an expression. The message shows the line and marks the place. */
@Internal
public final class ModelException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** The characters shown on each side of the place. */
  private static final int CONTEXT = 60;

  final int lineNumber;

  ModelException(String problem) {
    super(problem);
    lineNumber = 0;
  }

  ModelException(String problem, Token place) {
    super(describe(problem, place));
    lineNumber = place.lineNumber();
  }

  static String describe(String problem, Token place) {
    String line = place.line();
    int from = Math.max(0, place.start() - CONTEXT);
    int end = Math.min(place.end(), place.start() + CONTEXT);
    int to = Math.min(line.length(), end + CONTEXT);
    String before = (from > 0 ? "…" : "") + line.substring(from, place.start());
    String rest = line.substring(place.start(), to) + (to < line.length() ? "…" : "");
    return (place.lineNumber() > 0 ? "Line " + place.lineNumber() + ": " : "")
        + problem
        + "\n    "
        + (before + rest).replaceAll("\\p{Cntrl}", " ")
        + "\n    "
        + " ".repeat(before.codePointCount(0, before.length()))
        + "^".repeat(Math.max(1, line.codePointCount(place.start(), end)));
  }
}

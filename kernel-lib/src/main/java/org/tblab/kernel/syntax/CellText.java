package org.tblab.kernel.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.support.Internal;

/** A cell's text, with its code told apart from its strings and comments. It need not be valid. */
@Internal
public final class CellText {
  /** The characters from {@code start} up to, but without, {@code end}. */
  public record Span(int start, int end) {}

  /** After a semicolon or a brace, these carry the same statement on. */
  private static final Pattern CONTINUATION =
      Pattern.compile("\\s*(?:(?:else|catch|finally)\\b|[;.,)\\[?:*/])");

  private final String text;
  private final String code;
  private boolean endsInString;

  public CellText(String text) {
    this.text = text;
    this.code = blanked();
  }

  public String text() {
    return text;
  }

  public String text(Span span) {
    return text.substring(span.start, span.end);
  }

  /** The text with spaces for comments and for what is inside quotes. A {@code #} stays. */
  public String code() {
    return code;
  }

  public String code(Span span) {
    return code.substring(span.start, span.end);
  }

  public boolean endsInString() {
    return endsInString;
  }

  /** The editor's number for the line that holds this position. */
  public int lineNumber(int at) {
    return 1 + (int) text.chars().limit(at).filter(c -> c == '\n').count();
  }

  public Span line(int at) {
    int end = text.indexOf('\n', at);
    return new Span(text.lastIndexOf('\n', at - 1) + 1, end < 0 ? text.length() : end);
  }

  /** The outermost statements and declarations, without the space and comments around them. */
  public List<Span> statements() {
    List<Span> statements = new ArrayList<>();
    Matcher continuation = CONTINUATION.matcher(code);
    int start = -1;
    int depth = 0;
    for (int i = 0; i < code.length(); i++) {
      char c = code.charAt(i);
      if (start < 0 && !Character.isWhitespace(c)) {
        start = i;
      }
      depth = Math.max(0, depth + opens(c));
      if (depth == 0
          && (c == ';' || c == '}')
          && !continuation.region(i + 1, code.length()).lookingAt()) {
        statements.add(new Span(start, i + 1));
        start = -1;
      }
    }
    if (start >= 0) {
      statements.add(new Span(start, code.stripTrailing().length()));
    }
    return statements;
  }

  /** The statements of which more than a semicolon lies beyond this position. */
  public List<Span> statementsFrom(int at) {
    return statements().stream()
        .filter(part -> part.end > at && !code.substring(at, part.end).matches("[\\s;]*"))
        .toList();
  }

  /** The name that touches this position, which may be empty. */
  public Span word(int at) {
    int end = at;
    while (end < text.length() && isNamePart(text.codePointAt(end))) {
      end = text.offsetByCodePoints(end, 1);
    }
    int start = at;
    while (start > 0 && isNamePart(text.codePointBefore(start))) {
      start = text.offsetByCodePoints(start, -1);
    }
    return new Span(start, end);
  }

  /** The position of the innermost bracket that is open here, or -1. */
  public int openBracket(int at) {
    int depth = 0;
    for (int i = at - 1; i >= 0; i--) {
      depth += opens(code.charAt(i));
      if (depth > 0) {
        return i;
      }
    }
    return -1;
  }

  /** The name of the innermost call whose arguments hold this position, which may be empty. */
  public Span enclosingCall(int at) {
    for (int open = openBracket(at); open >= 0; open = openBracket(open)) {
      Span name = word(skipSpaceBefore(open));
      if (code.charAt(open) == '(' && name.start < name.end) {
        return name;
      }
    }
    return new Span(at, at);
  }

  /** What stands before the dot before this name, such as {@code m.at(10)}. It may be empty. */
  public Span receiver(Span name) {
    int end = skipSpaceBefore(name.start) - 1;
    int start = name.start;
    for (int dot = end; dot >= 0 && code.charAt(dot) == '.'; dot = skipSpaceBefore(start) - 1) {
      start = skipSpaceBefore(dot);
      while (start > 0 && ")]".indexOf(code.charAt(start - 1)) >= 0) {
        start = Math.max(0, openBracket(start - 1));
      }
      start = word(start).start;
    }
    return start == name.start ? new Span(start, start) : new Span(start, end);
  }

  /** The last character of code before this position, or a semicolon at the cell's start. */
  public char before(int at) {
    int end = skipSpaceBefore(at);
    return end == 0 ? ';' : code.charAt(end - 1);
  }

  /** The code from this position on, without the space that leads it. */
  public String after(int at) {
    return code.substring(at).stripLeading();
  }

  private int skipSpaceBefore(int at) {
    int i = at;
    while (i > 0 && Character.isWhitespace(code.charAt(i - 1))) {
      i--;
    }
    return i;
  }

  private static boolean isNamePart(int c) {
    return Character.isJavaIdentifierPart(c) || Character.getType(c) == Character.OTHER_NUMBER;
  }

  private static int opens(char c) {
    return "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
  }

  private String blanked() {
    char[] kept = text.toCharArray();
    int i = 0;
    while (i < kept.length) {
      char c = kept[i];
      if (c == '#' || text.startsWith("//", i)) {
        i = blank(kept, c == '#' ? i + 1 : i, line(i).end);
      } else if (text.startsWith("/*", i)) {
        int close = text.indexOf("*/", i + 2);
        i = blank(kept, i, close < 0 ? kept.length : close + 2);
      } else if (c == '"' || c == '\'') {
        String quote = text.startsWith("\"\"\"", i) ? "\"\"\"" : String.valueOf(c);
        int limit = quote.length() == 1 ? line(i).end : kept.length;
        int end = i + quote.length();
        while (end < limit && !text.startsWith(quote, end)) {
          end += kept[end] == '\\' ? 2 : 1;
        }
        endsInString = c == '"' && end >= kept.length;
        i = blank(kept, i + quote.length(), Math.min(end, limit)) + quote.length();
      } else {
        i++;
      }
    }
    return new String(kept);
  }

  private static int blank(char[] kept, int start, int end) {
    for (int i = start; i < end; i++) {
      kept[i] = kept[i] == '\n' ? '\n' : ' ';
    }
    return end;
  }
}

package org.tblab.papers;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.tblab.support.Internal;

/** Takes printed tuples and matrices apart: {@code (a, b)}, {@code [a, b; c, d]}. */
@Internal
public final class TupleText {
  private TupleText() {}

  /** The text inside one pair of brackets that encloses all of it, or else the text. */
  static String unwrapped(String text) {
    String whole = text.strip();
    int depth = 0;
    for (int i = 0; i < whole.length(); i++) {
      depth += depthChange(whole.charAt(i));
      if (depth == 0) {
        return i > 0 && i == whole.length() - 1 ? whole.substring(1, i) : whole;
      }
    }
    return whole;
  }

  /** The parts between the separators that lie outside all brackets. */
  static List<String> split(String text, IntPredicate separatorAt) {
    List<String> parts = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      depth += depthChange(text.charAt(i));
      if (depth == 0 && separatorAt.test(i)) {
        parts.add(text.substring(start, i).strip());
        start = i + 1;
      }
    }
    parts.add(text.substring(start).strip());
    return parts;
  }

  static List<String> split(String text, char separator) {
    return split(text, i -> text.charAt(i) == separator);
  }

  public static String join(List<String> entries) {
    return entries.size() == 1 ? entries.get(0) : "(" + String.join(", ", entries) + ")";
  }

  private static int depthChange(char c) {
    return c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
  }
}

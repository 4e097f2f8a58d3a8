package org.tblab.model.paste;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Parser;
import org.tblab.model.StatementReader;
import org.tblab.support.Interrupts;

/** Writes out the LaTeX macros that a text defines. Every line keeps its number. */
final class Macros {
  private record Macro(int arguments, @Nullable String optional, String body) {}

  private static final Pattern COMMAND_OR_COMMENT =
      Pattern.compile("\\\\(?:[A-Za-z]++|.)|(?<!\\d)%.*+");
  private static final Pattern DEFINITION =
      Pattern.compile(
          "\\\\(?<how>(?:re)?newcommand|providecommand|def|DeclareMathOperator)\\*? *+\\{?(?<name>\\\\[A-Za-z]++)\\}? *+"
              + "(?:\\[(?<count>\\d)\\] *+(?:\\[(?<optional>[^\\]\n]{0,80})\\])?|(?:#(?<last>\\d)){1,9})?\\s*+(?=\\{)");
  private static final Pattern OPTION = Pattern.compile(" *+\\[([^\\]\n]{0,80})\\]");
  private static final Pattern ARGUMENT = Pattern.compile("\\s*+(\\\\[A-Za-z]++|[^}\\\\])");
  private static final Pattern PARAMETER = Pattern.compile("#([1-9])");

  /** Bodies that join what is around them, and so cannot be put in braces. */
  private static final Pattern OPEN_ENDED =
      Pattern.compile(
          "\\\\(?:begin|end|left|right|[\\[\\]\\\\])|[&=$]|^(?:\\\\times|\\\\cdot|[-+^_])|^(?:\\\\[A-Za-z]++)?$");

  private final Map<String, Macro> macros = new HashMap<>();
  private long written;

  private Macros() {}

  static String expand(String text) {
    return DEFINITION.matcher(text).find() ? new Macros().expand(text, 0) : text;
  }

  private String expand(String text, int depth) {
    StringBuilder out = new StringBuilder();
    int at = 0;
    for (Matcher next = COMMAND_OR_COMMENT.matcher(text); next.find(at); ) {
      Interrupts.check();
      out.append(text, at, next.start());
      Macro macro = macros.get(next.group());
      at = macro == null ? define(text, next.start()) : use(macro, next, text, depth, out);
      if (at < 0) {
        at = next.end();
        out.append(next.group());
      } else {
        out.append(text.substring(next.start(), at).replaceAll("[^\r\n]", ""));
      }
    }
    return out.append(text, at, text.length()).toString();
  }

  /** Learns the definition that starts here, and gives its end; -1 if there is none. */
  private int define(String text, int from) {
    Matcher head = DEFINITION.matcher(text).region(from, text.length());
    int close = head.lookingAt() ? Cursor.closing(text, head.end(), text.length()) : -1;
    if (close < 0) {
      return -1;
    }
    String body = inside(text, head.end(), close);
    String count = head.group("count") != null ? head.group("count") : head.group("last");
    Macro macro =
        new Macro(
            count == null ? 0 : Integer.parseInt(count),
            head.group("optional"),
            head.group("how").startsWith("Declare") ? "\\mathrm{" + body + "}" : body);
    macros.merge(
        head.group("name"), macro, (old, now) -> head.group("how").startsWith("pro") ? old : now);
    return close + 1;
  }

  /** Writes a macro out, and gives the end of its arguments; -1 if it lacks one. */
  private int use(Macro macro, Matcher name, String text, int depth, StringBuilder out) {
    List<String> arguments = new ArrayList<>();
    int at = name.end();
    if (macro.optional() != null) {
      Matcher option = OPTION.matcher(text).region(at, text.length());
      boolean given = option.lookingAt();
      arguments.add(given ? option.group(1) : macro.optional());
      at = given ? option.end() : at;
    }
    while (arguments.size() < macro.arguments()) {
      Matcher token = ARGUMENT.matcher(text).region(at, text.length());
      if (!token.lookingAt()) {
        return -1;
      }
      boolean braced = token.group(1).equals("{");
      at = braced ? Cursor.closing(text, token.start(1), text.length()) + 1 : token.end();
      if (at == 0) {
        return -1;
      }
      arguments.add(braced ? inside(text, token.start(1), at - 1) : token.group(1));
    }
    String body =
        PARAMETER
            .matcher(macro.body())
            .replaceAll(
                found -> {
                  int index = Integer.parseInt(found.group(1)) - 1;
                  return Matcher.quoteReplacement(
                      index < arguments.size() ? spaced(arguments.get(index)) : "?");
                });
    written += body.length() + 1;
    if (depth > Parser.MAX_DEPTH || written > StatementReader.MAX_BYTES) {
      throw new IllegalArgumentException(
          "The macro `%s` is defined by itself, or is over the limit of 1 MB when written out."
              .formatted(name.group()));
    }
    body = expand(body, depth + 1).strip();
    out.append(OPEN_ENDED.matcher(body).find() ? spaced(body) : "{" + body + "}");
    return at;
  }

  /** What is between two braces, on one line, with a space to end a command before a parameter. */
  private static String inside(String text, int open, int close) {
    return text.substring(open + 1, close)
        .replaceAll("(?<!\\\\)%.*+", "")
        .replaceAll("\\s++|(?<=[A-Za-z])(?=#)", " ");
  }

  /** Keeps a command at the end from running into the letters that follow. */
  private static String spaced(String text) {
    return text.replaceFirst("\\\\[A-Za-z]++$", "$0 ");
  }
}

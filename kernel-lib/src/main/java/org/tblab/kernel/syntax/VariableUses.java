package org.tblab.kernel.syntax;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.kernel.syntax.CellText.Span;
import org.tblab.support.Internal;

/** Where code sets and reads the notebook's variables. It goes by the text, which may not parse. */
@Internal
public final class VariableUses {
  /** At a line's start too, since a missing semicolon may be why a cell has failed. */
  private static final Pattern SETTING =
      Pattern.compile(
          "(?Um)(?:^[ \\t]*(?:final +)?(?<type>[\\w.]+(?:<[^=;()]*>)?(?:\\[\\])* +)?|(?<comma>,)\\s*)"
              + "(?<name>\\w+)(?:\\[\\])*\\s*(?:[-+*/]?=(?!=)|<-)");

  /** The head of a method, up to its body. */
  private static final Pattern METHOD =
      Pattern.compile(
          "(?U)(?!(?:new|else|for|while|if|try|do|record)\\b)\\w[\\w\\s.,<>\\[\\]?]*\\s"
              + "(\\w+)\\s*\\([^()]*\\)[\\w\\s.,]*\\{");

  private static final Pattern CLASS =
      Pattern.compile("(?:\\w+\\s+)*?(?:class|record|enum|interface)\\s");

  /** What follows a name that is given a value, or one of whose elements is. */
  private static final Pattern CHANGE =
      Pattern.compile("(?:\\[[^;=]*\\]\\s*)?(?:[-+*/]?=(?!=)|\\+\\+|--)");

  private static final List<String> NO_TYPES =
      List.of(
          "compartment",
          "parameter",
          "let",
          "else",
          "return",
          "yield",
          "throw",
          "case",
          "assert",
          "do");

  private static final Pattern ARROW = Pattern.compile("(?U)(?:[\\w\\s,]*\\))?\\s*->");

  private VariableUses() {}

  /** The variables that the cell sets from here on, and whether it makes each from nothing. */
  public static Map<String, Boolean> set(CellText cell, int from) {
    Map<String, Boolean> settings = new LinkedHashMap<>();
    for (Span statement : cell.statementsFrom(from)) {
      Matcher found = SETTING.matcher(cell.code()).region(statement.start(), statement.end());
      boolean declaring = false;
      while (found.find()) {
        String name = found.group("name");
        String type = found.group("type");
        int open = cell.openBracket(found.start("name"));
        // After a round bracket that is never closed, a declaration still starts a line.
        boolean nested = open >= 0 && (type == null || cell.code().charAt(open) == '{');
        if (!nested && (type == null || !NO_TYPES.contains(type.strip()))) {
          declaring = found.group("comma") == null ? type != null : declaring;
          String value =
              cell.text(new Span(found.end(), statement.end())).split("\\n(?=\\w)", 2)[0];
          settings.putIfAbsent(name, declaring && !reads(new CellText(value), name));
        }
      }
    }
    return settings;
  }

  /** Whether a statement reads the notebook's variable, and not one of its own of that name. */
  public static boolean reads(CellText statement, String name) {
    List<Span> uses = uses(statement, name);
    return uses.stream().noneMatch(use -> isLocal(statement, use))
        && uses.stream().anyMatch(use -> !isTarget(statement, use));
  }

  /** Whether running a statement gives the notebook's variable a value, perhaps in a loop. */
  public static boolean sets(CellText statement, String name) {
    if (method(statement).isPresent() || CLASS.matcher(statement.code()).lookingAt()) {
      return false;
    }
    List<Span> uses = uses(statement, name);
    return uses.stream().noneMatch(use -> isLocal(statement, use))
        && uses.stream()
            .filter(use -> !isArgument(statement, use))
            .anyMatch(use -> CHANGE.matcher(statement.after(use.end())).lookingAt());
  }

  /** The name of the method that a statement declares. */
  public static Optional<String> method(CellText statement) {
    Matcher head = METHOD.matcher(statement.code());
    return head.lookingAt() ? Optional.of(head.group(1)) : Optional.empty();
  }

  /** As in {@code with(beta=0.3)}, which is not meant to set a variable. */
  private static boolean isArgument(CellText code, Span use) {
    int open = code.openBracket(use.start());
    return open >= 0
        && code.code().charAt(open) == '('
        && "(,".indexOf(code.before(use.start())) >= 0
        && !code.text(code.enclosingCall(use.start())).equals("for");
  }

  /**
   * Whether a statement uses one of the notebook's methods or classes, other than to declare it.
   */
  public static boolean names(CellText statement, String name) {
    return occurrences(statement, name).stream()
        .anyMatch(
            use ->
                !followsType(statement, use)
                    || statement.code().startsWith("new ", use.start() - 4));
  }

  private static List<Span> uses(CellText code, String name) {
    return occurrences(code, name).stream()
        .filter(use -> !code.after(use.end()).startsWith("("))
        .toList();
  }

  private static List<Span> occurrences(CellText code, String name) {
    return Pattern.compile("(?U)(?<![\\w$])" + Pattern.quote(name) + "(?![\\w$])")
        .matcher(code.code())
        .results()
        .filter(found -> code.before(found.start()) != '.')
        .map(VariableUses::span)
        .toList();
  }

  private static Span span(MatchResult found) {
    return new Span(found.start(), found.end());
  }

  private static boolean isTarget(CellText code, Span use) {
    return code.after(use.end()).matches("(?s)=[^=].*") || followsType(code, use);
  }

  private static boolean isLocal(CellText code, Span use) {
    return (followsType(code, use) && code.openBracket(use.start()) >= 0)
        || ARROW.matcher(code.after(use.end())).lookingAt();
  }

  private static boolean followsType(CellText code, Span use) {
    String before = code.code().substring(0, use.start()).stripTrailing();
    String word = before.substring(code.word(before.length()).start());
    return before.endsWith("[]")
        || before.matches("(?s).*\\w<[\\w\\s,.?<>\\[\\]]*[\\w?\\]>]>")
        || (!word.isEmpty() && !NO_TYPES.contains(word));
  }
}

package org.tblab.expr;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tblab.expr.Token.Kind;

/**
 * Explains factors that stand side by side, as in {@code beta S I}. They may be a product, a call,
 * a delay or a number with its unit, and a product may have two readings.
 */
final class Juxtaposition {
  /** A longer product is not written out in a message. */
  private static final int MOST_TOKENS = 100;

  /** What follows the 1.2 of {@code 1.2 E3}, {@code 1.2E+ 3} or Fortran's {@code 1.2D3}. */
  private static final Pattern EXPONENT = Pattern.compile("[eEdD]\\s*\\+?\\s*(\\d\\d?)(?![\\w.])");

  private final List<Token> tokens;

  private Juxtaposition(List<Token> tokens) {
    this.tokens = tokens;
  }

  /**
   * @param product the tokens of the whole product, without any {@code (t)}
   * @param place the first factor that has no sign before it
   */
  static ModelException error(List<Token> product, Token place) {
    if (product.size() > MOST_TOKENS) {
      return place.error("A sign is missing here. Factors need `*` between them.");
    }
    Juxtaposition factors = new Juxtaposition(product);
    for (int i = 1; i < product.size(); i++) {
      factors.requireProduct(i);
    }
    String plain = factors.starred(false);
    String grouped = factors.starred(true);
    return place.error(
        plain.equals(grouped)
            ? "`*` is missing. To multiply, write `" + plain + "`."
            : "`*` is missing, and there are two readings. Write `%s` or `%s`, whichever is meant."
                .formatted(grouped, plain));
  }

  /** Throws if a star before this token would give the text another meaning. */
  private void requireProduct(int i) {
    Token before = tokens.get(i - 1);
    Token token = tokens.get(i);
    if (before.kind() == Kind.NAME && !token.is("(") && (adjoins(i) || token.is("^"))) {
      if (Parser.FUNCTIONS.containsKey(before.text())) {
        throw before.error(SyntaxHints.needsBrackets(before.text()));
      }
      if (SyntaxHints.isWellKnown(before.text())) {
        throw before.error(SyntaxHints.function(before.text(), "x"));
      }
    }
    if (!adjoins(i)) {
      return;
    }
    if (before.kind() == Kind.NAME && token.is("(")) {
      requireFactor(before, inside(i));
    } else if (before.kind() == Kind.NUMBER) {
      if (token.kind() == Kind.NUMBER || token.text().matches("_\\d.*")) {
        throw token.error(
            "Two numbers stand together. Write a number with no spaces or marks between its thousands, as in 12000, or put the sign that is meant between the two.");
      }
      Matcher exponent =
          EXPONENT.matcher(token.line()).region(token.start(), token.line().length());
      if (exponent.lookingAt()) {
        throw token.error(
            "This could be a power of ten. If it is, write `%se%s`, with no spaces. If `%s` is a name, put `*` before it."
                .formatted(before.text(), exponent.group(1), token.text()));
      }
      if (SyntaxHints.isUnit(token.text())) {
        throw token.error(
            "`%s` looks like a unit. Give the plain number, in the model's own units, and put the words in a comment, after `#`."
                .formatted(token.text()));
      }
      if (token.is("(") && inside(i).stream().noneMatch(part -> part.kind() == Kind.NAME)) {
        throw token.error(
            "A sign is missing. If this bracket is a factor, put `*` before it. If it is an interval or a reference, put it in a comment, after `#`.");
      }
    }
  }

  private static void requireFactor(Token name, List<Token> argument) {
    String text = argument.stream().map(Juxtaposition::spaced).collect(Collectors.joining());
    if (SyntaxHints.isWellKnown(name.text())) {
      throw name.error(SyntaxHints.function(name.text(), text.replaceFirst("^ - ", "-")));
    }
    String otherwise = " If `" + name.text() + "` only multiplies the bracket, put `*` after it.";
    if (text.matches("t [-+] .*")) {
      boolean step = name.text().matches("[HuθΘ]|[Tt]heta");
      throw name.error(
          "`%s(%s)` is a value at another time, and delays are not supported. A stage that people pass through, as a compartment of its own, gives a delay that varies among them.%s%s"
              .formatted(
                  name.text(),
                  text,
                  step
                      ? " For a step, write `if(t < 30, 0, 1)`, or a line such as `at 30 set beta = 0.1`."
                      : "",
                  otherwise));
    }
    if (text.equals("0")) {
      throw name.error(
          "An expression cannot look back at `%s(0)`. Make the initial value a parameter, and use that."
              .formatted(name.text()));
    }
    if (argument.size() == 1 || argument.stream().anyMatch(part -> part.is(","))) {
      throw name.error(SyntaxHints.function(name.text(), text) + otherwise);
    }
  }

  /** What is inside the bracket that opens here. */
  private List<Token> inside(int open) {
    int close = open;
    for (int depth = 0; close < tokens.size(); close++) {
      depth += tokens.get(close).is("(") ? 1 : tokens.get(close).is(")") ? -1 : 0;
      if (depth == 0) {
        break;
      }
    }
    return tokens.subList(open + 1, close);
  }

  /** Whether this token starts a factor straight after another. */
  private boolean adjoins(int i) {
    Token before = tokens.get(i - 1);
    Token token = tokens.get(i);
    return (before.kind() != Kind.SIGN || before.is(")"))
        && (token.kind() != Kind.SIGN || token.is("("))
        && !(token.is("(") && Parser.FUNCTIONS.containsKey(before.text()));
  }

  /**
   * The product with its stars. If grouped, all that adjoins a divisor or exponent is part of it.
   */
  private String starred(boolean grouped) {
    StringBuilder text = new StringBuilder();
    Deque<Group> outer = new ArrayDeque<>();
    Group group = new Group();
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      boolean unary =
          i == 0 || (tokens.get(i - 1).kind() == Kind.SIGN && !tokens.get(i - 1).is(")"));
      if (i > 0 && adjoins(i)) {
        group.open(text);
        text.append('*');
      } else if (token.kind() == Kind.SIGN && !unary && !token.is("^") && !token.is("(")) {
        group.close(text);
      }
      text.append(unary ? token.text() : spaced(token));
      if (token.is("(")) {
        outer.push(group);
        group = new Group();
      } else if (token.is(")") && !outer.isEmpty()) {
        group = outer.pop();
      } else if (grouped
          && group.start < 0
          && (token.is("/") || (token.is("^") && !isPlainPower(i)))) {
        group.start = text.length();
      }
    }
    group.close(text);
    return text.toString();
  }

  /** In I^2 S and I²S the exponent plainly ends with its number; in e^2t it does not. */
  private boolean isPlainPower(int caret) {
    if (caret + 2 >= tokens.size()) {
      return true;
    }
    Token exponent = tokens.get(caret + 1);
    return exponent.is("(")
        || (exponent.kind() == Kind.NUMBER
            && (exponent.start() == tokens.get(caret).start()
                || exponent.end() < tokens.get(caret + 2).start()));
  }

  private static String spaced(Token token) {
    return token.is("+") || token.is("-")
        ? " " + token.text() + " "
        : token.is(",") ? ", " : token.text();
  }

  /** A divisor or an exponent, which gets brackets once a second factor joins it. */
  private static final class Group {
    int start = -1;
    private boolean bracketed;

    void open(StringBuilder text) {
      if (start >= 0 && !bracketed) {
        text.insert(start, '(');
        bracketed = true;
      }
    }

    void close(StringBuilder text) {
      text.append(bracketed ? ")" : "");
      start = -1;
      bracketed = false;
    }
  }
}

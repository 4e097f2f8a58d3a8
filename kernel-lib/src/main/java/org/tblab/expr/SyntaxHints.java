package org.tblab.expr;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.support.Internal;
import org.tblab.support.Spelling;

/**
 * What to write in place of the signs, functions and constants that model text lacks. Text that a
 * hint offers means the same as the text that it replaces.
 */
@Internal
public final class SyntaxHints {
  private static final String SWITCH =
      "Write a switch with a condition and two values, as in `if(t < 30, 0.4, 0.1)`.";

  /** In brackets, so that each can stand wherever the call stood. The argument is {@code #}. */
  private static final Map<String, String> REWRITINGS =
      Map.of(
          "sinh", "((exp(#) - exp(-#))/2)",
          "cosh", "((exp(#) + exp(-#))/2)",
          "sech", "(2/(exp(#) + exp(-#)))",
          "tan", "(sin(#)/cos(#))",
          "log10", "(log(#)/log(10))",
          "log2", "(log(#)/log(2))",
          "logit", "log(#/(1 - #))",
          "expit", "(1/(1 + exp(-#)))",
          "sigmoid", "(1/(1 + exp(-#)))");

  private static final Set<String> STEPS =
      Set.of("heaviside", "step", "unitstep", "sign", "sgn", "if", "ifelse", "piecewise");
  private static final Set<String> OTHERS =
      Set.of(
          "pow",
          "floor",
          "ceil",
          "round",
          "mod",
          "erf",
          "atan",
          "arctan",
          "asin",
          "acos",
          "sum",
          "delay",
          "lag",
          "logistic");
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)per|(hour|day|week|month|year|yr|person)s?|people|percent|thousand|[mb]illion");

  /** Not the end of a longer one, such as 1/2 or 10^-2. */
  private static final Pattern LAST_NUMBER =
      Pattern.compile(
          "(?<![\\w.,/^]|[\\deE^](?:\\+|%s))(\\d*\\.?\\d+(?:[eE][-+]?\\d\\d?)?)\\s*$"
              .formatted(Lexer.MINUS));

  private SyntaxHints() {}

  /** What to do about a name that is not declared, if it is a well-known one. */
  public static Optional<String> undeclared(String name) {
    if (name.equals("pi") || name.equals("PI")) {
      return Optional.of("For π, add `parameter " + name + " = 3.14159265358979`.");
    }
    if (name.equals("e")) {
      return Optional.of("For e to the power x, write `exp(x)`. Otherwise declare it.");
    }
    if (Parser.FUNCTIONS.containsKey(name)) {
      return Optional.of(needsBrackets(name));
    }
    if (isUnit(name)) {
      return Optional.of("If it is a unit, put it in a comment, after `#`. Otherwise declare it.");
    }
    return isWellKnown(name) ? Optional.of(function(name, "x")) : Optional.empty();
  }

  static boolean isUnit(String name) {
    return UNIT.matcher(name).matches();
  }

  /** Whether mathematics or another language has a function of this name. */
  static boolean isWellKnown(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return REWRITINGS.containsKey(lower)
        || STEPS.contains(lower)
        || OTHERS.contains(lower)
        || Parser.FUNCTIONS.containsKey(lower);
  }

  /** A function such as {@code sinh}, of x. */
  static String rewriting(String function) {
    return Objects.requireNonNull(REWRITINGS.get(function)).replace("#", "x");
  }

  static String needsBrackets(String function) {
    return "The function `%s` needs its argument in brackets, straight after its name: `%<s(x)`, or `%<s(x)^2` for its square."
        .formatted(function);
  }

  /** The message for a call of a function that model text lacks. */
  static String function(String name, String argument) {
    String lower = name.toLowerCase(Locale.ROOT);
    String start =
        "`%s` is not a function (%s). ".formatted(name, Spelling.list(Parser.FUNCTIONS.keySet()));
    String rewriting = REWRITINGS.get(lower);
    if (rewriting != null) {
      String bracketed = argument.matches("[\\p{L}\\w.]+") ? argument : "(" + argument + ")";
      String same = rewriting.replace("(#)", "(" + argument + ")").replace("#", bracketed);
      return start + "For `%s(%s)`, write `%s`.".formatted(name, argument, same);
    }
    if (Parser.FUNCTIONS.containsKey(lower)) {
      return start + "Did you mean `" + lower + "`?";
    }
    if (lower.equals("pow")) {
      return start + "Write a power with `^`.";
    }
    if (lower.equals("mod") || lower.equals("floor")) {
      return start + "For seasons of period T, write a wave: `if(sin(6.283185307*t/T) > 0, a, b)`.";
    }
    return start
        + (STEPS.contains(lower) ? SWITCH : "Write out its formula, in a `let` if it is long.");
  }

  /** The advice for a character that model text does not use. */
  public static String character(String line, int at) {
    return switch (line.codePointAt(at)) {
      case '%' -> percentage(line.substring(Math.max(0, at - 30), at));
      case '\\', '$' ->
          "Write LaTeX as plain text: `beta*S*I/N` for `\\frac{\\beta S I}{N}`. It is read as it stands only in text with no `compartment` or `parameter` lines.";
      case '?' -> SWITCH;
      case '&', '!' -> "Join conditions with `and`, `or` and `not`.";
      case '√' -> "Write a square root as `sqrt(x)`.";
      case '|' ->
          line.contains("||")
              ? "Join conditions with `or`."
              : "Write an absolute value as `abs(x)`.";
      case '±' -> "Give one value, and try others with `vary` or `uncertainty`.";
      case '∂' -> "Partial derivatives are not supported. An ordinary one is written `dS/dt`.";
      case '∫' -> "Integrals are not supported. A compartment adds up what flows into it.";
      case '"', '“', '”' -> "Names and dates, such as 2021-03-22, take no quotes.";
      case '\uFFFD' -> "A letter was lost when the text was saved or copied; type it again.";
      default -> "Expressions use + - * / ^ and brackets, and comments start with #.";
    };
  }

  private static String percentage(String before) {
    Matcher number = LAST_NUMBER.matcher(before);
    if (!number.find()) {
      return "Write a percentage as a fraction. Comments start with #.";
    }
    BigDecimal fraction = new BigDecimal(number.group(1)).movePointLeft(2).stripTrailingZeros();
    return "Write a percentage as a fraction: `%s` for %s%%. Comments start with #."
        .formatted(fraction.toPlainString(), number.group(1));
  }

  /** The advice for a comparison that stands where no condition can. */
  static String comparison(Token sign) {
    String line = sign.line();
    if (line.matches("(?is)\\s*(whenever|if|at)\\b.*\\b(set|move)\\b.*")) {
      return "A change that waits for a condition is written `when I > 500 set beta = 0.1`.";
    }
    return line.substring(sign.start()).matches("(?s)[^#(]*:.*")
        ? "A flow goes one way, from left to right: `S -> R : rate`."
        : "A comparison stands only in `if` or after `when`. " + SWITCH;
  }
}

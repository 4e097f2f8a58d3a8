package org.tblab.expr;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tblab.expr.Token.Kind;
import org.tblab.support.Internal;

/** Splits a line into tokens, accepting the signs that PDFs and word processors put in. */
@Internal
public final class Lexer {
  public static final String MINUS = "[-−–—‐‑‒﹣－]";
  public static final Pattern LINE_BREAK = Pattern.compile("\r{0,8}\n|[\r\u0085\u2028\u2029]");
  private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}\\p{Cf}\\x1A]+");
  private static final Pattern NAME =
      Pattern.compile("[\\p{L}_∆&&[^ʹʼˆ]][\\p{L}\\p{M}\\p{Nd}_₀-₉&&[^ʹʼˆ]]*");
  private static final Pattern NUMBER =
      Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE](\\+|" + MINUS + ")?\\d+)?");
  private static final String AGE = "\\d+(?:\\.\\d+)?";
  private static final String LABEL =
      "(?:%s|%s(?:%s%2$s|\\+)?)".formatted(NAME.pattern(), AGE, MINUS);
  private static final String ENTRY =
      "\\h*+(?:%s\\h*+=\\h*+)?%s\\h*+".formatted(NAME.pattern(), LABEL);

  /** The strata after a name. Any other square bracket, and {@code S[t]}, is a round one. */
  private static final Pattern INDEX =
      Pattern.compile("\\[(?!\\h*+t\\h*+])%s(?:,%<s){0,20}]".formatted(ENTRY));

  /** The keywords that an expression follows. */
  private static final Pattern KEYWORD =
      Pattern.compile("(?i)at|move|over|for|every|until|when|once|and|or|not");

  private static final Pattern SUPERSCRIPT = Pattern.compile("[⁻⁺]?[⁰¹²³⁴-⁹]+");
  private static final Pattern LEFT_OUT = Pattern.compile("\\?");
  private static final List<Map.Entry<Pattern, String>> SIGNS =
      List.of(
          sign(MINUS + "{1,2}>|[→⟶]", "->"),
          sign("=>|[⇒⟹]", "=>"),
          sign("<=|[≤⩽]", "<="),
          sign(">=|[≥⩾]", ">="),
          sign("!=|≠", "!="),
          sign("==", "=="),
          sign("<", "<"),
          sign(">", ">"),
          sign("\\*\\*|[\\^ˆ]", "^"),
          sign(MINUS, "-"),
          sign("[+＋]", "+"),
          sign("[*·×∗⋅∙•]", "*"),
          sign("[/÷∕⁄]", "/"),
          sign("['′’‘ʹʼ´]", "'"),
          sign("[(\\[{（]", "("),
          sign("[)\\]}）]", ")"),
          sign("[=＝]", "="),
          sign("[:：]", ":"),
          sign("[,，]", ","),
          sign("[;.]", ";"));

  private final String line;
  private final int lineNumber;
  private final Matcher matcher;
  private final List<Token> tokens = new ArrayList<>();
  private int at;

  private Lexer(String line, int lineNumber) {
    this.line = line;
    this.lineNumber = lineNumber;
    this.matcher = SPACE.matcher(line);
  }

  /** The line's tokens. A comment, if there is one, is the last. */
  public static List<Token> tokens(String line, int lineNumber) {
    Lexer lexer = new Lexer(line, lineNumber);
    while (lexer.at < line.length()) {
      lexer.next();
      lexer.at = lexer.matcher.end();
    }
    return lexer.tokens;
  }

  /** The plain spelling of a sign of one character; empty if it is none. */
  public static String sign(int character) {
    return SIGNS.stream()
        .filter(sign -> sign.getKey().matcher(Character.toString(character)).matches())
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("");
  }

  /** The text without the spaces and invisible characters at its ends. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && SPACE.matcher(text.substring(from, from + 1)).matches()) {
      from++;
    }
    while (to > from && SPACE.matcher(text.substring(to - 1, to)).matches()) {
      to--;
    }
    return text.substring(from, to);
  }

  private void next() {
    if (sees(SPACE)) {
      return;
    }
    if (sees(NAME)) {
      add(Kind.NAME, indexed(matcher.group()));
    } else if (sees(NUMBER)) {
      add(Kind.NUMBER, matcher.group().replaceAll(MINUS, "-"));
    } else if (sees(SUPERSCRIPT)) {
      String digits = Normalizer.normalize(matcher.group(), Normalizer.Form.NFKC);
      add(Kind.SIGN, "^");
      add(Kind.NUMBER, digits.replace('−', '-'));
    } else if (startsValue() && sees(LEFT_OUT)) {
      add(Kind.SIGN, "?");
    } else if (line.charAt(at) == '#' && sees(Pattern.compile(".*", Pattern.DOTALL))) {
      add(Kind.COMMENT, trim(line.substring(at + 1)));
    } else {
      add(
          Kind.SIGN,
          SIGNS.stream()
              .filter(s -> sees(s.getKey()))
              .findFirst()
              .orElseThrow(this::stray)
              .getValue());
    }
  }

  /** Whether the next token follows an equals sign, or a comma or semicolon in a list. */
  private boolean startsValue() {
    return tokens.isEmpty()
        ? line.startsWith("?,", at)
        : Stream.of("=", ",", ";").anyMatch(tokens.get(tokens.size() - 1)::is);
  }

  /** The name just seen, with its index if it has one: {@code I[0-4, pos]} is one token. */
  private String indexed(String name) {
    int end = matcher.end();
    if (!line.startsWith("[", end)
        || Parser.FUNCTIONS.containsKey(name)
        || KEYWORD.matcher(name).matches()) {
      return name;
    }
    if (matcher.usePattern(INDEX).region(end, line.length()).lookingAt()) {
      return name + matcher.group().replaceAll("\\h", "").replaceAll(MINUS, "-").replace(",", ", ");
    }
    sees(NAME);
    return name;
  }

  /** Whether the text can label a stratum, as {@code town}, {@code 5-14} and {@code 15+} can. */
  public static boolean isLabel(String text) {
    return text.matches(LABEL);
  }

  private ModelException stray() {
    int character = line.codePointAt(at);
    String advice = SyntaxHints.character(line, at);
    String shown = "`%s` (U+%04X)".formatted(Character.toString(character), character);
    return new Token(Kind.SIGN, "", line, lineNumber, at, at + Character.charCount(character))
        .error(shown + " has no meaning here. " + advice);
  }

  private boolean sees(Pattern pattern) {
    return matcher.usePattern(pattern).region(at, line.length()).lookingAt();
  }

  private void add(Kind kind, String text) {
    tokens.add(new Token(kind, text, line, lineNumber, at, matcher.end()));
  }

  private static Map.Entry<Pattern, String> sign(String spellings, String plain) {
    return Map.entry(Pattern.compile(spellings), plain);
  }
}

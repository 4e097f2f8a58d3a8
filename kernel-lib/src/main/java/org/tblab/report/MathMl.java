package org.tblab.report;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tblab.support.Html;
import org.tblab.support.Names;

/**
 * Turns the LaTeX that this library writes, and no other, into MathML. A saved page then needs no
 * script, font or network.
 */
final class MathMl {
  /** Users' text cannot match, since {@link Html#text} wraps each dollar and backslash. */
  static final Pattern MATH = Pattern.compile("\\$\\$([^<]*?)\\$\\$|\\\\\\(([^<]*?)\\\\\\)");

  private static final Pattern TOKEN =
      Pattern.compile(
          "\\\\(?:mathrm|text|operatorname)\\{[^}]*}|\\\\(?:begin|end)\\{\\w+}(?:\\{c+})?|\\\\\\\\(?:\\[[\\w.]+])?"
              + "|\\\\(?:left|right).|\\\\[a-zA-Z]+|\\\\.|\\d+(?:\\.\\d+)?|\\S");

  private static final Map<String, String> FIXED =
      Map.of(
          "\\cdot",
          "<mo>⋅</mo>",
          "\\times",
          "<mo>×</mo>",
          "\\le",
          "<mo>≤</mo>",
          "\\ge",
          "<mo>≥</mo>",
          "'",
          "<mo>′</mo>",
          "\\dots",
          "<mi>…</mi>",
          "\\,",
          "<mspace width=\"0.17em\"/>",
          "\\quad",
          "<mspace width=\"1em\"/>",
          "-",
          "<mo>−</mo>",
          "*",
          "<mo>∗</mo>");

  private final Deque<String> tokens = new ArrayDeque<>();

  private MathMl(String latex) {
    TOKEN.matcher(latex).results().forEach(token -> tokens.add(token.group()));
  }

  /** The HTML with its mathematics converted. */
  static String typeset(String html) {
    return MATH.matcher(html)
        .replaceAll(
            found -> {
              boolean block = found.group(1) != null;
              String row = new MathMl(Html.unescape(found.group(block ? 1 : 2))).row();
              return Matcher.quoteReplacement(
                  block
                      ? "<div class=\"math\"><math display=\"block\">" + row + "</math></div>"
                      : "<math>" + row + "</math>");
            });
  }

  /** Reads up to whatever closes a group, a cell or a bracket, and leaves that unread. */
  private String row() {
    StringBuilder row = new StringBuilder("<mrow>");
    while (!tokens.isEmpty() && !closes(tokens.element())) {
      String piece = atom();
      while ("^".equals(tokens.peek()) || "_".equals(tokens.peek())) {
        String tag = tokens.remove().equals("^") ? "msup" : "msub";
        piece = element(tag, piece + atom());
      }
      row.append(piece);
    }
    return row.append("</mrow>").toString();
  }

  private static boolean closes(String token) {
    return token.equals("}")
        || token.equals("&")
        || Stream.of("\\\\", "\\right", "\\end").anyMatch(token::startsWith);
  }

  private String atom() {
    String token = tokens.remove();
    if (token.equals("{")) {
      String group = row();
      tokens.remove();
      return group;
    } else if (token.startsWith("\\left")) {
      return element("mrow", fence(token) + row() + fence(tokens.remove()));
    } else if (token.startsWith("\\begin")) {
      String table = table(token.contains("aligned"));
      return token.contains("cases")
          ? element("mrow", "<mo>{</mo>" + table.replace("<mtd>", "<mtd class=\"left\">"))
          : table;
    } else if (token.startsWith("\\text{")) {
      return element(
          "mtext",
          Html.escape(token.substring(token.indexOf('{') + 1, token.length() - 1))
              .replace(' ', '\u00a0'));
    } else if (token.startsWith("\\mathrm") || token.startsWith("\\operatorname{")) {
      String word = token.substring(token.indexOf('{') + 1, token.length() - 1).replace("\\_", "_");
      return "<mi mathvariant=\"normal\">" + Html.escape(word) + "</mi>";
    }
    return switch (token) {
      case "\\ne" -> "<mo>≠</mo>";
      case "\\frac" -> element("mfrac", atom() + atom());
      case "\\sqrt" -> element("msqrt", atom());
      case "\\mathcal" -> atom().replace(">R<", ">ℛ<");
      default -> FIXED.getOrDefault(token, symbol(token));
    };
  }

  private static String symbol(String token) {
    if (token.startsWith("\\")) {
      String letter = Names.unicode(token.substring(1).replaceFirst("var(?!theta)", ""));
      boolean upright = Character.isUpperCase(letter.charAt(0));
      return (upright ? "<mi mathvariant=\"normal\">" : "<mi>") + Html.escape(letter) + "</mi>";
    }
    char first = token.charAt(0);
    return Character.isLetterOrDigit(first)
        ? element(Character.isDigit(first) ? "mn" : "mi", token)
        : "<mo stretchy=\"false\">" + Html.escape(token) + "</mo>";
  }

  private static String fence(String command) {
    return element("mo", command.substring(command.length() - 1));
  }

  private String table(boolean aligned) {
    StringBuilder table = new StringBuilder("<mtable><mtr>");
    for (String before = "\\\\"; !before.startsWith("\\end"); ) {
      boolean first = !before.equals("&");
      table.append(aligned ? "<mtd class=\"" + (first ? "right" : "left") + "\">" : "<mtd>");
      table.append(row()).append("</mtd>");
      before = tokens.remove();
      table.append(before.startsWith("\\\\") ? "</mtr><mtr>" : "");
    }
    return table.append("</mtr></mtable>").toString();
  }

  private static String element(String tag, String content) {
    return "<" + tag + ">" + content + "</" + tag + ">";
  }
}

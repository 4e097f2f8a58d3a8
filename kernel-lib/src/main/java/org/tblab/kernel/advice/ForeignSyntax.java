package org.tblab.kernel.advice;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.kernel.syntax.CellText;
import org.tblab.kernel.syntax.CellText.Span;
import org.tblab.kernel.syntax.NotebookScope;
import org.tblab.model.Model;

/** Recognises R, Python and model text in a line that Java has refused. */
final class ForeignSyntax {
  /** The advice is a format, whose arguments are the text of the pattern's groups. */
  private record Rule(Pattern pattern, String advice) {
    Rule(String pattern, String advice) {
      this(Pattern.compile("(?Um)" + pattern), advice);
    }
  }

  static final String DATE = "(?:1[89]|20)\\d\\d-[01]\\d-[0-3]\\d";

  private static final String OPERAND = "([\\w.]+|\\([^()]*\\))";

  /** {@code x$a} or {@code x["a b"]}, where the text in quotes has been blanked. */
  private static final String PART = "(?<!\\w)(\\w+)(?:\\$|\\[\\[?\")(\\w+| +)";

  static final String FILTER =
      "To filter, write `%s.where(%<s.numberColumn(\"I\").isGreaterThan(5))`.";

  /** The first that matches is used. They see the code alone, without strings and comments. */
  private static final List<Rule> RULES =
      List.of(
          new Rule(
              "^\\s*(?:(?:compartment|parameter) +\\w+ *=|d\\w+/dt *=|\\w+' *=|\\w+ *[-=]> *\\w* *:)",
              "This is model text. Put it in a cell of its own, whose first line is `%%%%model m`."),
          new Rule(
              "[“”‘’]", "Java needs straight double quotes, as in `\"beta\"`, not curly ones."),
          new Rule("'( {2,})'", "Text goes in double quotes in Java: write `\"%s\"`."),
          new Rule("`([^`]*)`", "Text goes in double quotes in Java: write `\"%s\"`."),
          new Rule("\\w[₀-₉]", "A name cannot hold a subscript in Java: write `x0` for `x₀`."),
          new Rule("[×·÷−–]", "Java needs the keyboard's own signs: `*`, `/` and `-`."),
          new Rule(OPERAND + "²", "Write `Math.pow(%s, 2)`."),
          new Rule(
              "\\bvar +(class|case|default|double|final|int|long|native|new|public|return|short|static|switch) *=",
              "`%s` is a reserved word in Java. Choose another name."),
          new Rule(
              "\\bvar +(\\w+)\\.(\\w+) *=", "A name cannot hold a dot in Java: write `%s_%s`."),
          new Rule(
              "^\\s*def +\\w+|\\bfunction *\\(|\\blambda +\\w+ *:|\\bvar +\\w+ *= *\\(?[\\w, ]+\\)? *->",
              "Java writes a function as `double twice(double x) { return 2 * x; }`."),
          new Rule(
              "^\\s*(\\w+)\\.(\\w+) *<- ",
              "Java assigns with `=`, and a name cannot hold a dot: write `var %s_%s = …;`."),
          new Rule(
              "^\\s*(\\w+) *(?:<-|=) *(?:c\\(|\\[)([-\\d.][^\\])]*)",
              "Java writes a variable with a list of numbers as `var %s = new double[] {%s};`."),
          new Rule(
              "(?:^|;)\\s*(\\w+)\\s*<-\\s*([^;#\\n]*[^;#\\s])",
              "Java assigns with `=`: write `var %s = %s;`."),
          new Rule(
              "^\\s*(?:let|const|val) +(\\w+) *=",
              "A new variable starts with `var`: write `var %s = …;`."),
          new Rule(
              OPERAND + "\\s*\\*\\*\\s*(-?[\\w.]+|\\([^()]*\\))",
              "Java has no `**`: write `Math.pow(%s, %s)`."),
          new Rule(
              "vary\\(\\s*(\" *\")\\s*,\\s*(?:\\[|\\{|c\\()([^\\]})]*)",
              "List the values after the name: write `vary(%s, %s)`."),
          new Rule(
              "(?:(?:^|[(,=])\\s*\\[|[(,]\\s*\\{|\\bc\\()\\s*(\"[^\\]})]*)",
              "List the names one after another, without brackets: `%s`."),
          new Rule(
              "^\\s*for\\s*\\(?\\s*(\\w+)\\s+in\\s+(?:\\[|c?\\()([-\\d.][^\\])]*)",
              "Java writes a loop as `for (double %s : new double[] {%s}) { … }`."),
          new Rule(
              "(?:^|[(,=])\\s*\\[\\s*\\[[-\\d.]",
              "Java writes a matrix as `new double[][] {{1, 2}, {3, 4}}`."),
          new Rule(
              "\\[[^\\]]* for +\\w+ +in\\b",
              "Java makes one array from another by `Arrays.stream(xs).map(x -> 2 * x).toArray()`."),
          new Rule(
              "(?:(?:^|[(,=])\\s*\\[|(?:\\(|\\(\\w+,|var \\w+ *=)\\s*\\{|(?<![\\w.])c\\()([-\\d.][^\\]})]*)",
              "Java writes a list of numbers as `new double[] {%s}`."),
          new Rule(
              "= *\\((-?[\\d.]+(?:, +-?[\\d.]+)+)\\)",
              "Java writes a list of numbers as `new double[] {%s}`."),
          new Rule(
              "^\\s*for\\s*\\(?\\s*(\\w+)\\s+in\\b",
              "Java writes a loop as `for (double %s : linspace(1, 10, 10)) { … }`."),
          new Rule("^\\s*(if|while) +(?!\\()(\\S[^:]*?) *:", "Java writes `%s (%s) { … }`."),
          new Rule(
              "= *if\\b|[\\w)] +if +\\w.* else\\b",
              "Java chooses between two values as in `x > 0 ? 1 : 2`."),
          new Rule(
              "[(,]\\s*(\" *\")\\s*=(?!=)\\s*([\\w.]+)",
              "Put a comma between a name and its value: write `%s, %s`."),
          new Rule("\\belif\\b", "Java writes `else if (…) { … }`."),
          new Rule(
              "\\w\\[[^\\]?:]*:[^\\]:]*\\]",
              "Java has no slices. Write `table.inRange(from, to)` or `Arrays.copyOfRange(array, from, to)`."),
          new Rule(
              "\\{\\s*(\" *\")\\s*:\\s*([\\w.]+)",
              "Java writes a dictionary as `Map.of(%s, %s)`. A model takes a value by `m.with(%1$s, %2$s)`."),
          new Rule(
              "^(?![^\\n]*(?:\\?|\\bcase\\b))[^\\n\\[]*?(?<![\\w.])(\\d+) *: *(\\w+)",
              "Java has no `%1$s:%2$s`. Write `linspace(%1$s, %2$s, n)` for n evenly spaced numbers."),
          new Rule(
              "^\\s*(?:library\\(|install\\.packages|!?pip +install|from +[\\w.]+ +import|import +(?:\\w+ *;? *$|[\\w.]+ +as\\b))",
              "This notebook runs Java, and its calls are loaded already: `help()` lists them."),
          new Rule(
              "%>%|\\|>",
              "Java has no pipe. Put one call inside the other, as in `plot(simulate(m, 100))`."),
          new Rule("^\\s*(?=\\?\\w+\\s*$|\\w+\\?\\s*$)\\??(\\w+)", "Write `help(\"%s\")`."),
          new Rule("(?<!\\w)(\\w+)\\[\\1(?:[$.]|\\[\")", FILTER),
          new Rule(PART, UnknownNames.COLUMN),
          new Rule("[\\w)] +(?:and|or) +[\\w(]", "Java writes `&&` for and, and `||` for or."),
          new Rule("(?<![\\w.])not +[\\w(]", "Java writes `!` for not, as in `!(x > 1)`."),
          new Rule("\\bf\"", "Java joins text and values with `+`, as in `\"R0 = \" + x`."),
          new Rule("[\\w)] *%% *[\\w(]", "Java's remainder is `%%`."),
          new Rule(
              "([\\d.]+) *% *(?:[,;)]|\\z)", "Write a percentage as a fraction: `%s / 100.0`."),
          new Rule(
              "= *\\d{1,3}(?:[, ]\\d{3})+(?:\\.\\d+)? *;? *$",
              "Write a number without commas or spaces, as in `1000000` or `1e6`."),
          new Rule(
              "(?:^|=) *(\\d+),(\\d+) *;? *$", "A decimal has a point in Java: write `%s.%s`."),
          new Rule(
              "^\\s*(?:var +)?(\\w+) *, *(\\w+) *=(?!=)",
              "Java sets one variable at a time: write `var %s = …; var %s = …;`."),
          new Rule(", *\\)", "Take out the comma before the `)`, or put an argument after it."),
          new Rule(
              "(?<![\\w.])(?!0[xXbB])(\\d++(?:\\.\\d+)?+)(?![eE][-+]?\\d|[fFdDlL]\\b)(\\p{L}\\w*|\\([^()]*\\))",
              "Java needs a sign for each product: write `%s*%s`."),
          new Rule("\\b(" + DATE + ")\\b", "For a date, write `LocalDate.parse(\"%s\")`."),
          new Rule(
              "(?<![\\w.])0+([89]\\d*|[1-7]\\d*[89])(?![\\w.])",
              "A number cannot start with 0 in Java: write `%s`."),
          new Rule("#", "A comment starts with `//` in Java. `#` is for model text."));

  private ForeignSyntax() {}

  static Optional<String> advice(CellText cell, Span where, NotebookScope scope) {
    for (Rule rule : RULES) {
      Matcher found = rule.pattern.matcher(cell.code()).region(where.start(), where.end());
      while (found.find()) {
        Object[] groups = new Object[found.groupCount()];
        for (int i = 0; i < groups.length; i++) {
          groups[i] = cell.text().substring(found.start(i + 1), found.end(i + 1));
        }
        if (!cell.text().startsWith("'\\", found.start())) { // Such as '\n', which is Java.
          boolean ofModel =
              rule.advice.equals(UnknownNames.COLUMN)
                  && Model.class.equals(scope.variableType(groups[0].toString()));
          return Optional.of((ofModel ? UnknownNames.VALUE : rule.advice).formatted(groups));
        }
      }
    }
    return Optional.empty();
  }
}

package org.tblab.kernel.advice;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.Diag;
import org.tblab.kernel.docs.ApiDocs;
import org.tblab.kernel.docs.DocEntry;
import org.tblab.kernel.syntax.CellText;
import org.tblab.kernel.syntax.CellText.Span;
import org.tblab.kernel.syntax.NotebookScope;
import org.tblab.kernel.syntax.NotebookValues;
import org.tblab.support.Internal;

/** Explains why the compiler has refused a cell. Each result is the lines of an error. */
@Internal
public record CompilerAdvice(
    CellText cell, NotebookScope scope, NotebookValues values, FailedVariables failed) {
  private static final Pattern NAMED_ARGUMENT =
      Pattern.compile("(?U)[(,]\\s*(\\w+)\\s*=(?!=)\\s*([^,()]*)");
  private static final Pattern CHARACTER = Pattern.compile("'(.)'");
  private static final Pattern POWER =
      Pattern.compile("(?U)([\\w.]+|\\w*\\([^()]*\\))\\s*\\^\\s*(-?[\\w.]+|\\([^()]*\\))");

  private static final String ON_ARRAYS =
      "Java does no arithmetic on a whole array. Write `Arrays.stream(xs).map(x -> 2 * x).toArray()`, with your own formula.";

  /** For the first error in the statement that starts at {@code offset}, if there is advice. */
  public Optional<List<String>> refused(Diag error, int offset) {
    int at = position(error, offset);
    String message = error.getMessage(Locale.ROOT);
    return advice(error.getCode(), message, at)
        .map(advice -> lines(advice, at))
        .map(
            lines -> {
              lines.add("Java says: " + message.lines().findFirst().orElse(""));
              return lines;
            });
  }

  /** Where the error is in the cell. */
  public int position(Diag error, int offset) {
    return (int) Math.min(cell.text().length(), offset + Math.max(0, error.getPosition()));
  }

  /** For a cell that ends in the middle of the statement that starts at {@code offset}. */
  public List<String> unfinished(int offset) {
    int end = cell.code().stripTrailing().length();
    for (int at = offset; at < end; at = cell.line(at).end() + 1) {
      Optional<String> foreign = ForeignSyntax.advice(cell, cell.line(at), scope);
      if (foreign.isPresent()) {
        return lines(foreign.get(), at);
      }
    }
    int open = cell.openBracket(end);
    return open >= 0
        ? lines("This `" + cell.code().charAt(open) + "` is never closed.", open)
        : lines("The cell ends in the middle of a statement.", end);
  }

  private Optional<String> advice(String code, String message, int at) {
    Span line = cell.line(at);
    Span name = cell.word(cell.code().startsWith(".", at) ? at + 1 : at);
    boolean unknown = code.contains("cant.resolve") || code.contains("doesnt.exist");
    if (code.contains("doesnt.exist")) { // Java takes the m of m.a.b() for a package.
      name = cell.word(cell.receiver(name).start());
    }
    Span subject = name;
    // Java's grammar has accepted a line with a wrong type, so little in it can be foreign.
    boolean wrongType = code.contains("cant.apply") || code.contains("prob.found");
    boolean foreign = !wrongType || cell.code(line).contains("[\"");
    return ForeignSyntax.advice(cell, line, scope)
        .filter(advice -> foreign)
        .or(() -> unknown ? failed.whyMissing(cell.text(subject)) : Optional.empty())
        .or(() -> unknown || wrongType ? namedArgument(line) : Optional.empty())
        .or(
            () ->
                unknown ? new UnknownNames(cell, scope, values).advice(subject) : Optional.empty())
        .or(() -> wrongType ? wrongType(code, message, subject, at) : other(code, message, at));
  }

  private Optional<String> namedArgument(Span line) {
    Matcher found = NAMED_ARGUMENT.matcher(cell.code()).region(line.start(), line.end());
    while (found.find()) {
      Span call = cell.enclosingCall(found.start(1));
      if (!List.of("", "for", "while", "if").contains(cell.text(call))) {
        String value = cell.text().substring(found.start(2), found.end(2)).strip();
        Optional<String> foreign =
            cell.before(call.start()) == '.' || !scope.methods(cell.text(call)).isEmpty()
                ? Optional.empty()
                : UnknownNames.knownFunction(cell.text(call));
        if (foreign.isPresent()) {
          return foreign.map(("There is no call `" + cell.text(call) + "`. ")::concat);
        }
        return Optional.of(
            "Java's arguments have no names: they go by their order."
                + (List.of("with", "set", "vary").contains(cell.text(call))
                    ? " Write `%s(\"%s\", %s)`.".formatted(cell.text(call), found.group(1), value)
                    : usage(call).map(" "::concat).orElse("")));
      }
    }
    return Optional.empty();
  }

  private Optional<String> wrongType(String code, String message, Span name, int at) {
    Matcher character = CHARACTER.matcher(cell.text(cell.line(at)));
    if (message.matches("(?s).*\\bchar\\b.*") && character.find()) {
      return Optional.of(
          "Text goes in double quotes in Java: write `\"" + character.group(1) + "\"`.");
    }
    if (message.contains("converted to boolean")
        && cell.code(cell.line(at)).matches(".*\\b(?:if|while) *\\( *\\w+ *=[^=].*")) {
      return Optional.of("`=` sets a variable. To compare, write `==`.");
    }
    if (message.contains("double[] cannot be converted to double")
        && cell.code(cell.line(at)).contains("Math.")) {
      return Optional.of(ON_ARRAYS);
    }
    if (cell.text(name).equals("round") && cell.text(cell.receiver(name)).equals("Math")) {
      return UnknownNames.knownFunction("round");
    }
    if (cell.text(cell.receiver(name)).matches("(?s).*\\.column\\([^()]*\\)")) {
      return Optional.of(UnknownNames.NUMBER_COLUMN);
    }
    Span call = code.contains("cant.apply") ? name : cell.enclosingCall(at);
    if (code.contains("cant.apply") && cell.text(call).matches("display|print(ln)?")) {
      return Optional.of(CallTraps.ONE_VALUE.formatted(cell.text(call)));
    }
    if (message.contains("from double to float")) {
      return Optional.of("Java's type for a number with a fraction is `double`.");
    }
    return usage(call)
        .map(
            usage ->
                "An argument of `%s` is missing, or is not what it takes. %s"
                    .formatted(cell.text(call), usage))
        .or(
            () ->
                Optional.of(
                        "A whole number is needed here. To hold fractions, a variable must start"
                            + " as one, as in `double x = 1;`.")
                    .filter(advice -> message.contains("lossy conversion from double")));
  }

  private Optional<String> usage(Span call) {
    List<DocEntry> entries = ApiDocs.LIBRARY.called(scope, cell, call);
    if (entries.isEmpty()) {
      return Optional.empty();
    }
    StringBuilder usage = new StringBuilder("It is called as:");
    entries.forEach(entry -> entry.signatures().forEach(form -> usage.append("\n    " + form)));
    entries.stream()
        .filter(entry -> !entry.example().isEmpty())
        .findFirst()
        .ifPresent(entry -> usage.append("\nFor example:\n" + entry.example().indent(4)));
    return Optional.of(usage.toString());
  }

  private Optional<String> other(String code, String message, int at) {
    Span line = cell.line(at);
    if (code.contains("operator.cant.be.applied") && message.contains("'^'")) {
      Matcher power = POWER.matcher(cell.text(line));
      String operands = power.find() ? power.group(1) + ", " + power.group(2) : "x, y";
      return Optional.of("In Java, `^` is not a power: write `Math.pow(" + operands + ")`.");
    }
    if (code.contains("operator.cant.be.applied")) {
      if (message.contains("Column")) {
        return Optional.of(
            "A column has methods in place of signs, such as `table.numberColumn(\"I\").divide(1000)` and `.isGreaterThan(5)`.");
      } else if (message.contains("[]")) {
        return Optional.of(ON_ARRAYS);
      } else if (message.matches("(?s).*'[<>]=?'.*first type: +boolean.*")) {
        return Optional.of("Java compares two numbers at a time: write `a < x && x < b`.");
      }
    }
    if (message.contains("self-referencing")) {
      return Optional.of("To change a variable, leave out `var`, which is only for a new one.");
    }
    if (message.contains("without initializer")) {
      return Optional.of("A `var` needs its first value, as in `var x = 0.0;`.");
    }
    if (code.contains("illegal.text.block.open")) {
      return Optional.of(
          "After `\"\"\"`, the text starts on the next line. A comment starts with `//`.");
    }
    if (code.contains("array.req.but.found")) {
      return Optional.of(
          message.contains("Table")
              ? "For a row, write `table.row(0)`. " + ForeignSyntax.FILTER.formatted("table")
              : "Only an array takes `[0]`. For a list or a column, write `.get(0)`.");
    }
    if (code.contains("illegal.esc.char") || code.contains("illegal.unicode.esc")) {
      return Optional.of(
          "In Java's text, write each `\\` twice. In a file's path, `/` works too, as in `\"C:/data/cases.csv\"`.");
    }
    if (cell.code().startsWith(")", at) && cell.openBracket(at) < 0) {
      return Optional.of("This `)` has no `(` before it.");
    }
    String number = cell.text(cell.word(at));
    if (code.contains("int.number.too.large")) {
      return Optional.of(
          "Java's whole numbers end at %s: write `%s.0`.".formatted(Integer.MAX_VALUE, number));
    }
    if (code.contains("unclosed.str")) {
      return Optional.of("This text lacks its closing double quote.");
    }
    if (message.startsWith("';' expected") && cell.after(at).startsWith("}")) {
      return Optional.of("Put a semicolon before the `}`.");
    }
    if (message.startsWith("';' expected") && cell.code(new Span(at, line.end())).isBlank()) {
      return Optional.of(
          "Put a semicolon at the end of this line. Only a cell's last line needs none.");
    }
    return Optional.empty();
  }

  private List<String> lines(String advice, int at) {
    Span line = cell.line(at);
    List<String> lines =
        new ArrayList<>(("Line " + cell.lineNumber(at) + ": " + advice).lines().toList());
    lines.add("");
    lines.add("    " + cell.text(line).stripTrailing());
    lines.add("    " + cell.text().substring(line.start(), at).replaceAll("[^\t]", " ") + "^");
    return lines;
  }
}

package org.tblab.kernel.advice;

import static java.util.Map.entry;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.tblab.kernel.docs.ApiDocs;
import org.tblab.kernel.docs.DocEntry;
import org.tblab.kernel.syntax.CellText;
import org.tblab.kernel.syntax.CellText.Span;
import org.tblab.kernel.syntax.ExpressionTypes;
import org.tblab.kernel.syntax.NotebookScope;
import org.tblab.kernel.syntax.NotebookValues;
import org.tblab.model.Model;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.Spelling;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Says what a name that the compiler cannot find was meant to be. */
record UnknownNames(CellText cell, NotebookScope scope, NotebookValues values) {
  /** Java's forms of R's and Python's constants and functions. A key lists their names. */
  private static final Map<String, String> CONSTANTS =
      Map.of(
          "True TRUE", "true",
          "False FALSE", "false",
          "None NULL", "null",
          "NA NaN nan", "Double.NaN",
          "Inf inf", "Double.POSITIVE_INFINITY",
          "pi PI", "Math.PI",
          "string character", "String",
          "bool logical", "boolean");

  private static final Map<String, String> FUNCTIONS =
      Map.ofEntries(
          entry(
              "print println cat",
              "`display(x)` for any value, or `System.out.println(x)` for text"),
          entry("show View", "`display(x)`"),
          entry("ifelse", "`x > 0 ? 1 : 2`"),
          entry("rep zeros", "`new double[5]` for five zeros, and `Arrays.fill(xs, 1)` for others"),
          entry("ln", "`Math.log(x)`"),
          entry("c array", "`new double[] {1, 2}`"),
          entry("seq range arange", "`linspace(from, to, points)`"),
          entry("len length nrow", "`table.rowCount()`, `list.size()` or `array.length`"),
          entry("head", "`table.first(5)`"),
          entry("tail", "`table.last(5)`"),
          entry("names colnames", "`table.columnNames()`"),
          entry("sum mean median", "`table.numberColumn(\"I\").%s()`"),
          entry("min max", "`Math.%s(a, b)` for two numbers, or `table.numberColumn(\"I\").%<s()`"),
          entry("round", "`Math.round(x)`, or `Math.round(100 * x) / 100.0` for two decimals"),
          entry("summary describe", "`table.summary()`"),
          entry("paste paste0 str", "`\"text \" + x`"),
          entry("read_csv read_excel csv", "`readTable(\"file.csv\")`"),
          entry("ode odeint solve_ivp", "`simulate(m, 100)`"));

  static final String NUMBER_COLUMN =
      "For arithmetic on a column, write `numberColumn(…)` in place of `column(…)`.";

  static final String COLUMN = "For a table's column, write `%s.column(\"%s\")`.";
  static final String VALUE =
      "Write `%1$s.value(\"%2$s\")` for a value, or `%1$s = %1$s.with(\"%2$s\", …);` to change it.";

  private static final List<String> MODULES = List.of("np", "numpy", "pd", "plt", "math", "read");

  Optional<String> advice(Span name) {
    String word = cell.text(name);
    Span receiver = cell.receiver(name);
    boolean called = cell.after(name.end()).startsWith("(");
    if (receiver.start() < receiver.end()) {
      return Optional.ofNullable(ExpressionTypes.at(scope, cell, receiver))
          .flatMap(type -> member(cell.text(receiver), type, word, called));
    }
    return called ? function(word) : Optional.of(variable(name));
  }

  private String variable(Span name) {
    String word = cell.text(name);
    String rest = cell.after(name.end());
    int bracket = cell.openBracket(name.start());
    String call = cell.text(cell.enclosingCall(name.start()));
    boolean argument = bracket >= 0 && cell.code().charAt(bracket) == '(' && !call.equals("for");
    if (rest.matches("(?s)=[^=].*") && !argument) {
      return "`%s` is a new variable, so it needs `var` before it: write `var %<s = …;`."
          .formatted(word);
    }
    Optional<String> constant = lookUp(CONSTANTS, word);
    if (constant.isPresent()) {
      return "Java writes `%s` as `%s`.".formatted(word, constant.get());
    }
    if (rest.matches("(?sU)(?:\\[\\])*\\s*\\p{L}\\w*\\s*[=:].*")) {
      return "Java knows no type `%s`. Write `var` in its place, or run the cell that defines it."
          .formatted(word);
    }
    if (MODULES.contains(word) && rest.startsWith(".")) {
      String member = cell.text(cell.word(cell.code().indexOf('.', name.end()) + 1));
      return "This notebook runs Java, which has no `%s`. ".formatted(word)
          + (calls().contains(member)
              ? "Write `" + member + "(…)` alone."
              : lookUp(CONSTANTS, member)
                  .map(java -> "Write `" + java + "`.")
                  .or(() -> knownFunction(member))
                  .orElse("`help()` lists its calls."));
    }
    String capital = word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1);
    if (rest.startsWith(".") && NotebookScope.load("java.lang." + capital).isPresent()) {
      return "Java tells capitals apart: write `%s`.".formatted(capital);
    }
    if (call.equals("help")) {
      return "A name goes in double quotes: write `help(\"%s\")`.".formatted(word);
    }
    for (String holder : rest.startsWith(".") ? List.<String>of() : values.holders(cell)) {
      if (values.names(holder).stream().map(Names::key).anyMatch(Names.key(word)::equals)) {
        boolean alone =
            argument && "(,".indexOf(cell.before(name.start())) >= 0 && rest.matches("(?s)[,)].*");
        String quotes =
            "A name in `%s` goes in double quotes: write `\"%s\"`".formatted(holder, word);
        return !Model.class.equals(scope.variableType(holder))
            ? quotes + "."
            : (alone ? quotes + ", or" : "`%s` is a name in the model. Write".formatted(word))
                + " `%s.value(\"%s\")` for its value.".formatted(holder, word);
      }
    }
    String near =
        Spelling.closest(word, scope.variables()).map(" Did you mean `%s`?"::formatted).orElse("");
    Optional<String> sameCall = calls().stream().filter(word::equalsIgnoreCase).findFirst();
    if (sameCall.isPresent() && !argument && !rest.startsWith(".")) {
      near = " If you mean the call, it needs brackets: `" + sameCall.get() + "(…)`.";
    } else if (word.equals("e") && rest.startsWith("^")) {
      return "For a power of e, write `Math.exp(x)`.";
    }
    return "`%s` has no value yet.%s If a cell above sets it, run that cell first (Run ▸ Run All Above Selected Cell).%s"
        .formatted(
            word,
            near,
            argument ? " If it is a name in a model or a table, put it in double quotes." : "");
  }

  private Optional<String> function(String word) {
    return knownFunction(word)
        .or(() -> Spelling.closest(word, calls()).map("Did you mean `%s`?"::formatted))
        .or(
            () ->
                ApiDocs.LIBRARY.all().stream()
                    .filter(entry -> entry.name().equals(word) && !entry.example().isEmpty())
                    .findFirst()
                    .map(entry -> "It is written after a dot, as in `" + entry.example() + "`."))
        .or(
            () ->
                Optional.of(
                    "If a cell above defines it, run that cell first. `help()` lists the calls."))
        .map(advice -> "There is no call `" + word + "`. " + advice);
  }

  static Optional<String> knownFunction(String word) {
    return lookUp(FUNCTIONS, word)
        .map(java -> java.formatted(word))
        .or(
            () ->
                Optional.of("`Math." + word + "(…)`")
                    .filter(java -> methods(Math.class).contains(word)))
        .map(java -> "Write " + java + ".");
  }

  private Optional<String> member(String receiver, Class<?> type, String word, boolean called) {
    List<String> methods = methods(type);
    String subject = receiver.length() > 30 ? "…" : receiver;
    if (type.isArray() && List.of("length", "size").contains(word)) {
      return Optional.of("Write `%s.length`, without brackets.".formatted(subject));
    }
    if (!called && methods.contains(word)) {
      return Optional.of("A method needs brackets: write `%s.%s()`.".formatted(subject, word));
    }
    if (type.equals(Column.class) && methods(NumericColumn.class).contains(word)) {
      return Optional.of(NUMBER_COLUMN);
    }
    boolean holdsNames = type.equals(Model.class) || Table.class.isAssignableFrom(type);
    Optional<String> call = calls().stream().filter(word::equalsIgnoreCase).findFirst();
    if (holdsNames && call.isPresent()) {
      return Optional.of(
          "`%s` is a call of its own: write `%<s(%s)`, with any other arguments after `%<s`."
              .formatted(call.get(), subject));
    }
    if (holdsNames && !called) {
      return Optional.of((type.equals(Model.class) ? VALUE : COLUMN).formatted(subject, word));
    }
    String lacks = "`%s` has no `%s`".formatted(type.getSimpleName(), word);
    List<String> ours = ApiDocs.LIBRARY.of(type).stream().map(DocEntry::name).distinct().toList();
    return knownFunction(word)
        .filter(java -> holdsNames || type.equals(Math.class))
        .map(java -> lacks + ". " + java)
        .or(
            () ->
                Spelling.closest(word, methods)
                    .map(near -> lacks + "; did you mean `" + near + "`?"))
        .or(() -> Optional.of(lacks + Spelling.advice(word, ours)).filter(text -> !ours.isEmpty()));
  }

  private static List<String> calls() {
    return methods(NotebookScope.lab());
  }

  private static List<String> methods(Class<?> type) {
    return Arrays.stream(type.getMethods())
        .filter(method -> !method.getDeclaringClass().equals(Object.class))
        .filter(method -> !method.isAnnotationPresent(Internal.class))
        .map(Method::getName)
        .sorted()
        .toList();
  }

  private static Optional<String> lookUp(Map<String, String> table, String word) {
    return table.entrySet().stream()
        .filter(row -> List.of(row.getKey().split(" ", -1)).contains(word))
        .map(Map.Entry::getValue)
        .findFirst();
  }
}

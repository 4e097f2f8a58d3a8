package org.tblab.model;

import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tblab.model.Statement.Declaration;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.numbers.NumberColumnFormatter;

/** A model's values as a paper lists them, with descriptions and sources from its comments. */
@Internal
public final class ParameterTable {
  /** The first semicolon outside brackets, or last brackets that say how a value was got. */
  private static final Pattern SOURCE =
      Pattern.compile("(?i);(?![^(\\[]*[)\\]])(.*)|\\(((?:assumed|estimated|fitted)\\b[^()]*)\\)$");

  /** A value that was typed keeps up to this many digits, and any other is shown with six. */
  private static final int TYPED_DIGITS = 12;

  private record Comment(String description, String source) {}

  private ParameterTable() {}

  static Table parameters(Model model) {
    return table(model, "parameter", "value", model.parameters(), model.givenValues());
  }

  /** The same for the compartments. */
  public static Table initialValues(Model model) {
    return table(model, "compartment", "initial value", model.compartments(), model.start());
  }

  private static Table table(
      Model model, String kind, String heading, List<String> names, double[] all) {
    DoubleColumn values =
        DoubleColumn.create(heading, IntStream.range(0, names.size()).mapToDouble(i -> all[i]));
    values.setPrintFormatter(
        new NumberColumnFormatter() {
          @Override
          public String format(double value) {
            return Double.isNaN(value) ? "" : digits(value);
          }
        });
    List<Comment> comments =
        IntStream.range(0, names.size())
            .mapToObj(i -> comment(model.structure(), names.get(i), all[i]))
            .toList();
    return ResultTable.builder(model.title(), model.timeUnit())
        .add(Role.RESULT, StringColumn.create(kind, names))
        .add(Role.RESULT, column("description", comments, Comment::description))
        .add(Role.RESULT, values)
        .add(Role.RESULT, column("source", comments, Comment::source))
        .build();
  }

  private static StringColumn column(
      String name, List<Comment> comments, Function<Comment, String> part) {
    return StringColumn.create(name, comments.stream().map(part).toList());
  }

  private static String digits(double value) {
    String typed = Numbers.rounded(value, TYPED_DIGITS);
    return Double.parseDouble(typed) == value ? typed : Numbers.brief(value);
  }

  private static Comment comment(Structure structure, String name, double value) {
    String text = structure.description(name);
    Matcher found = SOURCE.matcher(text);
    if (!found.find()) {
      return new Comment(text, "");
    }
    String source = found.group(found.group(1) != null ? 1 : 2).strip();
    Declaration declared = structure.variables.declaration(name);
    if (Variables.isNumber(declared) && declared.hasValue()) {
      double written = declared.value().expr().evaluate(other -> 0);
      source = written == value ? source : "changed from " + digits(written) + " (" + source + ")";
    }
    return new Comment(text.substring(0, found.start()).strip(), source);
  }
}

package org.tblab.kernel.syntax;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tblab.model.Model;
import org.tblab.support.Internal;
import tech.tablesaw.api.Table;

/** The names inside the notebook's models and tables. {@code reader} gives a variable's value. */
@Internal
public record NotebookValues(NotebookScope scope, Function<String, @Nullable Object> reader) {
  private static final Pattern NAME = Pattern.compile("(?U)\\w+");

  /** Reading a variable takes JShell about a twentieth of a second. */
  private static final int MOST_READ = 3;

  /** The models and tables that this code names, the last first; or else the latest models. */
  public List<String> holders(CellText cell) {
    List<String> words = NAME.matcher(cell.code()).results().map(MatchResult::group).toList();
    List<String> named =
        scope.variables().stream()
            .filter(
                name -> words.contains(name) && (is(Model.class, name) || is(Table.class, name)))
            .sorted(Comparator.comparing(name -> -words.lastIndexOf(name)))
            .limit(MOST_READ)
            .toList();
    return named.isEmpty()
        ? scope.variables().stream().filter(name -> is(Model.class, name)).limit(MOST_READ).toList()
        : named;
  }

  /** A table's columns, or a model's parameters, compartments, lets and named flows. */
  public List<String> names(String variable) {
    Object value = reader.apply(variable);
    List<String> names = new ArrayList<>();
    if (value instanceof Model model) {
      names.addAll(model.parameters());
      names.addAll(model.compartments());
      names.addAll(model.structure().lets().keySet());
      names.addAll(model.structure().flowNames());
    } else if (value instanceof Table table) {
      names.addAll(table.columnNames());
    }
    return names;
  }

  private boolean is(Class<?> type, String variable) {
    return type.equals(scope.variableType(variable));
  }
}

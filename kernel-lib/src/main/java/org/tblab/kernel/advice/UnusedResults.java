package org.tblab.kernel.advice;

import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.kernel.syntax.ExpressionTypes;
import org.tblab.kernel.syntax.NotebookScope;
import org.tblab.kernel.syntax.ParsedStatement;
import org.tblab.model.Model;
import tech.tablesaw.api.Table;

/** Finds a statement whose result is all that it is for, and is neither kept nor shown. */
record UnusedResults(ParsedStatement statement, ExpressionTypes types) {
  private static final int LONGEST_QUOTE = 60;

  /** The methods of a table that return another table. Most of its others change it in place. */
  private static final Pattern TABLE_COPY =
      Pattern.compile(
          "where|dropWhere|sort\\w*On|first|last|inRange|dropRange|rows|dropRows\\w*|dropDuplicateRows|selectColumns|rejectColumns|sample[NX]");

  Optional<String> at(TreePath path) {
    Tree expression = path.getLeaf();
    Class<?> type = types.of(expression);
    if (type == null || type.equals(void.class) || type.equals(Path.class) || isTried(path)) {
      return Optional.empty();
    }
    Tree root = expression;
    String firstCall = "";
    while (root instanceof MethodInvocationTree call
        && call.getMethodSelect() instanceof MemberSelectTree member) {
      root = member.getExpression();
      firstCall = ExpressionTypes.name(call);
    }
    boolean outermost = expression.equals(statement.tree());
    boolean shown = outermost && statement.cell().after(statement.span().end()).isEmpty();
    String quoted = quoted(expression);
    if (root instanceof IdentifierTree variable
        && !root.equals(expression)
        && Character.isLowerCase(variable.getName().charAt(0))
        && type.equals(types.of(root))
        && (type.equals(Table.class)
            ? !shown && TABLE_COPY.matcher(firstCall).matches()
            : neverChanges(type))) {
      // As a cell's last line it is a way to look at the result, unless a semicolon ends it.
      return shown && !statement.cell().code(statement.span()).endsWith(";")
          ? Optional.empty()
          : Optional.of(
              "`%s` makes a changed copy, and leaves `%s` as it was. To keep the change, write `%<s = %1$s;`."
                  .formatted(quoted, root));
    }
    boolean made =
        root instanceof MethodInvocationTree call && NotebookScope.lab().equals(types.owner(call));
    boolean figure = IChart.class.isAssignableFrom(type);
    // In a loop, a call that makes no figure may be there to be timed.
    if (shown || !(figure ? made || root.equals(expression) : made && outermost)) {
      return Optional.empty();
    }
    return Optional.of(
        "This %s is not shown, because a cell shows only its last value. Write `display(%s);`."
            .formatted(figure ? "figure" : "result", quoted));
  }

  /** A cell that only keeps one figure in a variable shows nothing at all. */
  Optional<String> kept(VariableTree variable) {
    Class<?> type = variable.getInitializer() == null ? null : types.of(variable.getInitializer());
    return type != null
            && type.getName().startsWith("org.tblab.")
            && IChart.class.isAssignableFrom(type)
        ? Optional.of(
            "The figure is kept in `%s`, and not shown. To see it, end the cell with a line that says `%<s`."
                .formatted(variable.getName()))
        : Optional.empty();
  }

  /** Whether it is one of the library's values, whose methods return changed copies. */
  private static boolean neverChanges(Class<?> type) {
    return type.equals(Model.class)
        || (type.getName().startsWith("org.tblab.")
            && !type.getSimpleName().equals("Builder")
            && !IChart.class.isAssignableFrom(type)
            && Arrays.stream(type.getDeclaredFields())
                .allMatch(field -> Modifier.isFinal(field.getModifiers())));
  }

  /** A call in a {@code try} may be there to see whether it fails. */
  private static boolean isTried(TreePath path) {
    for (Tree around : path) {
      if (around instanceof TryTree) {
        return true;
      }
    }
    return false;
  }

  private String quoted(Tree expression) {
    String text =
        statement.text(expression).replaceAll("\\s*\\n\\s*\\.", ".").replaceAll("\\s*\\n\\s*", " ");
    int bracket = text.indexOf('(');
    return text.length() <= LONGEST_QUOTE || bracket < 0
        ? text
        : text.substring(0, bracket) + "(…)";
  }
}

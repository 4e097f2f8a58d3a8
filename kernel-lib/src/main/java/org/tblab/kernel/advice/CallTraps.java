package org.tblab.kernel.advice;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import java.util.List;
import java.util.Optional;
import org.tblab.kernel.syntax.ExpressionTypes;
import org.tblab.kernel.syntax.ParsedStatement;

/** Finds arguments that are written as in R and Python, and that Java takes in another sense. */
record CallTraps(ParsedStatement statement, ExpressionTypes types) {
  static final String ONE_VALUE =
      "`%s` shows one value. Join text and values with `+`, as in `%<s(\"R0 = \" + x)`.";

  Optional<String> at(Tree tree) {
    if (!(tree instanceof MethodInvocationTree call)) {
      return Optional.empty();
    }
    Class<?> owner = types.owner(call);
    if (owner == null || !owner.getName().startsWith("org.tblab.")) {
      return Optional.empty();
    }
    List<? extends Tree> arguments = call.getArguments();
    if (call.getMethodSelect().toString().equals("display")) {
      // IJava takes any text after the first value for a MIME type, such as text/html.
      return arguments.size() > 1
              && String.class.equals(types.of(arguments.get(1)))
              && !statement.text(arguments.get(1)).matches("\"\\w+/.*")
          ? Optional.of(ONE_VALUE.formatted("display"))
          : Optional.empty();
    }
    for (Tree argument : arguments) {
      if (argument instanceof AssignmentTree named
          && named.getVariable() instanceof IdentifierTree variable
          && types.of(variable) != null) {
        return Optional.of(
            "`%s` changes the variable `%s`. Java's arguments have no names, and go by their order: write `%s` alone."
                .formatted(statement.text(named), variable, statement.text(named.getExpression())));
      }
    }
    return Optional.empty();
  }
}

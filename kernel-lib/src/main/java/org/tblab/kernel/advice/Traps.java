package org.tblab.kernel.advice;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tblab.kernel.syntax.CellText;
import org.tblab.kernel.syntax.ExpressionTypes;
import org.tblab.kernel.syntax.NotebookScope;
import org.tblab.kernel.syntax.ParsedStatement;
import org.tblab.kernel.syntax.VariableUses;
import org.tblab.support.Internal;

/**
 * The notices for one cell.
 *
 * @param values of values that are not what they seem, which may be why the cell fails
 * @param unused of results that are thrown away, which matter only if it succeeds
 */
@Internal
public record Traps(List<String> values, List<String> unused) {
  /** One cell that is full of them should not bury its result. */
  private static final int MOST = 5;

  /** Looks at a cell before it runs. A fragment of a cell has no line numbers, and no known end. */
  public static Traps in(CellText cell, NotebookScope notebook, boolean fragment) {
    List<String> values = new ArrayList<>();
    List<String> unused = new ArrayList<>();
    if (!cell.text().startsWith("%%")) {
      List<ParsedStatement> statements = ParsedStatement.parse(cell, cell.statements());
      ExpressionTypes types = new ExpressionTypes(notebook, assigned(statements));
      for (ParsedStatement statement : statements) {
        new Walk(statement, fragment, values, unused)
            .visit(new TreePath(new TreePath(statement.file().unit()), statement.tree()), types);
      }
      if (!fragment
          && statements.size() == 1
          && statements.get(0).tree() instanceof VariableTree only) {
        new UnusedResults(statements.get(0), types).kept(only).ifPresent(unused::add);
      }
    }
    return new Traps(first(values), first(unused));
  }

  private static List<String> first(List<String> notices) {
    List<String> all = notices.stream().distinct().toList();
    List<String> shown = new ArrayList<>(all.subList(0, Math.min(MOST, all.size())));
    if (all.size() > MOST) {
      shown.add("This cell has " + (all.size() - MOST) + " more like these.");
    }
    return shown;
  }

  private static Set<String> assigned(List<ParsedStatement> statements) {
    Set<String> names = new HashSet<>();
    var scanner =
        new TreeScanner<@Nullable Void, @Nullable Void>() {
          @Override
          public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
            if (tree instanceof AssignmentTree assignment) {
              names.add(assignment.getVariable().toString());
            } else if (tree instanceof CompoundAssignmentTree assignment) {
              names.add(assignment.getVariable().toString());
            } else if (tree instanceof UnaryTree step
                && step.getKind().name().endsWith("CREMENT")) {
              names.add(step.getExpression().toString());
            }
            return super.scan(tree, null);
          }
        };
    statements.forEach(statement -> scanner.scan(statement.tree(), null));
    return names;
  }

  /** Visits each node of a statement, with the variables that are in scope there. */
  private record Walk(
      ParsedStatement statement, boolean fragment, List<String> values, List<String> unused) {
    void visit(TreePath path, ExpressionTypes outer) {
      Tree tree = path.getLeaf();
      if (tree instanceof MethodTree method) {
        outer.declare(method);
      }
      ExpressionTypes types = scope(tree, outer);
      int before = values.size();
      tree.accept(
          new TreeScanner<@Nullable Void, @Nullable Void>() {
            @Override
            public @Nullable Void scan(@Nullable Tree child, @Nullable Void unused) {
              if (child != null) {
                visit(new TreePath(path, child), types);
              }
              return null;
            }
          },
          null);
      if (tree instanceof VariableTree variable) {
        add(values, tree, redeclared(variable));
        types.declare(variable, impliedType(path.getParentPath(), types));
      }
      // Mending an inner trap changes the type of all that is around it.
      if (values.size() == before) {
        add(values, tree, new ArithmeticTraps(statement, types).at(path));
        add(values, tree, new AddressTraps(statement, types).at(tree));
        add(values, tree, new CallTraps(statement, types).at(tree));
      }
      Tree parent = path.getParentPath().getLeaf();
      if (tree instanceof ExpressionTree
          && (parent instanceof ExpressionStatementTree
              || tree.equals(statement.tree())
              || isBodyOfForEach(path))) {
        add(unused, tree, new UnusedResults(statement, types).at(path));
      }
    }

    private static boolean isBodyOfForEach(TreePath path) {
      return path.getParentPath().getLeaf() instanceof LambdaExpressionTree
          && path.getParentPath().getParentPath().getLeaf() instanceof MethodInvocationTree call
          && ExpressionTypes.name(call).equals("forEach");
    }

    /** JShell runs {@code double x = 2*x} with a new x, which is 0. With {@code var} it refuses. */
    private Optional<String> redeclared(VariableTree variable) {
      if (!variable.equals(statement.tree())
          || variable.getType() == null
          || variable.getInitializer() == null) {
        return Optional.empty();
      }
      CellText value = new CellText(statement.text(variable.getInitializer()));
      boolean runsLater = value.code().contains("->") || value.code().contains("{");
      return runsLater || !VariableUses.reads(value, variable.getName().toString())
          ? Optional.empty()
          : Optional.of(
              "`%s %s` makes a new variable, so the old value is lost before it is read. To change a variable, leave out `%1$s`."
                  .formatted(statement.text(variable.getType()), variable.getName()));
    }

    private static ExpressionTypes scope(Tree tree, ExpressionTypes outer) {
      if (tree instanceof ClassTree type) {
        ExpressionTypes inner = outer.inner(true);
        for (Tree member : type.getMembers()) {
          if (member instanceof VariableTree field) {
            inner.declare(field, null);
          } else if (member instanceof MethodTree method) {
            inner.declare(method);
          }
        }
        return inner;
      }
      return switch (tree.getKind()) {
        case METHOD -> outer.inner(true);
        case BLOCK, FOR_LOOP, ENHANCED_FOR_LOOP, LAMBDA_EXPRESSION, TRY, CATCH ->
            outer.inner(false);
        default -> outer;
      };
    }

    /**
     * Of the variable in {@code for (var d : days)} or {@code IntStream.range(0, 9).map(i -> …)}.
     */
    private static @Nullable Class<?> impliedType(TreePath parent, ExpressionTypes types) {
      if (parent.getLeaf() instanceof EnhancedForLoopTree loop) {
        return types.ofElements(loop.getExpression());
      }
      return parent.getLeaf() instanceof LambdaExpressionTree
              && parent.getParentPath().getLeaf() instanceof MethodInvocationTree call
              && ExpressionTypes.name(call).matches("forEach|filter|map(To\\w+)?")
              && call.getMethodSelect() instanceof MemberSelectTree member
          ? types.ofElements(member.getExpression())
          : null;
    }

    private void add(List<String> notices, Tree tree, Optional<String> notice) {
      if (notice.isPresent()) {
        int line = statement.cell().lineNumber(statement.span(tree).start());
        notices.add(fragment ? notice.get() : "Line " + line + ": " + notice.get());
      }
    }
  }
}

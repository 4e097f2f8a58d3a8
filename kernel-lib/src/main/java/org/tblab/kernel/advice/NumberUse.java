package org.tblab.kernel.advice;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.kernel.syntax.ExpressionTypes;

/** What the code around a whole-number expression wants of it. */
enum NumberUse {
  /** A whole number, as for an index or an {@code int} variable. */
  WHOLE,
  /** A number that may have a fraction, as for a rate. */
  FRACTION,
  /** Either: it is shown, or kept in a {@code var}. */
  OPEN;

  static NumberUse at(TreePath path, ExpressionTypes types) {
    Tree child = path.getLeaf();
    TreePath up = path.getParentPath();
    Tree parent = up.getLeaf();
    if (parent instanceof BinaryTree binary) {
      Tree left = binary.getLeftOperand();
      if (ExpressionTypes.isFloating(
          types.of(left.equals(child) ? binary.getRightOperand() : left))) {
        return FRACTION;
      }
    } else if (parent instanceof VariableTree variable) {
      return of(types.named(variable.getType()));
    } else if (parent instanceof AssignmentTree assignment) {
      return of(types.of(assignment.getVariable()));
    } else if (parent instanceof CompoundAssignmentTree assignment) {
      return of(types.of(assignment.getVariable()));
    } else if (parent instanceof TypeCastTree cast) {
      return of(types.named(cast.getType()));
    } else if (parent instanceof NewArrayTree array) {
      return array.getDimensions().contains(child)
          ? WHOLE
          : array.getType() == null ? at(up, types) : of(types.named(array.getType()));
    } else if (parent instanceof MethodInvocationTree call && call.getArguments().contains(child)) {
      return ofArgument(up, call.getArguments().indexOf(child), types);
    } else if (parent instanceof NewClassTree creation) {
      Class<?> made = types.named(creation.getIdentifier());
      return made == null || takesFractions(made) ? OPEN : WHOLE;
    } else if (parent instanceof ReturnTree || parent instanceof LambdaExpressionTree) {
      return ofResult(up, types);
    }
    return switch (parent.getKind()) {
      case PARENTHESIZED, UNARY_MINUS, PLUS, MINUS, MULTIPLY, DIVIDE, CONDITIONAL_EXPRESSION ->
          at(up, types);
      case COMPILATION_UNIT -> OPEN;
      default -> WHOLE;
    };
  }

  private static boolean takesFractions(Class<?> type) {
    return Stream.of(type.getConstructors())
        .flatMap(constructor -> Stream.of(constructor.getParameterTypes()))
        .anyMatch(double.class::equals);
  }

  private static NumberUse ofArgument(TreePath path, int index, ExpressionTypes types) {
    MethodInvocationTree call = (MethodInvocationTree) path.getLeaf();
    NumberUse declared = of(types.ofParameter(call, index));
    return switch (ExpressionTypes.name(call)) {
      case "floor" -> WHOLE;
      case "print", "println", "valueOf" -> OPEN;
      case "abs", "min", "max" -> declared == FRACTION ? FRACTION : at(path, types);
      default -> declared;
    };
  }

  private static NumberUse ofResult(TreePath from, ExpressionTypes types) {
    for (TreePath path = from; path != null; path = path.getParentPath()) {
      if (path.getLeaf() instanceof MethodTree method) {
        return of(types.named(method.getReturnType()));
      }
      if (path.getLeaf() instanceof LambdaExpressionTree) {
        return path.getParentPath().getLeaf() instanceof MethodInvocationTree call
                && ExpressionTypes.name(call).equals("mapToDouble")
            ? FRACTION
            : OPEN;
      }
    }
    return OPEN;
  }

  private static NumberUse of(@Nullable Class<?> type) {
    if (type != null && type.isArray()) {
      return of(type.getComponentType());
    }
    return ExpressionTypes.isFloating(type)
        ? FRACTION
        : ExpressionTypes.isWhole(type) ? WHOLE : OPEN;
  }
}

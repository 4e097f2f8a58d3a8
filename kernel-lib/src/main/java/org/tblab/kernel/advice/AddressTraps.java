package org.tblab.kernel.advice;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import java.util.Optional;
import org.tblab.kernel.syntax.ExpressionTypes;
import org.tblab.kernel.syntax.ParsedStatement;

/** Finds code that compares or prints an object's address, where R and Python take its contents. */
record AddressTraps(ParsedStatement statement, ExpressionTypes types) {
  Optional<String> at(Tree tree) {
    boolean unequal = tree.getKind() == Tree.Kind.NOT_EQUAL_TO;
    if (tree instanceof BinaryTree test
        && (unequal || tree.getKind() == Tree.Kind.EQUAL_TO)
        && String.class.equals(types.of(test.getLeftOperand()))
        && String.class.equals(types.of(test.getRightOperand()))) {
      return Optional.of(
          "`%s` compares where two texts are stored, and not their letters. Write `%s%s.equals(%s)`."
              .formatted(
                  statement.text(test),
                  unequal ? "!" : "",
                  statement.text(test.getLeftOperand()),
                  statement.text(test.getRightOperand())));
    }
    if (tree instanceof BinaryTree join
        && tree.getKind() == Tree.Kind.PLUS
        && String.class.equals(types.of(join.getLeftOperand()))
        && isArray(join.getRightOperand())) {
      return Optional.of(
          "Java joins to the text where an array is stored, and not its values. Write `Arrays.toString(%s)`."
              .formatted(statement.text(join.getRightOperand())));
    }
    if (tree instanceof MethodInvocationTree call
        && ExpressionTypes.name(call).matches("print(ln)?")
        && statement.text(call).matches("(?s)(?:System|IO)\\..*")
        && call.getArguments().size() == 1) {
      Tree printed = call.getArguments().get(0);
      if (isArray(printed)) {
        return Optional.of(
            "Java prints where an array is stored, and not its values. Write `display(%s)`."
                .formatted(statement.text(printed)));
      }
    }
    return Optional.empty();
  }

  private boolean isArray(Tree tree) {
    Class<?> type = types.of(tree);
    return type != null && type.isArray() && !type.equals(char[].class);
  }
}

package org.tblab.kernel.advice;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.Optional;
import java.util.regex.Pattern;
import org.tblab.kernel.syntax.CellText.Span;
import org.tblab.kernel.syntax.ExpressionTypes;
import org.tblab.kernel.syntax.ParsedStatement;

/** Finds arithmetic on whole numbers that means one thing in model text, and another in Java. */
record ArithmeticTraps(ParsedStatement statement, ExpressionTypes types) {
  /** Whoever writes one of these in a statement knows what Java does with bits. */
  private static final Pattern BIT_WORK =
      Pattern.compile(
          "(?i)\\b0[xb]|<<|>>|~|\\^=|(?<!&)&(?!&)|(?<!\\|)\\|(?!\\|)|hash|binary|bitCount");

  /** Names for a number that is a row of bits, and that nobody raises to a power. */
  private static final Pattern BITS = Pattern.compile("(?i)seed|mask|flag|bits");

  private static final String DECIMAL = "-?[\\d_]+";

  /** A higher power of a whole number fits no long, so a larger operand is a mask or a seed. */
  private static final int HIGHEST_POWER = 63;

  Optional<String> at(TreePath path) {
    if (path.getLeaf() instanceof CompoundAssignmentTree change) {
      return truncation(change);
    }
    if (!(path.getLeaf() instanceof BinaryTree binary)) {
      return path.getLeaf() instanceof LiteralTree ? octal(path) : Optional.empty();
    }
    return switch (binary.getKind()) {
      case DIVIDE -> isWhole(binary) ? division(path, binary) : Optional.empty();
      case XOR -> isWhole(binary) && !isBitWork(path) ? power(path, binary) : Optional.empty();
      case PLUS, MULTIPLY -> overflow(path, binary);
      case MINUS -> date(binary).or(() -> overflow(path, binary));
      case LESS_THAN -> arrow(binary);
      default -> Optional.empty();
    };
  }

  private Optional<String> division(TreePath path, BinaryTree division) {
    Long top = types.value(division.getLeftOperand());
    Long bottom = types.value(division.getRightOperand());
    Long quotient = types.value(division);
    if (bottom != null && (bottom == 0 || bottom == 1 || (top != null && top % bottom == 0))) {
      return Optional.empty();
    }
    boolean zero = quotient != null && quotient == 0;
    boolean written = isWrittenOut(division);
    boolean byVariable = !isWrittenOut(division.getRightOperand());
    boolean halves = !byVariable && bottom != null && bottom == 2; // As for a middle index.
    boolean fractionMeant =
        switch (NumberUse.at(path, types)) {
          case FRACTION -> true;
          case WHOLE -> zero && written;
          case OPEN ->
              zero
                  || written
                  || byVariable
                  || (quotient != null && !halves)
                  || text(division.getLeftOperand()).equals("1")
                  || calls(division.getLeftOperand(), "round");
        };
    if (!fractionMeant || (!zero && roundsDown(path, division)) || isIdiom(division)) {
      return Optional.empty();
    }
    return Optional.of(
        "`%s` %s, because Java drops the remainder when it divides whole numbers. Write `%s`."
            .formatted(
                text(division),
                quotient == null ? "loses its fraction" : "is " + quotient,
                floating(division)));
  }

  /** After {@code var total = 0}, Java rounds each {@code total += x} towards zero. */
  private Optional<String> truncation(CompoundAssignmentTree change) {
    Tree amount = change.getExpression();
    if (change.getKind() == Tree.Kind.DIVIDE_ASSIGNMENT
        && isWhole(change.getVariable())
        && isWhole(amount)
        && !isWrittenOut(amount)) { // A total over a count. By 2 or 10, it is often meant.
      return Optional.of(losesFraction(change));
    }
    if (!isWhole(change.getVariable())
        || !ExpressionTypes.isFloating(types.of(amount))
        || calls(amount, "floor|ceil|rint|signum|pow")
        || (amount instanceof LiteralTree number
            && number.getValue() instanceof Number n
            && n.doubleValue() % 1 == 0)) {
      return Optional.empty();
    }
    return Optional.of(losesFraction(change));
  }

  private String losesFraction(CompoundAssignmentTree change) {
    return "`%s` loses its fraction, because `%s` holds only whole numbers. Declare it with `double`, or start it at `0.0` in place of `0`."
        .formatted(text(change), text(change.getVariable()));
  }

  private Optional<String> date(BinaryTree difference) {
    return Optional.of(text(difference))
        .filter(written -> written.matches(ForeignSyntax.DATE))
        .map(
            written ->
                "`%s` is a subtraction. For a date, write `LocalDate.parse(\"%<s\")`."
                    .formatted(written));
  }

  private static boolean calls(Tree tree, String names) {
    return tree instanceof MethodInvocationTree call && ExpressionTypes.name(call).matches(names);
  }

  /**
   * {@code a/b} beside {@code a%b}, {@code (a + b - 1)/b}, or {@code n*(n - 1)/2}, which is exact.
   */
  private boolean isIdiom(BinaryTree division) {
    String top = text(division.getLeftOperand()).replace(" ", "");
    String bottom = text(division.getRightOperand()).replace(" ", "");
    String remainder =
        "(?<![\\w.])" + Pattern.quote(top) + " *% *" + Pattern.quote(bottom) + "(?![\\w.])";
    return Pattern.compile(remainder).matcher(statement.cell().code()).find()
        || top.endsWith("+" + bottom + "-1)")
        || (bottom.equals("2") && top.matches("(\\w+)\\*\\(\\1[-+]1\\)"));
  }

  /** As {@code year / 10 * 10} does, on purpose. */
  private boolean roundsDown(TreePath path, BinaryTree division) {
    TreePath up = path.getParentPath();
    while (up.getLeaf() instanceof ParenthesizedTree) {
      up = up.getParentPath();
    }
    String divisor = text(division.getRightOperand());
    return up.getLeaf() instanceof BinaryTree product
        && product.getKind() == Tree.Kind.MULTIPLY
        && (text(product.getRightOperand()).equals(divisor)
            || text(product.getLeftOperand()).equals(divisor));
  }

  private Optional<String> power(TreePath path, BinaryTree xor) {
    // Java's ^ binds loosely, so in 2*10^6 + 1 the base and the exponent are inside its operands.
    ExpressionTree left = xor.getLeftOperand();
    while (left instanceof BinaryTree inner) {
      left = inner.getRightOperand();
    }
    ExpressionTree right = xor.getRightOperand();
    while (right instanceof BinaryTree inner) {
      right = inner.getLeftOperand();
    }
    String base = text(left);
    String exponent = text(right instanceof ParenthesizedTree in ? in.getExpression() : right);
    Long power = isWrittenOut(right) ? types.value(right) : null;
    if (BITS.matcher(base).find()) {
      return Optional.empty();
    }
    boolean powerMeant =
        base.equals("10")
            || base.equals("2")
            || (power != null && power != 0 && power != 1 && power != -1 && power <= HIGHEST_POWER)
            || NumberUse.at(path, types) == NumberUse.FRACTION;
    if (!powerMeant) {
      return Optional.empty();
    }
    String mended =
        base.equals("10") && exponent.matches(DECIMAL)
            ? "1e" + exponent
            : "Math.pow(" + base + ", " + exponent + ")";
    Span both = new Span(statement.span(left).start(), statement.span(right).end());
    return Optional.of(
        "`%s` is not a power: in Java, `^` compares the bits of two numbers. Write `%s`."
            .formatted(statement.cell().text(both), mended));
  }

  private Optional<String> overflow(TreePath path, BinaryTree sum) {
    Long exact = types.value(sum);
    if (exact == null
        || exact == exact.intValue()
        || !int.class.equals(types.of(sum))
        || isBitWork(path)) {
      return Optional.empty();
    }
    return Optional.of(
        "`%s` is %s, not %s, because Java's whole numbers end at %s. Write `%s`."
            .formatted(text(sum), exact.intValue(), exact, Integer.MAX_VALUE, floating(sum)));
  }

  private Optional<String> octal(TreePath path) {
    String written = text(path.getLeaf());
    Long value = types.value(path.getLeaf());
    // Up to 07, as in a date, both readings agree.
    if (value == null
        || Math.abs(value) < 8
        || !written.matches("-?0[\\d_]+[lL]?")
        || isBitWork(path)) {
      return Optional.empty();
    }
    return Optional.of(
        "`%s` is %s, because Java reads a number that starts with 0 in base 8. Write `%s`."
            .formatted(written, value, written.replaceFirst("0[0_]*", "")));
  }

  /** R's {@code x <- 5} asks, in Java, whether x is less than -5. */
  private Optional<String> arrow(BinaryTree less) {
    String[] sides = text(less).split("\\s*<-\\s*", 2);
    return less.equals(statement.tree())
            && less.getLeftOperand() instanceof IdentifierTree
            && types.of(less.getLeftOperand()) != null
            && sides.length == 2
        ? Optional.of(
            "`%s` compares, and leaves `%s` as it was. Write `%<s = %s;`."
                .formatted(text(less), sides[0], sides[1]))
        : Optional.empty();
  }

  /** The same arithmetic, done with fractions. */
  private String floating(BinaryTree binary) {
    String all = text(binary);
    String left = text(binary.getLeftOperand());
    if (left.matches(DECIMAL)) {
      return left + ".0" + all.substring(left.length());
    }
    return text(binary.getRightOperand()).matches(DECIMAL) ? all + ".0" : "(double) " + all;
  }

  private boolean isBitWork(TreePath from) {
    TreePath path = from;
    while (!(path.getLeaf() instanceof StatementTree) && !path.getLeaf().equals(statement.tree())) {
      path = path.getParentPath();
    }
    return BIT_WORK.matcher(statement.cell().code(statement.span(path.getLeaf()))).find();
  }

  /** Whether it is made of numbers alone. */
  private static boolean isWrittenOut(Tree tree) {
    if (tree instanceof BinaryTree binary) {
      return isWrittenOut(binary.getLeftOperand()) && isWrittenOut(binary.getRightOperand());
    }
    return tree instanceof ParenthesizedTree brackets
        ? isWrittenOut(brackets.getExpression())
        : tree instanceof LiteralTree;
  }

  private boolean isWhole(Tree tree) {
    return ExpressionTypes.isWhole(types.of(tree));
  }

  private String text(Tree tree) {
    return statement.text(tree);
  }
}

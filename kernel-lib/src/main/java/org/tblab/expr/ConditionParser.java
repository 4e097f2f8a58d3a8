package org.tblab.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.tblab.support.Internal;

/**
 * The grammar of conditions: {@code not} binds tighter than {@code and}, and that tighter than
 * {@code or}.
 */
@Internal
public final class ConditionParser {
  /** The text that is being read, by this reader of numbers or that. */
  public interface Input {
    Token peek(int ahead);

    Token next();

    /** Reads a number's expression. */
    Expr sum();
  }

  static final Set<String> JOINS = Set.of("and", "or");

  private final Input in;
  private int depth;

  public ConditionParser(Input in) {
    this.in = in;
  }

  public static boolean compares(Token token) {
    Form form = token.kind() == Token.Kind.SIGN ? Form.spelled(token) : null;
    return form != null && form.isComparison();
  }

  public Expr condition() {
    return joined(Form.OR, () -> joined(Form.AND, this::operand));
  }

  private Expr joined(Form join, Supplier<Expr> part) {
    List<Expr> parts = new ArrayList<>();
    do {
      parts.add(part.get());
    } while (accept(join.label()));
    return all(join, parts);
  }

  private boolean accept(String word) {
    boolean found = in.peek(0).isWord(word);
    if (found) {
      in.next();
    }
    return found;
  }

  private static Expr all(Form join, List<Expr> parts) {
    return parts.size() == 1 ? parts.get(0) : new Expr.Piecewise(join, List.copyOf(parts));
  }

  private Expr operand() {
    if (++depth > Parser.MAX_DEPTH) {
      throw in.peek(0).error("Conditions nest more than " + Parser.MAX_DEPTH + " deep.");
    }
    Expr operand;
    // Before a sign, `not` is a name.
    if (in.peek(0).isWord("not") && (in.peek(1).kind() != Token.Kind.SIGN || in.peek(1).is("("))) {
      in.next();
      operand = Form.NOT.of(operand());
    } else if (opensCondition()) {
      Token open = in.next();
      operand = condition();
      if (!in.next().is(")")) {
        throw open.error("This bracket is never closed. Add `)` where it should end.");
      }
    } else {
      operand = comparison();
    }
    depth--;
    return operand;
  }

  /** A bracket that arithmetic or a comparison follows holds a number. */
  private boolean opensCondition() {
    int ahead = 0;
    for (int open = 0;
        (ahead == 0 || open > 0) && in.peek(ahead).kind() != Token.Kind.END;
        ahead++) {
      open += in.peek(ahead).is("(") ? 1 : in.peek(ahead).is(")") ? -1 : 0;
    }
    Token after = in.peek(ahead);
    return in.peek(0).is("(")
        && (after.kind() != Token.Kind.SIGN || after.is(")") || after.is(","));
  }

  /** A chain such as {@code 10 < t < 20} holds where each of its comparisons does. */
  private Expr comparison() {
    List<Expr> chain = new ArrayList<>();
    Expr left = in.sum();
    while (compares(in.peek(0))) {
      Form form = Objects.requireNonNull(Form.spelled(in.next()));
      Expr right = in.sum();
      chain.add(form.of(left, right));
      left = right;
    }
    if (chain.isEmpty()) {
      throw in.peek(0)
          .error(
              "A comparison is missing here. A condition is written as `I > 500`, with one of < <= > >= == !=.");
    }
    return all(Form.AND, chain);
  }
}

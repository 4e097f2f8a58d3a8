package org.tblab.expr;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;

/** The kinds of {@link Expr.Piecewise}. A condition has the value 1 where it holds, and else 0. */
@Internal
public enum Form {
  LESS("<"),
  AT_MOST("<="),
  GREATER(">"),
  AT_LEAST(">="),
  EQUAL("=="),
  UNEQUAL("!="),
  AND("and"),
  OR("or"),
  NOT("not"),
  /** A condition, the value where it holds, and the value elsewhere. */
  IF("if"),
  // These three take a variable, and then each point's place and value.
  LINEAR("linear"),
  STEPS("steps"),
  SMOOTH("smooth");

  private final String label;

  Form(String label) {
    this.label = label;
  }

  /** Its sign or word in model text. */
  public String label() {
    return label;
  }

  public boolean isComparison() {
    return compareTo(UNEQUAL) <= 0;
  }

  public boolean isCondition() {
    return compareTo(NOT) <= 0;
  }

  public boolean isInterpolation() {
    return compareTo(LINEAR) >= 0;
  }

  public Expr of(Expr... arguments) {
    return new Expr.Piecewise(this, List.of(arguments));
  }

  /** The one that this token spells, or null. */
  static @Nullable Form spelled(Token token) {
    return Stream.of(values())
        .filter(form -> form.label.equals(token.text()))
        .findAny()
        .orElse(null);
  }
}

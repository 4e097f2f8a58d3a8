package org.tblab.simulation;

import static org.tblab.Lab.linspace;
import static org.tblab.Lab.vary;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tblab.expr.Op;
import org.tblab.model.Model;

/**
 * The lanes' rules for derivatives, for every operation that a rate can hold. Taylor coefficients
 * and Rosenbrock's Jacobian are made of them, so a wrong rule gives a wrong solution. The reference
 * is a single run, whose explicit method uses no derivatives.
 */
class LaneDerivativesTest {
  @ParameterizedTest
  @EnumSource(
      value = Op.class,
      mode = EnumSource.Mode.EXCLUDE,
      names = {"SIGN", "TIMES", "IF_POSITIVE", "IF_ZERO"})
  void bothMethodsMatchSingleRuns(Op op) {
    for (String rate : rates(op)) {
      Model smooth =
          Model.parse(
              "compartment X = 2\ncompartment Y = 1.5\nparameter k = 0.1\n-> X : k*(%s)\nY -> : 0.2*Y"
                  .formatted(rate));
      // A corner sends the members to Rosenbrock's method.
      for (Model model : List.of(smooth, smooth.plus("X -> : 0.01*min(X, 100)"))) {
        new Lanes(model, linspace(0, 3, 4), vary("k", 0.05, 0.2)).assertAllMatchSingleRuns();
      }
    }
  }

  private static List<String> rates(Op op) {
    return switch (op) {
      case ADD -> List.of("X + Y");
      case SUBTRACT -> List.of("X - Y");
      case MULTIPLY -> List.of("X*Y");
      case DIVIDE -> List.of("X/Y");
      case NEGATE -> List.of("-X");
      case POW -> List.of("X^0.7", "X^Y");
      default -> List.of(op.label() + (op.arity() == 1 ? "(Y - 0.1*X)" : "(X, Y)"));
    };
  }
}

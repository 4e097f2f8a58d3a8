package org.tblab.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tblab.expr.Algebra;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Derivatives;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.Tape;

/**
 * The symbolic rules and those of {@link RateBreakpoints}, for every operation, against central
 * differences. {@code LaneDerivativesTest} does the same for the lanes' rules.
 */
class DerivativeRulesTest {
  private static final double STEP = 1e-6;

  /** Each argument is the larger once, and the first is negative once. None is at a corner. */
  private static final double[][] POINTS = {{0.7, 1.3}, {1.9, 0.4}, {-0.6, 1.1}};

  private static final double DA = 0.8;
  private static final double DB = -1.7;

  @ParameterizedTest
  @EnumSource(Op.class)
  void symbolicRulesAndCompiledCode(Op op) {
    Expr f = written(op, new Expr.Sym("a"), new Expr.Sym("b"));
    Tape.Builder tape = new Tape.Builder();
    tape.bind("a", new Tape.State(0));
    tape.bind("b", new Tape.State(1));
    List.of(f, Derivatives.partial(f, "a"), Derivatives.partial(f, "b")).forEach(tape::output);
    CompiledTape.Evaluator code = CompiledTape.of(tape.build()).evaluator();
    for (double[] point : pointsOf(op)) {
      double[] out = new double[3];
      code.evaluate(0, point, new double[0], out);
      assertThat(out[0]).isCloseTo(op.apply(point[0], point[1]), within(1e-14));
      assertThat(DA * out[1] + DB * out[2]).isCloseTo(difference(op, point), within(1e-7));
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = Op.class,
      mode = EnumSource.Mode.EXCLUDE,
      names = {"TIMES", "IF_POSITIVE", "IF_ZERO"})
  void rulesForBreakpoints(Op op) {
    for (double[] point : pointsOf(op)) {
      double result = op.apply(point[0], point[1]);
      assertThat(RateBreakpoints.slope(op, point[0], point[1], DA, DB, result))
          .isCloseTo(difference(op, point), within(1e-7));
    }
  }

  private static List<double[]> pointsOf(Op op) {
    List<double[]> defined =
        Arrays.stream(POINTS).filter(p -> Double.isFinite(op.apply(p[0], p[1]))).toList();
    assertThat(defined).isNotEmpty();
    return defined;
  }

  private static double difference(Op op, double[] point) {
    double above = op.apply(point[0] + DA * STEP, point[1] + DB * STEP);
    double below = op.apply(point[0] - DA * STEP, point[1] - DB * STEP);
    return (above - below) / (2 * STEP);
  }

  private static Expr written(Op op, Expr a, Expr b) {
    return switch (op) {
      case ADD -> Algebra.sum(a, b);
      case SUBTRACT -> Algebra.subtract(a, b);
      case MULTIPLY -> Algebra.product(a, b);
      case DIVIDE -> Algebra.divide(a, b);
      case NEGATE -> Algebra.negate(a);
      default -> op.arity() == 1 ? Algebra.call(op, a) : Algebra.call(op, a, b);
    };
  }
}

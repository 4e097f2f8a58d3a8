package org.tblab.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.Lab.optimalControl;
import static org.tblab.control.OptimalControlTest.OUTBREAK;
import static org.tblab.control.OptimalControlTest.TWO_STRAIN;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.ode.ContinuousOutputModel;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;
import org.tblab.expr.Expr;
import org.tblab.expr.Parser;
import org.tblab.model.Model;

/** The printed equations are read back, solved by Commons Math, and held against differences. */
class PontryaginTest {
  private static final Model SATURATING =
      Model.parse(
          """
          compartment S = 900
          compartment I = 100
          parameter beta = 0.9
          parameter u = 0.3
          parameter v = 0.2
          let N = S + I
          let lambda = (1 - u)*beta*I/N
          S => I : lambda*S
          I -> S : v*I/(1 + 0.01*I)
          I -> : 0.1*sqrt(I)*(1 + sin(t))
          """);

  private interface Rates {
    double of(int index, double time, double[] state);
  }

  /** The right side of each printed equation, by its left side. */
  private static Map<String, String> printed(Conditions conditions) {
    Map<String, String> sides = new HashMap<>();
    conditions
        .toString()
        .lines()
        .filter(line -> line.startsWith("  "))
        .map(line -> line.strip().split(" = ", 2))
        .forEach(pair -> sides.put(pair[0], pair[1]));
    return sides;
  }

  private static ContinuousOutputModel solve(double from, double to, double[] start, Rates rates) {
    var output = new ContinuousOutputModel();
    var integrator = new DormandPrince853Integrator(1e-12, 1, 1e-10, 1e-10);
    integrator.addStepHandler(output);
    integrator.integrate(
        new FirstOrderDifferentialEquations() {
          @Override
          public int getDimension() {
            return start.length;
          }

          @Override
          public void computeDerivatives(double time, double[] state, double[] out) {
            Arrays.setAll(out, i -> rates.of(i, time, state));
          }
        },
        from,
        start,
        to,
        start.clone());
    return output;
  }

  private static double[] at(ContinuousOutputModel output, double time) {
    output.setInterpolatedTime(time);
    return output.getInterpolatedState().clone();
  }

  private static double value(
      Expr expr, Model model, String letter, double time, double[] state, double[] adjoints) {
    return expr.evaluate(
        name -> {
          Expr let = model.structure().lets().get(name);
          if (let != null) {
            return value(let, model, letter, time, state, adjoints);
          } else if (name.startsWith(letter)) {
            return adjoints[model.compartments().indexOf(name.substring(letter.length()))];
          }
          int index = model.compartments().indexOf(name);
          return name.equals("t")
              ? time
              : index >= 0 ? state[index] : model.values()[model.structure().slot(name)];
        });
  }

  private static Expr read(Map<String, String> printed, String left) {
    return Parser.expression(Objects.requireNonNull(printed.get(left), left)).expr();
  }

  /**
   * The adjoints at the start are the cost's gradient by the state, and dH/du adds up to that by u.
   */
  private static void assertGradient(
      Model model, String letter, String running, String last, String... controls) {
    double end = 5;
    OptimalControl problem = optimalControl(model, end).minimise(running).finalCost(last);
    for (String control : controls) {
      problem = problem.control(control, 0, 1);
    }
    Map<String, String> printed = printed(problem.conditions());
    List<String> names = new ArrayList<>(model.compartments());
    int n = names.size();
    List<Expr> changes = names.stream().map(model.structure().equations()::get).toList();
    var run =
        solve(
            0,
            end,
            model.initialState(),
            (i, time, state) -> value(changes.get(i), model, letter, time, state, state));

    List<Expr> backward = new ArrayList<>();
    double[] ends = new double[n + controls.length];
    for (int i = 0; i < n; i++) {
      backward.add(read(printed, letter + names.get(i) + "'"));
      ends[i] =
          value(
              read(printed, letter + names.get(i) + "(5)"), model, letter, end, at(run, end), ends);
    }
    for (String control : controls) {
      backward.add(new Expr.Neg(read(printed, "dH/d" + control)));
      names.add(control);
    }
    double[] gradient =
        at(
            solve(
                end,
                0,
                ends,
                (i, time, adjoints) ->
                    value(backward.get(i), model, letter, time, at(run, time), adjoints)),
            0);

    ToDoubleFunction<Model> cost =
        m -> OptimalControlTest.integral(m, end, running) + OptimalControlTest.atEnd(m, end, last);
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      double step = 1e-3 * model.value(name);
      double difference =
          (cost.applyAsDouble(model.with(name, model.value(name) + step))
                  - cost.applyAsDouble(model.with(name, model.value(name) - step)))
              / (2 * step);
      assertThat(gradient[i]).as(name).isCloseTo(difference, within(1e-5 * Math.abs(difference)));
    }
  }

  @Test
  void theAdjointsOfTheTwoStrainModelGiveTheGradient() {
    assertGradient(
        TWO_STRAIN.with("u1", 0.4).with("u2", 0.6),
        "lambda_",
        "L2 + I2 + 25*u1^2 + 250*u2^2",
        "I1/10",
        "u1",
        "u2");
  }

  /** The model has a lambda of its own, so the adjoints take another letter. */
  @Test
  void soDoThoseThroughLetsAndFunctions() {
    assertGradient(SATURATING, "p_", "exp(-0.03*t)*(I + 40*u^2 + v^3*N)", "I^2/N", "u", "v");
  }

  @Test
  void soDoThoseThroughConditionsAndInterpolations() {
    assertGradient(
        SATURATING,
        "p_",
        "if(t < 2, I, I^2/50) + steps(t, 0, u, 3, S*u^2) + linear(t, 0, S, 4, I) + linear(v, 0, 0, 0.1, 5, 1, 900)*smooth(t, 0, 1, 2, 3, 5, 2)",
        "linear(S, 0, 0, 2000, 70) + max(I, 1)",
        "u",
        "v");
  }

  /** Worked by hand. */
  @Test
  void eachControlHasItsCharacterisationOrSwitchingFunction() {
    Conditions conditions =
        optimalControl(OUTBREAK, 80)
            .control("u", 0, 0.6)
            .control("v", 0, 0.05)
            .minimise("I + 300*u^2 + 5000*v")
            .always("I <= 1000")
            .total("v*S <= 3000")
            .conditions();
    assertThat(conditions.toString())
        .contains(
            "u* = min(0.6, max(0, beta*S*I*(lambda_I - lambda_S)/6000000))",
            "dH/dv = 5000 + S*(lambda_R - lambda_S) + S*nu",
            "v* = 0 if dH/dv > 0, 0.05 if dH/dv < 0, and singular if it is 0",
            "eta*(I - 1000) = 0",
            "nu*(integral(v*S) - 3000) = 0");
    assertThat(conditions.latex()).contains("\\frac{d\\lambda_{S}}{dt}", "\\begin{cases}");
  }

  @Test
  void aModelWithNoValuesHasConditions() {
    Model model = Model.parse("S' = -(1 - u)*beta*S*I\nI' = (1 - u)*beta*S*I - B*I");
    assertThat(
            optimalControl(model, 10)
                .control("u", 0, 1)
                .minimise("I + B*u^2/2")
                .conditions()
                .toString())
        .contains("u* = min(1, max(0, beta*S*I*(lambda_I - lambda_S)/B))");
  }

  @Test
  void aConcaveCostIsNotSaidToBeLeastWhereItsSlopeIsZero() {
    assertThat(
            optimalControl(OUTBREAK, 10)
                .control("u", 0, 1)
                .minimise("I - u^2")
                .conditions()
                .toString())
        .doesNotContain("min(");
  }
}

package org.tblab.simulation.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tblab.expr.Op;
import org.tblab.simulation.ensemble.codegen.CollectedTape;
import org.tblab.simulation.ensemble.codegen.CollectedTape.Link;
import org.tblab.simulation.ensemble.codegen.CollectedTape.Product;
import org.tblab.simulation.ensemble.codegen.CollectedTape.Quotient;
import org.tblab.simulation.ensemble.codegen.CollectedTape.Smooth;

/**
 * The two ways in which the last terms of the state's Taylor series can underestimate the error.
 *
 * @param gaps whether terms may be missing: {@code x^4/(1 + x^4)} at zero has only every fourth
 * @param pulses the links that may be negligible and then rise within one step, as a steep logistic
 *     curve or {@code exp(-(t - 50)^2)} does. Each needs error control of its own, however small it
 *     is.
 */
record TaylorHazards(boolean gaps, List<Integer> pulses) {
  /** A product or quotient of higher degree than this can rise steeply, as a Hill function does. */
  private static final int LOW_DEGREE = 4;

  /** The inputs before {@code time} are the state. */
  static TaylorHazards of(CollectedTape tape, int time) {
    // Roughly, each variable's highest power of any input, and of the state.
    double[] any = new double[tape.size()];
    double[] state = new double[tape.size()];
    Arrays.fill(any, 1);
    Arrays.fill(state, 0, time, 1);
    List<Integer> pulses = new ArrayList<>();
    for (int i = tape.inputs; i < any.length; i++) {
      Link link = tape.link(i);
      any[i] = degree(link, any);
      state[i] = degree(link, state);
      if (mayRiseUnseen(link, any[i], state[i] == 0)) {
        pulses.add(i);
      }
    }
    return new TaylorHazards(Arrays.stream(any).anyMatch(degree -> degree > 2), pulses);
  }

  boolean areNone() {
    return !gaps && pulses.isEmpty();
  }

  private static boolean mayRiseUnseen(Link link, double degree, boolean ofTimeAlone) {
    if (link instanceof Smooth curve) {
      return curve.op() != Op.SIN && curve.op() != Op.COS;
    } else if (link instanceof Quotient) {
      return ofTimeAlone || degree > LOW_DEGREE;
    }
    return link instanceof Product && degree > LOW_DEGREE;
  }

  private static double degree(Link link, double[] of) {
    if (link instanceof CollectedTape.Linear linear) {
      return linear.form().weights.keySet().stream().mapToDouble(v -> of[v]).max().orElse(0);
    } else if (link instanceof Product product) {
      return of[product.a()] + of[product.b()];
    } else if (link instanceof Quotient quotient) {
      return Math.max(of[quotient.a()], of[quotient.b()]);
    }
    return 2 * of[((Smooth) link).a()];
  }
}

package org.tblab.system;

import java.util.Arrays;
import org.tblab.expr.CompiledTape;
import org.tblab.numerics.CompensatedSum;
import org.tblab.support.Internal;

/**
 * The right-hand side, summed from the flows without rounding error. Where a million a year go each
 * way between two compartments, plain sums lose a little at one end that the other does not gain,
 * and the stiff method's long steps would multiply that.
 */
@Internal
public final class CompensatedRates implements CompiledTape.Evaluator {
  private final CompiledModel compiled;
  private final CompiledTape.Evaluator code;
  private final double[] rates;
  private final double[] lost;

  public CompensatedRates(CompiledModel compiled) {
    this(compiled, compiled.rates());
  }

  /** With other code for the flows' rates. */
  public CompensatedRates(CompiledModel compiled, CompiledTape.Evaluator code) {
    this.compiled = compiled;
    this.code = code;
    rates = new double[compiled.flows()];
    lost = new double[compiled.extendedSize()];
  }

  @Override
  public void evaluate(double time, double[] state, double[] values, double[] out) {
    code.evaluate(time, state, values, rates);
    Arrays.fill(out, 0);
    Arrays.fill(lost, 0);
    for (int flow = 0; flow < rates.length; flow++) {
      add(out, compiled.source(flow), -rates[flow]);
      add(out, compiled.target(flow), rates[flow]);
      add(out, compiled.counter(flow), rates[flow]);
    }
    for (int i = 0; i < out.length; i++) {
      out[i] += lost[i];
    }
  }

  private void add(double[] sums, int i, double term) {
    if (i >= 0) {
      CompensatedSum.add(sums, lost, i, term);
    }
  }
}

package org.tblab.system;

import java.util.Arrays;
import java.util.BitSet;
import org.tblab.expr.CompiledTape;
import org.tblab.support.Internal;

/**
 * Exact first derivatives at one point, which {@link #at} sets. Rows have {@link #width} columns:
 * the compartments, the time and, if they were asked for, the parameters.
 */
@Internal
public final class Jacobian {
  private final CompiledModel compiled;
  private final int flows;
  private final PartialDerivatives partials;
  private final CompiledTape.Evaluator code;
  private final double[] direct;
  private final double[][] lets;

  Jacobian(CompiledModel compiled, int flows, PartialDerivatives partials) {
    this.compiled = compiled;
    this.flows = flows;
    this.partials = partials;
    code = partials.code.evaluator();
    direct = new double[partials.by.length];
    lets = new double[partials.lets][partials.width];
  }

  public int width() {
    return partials.width;
  }

  /** Moves to a point, and returns this. */
  public Jacobian at(double time, double[] state, double[] values) {
    code.evaluate(time, state, values, direct);
    for (int let = 0; let < lets.length; let++) {
      Arrays.fill(lets[let], 0);
      add(let, 1, lets[let]);
    }
    return this;
  }

  /** Fills a row for each compartment and, if {@code out} has room, for each named flow. */
  public void ofChanges(double[][] out) {
    ofChanges(out, new BitSet());
  }

  /** The same without some flows. */
  public void ofChanges(double[][] out, BitSet leftOut) {
    for (double[] row : out) {
      Arrays.fill(row, 0);
    }
    for (int flow = leftOut.nextClearBit(0); flow < flows; flow = leftOut.nextClearBit(flow + 1)) {
      add(flow, -1, out, compiled.source(flow));
      add(flow, 1, out, compiled.target(flow));
      add(flow, 1, out, compiled.counter(flow));
    }
  }

  /** Adds the derivatives of one flow's rate, times a weight, to a row. */
  public void addRate(int flow, double weight, double[] row) {
    add(lets.length + flow, weight, row);
  }

  private void add(int flow, double weight, double[][] out, int row) {
    if (row >= 0 && row < out.length) {
      addRate(flow, weight, out[row]);
    }
  }

  private void add(int definition, double weight, double[] row) {
    int width = partials.width;
    for (int i = partials.starts[definition]; i < partials.starts[definition + 1]; i++) {
      int by = partials.by[i];
      double slope = weight * direct[i];
      if (by < width) {
        row[by] += slope;
      } else if (slope != 0) {
        double[] inner = lets[by - width];
        for (int j = 0; j < width; j++) {
          // An infinite slope, as of sqrt at zero, must not spoil the columns that it is not about.
          row[j] += inner[j] == 0 ? 0 : slope * inner[j];
        }
      }
    }
  }
}

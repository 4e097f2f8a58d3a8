package org.tblab.analysis.network;

import java.util.BitSet;
import java.util.Random;
import org.tblab.numerics.GenericPoints;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;

/**
 * Evaluates the rates at {@link GenericPoints}, to learn what holds in every state, such as which
 * flows are zero.
 */
@Internal
public final class RateSampler {
  /** A rate with {@code max} in it can be zero at one scale and not at another. */
  static final double[] SCALES = {1, 1e-5, 1e3};

  public final FlowBalance balance;
  public final double[] values;

  /** A size that each compartment could have. */
  public final double[] scale;

  private final Random random = GenericPoints.sequence();

  /**
   * The scale comes from the populations of the first of the states in which they are not empty.
   */
  public RateSampler(FlowBalance balance, double[] values, double[]... typical) {
    this.balance = balance;
    this.values = values;
    scale = new double[balance.network.size];
    for (double[] state : typical) {
      double[] sizes = balance.network.populationSizes(state);
      for (int i = 0; i < scale.length; i++) {
        scale[i] = scale[i] > 0 ? scale[i] : sizes[i];
      }
    }
    double largest = Vectors.largest(scale);
    for (int i = 0; i < scale.length; i++) {
      scale[i] = scale[i] > 0 ? scale[i] : largest > 0 ? largest : 1;
    }
  }

  BitSet everyone() {
    BitSet all = new BitSet();
    all.set(0, scale.length);
    return all;
  }

  /** The rates in the numbered sample, with people in the given compartments only. */
  public double[] rates(BitSet occupied, int sample) {
    double[] state = new double[scale.length];
    for (int i = occupied.nextSetBit(0); i >= 0; i = occupied.nextSetBit(i + 1)) {
      state[i] = scale[i] * SCALES[sample % SCALES.length] * random.nextDouble(0.05, 1);
    }
    balance.evaluate(state, values);
    return balance.rates;
  }

  /** The flows that can run when only the given compartments hold people. */
  public BitSet running(BitSet occupied) {
    BitSet running = new BitSet();
    for (int sample = 0; sample < SCALES.length; sample++) {
      double[] rates = rates(occupied, sample);
      for (int flow = 0; flow < rates.length; flow++) {
        if (Math.abs(rates[flow]) > 0) {
          running.set(flow);
        }
      }
    }
    return running;
  }
}

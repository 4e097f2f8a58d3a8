package org.tblab.simulation.ensemble;

import java.util.BitSet;
import org.tblab.expr.Tape;
import org.tblab.support.Internal;

/**
 * What all the members of an ensemble share. The arrays must not be changed.
 *
 * @param rates the change in each compartment, and then the rate of each named flow
 * @param outputs what to report; its state ends with the flows' amounts since the previous time
 * @param gapsAllowed whether an output that is not finite is reported as NaN, or is a failure
 * @param lineages the groups of compartments that can grow back from any trace
 * @param absolute the absolute tolerance, or zero to have it follow the compartments
 */
@Internal
@SuppressWarnings("ArrayRecordComponent")
public record LaneProblem(
    Tape rates,
    int compartments,
    Parameters parameters,
    double[] times,
    Tape outputs,
    boolean gapsAllowed,
    int[][] lineages,
    double relative,
    double absolute) {

  /**
   * The parameters, by slot.
   *
   * @param values those of all members, where they agree
   * @param own those that differ between members, or that interventions set
   * @param gradual those of {@code own} that interventions scale up or down
   */
  public record Parameters(double[] values, BitSet own, BitSet gradual) {}

  int extendedSize() {
    return rates.outputs().size();
  }
}

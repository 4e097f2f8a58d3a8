package org.tblab.simulation.ensemble;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Tape;
import org.tblab.simulation.StepObserver;
import org.tblab.support.Internal;

/**
 * What all the members of an ensemble share. The arrays must not be changed.
 *
 * @param rates the change in each compartment, and then the rate of each named flow
 * @param outputs what to report; its state ends with the flows' amounts since the previous time
 * @param gapsAllowed whether an output that is not finite is reported as NaN, or is a failure
 * @param lineages the groups of compartments that can grow back from any trace
 * @param drains the compartments that may dip below zero within a step
 * @param observers gives each member in a block its observer, or null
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
    int[] drains,
    Supplier<@Nullable StepObserver> observers,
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

  /** The compartments whose course within a step is looked at. */
  int[] watched() {
    StepObserver observer = observers.get();
    IntStream read = observer == null ? IntStream.empty() : Arrays.stream(observer.reads());
    return IntStream.concat(Arrays.stream(drains), read).distinct().toArray();
  }

  int extendedSize() {
    return rates.outputs().size();
  }
}

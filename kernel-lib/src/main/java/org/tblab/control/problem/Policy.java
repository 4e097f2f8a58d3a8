package org.tblab.control.problem;

import java.util.Arrays;
import org.tblab.model.Model;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * Controls that are straight lines between the times of a mesh.
 *
 * @param shares by time and then by control, from 0 at the lower bound to 1 at the upper
 */
@Internal
@SuppressWarnings("ArrayRecordComponent")
public record Policy(double[] times, double[][] shares) {
  /** The interval that holds the time. */
  public int interval(double time) {
    int found = Arrays.binarySearch(times, time);
    return Math.max(0, Math.min(times.length - 2, found < 0 ? -found - 2 : found));
  }

  public double[] at(double time) {
    int k = interval(time);
    double along = (time - times[k]) / (times[k + 1] - times[k]);
    double[] between = new double[shares[k].length];
    Arrays.setAll(between, c -> shares[k][c] + along * (shares[k + 1][c] - shares[k][c]));
    return along == 1 ? shares[k + 1].clone() : between;
  }

  /** The same at other times. */
  public Policy on(double[] others) {
    return new Policy(others, Arrays.stream(others).mapToObj(this::at).toArray(double[][]::new));
  }

  /** The mean over time of the largest difference in any control's share. */
  public double distance(Policy other) {
    double sum = 0;
    for (int k = 1; k < times.length; k++) {
      double middle = (times[k - 1] + times[k]) / 2;
      sum +=
          (times[k] - times[k - 1])
              * Vectors.largest(Vectors.add(at(middle), -1, other.at(middle)));
    }
    return sum / (times[times.length - 1] - times[0]);
  }

  /**
   * The problem's model under these controls. Ramps run far faster than a {@code linear} of as many
   * points.
   */
  public Model inForce(ControlProblem problem) {
    Model model = problem.model();
    StringBuilder ramps = new StringBuilder();
    for (int c = 0; c < problem.controls().size(); c++) {
      Control control = problem.controls().get(c);
      model = model.with(control.name(), control.at(shares[0][c]));
      for (int k = 1; k < times.length; k++) {
        if (shares[k][c] != shares[k - 1][c]) {
          ramps.append(
              "at %s set %s = %s over %s\n"
                  .formatted(
                      Numbers.exact(times[k - 1]),
                      control.name(),
                      Numbers.exact(control.at(shares[k][c])),
                      Numbers.exact(times[k] - times[k - 1])));
        }
      }
    }
    return model.plus(ramps.toString());
  }
}

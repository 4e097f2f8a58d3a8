package org.tblab.simulation;

import org.tblab.support.Internal;
import org.tblab.support.LabException;

/** Many sets of values for one model. Called from several threads, and in any order. */
@Internal
public interface Members {
  int count();

  /**
   * Writes a member's values. The array holds the model's own values or those of another member, so
   * every member must write the same slots.
   */
  void write(int member, double[] values);

  /** What sets the member apart, such as "beta = 2", for messages; may be empty. */
  String describe(int member);

  /** The name of the scenario that they belong to, for notices; may be empty. */
  default String scenario() {
    return "";
  }

  /** The same failure, saying which member failed. */
  default IllegalArgumentException blame(int member, IllegalArgumentException failure) {
    String which = describe(member);
    return which.isEmpty() ? failure : LabException.within("With " + which + ": ", failure);
  }
}

package org.tblab.analysis.network;

import org.tblab.support.Internal;
import org.tblab.support.LabException;

/** No flow of the model is a new infection, so it has no R0 at any values. */
@Internal
public final class NoInfectionException extends LabException {
  private static final long serialVersionUID = 1;

  NoInfectionException() {
    super(
        "No flow of this model is a new infection. Mark each with `=>`, as in `S => I : beta*S*I`,"
            + " and name the infected compartments with a line such as `infected E, I`.");
  }
}

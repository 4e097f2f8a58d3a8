package org.tblab.analysis.periodic;

import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/** The periodic R0 may exist at these values, but the method did not reach it. */
@Internal
public final class NotConvergedException extends NoResultException {
  private static final long serialVersionUID = 1;

  NotConvergedException(String message) {
    super(message);
  }
}

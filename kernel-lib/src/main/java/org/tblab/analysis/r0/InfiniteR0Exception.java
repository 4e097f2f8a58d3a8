package org.tblab.analysis.r0;

import org.tblab.support.NoResultException;

/** R0 has no bound. That is an error for one model, and an honest value in a sweep. */
final class InfiniteR0Exception extends NoResultException {
  private static final long serialVersionUID = 1;

  InfiniteR0Exception(String message) {
    super(message);
  }
}

package org.tblab.analysis.network;

import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/** At these values the population has no steady state without infection, or none was found. */
@Internal
public final class NoDiseaseFreeStateException extends NoResultException {
  private static final long serialVersionUID = 1;

  public NoDiseaseFreeStateException(String message) {
    super(message);
  }
}

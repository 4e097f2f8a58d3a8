package org.tblab.analysis.r0;

import org.tblab.support.NoResultException;

/** The next-generation matrix does not decide the stability of the disease-free state. */
final class ContradictedR0Exception extends NoResultException {
  private static final long serialVersionUID = 1;

  ContradictedR0Exception(String message) {
    super(message);
  }
}

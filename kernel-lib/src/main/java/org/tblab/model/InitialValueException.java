package org.tblab.model;

import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/** A declared value is not finite, or a compartment would start below zero. */
@Internal
public final class InitialValueException extends NoResultException {
  private static final long serialVersionUID = 1;

  InitialValueException(String message) {
    super(message);
  }
}

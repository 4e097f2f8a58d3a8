package org.tblab.support;

/**
 * What was asked for does not exist, or cannot be computed, at these values of the model. It may at
 * others, so a search over values catches this and tries elsewhere.
 */
@Internal
public class NoResultException extends LabException {
  private static final long serialVersionUID = 1;

  public NoResultException(String message) {
    super(message);
  }
}

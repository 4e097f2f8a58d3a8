package org.tblab.model;

import org.tblab.support.Internal;
import org.tblab.support.LabException;

/** The model has a {@link Feature} that a solver or an analysis does not handle, at any values. */
@Internal
public final class UnsupportedFeatureException extends LabException {
  private static final long serialVersionUID = 1;

  UnsupportedFeatureException(String message) {
    super(message);
  }
}

package org.tblab.figure;

import org.tblab.support.Internal;
import org.tblab.support.LabException;

/** There is more to show than one figure can hold. The message says how to draw a part. */
@Internal
public final class FigureTooLargeException extends LabException {
  private static final long serialVersionUID = 1;

  public FigureTooLargeException(String message) {
    super(message);
  }
}

package org.tblab.support;

/**
 * A failure that the library expects and explains, and that a caller may catch by its type. Users
 * catch it as an {@link IllegalArgumentException}. Library code that carries on after a failure
 * catches a subclass, so that a programming error is never taken for a fact about the model.
 */
@Internal
public abstract class LabException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private String context = "";

  protected LabException(String message) {
    super(message);
  }

  /**
   * The failure with words such as "With beta = 2: " before its message. One of ours keeps its
   * type.
   */
  public static IllegalArgumentException within(String context, IllegalArgumentException failure) {
    if (failure instanceof LabException ours) {
      ours.context = context + ours.context;
      return ours;
    }
    return new IllegalArgumentException(context + failure.getMessage(), failure);
  }

  @Override
  public String getMessage() {
    return context + super.getMessage();
  }
}

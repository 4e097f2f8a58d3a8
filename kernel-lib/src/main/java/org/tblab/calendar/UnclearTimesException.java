package org.tblab.calendar;

import org.tblab.support.Internal;

/** A column holds calendar times, but has two readings or a bad cell. The message has the cure. */
@Internal
public final class UnclearTimesException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  UnclearTimesException(String message) {
    super(message);
  }
}

package org.tblab.support;

import java.util.concurrent.CancellationException;

/** A kernel's interrupt only sets the thread's flag, so every long loop calls {@link #check}. */
@Internal
public final class Interrupts {
  private Interrupts() {}

  /** Throws {@link CancellationException} if this thread was interrupted. The flag stays set. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("Interrupted");
    }
  }
}

package org.tblab.support;

import java.util.Locale;

/** Refuses work that cannot fit in memory, before anything is allocated. */
@Internal
public final class Heap {
  /** The rest is left to the collector and to showing the result. */
  private static final double USABLE_SHARE = 0.8;

  private Heap() {}

  /**
   * Throws unless so many bytes are free.
   *
   * @param what the thing that needs the memory, as the start of a sentence
   * @param advice what the user can do instead, as a sentence
   */
  public static void require(double bytes, String what, String advice) {
    if (bytes > available() && bytes < Runtime.getRuntime().maxMemory()) {
      System.gc(); // Garbage counts as used until it is collected.
    }
    double available = available();
    if (bytes > available) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%s needs about %,.0f MB of memory, and %,.0f MB is free. %s",
              what,
              bytes / 1e6,
              available / 1e6,
              advice));
    }
  }

  private static double available() {
    Runtime runtime = Runtime.getRuntime();
    return USABLE_SHARE * (runtime.maxMemory() - (runtime.totalMemory() - runtime.freeMemory()));
  }
}

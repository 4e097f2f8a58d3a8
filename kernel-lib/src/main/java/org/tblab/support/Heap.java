package org.tblab.support;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.Locale;

/** Refuses work that cannot fit in memory, before anything is allocated. */
@Internal
public final class Heap {
  /** The rest is left to the collector and to showing the result. */
  private static final double USABLE_SHARE = 0.8;

  /** The rest is for what is allocated between this check and the array. */
  private static final double POOL_SHARE = 0.97;

  /** Less than this share of the free heap fits one of three pools, so they need not be asked. */
  private static final double SURELY_FITS = 0.1;

  private Heap() {}

  /**
   * Throws unless so many bytes are free.
   *
   * @param what the thing that needs the memory, as the start of a sentence
   * @param advice what the user can do instead, as a sentence
   */
  public static void require(double bytes, String what, String advice) {
    if (bytes < SURELY_FITS * free()) {
      return;
    }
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

  /**
   * An array lies within one of the heap's pools. The serial collector, which the kernel uses, has
   * two thirds of the heap in its largest, and a full collection moves all that lives into it.
   */
  private static double available() {
    long used = used();
    double inOnePool =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .map(MemoryPoolMXBean::getUsage)
            .filter(usage -> usage != null && usage.getMax() > 0)
            .mapToDouble(
                usage ->
                    usage.getMax() - (usage.getMax() > maxMemory() / 2 ? used : usage.getUsed()))
            .max()
            .orElse(Double.POSITIVE_INFINITY);
    return Math.max(0, Math.min(USABLE_SHARE * free(), POOL_SHARE * inOnePool));
  }

  private static double free() {
    return (double) maxMemory() - used();
  }

  private static long maxMemory() {
    return Runtime.getRuntime().maxMemory();
  }

  private static long used() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}

package org.tblab.support;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs numbered jobs on all cores, or on as many as the property {@code tblab.threads} says. */
@Internal
public final class Parallel {
  private static final ThreadLocal<Boolean> NESTED = ThreadLocal.withInitial(() -> false);

  private final int count;
  private final Progress progress;
  private final Supplier<IntConsumer> workers;
  private final AtomicInteger next = new AtomicInteger();
  private volatile int firstFailed = Integer.MAX_VALUE;
  private @Nullable Throwable failure;

  private Parallel(int count, Progress progress, Supplier<IntConsumer> workers) {
    this.count = count;
    this.progress = progress;
    this.workers = workers;
  }

  public static int threads() {
    int cores = Runtime.getRuntime().availableProcessors();
    return Math.max(1, Integer.getInteger("tblab.threads", cores));
  }

  /**
   * Runs jobs 0 to {@code count - 1}, with progress and interrupts. Each thread takes its own
   * worker, which may hold scratch space. If jobs fail, the error is that of the lowest-numbered
   * one, on any number of threads.
   */
  public static void forEach(String label, int count, Supplier<IntConsumer> workers) {
    try (Progress progress = Progress.start(label, count)) {
      new Parallel(count, progress, workers).run();
    }
  }

  private void run() {
    List<Thread> others = new ArrayList<>();
    int threads = NESTED.get() ? 1 : Math.min(threads(), count);
    for (int i = 1; i < threads; i++) {
      Thread thread = new Thread(this::work, "tblab-worker");
      thread.setDaemon(true);
      thread.start();
      others.add(thread);
    }
    work();
    try {
      Interrupts.check();
      for (Thread thread : others) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted");
    } finally {
      others.forEach(Thread::interrupt);
    }
    if (failure instanceof RuntimeException e) {
      throw e;
    }
    if (failure instanceof Error e) {
      throw e;
    }
  }

  private void work() {
    boolean nested = NESTED.get();
    NESTED.set(nested || count > 1);
    int job = -1;
    try {
      IntConsumer worker = workers.get();
      while ((job = next.getAndIncrement()) < Math.min(count, firstFailed)) {
        worker.accept(job);
        progress.advance(1);
      }
    } catch (RuntimeException | Error e) {
      fail(job, e);
    } finally {
      NESTED.set(nested);
    }
  }

  private synchronized void fail(int job, Throwable cause) {
    if (job < firstFailed) {
      firstFailed = job;
      failure = cause;
    }
  }
}

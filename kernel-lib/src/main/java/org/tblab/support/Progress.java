package org.tblab.support;

import java.util.concurrent.atomic.AtomicLong;

/** A task that may be long. Tasks nest and overlap; a listener shows the outermost. */
@Internal
public final class Progress implements AutoCloseable {
  private final String label;
  private final long total;
  private final long started = System.nanoTime();
  private final AtomicLong done = new AtomicLong();
  private volatile boolean finished;

  private Progress(String label, long total) {
    this.label = label;
    this.total = total;
  }

  /** Starts a task of {@code total} steps, or of unknown length if that is 0. */
  public static Progress start(String label, long total) {
    Progress task = new Progress(label, total);
    Feedback.progress(task);
    return task;
  }

  /** Counts finished steps, and stops the task if it was interrupted. */
  public void advance(long steps) {
    Interrupts.check();
    done.addAndGet(steps);
    Feedback.progress(this);
  }

  public String label() {
    return label;
  }

  public long total() {
    return total;
  }

  public long done() {
    return done.get();
  }

  public double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }

  public boolean finished() {
    return finished;
  }

  @Override
  public void close() {
    finished = true;
    Feedback.progress(this);
  }
}

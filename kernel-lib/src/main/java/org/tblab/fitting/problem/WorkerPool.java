package org.tblab.fitting.problem;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.Supplier;

/** Lends workers that hold scratch space, each to one thread at a time. */
final class WorkerPool<W> {
  private final Supplier<W> factory;
  private final Queue<W> idle = new ConcurrentLinkedQueue<>();

  WorkerPool(Supplier<W> factory) {
    this.factory = factory;
  }

  <T> T use(Function<W, T> job) {
    W free = idle.poll();
    W worker = free == null ? factory.get() : free;
    try {
      return job.apply(worker);
    } finally {
      idle.add(worker);
    }
  }
}

package org.tblab.support;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where remarks and progress go: the notebook if there is one, else standard output. */
@Internal
public final class Feedback {
  /** Called from any thread. */
  public interface Listener {
    /** A remark that belongs beside a result, such as which values it used. */
    void notice(String text);

    /** The task has advanced or finished. Called often, so it must be cheap. */
    default void progress(Progress task) {}
  }

  private static volatile Listener listener = System.out::println;

  private static final ThreadLocal<@Nullable Diversion> DIVERTED = new InheritableThreadLocal<>();

  /** Takes the notices of one thread, and of the workers that it starts, until it is closed. */
  public static final class Diversion implements AutoCloseable {
    private final @Nullable Diversion outer = DIVERTED.get();
    private final Set<String> notices = Collections.synchronizedSet(new LinkedHashSet<>());
    private volatile boolean closed;

    private Diversion() {}

    /** The notices so far, each once. */
    public List<String> notices() {
      return List.copyOf(notices);
    }

    @Override
    public void close() {
      closed = true;
      DIVERTED.set(outer);
    }
  }

  private Feedback() {}

  /** For a call that makes other calls, and shows their notices in its own way or not at all. */
  public static Diversion divert() {
    Diversion diversion = new Diversion();
    DIVERTED.set(diversion);
    return diversion;
  }

  /** Sends feedback to {@code next}, and returns the listener that it replaces. */
  public static Listener listen(Listener next) {
    Listener previous = listener;
    listener = next;
    return previous;
  }

  /** For the calls that users make, once a call: never from a loop. */
  public static void notice(String text) {
    Diversion diversion = DIVERTED.get();
    if (diversion == null || diversion.closed) {
      listener.notice(text);
    } else {
      diversion.notices.add(text);
    }
  }

  static void progress(Progress task) {
    listener.progress(task);
  }
}

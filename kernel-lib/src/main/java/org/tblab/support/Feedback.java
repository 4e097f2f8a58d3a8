package org.tblab.support;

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

  private Feedback() {}

  /** Sends feedback to {@code next}, and returns the listener that it replaces. */
  public static Listener listen(Listener next) {
    Listener previous = listener;
    listener = next;
    return previous;
  }

  /** For the calls that users make, once a call: never from a loop. */
  public static void notice(String text) {
    listener.notice(text);
  }

  static void progress(Progress task) {
    listener.progress(task);
  }
}

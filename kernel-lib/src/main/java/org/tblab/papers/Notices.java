package org.tblab.papers;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.tblab.support.Feedback;
import org.tblab.support.Progress;

/** While open, passes each notice on once: the samples would repeat it with other numbers. */
final class Notices implements Feedback.Listener, AutoCloseable {
  private final Set<String> seen = ConcurrentHashMap.newKeySet();
  private final Feedback.Listener outer;

  private Notices(Feedback.Listener outer) {
    this.outer = outer;
  }

  static Notices once() {
    Notices notices = new Notices(Feedback.listen(text -> {}));
    Feedback.listen(notices);
    return notices;
  }

  @Override
  public void notice(String text) {
    if (seen.add(text.replaceAll("-?\\d[-\\d.e]*", ""))) {
      outer.notice(text);
    }
  }

  @Override
  public void progress(Progress task) {
    outer.progress(task);
  }

  @Override
  public void close() {
    Feedback.listen(outer);
  }
}

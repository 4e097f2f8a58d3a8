package org.tblab.kernel;

import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Feedback;
import org.tblab.support.Html;
import org.tblab.support.Progress;

/** Shows notices in the running cell, and the progress of a task once it has taken a second. */
final class CellFeedback implements Feedback.Listener {
  private static final double PATIENCE_SECONDS = 1;
  private static final long TICK_MILLIS = 200;

  private final KernelHost host;
  private final AtomicReference<@Nullable Progress> outermost = new AtomicReference<>();

  /** Sends everything, since a thread that is interrupted while it sends can break the socket. */
  private final ScheduledExecutorService sender =
      Executors.newSingleThreadScheduledExecutor(
          job -> {
            Thread thread = new Thread(job, "tblab-feedback");
            thread.setDaemon(true);
            return thread;
          });

  private volatile @Nullable String barId;

  @SuppressWarnings("FutureReturnValueIgnored") // It ticks for as long as the kernel lives.
  CellFeedback(KernelHost host) {
    this.host = host;
    sender.scheduleWithFixedDelay(this::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  void show(CellOutput output) {
    send(() -> host.display(UUID.randomUUID().toString(), output));
  }

  @Override
  public void notice(String text) {
    show(CellOutput.html("<p><em>" + Html.text(text) + "</em></p>", text));
  }

  /** A notice about the cell's own code, which it quotes between backticks. */
  void advise(String text) {
    String html = Html.text(text).replaceAll("`([^`]+)`", "<code>$1</code>");
    // JupyterLab's own warning is orange on peach, which is hard to read.
    String style = "color:#212121;background-color:#ffe0b2";
    show(
        CellOutput.html(
            "<p class=\"alert alert-warning\" style=\"" + style + "\">" + html + "</p>", text));
  }

  @Override
  public void progress(Progress task) {
    if (!task.finished()) {
      if (outermost.get() == null) {
        outermost.compareAndSet(null, task);
      }
    } else if (outermost.compareAndSet(task, null) && task.seconds() >= PATIENCE_SECONDS) {
      send(this::tick);
    }
  }

  /** Takes down the bar of a task that the cell has left behind, as after an interrupt. */
  void endCell() {
    outermost.set(null);
    send(this::tick);
  }

  private void send(Runnable message) {
    CompletableFuture.runAsync(message, sender).join();
  }

  private void tick() {
    Progress task = outermost.get();
    String id = barId;
    if (task == null || task.seconds() < PATIENCE_SECONDS) {
      if (id != null) {
        host.update(id, CellOutput.NOTHING);
        barId = null;
      }
    } else if (id == null) {
      id = UUID.randomUUID().toString();
      barId = id;
      host.display(id, bar(task));
    } else {
      host.update(id, bar(task));
    }
  }

  private static CellOutput bar(Progress task) {
    long percent = task.total() > 0 ? Math.min(100, 100 * task.done() / task.total()) : -1;
    String share = percent < 0 ? "" : percent + "%, ";
    String text = String.format(Locale.ROOT, "%s: %s%.0f s", task.label(), share, task.seconds());
    String value = percent < 0 ? "" : " max=\"100\" value=\"" + percent + "\"";
    return CellOutput.html("<progress" + value + "></progress> " + Html.text(text), text);
  }
}

package org.tblab.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Feedback;
import org.tblab.support.Html;
import org.tblab.support.Progress;

/**
 * A titled part of a report. It holds the notices that its calls gave, and why any of them failed.
 */
final class Part {
  private final String title;
  private final List<Block> blocks = new ArrayList<>();

  Part(String title) {
    this.title = title;
  }

  void add(Block block) {
    blocks.add(block);
  }

  void say(String text) {
    add(Block.say(text));
  }

  /** Runs a step, and says whether it worked. If it does not apply, its reason takes its place. */
  boolean attempt(Runnable step) {
    Set<String> notices = Collections.synchronizedSet(new LinkedHashSet<>());
    Collector collector = new Collector(notices);
    Feedback.Listener outer = Feedback.listen(collector);
    collector.outer = outer;
    try {
      step.run();
      return true;
    } catch (IllegalArgumentException e) {
      notices.add(String.valueOf(e.getMessage()));
      return false;
    } finally {
      Feedback.listen(outer);
      notices.stream().map(Block::say).filter(block -> !blocks.contains(block)).forEach(this::add);
    }
  }

  String html() {
    return blocks.stream()
        .map(Block::html)
        .collect(
            Collectors.joining(
                "\n", "<section><h3>" + Html.text(title) + "</h3>\n", "</section>\n"));
  }

  @Override
  public String toString() {
    return blocks.stream()
        .map(block -> block.text().stripTrailing())
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("\n", title + "\n" + "-".repeat(title.length()) + "\n", "\n"));
  }

  /** Keeps notices, and passes progress on. */
  private static final class Collector implements Feedback.Listener {
    private final Set<String> notices;
    private volatile Feedback.@Nullable Listener outer;

    Collector(Set<String> notices) {
      this.notices = notices;
    }

    @Override
    public void notice(String text) {
      notices.add(text);
    }

    @Override
    public void progress(Progress task) {
      Feedback.Listener next = outer;
      if (next != null) {
        next.progress(task);
      }
    }
  }
}

package org.tblab.expr;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.tblab.support.Internal;

/** Gathers the mistakes in a text, so that the user sees them all at once. */
@Internal
public final class Mistakes {
  /** More would not be read, and mostly follow from the first. */
  private static final int MOST = 20;

  private final List<ModelException> found = new ArrayList<>();
  private boolean stopped;

  /** Runs a step, and keeps its mistake for later. */
  public void attempt(Runnable step) {
    try {
      step.run();
    } catch (ModelException mistake) {
      if (stopped) {
        throw mistake;
      }
      add(mistake);
    }
  }

  public void add(ModelException mistake) {
    if (found.stream().noneMatch(other -> other.toString().equals(mistake.toString()))) {
      found.add(mistake);
    }
    if (found.size() == MOST) {
      stopped = true;
      throw joined("The first " + MOST + " mistakes in the text:");
    }
  }

  /** What to throw for a mistake after which nothing more can be read. */
  public ModelException last(ModelException mistake) {
    add(mistake);
    stopped = true;
    return all();
  }

  public boolean isEmpty() {
    return found.isEmpty();
  }

  public void throwIfAny() {
    if (!found.isEmpty()) {
      throw all();
    }
  }

  private ModelException all() {
    return found.size() == 1 ? found.get(0) : joined("The text has " + found.size() + " mistakes:");
  }

  private ModelException joined(String heading) {
    return new ModelException(
        found.stream()
            .sorted(Comparator.comparingInt(mistake -> mistake.lineNumber))
            .map(ModelException::getMessage)
            .collect(Collectors.joining("\n", heading + "\n", "")));
  }
}

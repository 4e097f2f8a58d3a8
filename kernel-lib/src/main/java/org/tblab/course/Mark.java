package org.tblab.course;

import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.Internal;

/** Whether an answer to an exercise is right, with a hint if it is not. */
public final class Mark implements Displayable {
  private final boolean correct;
  private final String remark;

  Mark(boolean correct, String remark) {
    this.correct = correct;
    this.remark = remark;
  }

  public boolean correct() {
    return correct;
  }

  @Override
  @Internal
  public String html() {
    return "<p style=\"border-left:4px solid %s;padding:0.3em 0.8em\"><strong>%s</strong> %s</p>"
        .formatted(correct ? "#009E73" : "#E69F00", verdict(), Html.text(remark));
  }

  @Override
  public String toString() {
    return verdict() + " " + remark;
  }

  private String verdict() {
    return correct ? "Correct." : "Not yet.";
  }
}

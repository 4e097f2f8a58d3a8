package org.tblab.model;

import java.util.List;
import java.util.stream.Collectors;
import org.tblab.expr.Expr;
import org.tblab.support.Internal;

/**
 * Changes that are made when a condition goes from false to true: {@code when I > 500 set beta =
 * 0.1}.
 *
 * @param changes their amounts are all taken before any is made, and their times are not used
 * @param once whether it fires only the first time
 * @param initially whether it also fires if the condition holds at the start of a run
 */
@Internal
public record Trigger(Expr condition, List<Intervention> changes, boolean once, boolean initially) {
  /** The line that the user wrote, whose changes are not yet one for each stratum. */
  public Trigger written() {
    List<Intervention> whole =
        changes.stream().filter(change -> !change.continues()).map(Intervention::written).toList();
    return new Trigger(condition, whole, once, initially);
  }

  /** As a line of model text. */
  public String text() {
    return "when "
        + condition.text()
        + changes.stream().map(Intervention::action).collect(Collectors.joining(", ", " ", ""))
        + (once ? " once" : "")
        + (initially ? " initially" : "");
  }
}

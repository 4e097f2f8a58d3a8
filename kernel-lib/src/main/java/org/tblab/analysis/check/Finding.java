package org.tblab.analysis.check;

import java.util.List;
import org.tblab.expr.Expr;
import org.tblab.support.Internal;
import org.tblab.support.Spelling;

/**
 * One thing that {@link Checks} found.
 *
 * @param where the compartments or the parameter concerned; empty for the whole model
 */
@Internal
public record Finding(Severity severity, Fault fault, List<String> where, String message) {
  private static final int QUOTED = 120;

  /** An error cannot be meant, a warning seldom is, and the rest is worth knowing. */
  public enum Severity {
    ERROR,
    WARNING,
    INFO
  }

  /** What kind of thing was found. */
  public enum Fault {
    /** A term leaves and arrives changed, more than once, or not at all. */
    UNBALANCED,
    NEGATIVE,
    UNUSED,
    /** How strata meet, or how a rate was read in them. */
    MIXING,
    UNREACHED,
    NO_DISEASE_FREE_STATE,
    NO_INFECTION
  }

  static String quoted(Expr expr) {
    String text = expr.text();
    return "`" + (text.length() > QUOTED ? text.substring(0, QUOTED) + "…" : text) + "`";
  }

  /** The names in a sentence: "S, V and R". */
  static String and(List<String> names) {
    int last = names.size() - 1;
    return last < 1 || last > 10
        ? Spelling.list(names)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }
}

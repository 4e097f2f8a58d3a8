package org.tblab.analysis.symbolic.prose;

import java.util.List;
import java.util.stream.Collectors;
import org.tblab.support.Internal;

/** A piece of mathematics, as LaTeX and as plain text. */
@Internal
public record Maths(String latex, String text) {
  /**
   * Fills each {@code %s} of a pattern, which may hold digits, brackets, primes and the signs = + −
   * &lt; &gt; ≤ ≥.
   */
  public static Maths of(String pattern, Maths... parts) {
    String latex =
        pattern
            .replace("≤", "\\le")
            .replace("≥", "\\ge")
            .replace("−", "-")
            .replace("*", "\\,")
            .replace("(", "\\left(")
            .replace(")", "\\right)");
    List<Maths> all = List.of(parts);
    return new Maths(
        latex.formatted(all.stream().map(Maths::latex).toArray()),
        pattern.replace("−", "-").formatted(all.stream().map(Maths::text).toArray()));
  }

  public static Maths list(List<Maths> items) {
    return new Maths(
        items.stream().map(Maths::latex).collect(Collectors.joining(",\\, ")),
        items.stream().map(Maths::text).collect(Collectors.joining(", ")));
  }
}

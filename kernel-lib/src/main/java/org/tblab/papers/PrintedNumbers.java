package org.tblab.papers;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.tblab.model.Model;
import org.tblab.papers.PrintedNumber.Match;

/** A printed number or tuple. A tuple agrees only if every entry does. */
record PrintedNumbers(String text, List<PrintedNumber> entries) implements PrintedResult {
  PrintedNumbers(String text) {
    this(text, PrintedNumber.parseAll(text));
  }

  @Override
  public Agreement compare(Model model, Object computed) {
    double[] values = ComputedValues.of(computed);
    if (values.length != entries.size()) {
      return Agreement.miscounted(entries.size(), values);
    }
    Match worst =
        Collections.max(indices().mapToObj(i -> entries.get(i).match(values[i])).toList());
    return new Agreement(
        worst != Match.NONE,
        TupleText.join(indices().mapToObj(i -> entries.get(i).show(values[i])).toList()),
        switch (worst) {
          case TRUNCATED -> "Truncated, not rounded.";
          case TO_NINE_DIGITS -> "Agrees to nine digits; later ones are not judged.";
          case ROUNDED, NONE -> "";
        });
  }

  private IntStream indices() {
    return IntStream.range(0, entries.size());
  }
}

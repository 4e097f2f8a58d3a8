package org.tblab.papers;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.tblab.model.Model;
import org.tblab.papers.PrintedNumber.Match;

/** A printed number or tuple. A tuple is as good as its worst entry. */
record PrintedNumbers(String text, List<PrintedNumber> entries) implements Printed {
  PrintedNumbers(String text) {
    this(text, PrintedNumber.parseAll(text));
  }

  @Override
  public Comparison compare(Model model, Object computed) {
    double[] values = Values.of(computed);
    if (values.length != entries.size()) {
      return Comparison.miscounted(entries.size(), values);
    }
    Match worst =
        Collections.max(indices().mapToObj(i -> entries.get(i).match(values[i])).toList());
    return new Comparison(
        worst != Match.NONE,
        Tuples.join(indices().mapToObj(i -> entries.get(i).show(values[i])).toList()),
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

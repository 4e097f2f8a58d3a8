package org.tblab.model.strata;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.tblab.expr.Token;
import org.tblab.model.Kind;
import org.tblab.support.Names;
import org.tblab.support.Spelling;

/**
 * A declared name, with the dimensions that may index it. A let that was declared with an index has
 * a declaration for each cell, and so counts as a parameter.
 *
 * @param required the dimensions without which it has no value. Over the others it has a total
 */
record Variable(String name, Kind kind, List<Dimension> dimensions, Set<Dimension> required) {
  /**
   * What stands in a name's square brackets.
   *
   * @param fixed its labels, as in {@code I[pos]}
   * @param own the dimensions that it names, as in {@code I[age]}
   */
  record Index(Stratum fixed, List<Dimension> own) {}

  List<Stratum> cells() {
    return Stratum.EVERYONE.split(dimensions);
  }

  boolean isCell(Stratum stratum) {
    return stratum.dimensions().containsAll(dimensions);
  }

  /** Its one spelling in a stratum, such as {@code I[0-4, pos]}. */
  String in(Stratum stratum) {
    return written(new Index(stratum, List.of()));
  }

  String written(Index index) {
    boolean complete =
        dimensions.stream().allMatch(d -> index.fixed.has(d) || index.own.contains(d));
    List<String> entries = new ArrayList<>();
    for (Dimension dimension : dimensions) {
      if (index.fixed.has(dimension)) {
        String label = index.fixed.label(dimension);
        entries.add(complete || fitting(label).size() <= 1 ? label : dimension.name + "=" + label);
      } else if (index.own.contains(dimension)) {
        entries.add(dimension.name);
      }
    }
    return Names.indexed(name, entries);
  }

  /** Reads the index of a use of this name. Its entries may come in any order that is clear. */
  Index index(Token use) {
    List<String> entries = Names.index(use.text());
    boolean inOrder =
        entries.size() == dimensions.size()
            && IntStream.range(0, entries.size())
                .allMatch(i -> fits(dimensions.get(i), entries.get(i)));
    Stratum fixed = Stratum.EVERYONE;
    List<Dimension> own = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      String entry = entries.get(i);
      Dimension dimension = inOrder ? dimensions.get(i) : dimension(entry, use);
      if (fixed.has(dimension) || own.contains(dimension)) {
        throw use.error(
            "`%s` has two entries for `%s`. Remove one.".formatted(use.text(), dimension));
      }
      if (dimension.isCalled(entry)) {
        own.add(dimension);
      } else {
        fixed = fixed.with(dimension, dimension.label(entry).orElseThrow());
      }
    }
    return new Index(fixed, own);
  }

  private Dimension dimension(String entry, Token use) {
    List<Dimension> found = fitting(entry);
    if (found.size() == 1) {
      return found.get(0);
    }
    if (dimensions.isEmpty()) {
      throw use.error(
          "`%s` is not split into strata, so it takes no index.%s"
              .formatted(
                  name,
                  kind == Kind.LET
                      ? " A let has the strata that all its compartments have."
                      : " To multiply, write `*` before the bracket."));
    }
    if (found.isEmpty()) {
      List<String> labels = dimensions.stream().flatMap(d -> d.labels.stream()).distinct().toList();
      throw use.error(
          "`%s` is not a stratum of `%s`%s".formatted(entry, name, Spelling.advice(entry, labels)));
    }
    throw use.error(
        found.stream().anyMatch(Dimension::isColumn)
            ? "`%s` is a matrix. Give its row and then its column.".formatted(name)
            : "`%s` could be `%s[%s=%1$s]` or `%2$s[%s=%1$s]`. Write one of these."
                .formatted(entry, name, found.get(0), found.get(1)));
  }

  private List<Dimension> fitting(String entry) {
    return dimensions.stream().filter(dimension -> fits(dimension, entry)).toList();
  }

  private static boolean fits(Dimension dimension, String entry) {
    return dimension.isCalled(entry) || dimension.label(entry).isPresent();
  }
}

package org.tblab.model.strata;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tblab.model.Statement;
import org.tblab.support.Names;

/** One way to split people, such as by age. A matrix's columns are a second copy of its rows. */
final class Dimension {
  final Statement.Split declared;
  final String name;
  final List<String> labels;

  /** The dimension that this one copies, or itself. */
  final Dimension row;

  /** The copy of this dimension that numbers a matrix's columns, or itself. */
  final Dimension column;

  Dimension(Statement.Split declared) {
    this(declared, null);
  }

  private Dimension(Statement.Split declared, @Nullable Dimension row) {
    this.declared = declared;
    name = declared.name().text();
    labels = declared.labels();
    this.row = row == null ? this : row;
    column = row == null ? new Dimension(declared, this) : this;
  }

  boolean isColumn() {
    return !row.equals(this);
  }

  boolean ages() {
    return !declared.ages().isEmpty();
  }

  double share(String label) {
    List<Double> shares = declared.shares();
    return shares.isEmpty() ? 1.0 / labels.size() : shares.get(labels.indexOf(label));
  }

  boolean isCalled(String word) {
    return Names.key(word).equals(Names.key(name));
  }

  /** The label that an entry of an index means, as {@code pos} or {@code smear=pos} does. */
  Optional<String> label(String entry) {
    int sign = entry.indexOf('=');
    if (sign >= 0 && !isCalled(entry.substring(0, sign))) {
      return Optional.empty();
    }
    String key = Names.key(entry.substring(sign + 1));
    return labels.stream().filter(label -> Names.key(label).equals(key)).findFirst();
  }

  @Override
  public String toString() {
    return name;
  }
}

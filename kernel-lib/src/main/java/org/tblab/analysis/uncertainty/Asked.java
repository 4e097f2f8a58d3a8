package org.tblab.analysis.uncertainty;

import java.util.Objects;

/** An outcome or a column as the user typed it, perhaps with a name: {@code "infected = E + I"}. */
record Asked(String name, String formula) {
  static Asked of(String text) {
    String[] sides = Objects.requireNonNullElse(text, "").split("=", 2);
    String formula = sides[sides.length - 1].strip();
    if (formula.isEmpty()) {
      throw new IllegalArgumentException("Give an outcome, such as \"R0\" or \"peak I by 50\".");
    }
    return new Asked(sides[0].isBlank() ? formula : sides[0].strip(), formula);
  }
}

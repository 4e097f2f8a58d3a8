package org.tblab.simulation;

/** An expression that a user asks for, with the name of its column: {@code "R0 = beta/gamma"}. */
record Quantity(String name, String formula) {
  static Quantity of(String text) {
    if (text == null || text.isBlank()) {
      throw new IllegalArgumentException("Give a name or an expression, such as \"beta/gamma\".");
    }
    int equals = text.indexOf('=');
    String formula = text.substring(equals + 1).strip();
    String name = text.substring(0, Math.max(0, equals)).strip();
    return new Quantity(name.isEmpty() ? formula : name, formula);
  }
}

package org.tblab.model.paste;

import java.util.List;

/**
 * One equation, definition or value.
 *
 * @param formula empty if the text names the quantity and gives it no value
 */
record Clause(LeftSide left, List<Piece> formula, String comment) {
  int from() {
    return left.name().get(0).from();
  }

  boolean isNumeric() {
    return formula.stream().noneMatch(Piece::startsName);
  }

  Clause as(LeftSide.Style form) {
    return new Clause(left.as(form), formula, comment);
  }
}

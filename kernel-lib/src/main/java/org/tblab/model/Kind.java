package org.tblab.model;

import java.util.Locale;
import org.tblab.expr.Parser.Place;
import org.tblab.support.Internal;

/** What a name in a model stands for. */
@Internal
public enum Kind {
  COMPARTMENT,
  PARAMETER,
  LET,
  FLOW;

  /** The word for it in model text and messages. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** How the value in its declaration is read. */
  public Place place() {
    return this == COMPARTMENT ? Place.PEOPLE : Place.VALUE;
  }
}

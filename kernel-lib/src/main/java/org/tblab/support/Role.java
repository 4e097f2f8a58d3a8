package org.tblab.support;

/** What a column of a result holds. Where names clash, the earlier role keeps the plain name. */
@Internal
public enum Role {
  COMPARTMENT("compartment"),
  TIME("time"),
  /** A computed column with a fixed name, such as {@code R0} or {@code stable}. */
  RESULT("result"),
  /** A swept parameter or let. */
  AXIS("parameter"),
  /** A swept initial value. */
  INITIAL("initial"),
  SCENARIO("scenario"),
  LET("let"),
  FLOW("flow"),
  /** A parameter that changes during a run. See {@link ChangingParameters}. */
  IN_FORCE("in force");

  private final String kind;

  Role(String kind) {
    this.kind = kind;
  }

  /** The word that is added to a column's name on a clash. */
  public String kind() {
    return kind;
  }

  /** Whether the column tells runs apart. */
  public boolean groups() {
    return this == AXIS || this == INITIAL || this == SCENARIO;
  }
}

package org.tblab.papers;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tblab.model.Model;

/**
 * One thing that a paper says, or a remark on it, and how to compute it. Only {@link Paper.Builder}
 * changes one.
 */
final class Claim {
  /** What is printed, and the computation that should give it. */
  record ClaimReading(PrintedResult printed, Function<Model, ?> computation) {}

  /** Another reading, whose text is shown only while it accounts for a difference. */
  record Cause(String text, ClaimReading reading) {}

  /** A quantity to show beside the result. */
  record Evidence(String label, Function<Model, ?> computation) {}

  final String where;
  final String description;

  /** Null where nothing can be computed. */
  final @Nullable ClaimReading reading;

  /** Whether it is made for all values in its domain, and not only for the model's. */
  final boolean general;

  final List<Evidence> evidence = new ArrayList<>();
  final List<Cause> causes = new ArrayList<>();
  final List<String> notes = new ArrayList<>();
  Predicate<Model> domain = model -> true;
  @Nullable String scenario;
  boolean isRemark;

  Claim(String where, String description, @Nullable ClaimReading reading, boolean general) {
    this.where = where;
    this.description = description;
    this.reading = reading;
    this.general = general;
  }

  Claim copy() {
    Claim copy = new Claim(where, description, reading, general);
    copy.evidence.addAll(evidence);
    copy.causes.addAll(causes);
    copy.notes.addAll(notes);
    copy.domain = domain;
    copy.scenario = scenario;
    copy.isRemark = isRemark;
    return copy;
  }
}

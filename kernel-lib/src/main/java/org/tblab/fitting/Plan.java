package org.tblab.fitting;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import tech.tablesaw.api.Table;

/** What the user asked of a fit. {@link Fit} changes only copies that nobody else has seen. */
final class Plan {
  /** A column of the data, and the expression that it measures. */
  record Observation(String column, Expr expression, @Nullable Noise noise) {}

  final Model model;
  final Table data;
  final List<Observation> observations = new ArrayList<>();
  final Map<String, Unknown> unknowns = new LinkedHashMap<>();
  @Nullable String timeColumn;
  @Nullable Double startTime;
  @Nullable LocalDate startDate;
  Coverage coverage = new Coverage(false, null);
  Noise noise = Noise.normal();
  boolean fromEquilibrium;
  int starts = 8;
  long seed = 1;

  Plan(Model model, Table data) {
    this.model = model;
    this.data = data;
  }

  Plan copy() {
    Plan copy = new Plan(model, data);
    copy.observations.addAll(observations);
    copy.unknowns.putAll(unknowns);
    copy.timeColumn = timeColumn;
    copy.startTime = startTime;
    copy.startDate = startDate;
    copy.coverage = coverage;
    copy.noise = noise;
    copy.fromEquilibrium = fromEquilibrium;
    copy.starts = starts;
    copy.seed = seed;
    return copy;
  }
}

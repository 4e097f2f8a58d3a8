package org.tblab.fitting.problem;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Expr;
import org.tblab.fitting.Fit;
import org.tblab.fitting.Noise;
import org.tblab.fitting.Prior;
import org.tblab.model.Model;
import org.tblab.support.Internal;
import tech.tablesaw.api.Table;

/** What the user asked of a fit. {@link Fit} changes only copies that nobody else has seen. */
@Internal
public final class FitSpec {
  /** A column of the data, and the expression that it measures. */
  public record Observation(String column, Expr expression, @Nullable Noise noise) {}

  public final Model model;
  public final Table data;
  public final List<Observation> observations = new ArrayList<>();
  public final Map<String, Unknown> unknowns = new LinkedHashMap<>();

  /** Those that were given. Any other unknown is uniform between its bounds. */
  public final Map<String, Prior> priors = new LinkedHashMap<>();

  public @Nullable String timeColumn;
  public @Nullable Double startTime;
  public @Nullable LocalDate startDate;
  public RowInterval rowInterval = new RowInterval(false, null);
  public Noise noise = Noise.normal();
  public boolean fromEquilibrium;
  public int starts = 8;
  public long seed = 1;
  public int effectiveDraws = 1000;
  public @Nullable Long maxRuns;

  public FitSpec(Model model, Table data) {
    this.model = model;
    this.data = data;
  }

  public FitSpec copy() {
    FitSpec copy = new FitSpec(model, data);
    copy.observations.addAll(observations);
    copy.unknowns.putAll(unknowns);
    copy.timeColumn = timeColumn;
    copy.startTime = startTime;
    copy.startDate = startDate;
    copy.rowInterval = rowInterval;
    copy.noise = noise;
    copy.fromEquilibrium = fromEquilibrium;
    copy.starts = starts;
    copy.seed = seed;
    copy.priors.putAll(priors);
    copy.effectiveDraws = effectiveDraws;
    copy.maxRuns = maxRuns;
    return copy;
  }

  /**
   * The sampler's limit: by default, a thousand runs for each effective draw, and a million at
   * least.
   */
  public long mostRuns() {
    return maxRuns != null ? maxRuns : 1000L * Math.max(1000, effectiveDraws);
  }
}

package org.tblab.analysis.r0;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.network.DiseaseFreeResponse;
import org.tblab.analysis.network.DiseaseFreeSolver.Limit;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.periodic.Period;
import org.tblab.model.Model;
import org.tblab.numerics.PerronRoot;
import org.tblab.numerics.StrongComponents;
import org.tblab.numerics.Vectors;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Progress;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * The normalised indices (p / R0) dR0/dp. With K's left and right eigenvectors u and w, the change
 * in R0 is u (dF - F V⁻¹ dV) V⁻¹ w / u·w, and dF and dV are second derivatives of the rates.
 */
@Internal
public final class Sensitivity {
  /** Strains whose numbers differ by less than this share both decide R0. */
  private static final double TIE = 1e-10;

  /** An index from exact derivatives is rounded to one part in this. */
  private static final double EXACT_PRECISION = 1e13;

  /** One from differences has fewer good digits. */
  private static final double DIFFERENCED_PRECISION = 1e9;

  /** And one from differences of the periodic R0 has fewer still. */
  private static final double PERIODIC_PRECISION = 1e7;

  /** The relative step of the differences. Extrapolation leaves an error near its fourth power. */
  private static final double STEP = 1e-3;

  /** If halving the step changes the difference by more than this share, R0 has a jump. */
  private static final double SMOOTH = 1e-2;

  /**
   * A part of K, such as one strain, whose radius is R0.
   *
   * @param weights what each flow's rate counts for
   * @param spread V⁻¹ w
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Cycle(double[] weights, double[] spread) {}

  private final Model model;
  private final ReproductionNumber number;
  private final FlowNetwork network;
  private final double[] values;
  private final double r0;
  private final List<Cycle> cycles = new ArrayList<>();
  private final List<String> unbalancing = new ArrayList<>();
  private final List<String> undefined = new ArrayList<>();

  /** Null where the exact derivative does not apply. */
  private final @Nullable DiseaseFreeResponse response;

  public Sensitivity(Model model, double start) {
    this.model = model;
    number = ReproductionNumber.of(model, start);
    network = number.network;
    values = model.values();
    r0 = number.at(values);
    if (r0 == 0) {
      throw new NoResultException(
          "R0 is 0, so its relative change is not defined. Give transmission a value above zero.");
    }
    if (number.period(values).isPresent()) {
      response = null;
      return;
    }
    Limit limit = number.diseaseFree.find(values);
    NextGenerationMatrix matrix = new NextGenerationMatrix(number.balance);
    boolean exact = limit.steady() && PerronRoot.applies(matrix.k);
    response = exact ? new DiseaseFreeResponse(number.balance, limit.state(), values) : null;
    for (int[] block : exact ? StrongComponents.of(matrix.k) : List.<int[]>of()) {
      double[][] part = Vectors.pick(matrix.k, block);
      PerronRoot right = PerronRoot.of(part);
      if (right.radius() >= r0 * (1 - TIE)) {
        int[] places = IntStream.of(block).map(i -> matrix.entries[i]).toArray();
        cycles.add(
            cycle(matrix, places, PerronRoot.of(Vectors.transpose(part)).vector(), right.vector()));
      }
    }
  }

  private Cycle cycle(NextGenerationMatrix matrix, int[] places, double[] left, double[] right) {
    int size = matrix.chain.length;
    double[] u = Vectors.spread(Vectors.scaled(1 / Vectors.dot(left, right), left), places, size);
    double[] infecting = new double[size];
    for (int i : places) {
      Vectors.add(infecting, u[i], matrix.f[i]);
    }
    double[] born = Vectors.spread(u, matrix.chain, network.size);
    double[] worth =
        Vectors.spread(matrix.v.solveTransposed(infecting), matrix.chain, network.size);
    double[] spread = matrix.v.solve(Vectors.spread(right, places, size));
    return new Cycle(
        network.flowWeights(born, worth), Vectors.spread(spread, matrix.chain, network.size));
  }

  /** Roughly the work of the indices that need R0 afresh: their number times a matrix's entries. */
  public double differencingWork() {
    long differenced =
        IntStream.range(0, model.parameters().size())
            .filter(slot -> values[slot] != 0 && (response == null || !response.keepsTotals(slot)))
            .count();
    return (double) differenced * network.size * network.size;
  }

  public Table table() {
    List<String> names = model.parameters();
    double[] indices = new double[names.size()];
    try (Progress progress = Progress.start("Sensitivity", names.size())) {
      for (int slot = 0; slot < indices.length; slot++) {
        indices[slot] = values[slot] == 0 ? 0 : index(slot);
        progress.advance(1);
      }
    }
    remark();
    int[] order =
        IntStream.range(0, indices.length)
            .boxed()
            .sorted(Comparator.comparingDouble(slot -> -Math.abs(indices[slot])))
            .mapToInt(slot -> slot)
            .toArray();
    return ResultTable.builder(model.title(), model.timeUnit())
        .add(
            Role.RESULT, StringColumn.create("parameter", IntStream.of(order).mapToObj(names::get)))
        .add(Role.RESULT, "value", Vectors.pick(values, order))
        .add(Role.RESULT, "index", Vectors.pick(indices, order))
        .build();
  }

  private void remark() {
    number.notice(model, "sensitivity", List.of());
    if (cycles.size() > 1) {
      Feedback.notice(
          "Several strains or groups tie for R0, so it responds differently to a rise and to a"
              + " fall. Each index is for a small rise.");
    }
    if (!undefined.isEmpty()) {
      Feedback.notice(
          ("There is no index for %s: any change puts the seasons out of step with each other, or"
                  + " births out of balance with deaths.")
              .formatted(String.join(", ", undefined)));
    }
    if (!unbalancing.isEmpty()) {
      Feedback.notice(
          ("Births and deaths balance only at these values of %s. Their indices are for a"
                  + " population whose size is held.")
              .formatted(String.join(", ", unbalancing)));
    }
  }

  private double index(int slot) {
    // Groups that age into each other conserve nothing, though their written totals must hold.
    if (response == null || (response.keepsTotals(slot) && unbalances(slot))) {
      return withoutResponse(slot);
    }
    if (!response.keepsTotals(slot)) {
      try {
        return tidy(differenced(slot), DIFFERENCED_PRECISION);
      } catch (NoResultException e) {
        unbalancing.add("`" + model.parameters().get(slot) + "`");
      }
    }
    double[] direction = Vectors.scaled(Math.abs(values[slot]), response.direction(slot));
    double rise = Double.NEGATIVE_INFINITY;
    for (Cycle cycle : cycles) {
      rise = Math.max(rise, response.second(cycle.weights, response.row(cycle.spread), direction));
    }
    // A power such as I^1.5 has no second derivative at zero, though R0 is smooth.
    return Double.isFinite(rise)
        ? tidy(Math.signum(values[slot]) * rise / r0, EXACT_PRECISION)
        : tidy(differenced(slot), DIFFERENCED_PRECISION);
  }

  private boolean unbalances(int slot) {
    return network.full.imbalance(changed(slot, STEP)).isPresent();
  }

  private double withoutResponse(int slot) {
    Period period = number.period(values).orElse(null);
    boolean detunes =
        period != null
            && period.exact()
            && !number.period(changed(slot, STEP)).orElse(period).exact();
    if (detunes || unbalances(slot)) {
      undefined.add("`" + model.parameters().get(slot) + "`");
      return Double.NaN;
    }
    try {
      return tidy(differenced(slot), period == null ? DIFFERENCED_PRECISION : PERIODIC_PRECISION);
    } catch (NoResultException e) {
      if (period == null) {
        throw e;
      }
      return oneSided(slot);
    }
  }

  /**
   * At a bound, as for an amplitude of 1, by a difference of second order on the side that has an
   * R0.
   */
  private double oneSided(int slot) {
    for (double share : new double[] {-STEP / 4, STEP / 4}) {
      double near = relativeChange(slot, share);
      double far = relativeChange(slot, 2 * share);
      if (Math.abs(far - 2 * near) <= SMOOTH * (Math.abs(share) + Math.abs(far))) {
        return tidy((4 * near - far) / (2 * share), PERIODIC_PRECISION);
      }
    }
    undefined.add("`" + model.parameters().get(slot) + "`");
    return Double.NaN;
  }

  /** NaN out of bounds. */
  private double relativeChange(int slot, double share) {
    try {
      return changedBy(slot, share) / r0 - 1;
    } catch (NoResultException outOfBounds) {
      return Double.NaN;
    }
  }

  /** Central differences with Richardson extrapolation, where R0 is only a limit. */
  private double differenced(int slot) {
    double wide = difference(slot, STEP);
    double narrow = difference(slot, STEP / 2);
    if (!(Math.abs(wide - narrow) <= SMOOTH * (1 + Math.abs(narrow)))) {
      throw new NoResultException(
          "R0 jumps at this value of `%s`, so it has no index. Move the value a little."
              .formatted(model.parameters().get(slot)));
    }
    return (4 * narrow - wide) / 3;
  }

  private double difference(int slot, double share) {
    return (changedBy(slot, share) - changedBy(slot, -share)) / (2 * share * r0);
  }

  private double changedBy(int slot, double share) {
    return number.at(changed(slot, share));
  }

  private double[] changed(int slot, double share) {
    double[] changed = values.clone();
    changed[slot] = values[slot] * (1 + share);
    return changed;
  }

  /** Drops the digits that are only rounding, so that 0 and 1 are exact and equal indices tie. */
  private static double tidy(double index, double precision) {
    double whole = Math.rint(index);
    return (Math.abs(index - whole) * precision < 10
            ? whole
            : Math.rint(index * precision) / precision)
        + 0.0;
  }
}

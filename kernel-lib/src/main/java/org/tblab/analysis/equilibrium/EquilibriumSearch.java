package org.tblab.analysis.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.equilibrium.NewtonSolver.Solution;
import org.tblab.analysis.network.ConservedTotal;
import org.tblab.analysis.network.DiseaseFreeSolver;
import org.tblab.analysis.network.DiseaseFreeSolver.Limit;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.network.NoDiseaseFreeStateException;
import org.tblab.analysis.network.RateSampler;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.Progress;

/**
 * Finds the equilibria that are not negative, for one set of values, in each of the {@link
 * OccupiedSets} in turn.
 *
 * <p>Wherever an infection could invade a known equilibrium, its transmission is scaled to the
 * threshold, and the curve of equilibria that starts there is followed through every fold (a
 * homotopy in the transmission rate). Each time that the scaling passes 1 is an equilibrium of the
 * model. Newton's method from spread-out starts then looks for those on no such curve.
 */
@Internal
public final class EquilibriumSearch {
  private static final int NEWTON_STEPS = 60;

  /** An invader starts at the first of these shares of its population that can be solved for. */
  private static final double[] TRACES = {1e-10, 1e-5};

  /** Transmission is scaled up to e to this power beyond its threshold and its own value. */
  private static final double REACH = 9;

  /** Bounds the occupied sets that are tried, each counted as the cube of the model's size. */
  private static final double SETS_BUDGET = 2e7;

  /** Bounds the random starts over all sets, counted in the same way. */
  private static final double STARTS_BUDGET = 2e6;

  /** With more compartments than this, the whole search would take over ten seconds. */
  private static final int LARGE = 400;

  /** The multiplications that the search of such a model may take: about five seconds' worth. */
  private static final double LARGE_WORK = 1e10;

  private static final int LARGE_STARTS = 6;

  /**
   * Rates are held at one time and interventions are left out, as {@code ConstantRatesNotice} tells
   * the user.
   */
  private static final FeatureSupport FEATURES =
      new FeatureSupport(
          "The search for equilibria",
          Feature.RATES_IN_TIME,
          Feature.INTERVENTIONS,
          Feature.PIECEWISE_RATES,
          Feature.TRIGGERS);

  /** An equilibrium before its stability is known, with the error that its logarithms may have. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Found(double[] state, BitSet support, double error) {}

  public final RateSampler sampler;
  public final List<ConservedTotal> totals;

  /** The state that R0 uses; null if there is none, and then the first remark says why. */
  public final double @Nullable [] diseaseFree;

  /** What the user should know about the result. */
  public final List<String> remarks = new ArrayList<>();

  private final FlowBalance balance;
  private final FlowNetwork network;
  private final double[] values;
  private final double[] start;

  private final boolean linearDemography;
  private final List<Found> found = new ArrayList<>();

  public EquilibriumSearch(FlowBalance balance, double[] values) {
    this.balance = balance;
    this.values = values;
    network = balance.network;
    FEATURES.require(network.full.written.structure());
    network.requireTotals(values);
    DiseaseFreeSolver finder = new DiseaseFreeSolver(balance);
    start = finder.start(values);
    double[] steady = steadyOrNull(finder);
    diseaseFree = steady;
    linearDemography = steady != null && finder.isLinear(steady, values);
    double[] initial = network.initialState(values, balance.time);
    sampler = new RateSampler(balance, values, steady == null ? initial : steady, initial);
    totals = ConservedTotal.conserved(sampler);
  }

  private double @Nullable [] steadyOrNull(DiseaseFreeSolver finder) {
    try {
      Limit limit = finder.find(values);
      if (limit.steady()) {
        return limit.state();
      }
      remarks.add(
          "This model has no disease-free state: without infection %s."
              .formatted(limit.drift(network)));
    } catch (NoDiseaseFreeStateException e) {
      remarks.add(String.valueOf(e.getMessage()));
    }
    return null;
  }

  /** Least infected first; the disease-free state that R0 uses comes before any other. */
  List<Equilibrium> all() {
    return Stream.concat(Stream.<double[]>ofNullable(diseaseFree), others().stream())
        .map(this::withStability)
        .toList();
  }

  /** All but that disease-free state, without their stability. */
  public List<double[]> others() {
    found.clear();
    BitSet occupied = network.occupied(diseaseFree == null ? start : diseaseFree);
    if (diseaseFree != null) {
      found.add(new Found(diseaseFree, occupied, 1e-6));
    }
    OccupiedSets supports = new OccupiedSets(sampler, occupied, affordable(SETS_BUDGET, 8, 256));
    List<BitSet> all = supports.all();
    try (Progress progress = Progress.start("Finding equilibria", all.size())) {
      for (BitSet support : all) {
        if (needsSearch(support)) {
          search(support, all);
        }
        progress.advance(1);
      }
    }
    if (isLarge()) {
      remarks.add(
          "With over %s compartments, the search stops at the first endemic equilibrium, or after a fixed amount of work. Others, as in a backward bifurcation, are left out."
              .formatted(LARGE));
    }
    if (!supports.complete()) {
      remarks.add(
          ("This model has too many combinations of strains or separate groups to try them all."
                  + " %d were tried, among them the one with all present.")
              .formatted(all.size()));
    }
    return found.stream()
        .skip(diseaseFree == null ? 0 : 1)
        .map(Found::state)
        .sorted(Comparator.comparingDouble(network::totalInfected))
        .toList();
  }

  /**
   * Whether infection grows at the disease-free state, and cannot just burn out into another one as
   * it does in a closed population.
   */
  boolean shouldPersist() {
    if (diseaseFree == null || withStability(diseaseFree).leading() <= 0) {
      return false;
    }
    boolean births =
        IntStream.range(0, network.flows)
            .anyMatch(flow -> network.source[flow] < 0 && balance.rates[flow] > 0);
    return births || !isInContinuum(diseaseFree);
  }

  /**
   * The equilibrium that Newton's method reaches from a guess, with the same compartments occupied.
   */
  public double @Nullable [] near(double[] guess) {
    NewtonSolver newton = newton(network.occupied(guess), ContinuationParameter.NONE);
    Solution solution = newton.isolated(newton.equations.point(guess, 0), NEWTON_STEPS);
    return solution == null ? null : withTallies(newton.equations.state(solution.point()));
  }

  public Equilibrium withStability(double[] state) {
    return Equilibrium.at(state, balance, values, totals);
  }

  public NewtonSolver newton(BitSet support, ContinuationParameter parameter) {
    return new NewtonSolver(new SteadyEquations(sampler, totals, support, parameter));
  }

  /** How many times work that grows as the cube of the model's size fits in a budget. */
  private int affordable(double budget, int least, int most) {
    return (int) Math.max(least, Math.min(most, budget / Math.pow(network.size, 3)));
  }

  private void search(BitSet support, List<BitSet> supports) {
    NewtonSolver newton = newton(support, ContinuationParameter.NONE);
    if (isLarge()) {
      long searched = supports.stream().filter(this::needsSearch).count();
      newton.allowance = LARGE_WORK / searched;
      searchBriefly(support, newton);
      return;
    }
    for (Found resident : List.copyOf(found)) {
      if (isNextBelow(resident.support, support, supports)) {
        invade(resident, support, newton);
      }
    }
    SplittableRandom random = new SplittableRandom(1);
    int starts = affordable(STARTS_BUDGET / supports.size(), 3, supports.size() > 16 ? 6 : 18);
    for (int attempt = 0; attempt < starts; attempt++) {
      double[] guess = guess(newton.equations, attempt, random);
      keep(newton, support, newton.relaxed(guess, attempt % 3 == 2 ? 2 : 6));
    }
  }

  private boolean needsSearch(BitSet support) {
    return !linearDemography || support.stream().anyMatch(i -> network.isInfected[i]);
  }

  private boolean isLarge() {
    return network.size > LARGE;
  }

  /** Following a curve takes hundreds of Newton steps, and a good start about twenty. */
  private void searchBriefly(BitSet support, NewtonSolver newton) {
    SplittableRandom random = new SplittableRandom(1);
    for (int attempt = 0; attempt < LARGE_STARTS && newton.allowance > 0; attempt++) {
      if (found.stream().noneMatch(known -> known.support.equals(support))) {
        keep(newton, support, newton.relaxed(guess(newton.equations, attempt, random), 6));
      }
    }
  }

  private static boolean isNextBelow(BitSet part, BitSet support, List<BitSet> supports) {
    return isBelow(part, support)
        && supports.stream().noneMatch(f -> isBelow(part, f) && isBelow(f, support));
  }

  private static boolean isBelow(BitSet part, BitSet support) {
    return part.cardinality() < support.cardinality() && OccupiedSets.contains(support, part);
  }

  /** Starts take turns at a high, a middling and a low prevalence, ever more scattered. */
  private double[] guess(SteadyEquations equations, int attempt, SplittableRandom random) {
    double[] point = Arrays.copyOf(equations.typical, equations.typical.length + 1);
    double logMembers = Math.log(equations.members.length);
    double prevalence = -(attempt % 6) * 2.0;
    for (int j = 0; j < equations.members.length; j++) {
      boolean infected = network.isInfected[equations.members[j]];
      point[j] += (infected ? prevalence : 0) - logMembers - random.nextDouble() * attempt / 3;
    }
    return point;
  }

  private void invade(Found resident, BitSet support, NewtonSolver unscaled) {
    BitSet transmission = new BitSet();
    int entry = -1;
    for (int flow = 0; flow < network.flows; flow++) {
      int target = network.target[flow];
      if (network.isInfection[flow] && target >= 0 && support.get(target)) {
        transmission.set(flow, !resident.support.get(target));
        entry = entry < 0 && transmission.get(flow) ? target : entry;
      }
    }
    if (entry < 0) {
      return;
    }

    NewtonSolver newton = newton(support, new ContinuationParameter.ScaledFlows(transmission));
    double[] normal = newton.holding(Arrays.binarySearch(newton.equations.members, entry));
    Solution onset = null;
    for (int attempt = 0; attempt < TRACES.length && onset == null; attempt++) {
      double[] state = Vectors.scaled(TRACES[attempt], sampler.scale);
      resident.support.stream().forEach(i -> state[i] = resident.state[i]);
      onset = newton.solve(newton.equations.point(state, 0), normal, NEWTON_STEPS);
    }
    if (onset == null) {
      return;
    }
    Continuation curve =
        new Continuation(
            newton, onset, Math.min(0, onset.q()) - REACH, Math.max(0, onset.q()) + REACH);
    List<Solution> candidates = new ArrayList<>(curve.crossings(0));
    curve.folds.stream().filter(fold -> Math.abs(fold.q()) < 1e-12).forEach(candidates::add);
    for (Solution candidate : candidates) {
      double[] point = candidate.point().clone();
      point[point.length - 1] = 0;
      keep(unscaled, support, point);
    }
  }

  private void keep(NewtonSolver newton, BitSet support, double[] guess) {
    Solution solution = newton.isolated(guess, NEWTON_STEPS);
    if (solution == null) {
      return;
    }
    double[] state = withTallies(newton.equations.state(solution.point()));
    Found next = new Found(state, support, solution.error());
    if (found.stream().noneMatch(known -> isSame(known, next)) && !isInContinuum(state)) {
      found.add(next);
    }
  }

  private static boolean isSame(Found a, Found b) {
    return a.support.equals(b.support)
        && a.support.stream()
            .allMatch(i -> Math.abs(Math.log(a.state[i] / b.state[i])) < a.error + b.error);
  }

  /** One row stands for a continuum of disease-free states, so its corners are not listed. */
  private boolean isInContinuum(double[] state) {
    if (network.totalInfected(state) > 0) {
      return false;
    }
    balance.differentiate(state, values);
    return diseaseFree != null && ConservedTotal.withoutInfection(balance).size() > totals.size();
  }

  /** Nothing decides a tally's value, so it keeps its initial one. */
  public double[] withTallies(double[] state) {
    Arrays.setAll(state, i -> network.isTally[i] ? start[i] : state[i]);
    return state;
  }
}

package org.tblab.analysis.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.check.Finding.Fault;
import org.tblab.analysis.check.Finding.Severity;
import org.tblab.analysis.network.NoDiseaseFreeStateException;
import org.tblab.analysis.network.NoInfectionException;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.expr.Expr;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.model.Intervention;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.model.inference.FullModel;
import org.tblab.model.strata.MixingCheck;
import org.tblab.numerics.Graphs;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import org.tblab.support.Spelling;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Looks for the slips that get into printed models. */
@Internal
public final class Checks {
  private static final FeatureSupport FEATURES =
      new FeatureSupport(
          "`check`",
          Feature.RATES_IN_TIME,
          Feature.INTERVENTIONS,
          Feature.PIECEWISE_RATES,
          Feature.STATE_SWITCHES,
          Feature.TRIGGERS);

  /**
   * Looking for totals takes work that grows with the cube of the compartments: 0.5 s for these.
   */
  private static final int MOST_FOR_TOTALS = 200;

  private Checks() {}

  /** The findings as {@code severity}, {@code where} and {@code message}. */
  public static Table table(Model model) {
    return table(model, 0);
  }

  /** For a run that starts at the given time. */
  public static Table table(Model model, double start) {
    StringColumn severity = StringColumn.create("severity");
    StringColumn where = StringColumn.create("where");
    StringColumn message = StringColumn.create("message");
    for (Finding finding : findings(model, start)) {
      severity.append(finding.severity().name().toLowerCase(Locale.ROOT));
      where.append(finding.where().isEmpty() ? "model" : Spelling.list(finding.where()));
      message.append(finding.message());
    }
    if (!model.missing().isEmpty()) {
      message.append(
          (severity.isEmpty() ? "No faults were found in the form of the equations. " : "")
              + "Some values are missing, so negative rates, totals that overflow and the"
              + " disease-free state were not checked.");
      severity.append("info");
      where.append("model");
    } else if (severity.isEmpty()) {
      severity.append("info");
      where.append("model");
      message.append(
          "No faults were found: what leaves one compartment arrives in another or is a death,"
              + " nothing was seen to go negative, every parameter and compartment has a part, and"
              + " there is a disease-free state.");
    }
    return ResultTable.builder("Checks", model.timeUnit())
        .add(Role.RESULT, severity)
        .add(Role.RESULT, where)
        .add(Role.RESULT, message)
        .build();
  }

  /** The findings, gravest first. */
  public static List<Finding> findings(Model model) {
    return findings(model, 0);
  }

  private static List<Finding> findings(Model given, double start) {
    FEATURES.require(given.structure());
    ExpandedEquations equations = new ExpandedEquations(given);
    Model model = equations.model;
    boolean valued = equations.valued;
    boolean large = model.compartments().size() > MOST_FOR_TOTALS;
    List<Total> totals = large ? List.of() : TotalFinder.find(equations);
    FullModel full = FullModel.of(model);
    TermLedger written = new TermLedger(model, totals, full);
    Model classes = ClassEquations.of(equations, totals);
    TermLedger ledger = classes.equals(model) ? written : new TermLedger(classes, totals, full);
    List<Finding> slips = new ArrayList<>(new TransferCheck(ledger).findings());
    slips.addAll(new NegativityCheck(full, written, totals, valued).findings());
    if (large && !slips.isEmpty()) {
      slips.addAll(
          whole(
              Severity.INFO,
              Fault.UNBALANCED,
              "The model is too large to look for proportions, or for classes written as N - S - I. With those, some of these findings may be false."));
    }
    for (Total total : totals) {
      TotalCheck check = new TotalCheck(equations, total);
      slips.addAll(check.mismatches());
      // An overflow follows from most other slips, which say better what to mend.
      if (valued
          && slips.stream().allMatch(slip -> Collections.disjoint(slip.where(), total.members()))) {
        check.overflow().ifPresent(slips::add);
      }
    }
    return Stream.of(
            slips,
            unused(model.structure()),
            mixing(given),
            unreached(model, ledger, totals),
            valued ? diseaseFree(equations, classes, totals, start) : List.<Finding>of())
        .flatMap(List::stream)
        .sorted(Comparator.comparing(Finding::severity))
        .toList();
  }

  private static List<Finding> mixing(Model model) {
    return MixingCheck.of(model).stream()
        .map(
            slip ->
                new Finding(
                    slip.warning() ? Severity.WARNING : Severity.INFO,
                    Fault.MIXING,
                    List.of(slip.where()),
                    slip.message()))
        .toList();
  }

  /** A let that changes is a column of the results, so it counts as a use. */
  private static List<Finding> unused(Structure structure) {
    List<Expr> uses = new ArrayList<>(structure.equations().values());
    uses.addAll(structure.initialFormulas().values());
    structure.triggers().forEach(trigger -> uses.add(trigger.condition()));
    structure.lets().keySet().stream()
        .filter(structure::varies)
        .map(Expr.Sym::new)
        .forEach(uses::add);
    for (Intervention change : structure.changes()) {
      uses.addAll(List.of(change.time(), change.amount()));
      uses.addAll(change.timings().values());
    }
    Set<String> used = structure.uses(new Expr.Sum(uses));
    String message =
        "No rate depends on `%s`, so changing it changes nothing. Is a term missing, or is another"
            + " name in its place?";
    List<String> unused =
        structure.parameters().stream().filter(name -> !used.contains(name)).toList();
    // Some entries of a matrix, such as those of its diagonal, may have no part.
    return structure.shortened(unused).stream()
        .filter(name -> structure.labels(name).isEmpty())
        .map(
            name ->
                new Finding(Severity.WARNING, Fault.UNUSED, List.of(name), message.formatted(name)))
        .toList();
  }

  private static List<Finding> unreached(Model model, TermLedger ledger, List<Total> totals) {
    Structure structure = model.structure();
    Map<String, List<String>> onward = new HashMap<>();
    BiConsumer<@Nullable String, @Nullable String> arrow =
        (from, to) ->
            onward
                .computeIfAbsent(from, key -> new ArrayList<>())
                .addAll(Stream.ofNullable(to).toList());
    ledger.structure.flows().forEach(flow -> arrow.accept(flow.from(), flow.to()));
    totals.forEach(total -> total.fed().forEach(name -> arrow.accept(null, name)));
    structure.changes().forEach(change -> arrow.accept(change.from(), change.to()));
    Set<String> entered =
        onward.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    double[] start = model.initialState();
    List<String> seeds = new ArrayList<>(onward.getOrDefault(null, List.of()));
    model.compartments().stream()
        .filter(name -> start[structure.index(name)] > 0)
        .forEach(seeds::add);
    Set<String> filled = Graphs.reachable(seeds, name -> onward.getOrDefault(name, List.of()));
    List<Finding> findings = new ArrayList<>();
    for (String name : ledger.structure.compartments()) {
      // The susceptible of a closed population, or a dose that decays, need no inflow.
      boolean stranded =
          !entered.contains(name)
              && (ledger.isInfected(name)
                  || ledger.hasRecruits(name)
                  || (onward.getOrDefault(name, List.of()).isEmpty()
                      && !ledger.drives(name)
                      && !ledger.hasInfectedRemainder(name)));
      if (!filled.contains(name) || stranded) {
        String message =
            filled.contains(name)
                ? "Nothing enters %s, so it holds only those who start there."
                : "Nothing reaches %s: it starts empty and stays so.";
        findings.add(
            new Finding(
                Severity.WARNING,
                Fault.UNREACHED,
                List.of(name),
                message.formatted(name) + " Is a flow into it missing?"));
      }
    }
    return findings;
  }

  /** The form in which a model is written can hide a disease-free state that it has. */
  private static List<Finding> diseaseFree(
      ExpandedEquations equations, Model classes, List<Total> totals, double start) {
    List<Finding> findings = diseaseFree(equations.model, start);
    boolean hidden =
        warns(findings)
            && (totals.stream().anyMatch(t -> new TotalCheck(equations, t).staysFreeOfInfection())
                || (totals.stream().anyMatch(t -> !t.dilution().isEmpty())
                    && !warns(diseaseFree(classes, start))));
    return hidden ? List.of() : findings;
  }

  private static boolean warns(List<Finding> findings) {
    return findings.stream().anyMatch(finding -> finding.severity() == Severity.WARNING);
  }

  private static List<Finding> diseaseFree(Model model, double time) {
    ReproductionNumber number;
    try {
      number = ReproductionNumber.of(model, time);
    } catch (NoInfectionException noInfection) {
      return whole(Severity.INFO, Fault.NO_INFECTION, String.valueOf(noInfection.getMessage()));
    }
    try {
      number.diseaseFreeState(model.values());
    } catch (NoDiseaseFreeStateException none) {
      return hasR0(number, model)
          ? whole(
              Severity.INFO,
              Fault.NO_DISEASE_FREE_STATE,
              "Births and deaths do not balance, so there is no steady state without infection."
                  + " R0 is its limit in the long run.")
          : whole(Severity.WARNING, Fault.NO_DISEASE_FREE_STATE, String.valueOf(none.getMessage()));
    }
    double[] start = number.network.initialState(model.values(), 0);
    boolean seeded =
        Arrays.stream(number.network.infected).anyMatch(i -> start[i] > 0)
            || !model.structure().changes().isEmpty();
    return seeded
        ? List.of()
        : whole(
            Severity.INFO,
            Fault.NO_INFECTION,
            "Nobody is infected at the start, so a run shows no epidemic.");
  }

  private static boolean hasR0(ReproductionNumber number, Model model) {
    try {
      return number.at(model.values()) >= 0;
    } catch (NoResultException none) {
      return false;
    }
  }

  private static List<Finding> whole(Severity severity, Fault fault, String message) {
    return List.of(new Finding(severity, fault, List.of(), message));
  }
}

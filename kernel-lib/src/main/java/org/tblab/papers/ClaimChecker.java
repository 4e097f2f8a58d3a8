package org.tblab.papers;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.model.Model;
import org.tblab.papers.Claim.ClaimReading;
import org.tblab.papers.PrintedResult.Agreement;
import org.tblab.support.Feedback;
import org.tblab.support.Interrupts;
import org.tblab.support.Progress;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Judges claims against one model. A claim whose computation fails is not checkable. */
final class ClaimChecker {
  private record Judgement(Verdict verdict, String computed, String note) {}

  /** A formula or theorem is tried on this many variations, as docs/papers.md promises. */
  private static final int WANTED_VARIATIONS = 40;

  /** Agreement at fewer variations is too little evidence, and the claim is not checkable. */
  private static final int MIN_VARIATIONS = 10;

  /**
   * Ends the search for a rare condition. One that 1% of variations meet just reaches the minimum.
   */
  private static final int MAX_DRAWS = 1000;

  /** The comparison that settles a reading, and the model at which it was made. */
  private record DecidingComparison(Agreement agreement, Model model) {}

  private final Function<@Nullable String, Model> scenarios;

  /** By scenario. Claims share them, so that {@link EquilibriumRow} solves each only once. */
  private final Map<@Nullable String, ModelVariations> variations = new HashMap<>();

  /** {@code scenarios} gives the model for a scenario's name, and for null the model itself. */
  ClaimChecker(Function<@Nullable String, Model> scenarios) {
    this.scenarios = scenarios;
  }

  Table table(Listing listing, List<Claim> claims) {
    List<Judgement> judgements = new ArrayList<>();
    List<String> notices;
    try (Feedback.Diversion quiet = Feedback.divert();
        Progress progress = Progress.start("Checking claims", claims.size())) {
      for (Claim claim : claims) {
        judgements.add(judge(claim));
        progress.advance(1);
      }
      notices = quiet.notices();
    }
    // Each variation repeats a notice with its own numbers, so pass on one of each wording.
    Set<String> wordings = new HashSet<>();
    for (String notice : notices) {
      if (wordings.add(notice.replaceAll("-?\\d[-\\d.e]*", ""))) {
        Feedback.notice(notice);
      }
    }
    Map<String, String> formulas = new HashMap<>();
    for (Claim claim : claims) {
      if (claim.reading != null && claim.reading.printed() instanceof PrintedFormula formula) {
        formulas.put(formula.text(), formula.html());
      }
    }
    return ResultTable.builder(listing.title, "")
        .shownAs(rows -> ClaimsView.of(rows, listing, formulas))
        .add(Role.RESULT, column("where", claims, c -> c.where))
        .add(Role.RESULT, column(listing.subject, claims, c -> c.description))
        .add(
            Role.RESULT,
            column(listing.text, claims, c -> c.reading == null ? "" : c.reading.printed().text()))
        .add(Role.RESULT, column("computed", judgements, Judgement::computed))
        .add(Role.RESULT, column(listing.result, judgements, j -> listing.word(j.verdict())))
        .add(Role.RESULT, column("note", judgements, Judgement::note))
        .build();
  }

  private static <T> StringColumn column(String name, List<T> rows, Function<T, String> cell) {
    return StringColumn.create(name, rows.stream().map(cell).toList());
  }

  private Judgement judge(Claim claim) {
    ClaimReading reading = claim.reading;
    if (reading == null) {
      return new Judgement(Verdict.NOT_CHECKABLE, "", sentences(claim.notes));
    }
    return attempt(
        () -> judgement(claim, reading),
        failure ->
            new Judgement(Verdict.NOT_CHECKABLE, "", "It could not be computed. " + failure));
  }

  private Judgement judgement(Claim claim, ClaimReading reading) {
    DecidingComparison trial = trial(claim, reading);
    boolean agrees = trial.agreement().agrees();
    List<String> computed = new ArrayList<>(List.of(trial.agreement().computed()));
    for (Claim.Evidence evidence : claim.evidence) {
      Supplier<String> value =
          () -> ComputedValues.show(evidence.computation().apply(trial.model()));
      computed.add(evidence.label() + ": " + attempt(value, failure -> "not available"));
    }
    List<String> notes = new ArrayList<>(List.of(trial.agreement().explanation()));
    if (!agrees) {
      notes.add(claim.general ? variations(claim).locate(trial.model()) : "");
      claim.causes.stream()
          .filter(
              cause ->
                  attempt(
                      () -> trial(claim, cause.reading()).agreement().agrees(), failure -> false))
          .reduce((earlier, later) -> later)
          .ifPresent(cause -> notes.add(cause.text()));
    }
    notes.addAll(claim.notes);
    return new Judgement(
        agrees ? Verdict.REPRODUCED : Verdict.DIFFERS,
        String.join("; ", computed),
        sentences(notes));
  }

  private DecidingComparison trial(Claim claim, ClaimReading reading) {
    if (claim.general) {
      return overVariations(claim, reading);
    }
    Model model = variations(claim).get(0);
    if (!claim.domain.test(model)) {
      throw new IllegalArgumentException("The model's values do not meet the claim's condition.");
    }
    return new DecidingComparison(compare(reading, model), model);
  }

  private DecidingComparison overVariations(Claim claim, ClaimReading reading) {
    ModelVariations drawn = variations(claim);
    List<String> failures = new ArrayList<>();
    Function<Model, @Nullable Agreement> at =
        model ->
            attempt(
                () -> claim.domain.test(model) ? compare(reading, model) : null,
                failure -> {
                  failures.add(failure);
                  return null;
                });
    List<Agreement> agreed = new ArrayList<>();
    for (int i = 0;
        i < MAX_DRAWS && agreed.size() < WANTED_VARIATIONS && failures.size() < WANTED_VARIATIONS;
        i++) {
      Agreement agreement = at.apply(drawn.get(i));
      if (disagrees(agreement)) {
        Model example = drawn.simplest(drawn.get(i), model -> disagrees(at.apply(model)));
        return new DecidingComparison(compare(reading, example), example);
      }
      agreed.addAll(Stream.ofNullable(agreement).toList());
    }
    if (agreed.size() < MIN_VARIATIONS) {
      throw new IllegalArgumentException(
          failures.isEmpty() ? "Too few of the values tried meet its condition." : failures.get(0));
    }
    String summary = agreed.get(0).computed() + " at " + agreed.size() + " sets of values";
    String skipped =
        failures.isEmpty() ? "" : "At " + failures.size() + " more it could not be computed.";
    return new DecidingComparison(new Agreement(true, summary, skipped), drawn.get(0));
  }

  private static boolean disagrees(@Nullable Agreement agreement) {
    return agreement != null && !agreement.agrees();
  }

  private ModelVariations variations(Claim claim) {
    return variations.computeIfAbsent(
        claim.scenario, name -> new ModelVariations(scenarios.apply(name)));
  }

  private static Agreement compare(ClaimReading reading, Model model) {
    return reading.printed().compare(model, reading.computation().apply(model));
  }

  /** Runs users' code. An interrupt passes through; any other failure becomes a message. */
  private static <T extends @Nullable Object> T attempt(
      Supplier<T> computation, Function<String, T> otherwise) {
    Interrupts.check();
    try {
      return computation.get();
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError | AssertionError e) {
      Interrupts.check();
      String message =
          e instanceof IllegalArgumentException
              ? Objects.requireNonNullElse(e.getMessage(), e.toString())
              : e.toString();
      // An error in model text has a line of carets, which means nothing in a table's cell.
      return otherwise.apply(
          message.replaceAll("(?m)^[ |]*\\^+\\s*$", "").replaceAll("\\s+", " ").strip());
    }
  }

  private static String sentences(List<String> parts) {
    return parts.stream().filter(part -> !part.isEmpty()).collect(Collectors.joining(" "));
  }
}

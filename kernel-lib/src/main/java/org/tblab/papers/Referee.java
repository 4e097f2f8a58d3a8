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
import org.tblab.papers.Claim.Reading;
import org.tblab.papers.Printed.Comparison;
import org.tblab.support.Feedback;
import org.tblab.support.Interrupts;
import org.tblab.support.Progress;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Judges claims against one model. A claim whose computation fails is not checkable. */
final class Referee {
  private record Finding(Verdict verdict, String computed, String note) {}

  /** A general claim is tried on so many samples, and needs at least so many to count. */
  private static final int WANTED = 40;

  private static final int ENOUGH = 10;
  private static final int MAX_DRAWS = 1000;

  /** The comparison that settles a reading, and the model at which it was made. */
  private record Trial(Comparison comparison, Model model) {}

  private final Function<@Nullable String, Model> scenarios;

  /** Claims share their samples, and with them the equilibria that {@link Quantities} keeps. */
  private final Map<@Nullable String, ModelVariations> samples = new HashMap<>();

  /** {@code scenarios} gives the model for a scenario's name, and for null the model itself. */
  Referee(Function<@Nullable String, Model> scenarios) {
    this.scenarios = scenarios;
  }

  Table table(List<Claim> claims) {
    List<Finding> findings = new ArrayList<>();
    List<String> notices;
    try (Feedback.Diversion quiet = Feedback.divert();
        Progress progress = Progress.start("Checking claims", claims.size())) {
      for (Claim claim : claims) {
        findings.add(judge(claim));
        progress.advance(1);
      }
      notices = quiet.notices();
    }
    // The samples repeat a notice with other numbers in it.
    Set<String> wordings = new HashSet<>();
    for (String notice : notices) {
      if (wordings.add(notice.replaceAll("-?\\d[-\\d.e]*", ""))) {
        Feedback.notice(notice);
      }
    }
    return ResultTable.builder("Claims", "")
        .add(Role.RESULT, column("where", claims, c -> c.where))
        .add(Role.RESULT, column("claim", claims, c -> c.description))
        .add(
            Role.RESULT,
            column("printed", claims, c -> c.reading == null ? "" : c.reading.printed().text()))
        .add(Role.RESULT, column("computed", findings, Finding::computed))
        .add(Role.RESULT, column("verdict", findings, f -> f.verdict().label))
        .add(Role.RESULT, column("note", findings, Finding::note))
        .build();
  }

  private static <T> StringColumn column(String name, List<T> rows, Function<T, String> cell) {
    return StringColumn.create(name, rows.stream().map(cell).toList());
  }

  private Finding judge(Claim claim) {
    Reading reading = claim.reading;
    if (reading == null) {
      return new Finding(Verdict.NOT_CHECKABLE, "", sentences(claim.notes));
    }
    return attempt(
        () -> finding(claim, reading),
        failure -> new Finding(Verdict.NOT_CHECKABLE, "", "It could not be computed. " + failure));
  }

  private Finding finding(Claim claim, Reading reading) {
    Trial trial = trial(claim, reading);
    boolean agrees = trial.comparison().agrees();
    List<String> computed = new ArrayList<>(List.of(trial.comparison().computed()));
    for (Claim.Evidence evidence : claim.evidence) {
      Supplier<String> value = () -> Values.show(evidence.computation().apply(trial.model()));
      computed.add(evidence.label() + ": " + attempt(value, failure -> "not available"));
    }
    List<String> notes = new ArrayList<>(List.of(trial.comparison().remark()));
    if (!agrees) {
      notes.add(claim.general ? samples(claim).locate(trial.model()) : "");
      claim.causes.stream()
          .filter(
              cause ->
                  attempt(
                      () -> trial(claim, cause.reading()).comparison().agrees(), failure -> false))
          .reduce((earlier, later) -> later)
          .ifPresent(cause -> notes.add(cause.text()));
    }
    notes.addAll(claim.notes);
    return new Finding(
        agrees ? Verdict.REPRODUCED : Verdict.DIFFERS,
        String.join("; ", computed),
        sentences(notes));
  }

  private Trial trial(Claim claim, Reading reading) {
    if (claim.general) {
      return overSamples(claim, reading);
    }
    Model model = samples(claim).get(0);
    if (!claim.domain.test(model)) {
      throw new IllegalArgumentException("The model's values do not meet the claim's condition.");
    }
    return new Trial(compare(reading, model), model);
  }

  private Trial overSamples(Claim claim, Reading reading) {
    ModelVariations drawn = samples(claim);
    List<String> failures = new ArrayList<>();
    Function<Model, @Nullable Comparison> at =
        model ->
            attempt(
                () -> claim.domain.test(model) ? compare(reading, model) : null,
                failure -> {
                  failures.add(failure);
                  return null;
                });
    List<Comparison> agreed = new ArrayList<>();
    for (int i = 0; i < MAX_DRAWS && agreed.size() < WANTED && failures.size() < WANTED; i++) {
      Comparison comparison = at.apply(drawn.get(i));
      if (disagrees(comparison)) {
        Model example = drawn.simplest(drawn.get(i), model -> disagrees(at.apply(model)));
        return new Trial(compare(reading, example), example);
      }
      agreed.addAll(Stream.ofNullable(comparison).toList());
    }
    if (agreed.size() < ENOUGH) {
      throw new IllegalArgumentException(
          failures.isEmpty() ? "Too few of the values tried meet its condition." : failures.get(0));
    }
    String summary = agreed.get(0).computed() + " at " + agreed.size() + " sets of values";
    String skipped =
        failures.isEmpty() ? "" : "At " + failures.size() + " more it could not be computed.";
    return new Trial(new Comparison(true, summary, skipped), drawn.get(0));
  }

  private static boolean disagrees(@Nullable Comparison comparison) {
    return comparison != null && !comparison.agrees();
  }

  private ModelVariations samples(Claim claim) {
    return samples.computeIfAbsent(
        claim.scenario, name -> new ModelVariations(scenarios.apply(name)));
  }

  private static Comparison compare(Reading reading, Model model) {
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

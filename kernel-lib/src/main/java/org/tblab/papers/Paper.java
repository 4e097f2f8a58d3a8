package org.tblab.papers;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.model.Model;
import org.tblab.papers.Claim.ClaimReading;
import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.Internal;
import org.tblab.support.Spelling;
import tech.tablesaw.api.Table;

/** A paper's model, its scenarios, and the claims that it makes about them. It never changes. */
public final class Paper implements Displayable {
  private final String citation;
  private final Model model;
  private final Map<String, UnaryOperator<Model>> scenarios;
  private final List<Claim> claims;
  private final List<Claim> remarks;

  private Paper(Builder builder) {
    citation = builder.citation;
    model = builder.model;
    scenarios = new LinkedHashMap<>(builder.scenarios);
    claims = builder.claims.stream().filter(row -> !row.isRemark).map(Claim::copy).toList();
    remarks = builder.claims.stream().filter(row -> row.isRemark).map(Claim::copy).toList();
  }

  /** Starts the check of a paper whose equations and values are {@code model}. */
  public static Builder builder(String citation, Model model) {
    return new Builder(given(citation, "A citation"), given(model, "A model"));
  }

  public String citation() {
    return citation;
  }

  public Model model() {
    return model;
  }

  /** The model as one of the paper's scenarios has it, such as {@code "Figure 2"}. */
  public Model scenario(String name) {
    return change(scenarios, name).apply(model);
  }

  /** Every scenario by its name, in the paper's order. */
  public Map<String, Model> scenarios() {
    Map<String, Model> models = new LinkedHashMap<>();
    scenarios.keySet().forEach(name -> models.put(name, scenario(name)));
    return Collections.unmodifiableMap(models);
  }

  /**
   * Computes every claim. The columns are {@code where}, {@code claim}, {@code printed}, {@code
   * computed}, {@code verdict} (reproduced, differs or not checkable) and {@code note}. The table
   * shows its totals and differences first, and folds the rest. The reader's own checks are in
   * {@link #remarks()}.
   */
  public Table claims() {
    return claims(model);
  }

  /** The same claims, judged on another model. A scenario's own values override its values. */
  public Table claims(Model changed) {
    return checker(changed).table(Listing.CLAIMS, claims);
  }

  /**
   * Computes the rows that were marked {@link Builder#asRemark}. The columns are {@code where},
   * {@code remark}, {@code tested}, {@code computed}, {@code outcome} (holds, does not hold or not
   * computed) and {@code note}.
   */
  public Table remarks() {
    return remarks(model);
  }

  /** The same remarks, computed on another model. */
  public Table remarks(Model changed) {
    return checker(changed).table(Listing.REMARKS, remarks);
  }

  private ClaimChecker checker(Model changed) {
    given(changed, "A model");
    return new ClaimChecker(
        name -> name == null ? changed : change(scenarios, name).apply(changed));
  }

  @Override
  @Internal
  public String html() {
    return "<p>" + Html.text(citation) + "</p><p>" + Html.text(contents()) + "</p>";
  }

  @Override
  public String toString() {
    return citation + "\n" + contents();
  }

  private String contents() {
    return counted(claims.size(), "claim")
        + (remarks.isEmpty() ? "" : " and " + counted(remarks.size(), "remark"))
        + "."
        + (scenarios.isEmpty() ? "" : " Scenarios: " + String.join("; ", scenarios.keySet()) + ".");
  }

  static String counted(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private static UnaryOperator<Model> change(Map<String, UnaryOperator<Model>> known, String name) {
    UnaryOperator<Model> change = known.get(given(name, "A scenario's name"));
    if (change == null) {
      throw new IllegalArgumentException(
          "There is no scenario `"
              + name
              + "`"
              + (known.isEmpty()
                  ? ". Define it first, with the builder's `scenario`."
                  : Spelling.advice(name, known.keySet())));
    }
    return change;
  }

  private static <T> T given(@Nullable T value, String what) {
    if (value == null) {
      throw new IllegalArgumentException(what + " is needed, but null was given.");
    }
    return value;
  }

  /**
   * Collects claims. Each says where the paper makes it, what it is about, what is printed, and how
   * to compute it. A computation must use the model that it is handed, which may be a changed one.
   * For numbers and formulas it returns a number, or an array, matrix, list or column of numbers;
   * an empty one means that the model has no such thing.
   *
   * <p>{@link #in}, {@link #provided}, {@link #showing}, {@link #cause}, {@link #corrected}, {@link
   * #note} and {@link #asRemark} refine the claim before them.
   */
  public static final class Builder {
    private final String citation;
    private final Model model;
    private final Map<String, UnaryOperator<Model>> scenarios = new LinkedHashMap<>();
    private final List<Claim> claims = new ArrayList<>();
    private Abbreviations abbreviations;
    private @Nullable Correction correction;

    /** The last claim's formula with all its corrections so far, and those in words. */
    private record Correction(PrintedFormula formula, List<String> changes) {}

    private Builder(String citation, Model model) {
      this.citation = citation;
      this.model = model;
      abbreviations = new Abbreviations(model, Map.of());
    }

    /** Names a change to the model, such as the values in a figure's caption. */
    public Builder scenario(String name, UnaryOperator<Model> change) {
      given(given(change, "A change").apply(model), "The scenario's model");
      if (scenarios.putIfAbsent(given(name, "A scenario's name"), change) != null) {
        throw new IllegalArgumentException(
            "There is a scenario `" + name + "` already. Give this one another name.");
      }
      return this;
    }

    /** Defines one of the paper's abbreviations, for the formulas that follow. */
    public Builder let(String name, String expression) {
      abbreviations = abbreviations.plus(name, expression);
      return this;
    }

    /**
     * A number or a tuple, exactly as printed: {@code "2.10"}, {@code "7.6%"}, {@code "(3.2,
     * 0.37)"}. It is reproduced if the computed value rounds or truncates to it. No number is held
     * to more than nine significant digits. For a percentage, compute the fraction.
     */
    public Builder number(
        String where, String claim, String printed, Function<Model, ?> computation) {
      return add(
          where,
          claim,
          new PrintedNumbers(given(printed, "The printed number")),
          computation,
          false);
    }

    /**
     * An expression, a tuple {@code "(a, b)"} or a matrix {@code "[a, b; c, d]"}, compared at the
     * model's values and at seeded variations of them.
     */
    public Builder formula(
        String where, String claim, String printed, Function<Model, ?> computation) {

      PrintedFormula formula =
          new PrintedFormula(given(printed, "The printed formula"), abbreviations);
      add(where, claim, formula, computation, true);
      correction = new Correction(formula, List.of());
      return this;
    }

    /** Something said of the model at its own values, such as "stays endemic". */
    public Builder statement(String where, String claim, String printed, Predicate<Model> holds) {
      return inWords(where, claim, printed, holds, false);
    }

    /** Something said of all values, tried on as many as a formula is. That is no proof. */
    public Builder theorem(String where, String claim, String printed, Predicate<Model> holds) {
      return inWords(where, claim, printed, holds, true);
    }

    /** A claim that the paper gives no means to check. */
    public Builder notCheckable(String where, String claim, String reason) {
      return add(new Claim(given(where, "A place"), given(claim, "A claim"), null, false))
          .note(reason);
    }

    /** Computes the claim in a scenario. */
    public Builder in(String scenario) {
      change(scenarios, scenario);
      last("in").scenario = scenario;
      return this;
    }

    /** Limits the claim to values that meet a condition, such as R0 above 1. */
    public Builder provided(Predicate<Model> condition) {
      Claim claim = last("provided");
      claim.domain = claim.domain.and(given(condition, "A condition"));
      return this;
    }

    /** Shows a quantity in the {@code computed} column, as the evidence for a statement. */
    public Builder showing(String label, Function<Model, ?> computation) {
      last("showing")
          .evidence
          .add(new Claim.Evidence(given(label, "A label"), given(computation, "A computation")));
      return this;
    }

    /**
     * Offers an explanation of a difference, with the computation that the authors may have made.
     * The text is noted only if the claim differs and that computation gives what is printed.
     */
    public Builder cause(String text, Function<Model, ?> instead) {
      Claim claim = last("cause");
      PrintedResult printed = given(claim.reading, "A claim that can be computed").printed();
      claim.causes.add(
          new Claim.Cause(
              given(text, "An explanation"),
              new ClaimReading(printed, given(instead, "A computation"))));
      return this;
    }

    /**
     * Offers a correction to a part of a formula; several add up. It is noted only if the formula
     * differs and the corrected one agrees.
     */
    public Builder corrected(String part, String meant) {
      Claim claim = last("corrected");
      if (correction == null || claim.reading == null) {
        throw new IllegalArgumentException("`corrected` must follow `formula`.");
      }
      PrintedFormula formula =
          correction.formula().corrected(given(part, "A part"), given(meant, "A correction"));
      String change = PrintedFormula.typeset(meant);
      if (!PrintedFormula.typeset(part).equals(correction.formula().text())) {
        change += " in place of " + PrintedFormula.typeset(part);
      }
      List<String> changes =
          Stream.concat(correction.changes().stream(), Stream.of(change)).toList();
      correction = new Correction(formula, changes);
      claim.causes.add(
          new Claim.Cause(
              "It agrees with " + String.join(", and ", changes) + ".",
              new ClaimReading(formula, claim.reading.computation())));
      return this;
    }

    /** Adds a note that is shown whatever the verdict, so keep it to what the paper prints. */
    public Builder note(String text) {
      last("note").notes.add(given(text, "A text"));
      return this;
    }

    /**
     * Makes the row a remark: a check of the reader's own, a second reading, or a consequence of a
     * slip that is counted already. It goes in {@link Paper#remarks()}, and not among the claims.
     */
    public Builder asRemark() {
      last("asRemark").isRemark = true;
      return this;
    }

    public Paper build() {
      return new Paper(this);
    }

    private Builder inWords(
        String where, String claim, String printed, Predicate<Model> holds, boolean general) {
      PrintedResult words =
          new PrintedResult.PrintedStatement(given(printed, "The printed statement"));
      return add(where, claim, words, given(holds, "A computation")::test, general);
    }

    private Builder add(
        String where,
        String claim,
        PrintedResult printed,
        Function<Model, ?> computation,
        boolean general) {
      ClaimReading reading = new ClaimReading(printed, given(computation, "A computation"));
      return add(new Claim(given(where, "A place"), given(claim, "A claim"), reading, general));
    }

    private Builder add(Claim claim) {
      claims.add(claim);
      correction = null;
      return this;
    }

    private Claim last(String call) {
      if (claims.isEmpty()) {
        throw new IllegalArgumentException(
            "`" + call + "` refines a claim, so it must follow one.");
      }
      return claims.get(claims.size() - 1);
    }
  }
}

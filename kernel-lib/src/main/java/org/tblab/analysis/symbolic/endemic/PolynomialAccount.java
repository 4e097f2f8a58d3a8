package org.tblab.analysis.symbolic.endemic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.analysis.symbolic.Assumptions;
import org.tblab.analysis.symbolic.DerivedEquation;
import org.tblab.analysis.symbolic.Factor;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionWriter;
import org.tblab.analysis.symbolic.SymbolicRates;
import org.tblab.analysis.symbolic.Typesetter;
import org.tblab.analysis.symbolic.prose.Maths;
import org.tblab.analysis.symbolic.prose.Theorem;
import org.tblab.analysis.symbolic.sign.Sign;
import org.tblab.expr.Expr;
import org.tblab.model.Definitions;
import org.tblab.model.Model;
import org.tblab.support.Names;
import org.tblab.support.Numbers;

/** Writes the polynomial as a paper presents it. */
final class PolynomialAccount {
  private static final Maths R0 = new Maths(Typesetter.R0, "R0");

  /** In symbols. A longer formula for a compartment or a threshold is left out. */
  private static final int LONGEST = 120;

  private final PolynomialDerivation derivation;
  private final SymbolicRates rates;
  private final EndemicRoots roots;
  private final boolean hasValues;
  private final Typesetter typesetter;
  private final FractionWriter writer;
  private final int degree;
  private final String letter;

  private final Theorem account = new Theorem("The endemic states");
  private final List<String> namesUsed = new ArrayList<>();

  PolynomialAccount(PolynomialDerivation derivation, EndemicRoots roots, Model model) {
    this.derivation = derivation;
    this.roots = roots;
    rates = derivation.rates;
    hasValues = lacking(model, derivation).isEmpty();
    typesetter = new Typesetter(rates.structure);
    degree = derivation.coefficients.size() - 1;
    List<Fraction> shown = new ArrayList<>(derivation.coefficients.subList(1, degree + 1));
    shown.add(derivation.multiple == null ? derivation.coefficients.get(0) : derivation.multiple);
    shown.addAll(derivation.state.values());
    writer = FractionWriter.naming(shown, rates.structure);
    letter =
        Stream.concat(Stream.of("a", "b", "A", "B"), Stream.iterate("P", more -> more + "P"))
            .filter(one -> IntStream.rangeClosed(0, degree).allMatch(i -> isFree(one, i)))
            .findFirst()
            .orElseThrow();
  }

  /** The missing values that the numbers depend on: initial values matter only in a total. */
  static List<String> lacking(Model model, PolynomialDerivation derivation) {
    boolean closed =
        derivation.system.equations.values().stream()
            .flatMap(equation -> equation.leaves().stream())
            .anyMatch(
                leaf ->
                    leaf.form instanceof Factor.Name name
                        && derivation.rates.model.compartments().contains(name.name()));
    return model.missing().stream()
        .filter(name -> closed || model.parameters().contains(name))
        .toList();
  }

  private boolean isFree(String one, int power) {
    return !writer.definitions().containsKey(one + power)
        && rates.structure.kind(one + power).isEmpty()
        && rates.structure.kind(one + "_" + power).isEmpty();
  }

  Map<String, DerivedEquation> coefficients() {
    Map<String, DerivedEquation> all = new LinkedHashMap<>();
    for (int power = degree; power >= 0; power--) {
      Fraction value = derivation.coefficients.get(power);
      Maths name = coefficient(power);
      all.put(
          name.text(),
          DerivedEquation.of(
              name.text(), name.latex(), w -> w.writePositive(value), writer, rates));
    }
    return all;
  }

  Theorem account() {
    polynomial();
    Theorem later = new Theorem("");
    compartments(later);
    signs(later);
    Map<String, Expr> definitions = writer.definitions();
    definitions.keySet().retainAll(Definitions.reach(Set.copyOf(namesUsed), definitions));
    if (!definitions.isEmpty()) {
      account.say("Here and below,");
      account.show(
          definitions.entrySet().stream()
              .map(entry -> Maths.of("%s = %s", name(entry.getKey()), of(entry.getValue())))
              .toList());
    }
    account.append(later);
    count();
    if (hasValues) {
      numbers();
    }
    return account;
  }

  private void polynomial() {
    Factor variable = derivation.elimination.variable;
    Fraction force = derivation.system.forces.get(variable);
    Maths x = of(Fraction.of(variable));
    String states =
        derivation.hasStrains ? "a state with every strain present" : "an endemic state";
    List<Maths> present =
        derivation.selfRenewing().stream()
            .map(own -> Maths.of("%s > 0", of(Fraction.of(own))))
            .toList();
    if (!present.isEmpty()) {
      account.say("Only states with %s are sought.", Maths.list(present));
    }
    if (force == null) {
      account.say("At " + states + ", %s is a positive root of", x);
    } else {
      boolean isRate =
          force.leaves().stream().anyMatch(Factor::isName) || !force.coefficient().isOne();
      account.say(
          "At "
              + states
              + (isRate ? ", the force of infection" : ",")
              + " %s is a positive root of",
          Maths.of("%s = %s", x, of(FractionWriter.PLAIN.write(force))));
    }
    List<Maths> rows = new ArrayList<>();
    Maths sum = coefficient(0);
    for (int power = 1; power <= degree; power++) {
      sum = Maths.of("%s*%s + %s", coefficient(power), raised(x, power), sum);
      rows.add(0, Maths.of("%s = %s", coefficient(power), of(derivation.coefficients.get(power))));
    }
    rows.add(Maths.of("%s = %s", coefficient(0), constant()));
    account.show(List.of(Maths.of("%s = 0", sum)));
    account.say("whose coefficients are");
    account.show(rows);
  }

  private Maths constant() {
    Fraction multiple = derivation.multiple;
    if (multiple == null) {
      return of(derivation.coefficients.get(0));
    } else if (multiple.equals(Fraction.ONE)) {
      return Maths.of("1 − %s", threshold());
    }
    return Maths.of("%s*(1 − %s)", factor(multiple), threshold());
  }

  private Maths factor(Fraction value) {
    return Maths.of(writer.writePositive(value) instanceof Expr.Sum ? "(%s)" : "%s", of(value));
  }

  private void compartments(Theorem part) {
    Map<Factor, Fraction> state = derivation.state;
    if (state.values().stream().allMatch(value -> value.size() <= LONGEST)) {
      part.say("The compartments are then");
      part.show(
          state.entrySet().stream()
              .map(one -> Maths.of("%s = %s", of(Fraction.of(one.getKey())), of(one.getValue())))
              .toList());
    }
    List<Maths> open =
        state.entrySet().stream()
            .filter(one -> !derivation.prover.isNonNegative(one.getValue()))
            .map(one -> of(Fraction.of(one.getKey())))
            .toList();
    if (open.isEmpty()) {
      part.say("No compartment is negative at a positive root, so each such root is a state.");
    } else {
      part.say(
          "A positive root is a state only if none of these is negative: %s.", Maths.list(open));
    }
    for (Assumptions.Condition condition : rates.calculus.assumptions.conditions(writer)) {
      if (condition.worthSaying()) {
        part.say(
            "This holds while %s.",
            Maths.of("%s" + condition.relation(), of(condition.quantity())));
      }
    }
    if (!rates.caveat.isEmpty()) {
      part.say(rates.caveat);
    }
    if (rates.structure.dependsOnTime() || !rates.structure.changes().isEmpty()) {
      part.say("The rates are held as they are at the start.");
    }
  }

  private void signs(Theorem part) {
    List<Maths> shares =
        derivation.system.shares.stream()
            .map(Fraction::of)
            .map(share -> Maths.of(share.value() == 0 ? "%s ≥ 0" : "%s > 0", of(share)))
            .toList();
    boolean negative =
        derivation.coefficients.stream()
            .flatMap(coefficient -> coefficient.leaves().stream())
            .anyMatch(leaf -> leaf.value < 0);
    part.say(
        (negative
                ? "For all values of the parameters with their present signs"
                : "For all positive values of the parameters")
            + (shares.isEmpty() ? ":" : " with %s:"),
        Maths.list(shares));
    for (int power = degree; power >= 0; power--) {
      Sign sign = RuleOfSigns.sign(derivation, power, 0);
      Fraction threshold = derivation.threshold(power).orElse(null);
      if (!sign.equals(Sign.ANY)) {
        String relation =
            sign.positive()
                ? (sign.zero() ? "≥" : ">")
                : sign.negative() ? (sign.zero() ? "≤" : "<") : "=";
        part.say("%s.", Maths.of("%s " + relation + " 0", coefficient(power)));
      } else if (threshold != null && threshold.size() <= LONGEST) {
        part.say(
            "%s exactly where %s.",
            signOf(power, -1), Maths.of("%s > %s", threshold(), of(threshold)));
      } else if (RuleOfSigns.sign(derivation, power, -1).equals(Sign.POSITIVE)) {
        part.say("%s wherever %s.", signOf(power, 1), Maths.of("%s < 1", R0));
      } else {
        part.say("No one sign of %s is proved.", coefficient(power));
      }
    }
  }

  private void count() {
    account.say("By Descartes' rule of signs, the number of positive roots is:");
    List<Maths> rows = new ArrayList<>();
    for (RuleOfSigns.Case one : RuleOfSigns.cases(derivation)) {
      List<Maths> where = new ArrayList<>();
      if (one.side() != 0) {
        where.add(Maths.of(one.side() > 0 ? "%s > 1" : "%s < 1", R0));
      }
      one.taken().forEach((power, sign) -> where.add(signOf(power, sign)));
      String counts =
          one.counts().stream().map(String::valueOf).collect(Collectors.joining(" or "));
      Maths all = Maths.list(where);
      String latex = "\\text{" + counts + "}";
      rows.add(
          where.isEmpty()
              ? new Maths(latex, counts)
              : new Maths(
                  latex + " \\quad \\text{where} \\quad " + all.latex(),
                  counts + " where " + all.text()));
    }
    account.show(rows);
    Fraction multiple = derivation.multiple;
    if (degree == 2
        && multiple != null
        && RuleOfSigns.sign(derivation, 1, -1).negative()
        && derivation.prover.isNonNegative(derivation.coefficients.get(2))) {
      account.say(
          "Two roots meet at a fold, where %s. With the coefficients taken there, %s.",
          Maths.of("%s = 4*%s*%s", raised(coefficient(1), 2), coefficient(2), coefficient(0)),
          Maths.of(
              "%s = 1 − %s/(4*%s*%s)",
              threshold(), raised(coefficient(1), 2), coefficient(2), factor(multiple)));
    }
  }

  private void numbers() {
    List<Maths> values = new ArrayList<>();
    for (int power = degree; power >= 0; power--) {
      values.add(equal(coefficient(power), derivation.coefficients.get(power).value()));
    }
    Maths x = of(Fraction.of(derivation.elimination.variable));
    account.say(
        "At the present values, %s and %s. "
            + (roots.roots.isEmpty() ? "No root is an endemic state." : "The endemic roots: %s."),
        equal(R0, Math.pow(derivation.raised.value(), 1.0 / derivation.order)),
        Maths.list(values),
        Maths.list(roots.roots.stream().map(root -> equal(x, root)).toList()));
    for (EndemicRoots.Mismatch mismatch : roots.mismatches) {
      account.say(
          mismatch.words(),
          Maths.list(mismatch.compartments().stream().map(PolynomialAccount::name).toList()));
    }
    roots
        .folds()
        .filter(any -> degree > 1)
        .ifPresent(
            folds ->
                account.say(
                    "As all the rates that are multiples of %s are scaled together, "
                        + (folds.isEmpty() ? "there is no fold." : "there is a fold at %s."),
                    of(
                        FractionWriter.PLAIN.write(
                            derivation.system.forces.values().iterator().next())),
                    Maths.list(folds.stream().map(r0 -> equal(R0, r0)).toList())));
  }

  /** R0, to the power in which the coefficients have it. */
  private Maths threshold() {
    return raised(R0, derivation.order);
  }

  private static Maths raised(Maths base, int power) {
    return power == 1
        ? base
        : new Maths("{" + base.latex() + "}^{" + power + "}", base.text() + "^" + power);
  }

  private Maths signOf(int power, int sign) {
    return Maths.of(sign > 0 ? "%s > 0" : "%s < 0", coefficient(power));
  }

  private static Maths equal(Maths name, double value) {
    String brief = Numbers.brief(value);
    return Maths.of(
        "%s = %s", name, new Maths(brief.replaceAll("e(.*)", " \\\\times 10^{$1}"), brief));
  }

  private Maths coefficient(int power) {
    return name(letter + power);
  }

  private static Maths name(String name) {
    return new Maths(Names.latex(name), name);
  }

  private Maths of(Fraction fraction) {
    return of(writer.writePositive(fraction));
  }

  private Maths of(Expr expr) {
    namesUsed.addAll(expr.names());
    return new Maths(typesetter.latex(expr), expr.textWith(this::plain));
  }

  /** In plain text a star would read as a product, so initial values are marked instead. */
  private String plain(String name) {
    return rates.model.compartments().contains(name)
        ? name + "(0)"
        : name.replace(FractionWriter.STAR, "");
  }
}

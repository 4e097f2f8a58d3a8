package org.tblab.analysis.symbolic;

import cc.redberry.rings.Rational;
import cc.redberry.rings.bigint.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Structure;
import org.tblab.support.Internal;

/** Writes fractions as expressions of the model, with names in place of some factors if wanted. */
@Internal
public final class FractionWriter {
  public static final FractionWriter PLAIN = new FractionWriter(Map.of());

  /** Marks a compartment at equilibrium; no name in a model has it. */
  public static final String STAR = "*";

  /** In symbols: some pages of print. */
  private static final int MAX_SIZE = 3000;

  private final Map<Factor, String> names;

  private FractionWriter(Map<Factor, String> names) {
    this.names = names;
  }

  /** Names the parts that have labels, and the sums that are long or occur more than once. */
  public static FractionWriter naming(List<Fraction> fractions, Structure structure) {
    Map<Factor, Integer> uses = new TreeMap<>();
    fractions.forEach(fraction -> count(fraction, structure, uses));
    List<Factor> sums = uses.keySet().stream().filter(FractionWriter::isNameable).toList();
    List<Factor> chosen =
        sums.stream()
            .filter(sum -> uses.getOrDefault(sum, 0) > 1 || (sum.isPlainSum() && sum.size > 2))
            .toList();
    if (chosen.isEmpty()) {
      chosen = sums.stream().filter(Factor::isPlainSum).toList();
    }
    Map<Factor, String> names = new LinkedHashMap<>();
    List<Factor> labelled = new ArrayList<>();
    for (Factor factor : uses.keySet()) {
      if (factor.form instanceof Factor.Labelled label) {
        if (isCompartment(factor, structure)) {
          names.put(factor, withoutInfection(label.subscript(), structure));
        } else {
          labelled.add(factor);
        }
      }
    }
    List<String> labels =
        labelled.stream().map(f -> ((Factor.Labelled) f.form).subscript()).toList();
    boolean distinct = Set.copyOf(labels).size() == labels.size();
    name(
        labelled,
        distinct ? labels : numbers(labels.size()),
        List.of("R", "K", "Q"),
        structure,
        names);
    name(chosen, numbers(chosen.size()), List.of("c", "k", "a", "q"), structure, names);
    return new FractionWriter(names);
  }

  private static boolean isCompartment(Factor factor, Structure structure) {
    return factor.form instanceof Factor.Labelled label
        && structure.kind(label.subscript()).isPresent();
  }

  /** S0 or N_h0, with more zeros while that is taken. */
  private static String withoutInfection(String compartment, Structure structure) {
    return Stream.iterate(compartment + "0", name -> name + "0")
        .filter(name -> !name.equals("R0") && structure.kind(name).isEmpty())
        .findFirst()
        .orElseThrow();
  }

  private static void count(Fraction fraction, Structure structure, Map<Factor, Integer> uses) {
    for (Factor factor : fraction.powers().keySet()) {
      if (uses.merge(factor, 1, Integer::sum) == 1 && !isCompartment(factor, structure)) {
        factor.parts().forEach(part -> count(part, structure, uses));
      }
    }
  }

  /** A share such as 1 − p is clearer than any name. */
  private static boolean isNameable(Factor factor) {
    return factor.form instanceof Factor.Sum
        && !factor.hasUnknown()
        && !(factor.isPlainSum() && factor.parts().get(0).isNumber());
  }

  private static List<String> numbers(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(String::valueOf).toList();
  }

  /** Uses the first letter with which no name looks like one of the model's. */
  private static void name(
      List<Factor> factors,
      List<String> subscripts,
      List<String> letters,
      Structure structure,
      Map<Factor, String> names) {
    Predicate<String> taken = name -> structure.kind(name).isPresent();
    String letter =
        Stream.concat(letters.stream(), Stream.iterate(letters.get(0), s -> s + letters.get(0)))
            .filter(
                l ->
                    subscripts.stream()
                        .noneMatch(s -> taken.test(l + s) || taken.test(l + "_" + s)))
            .findFirst()
            .orElseThrow();
    for (int i = 0; i < factors.size(); i++) {
      names.put(factors.get(i), letter + subscripts.get(i));
    }
  }

  /** What each name stands for. */
  public Map<String, Expr> definitions() {
    Map<String, Expr> definitions = new LinkedHashMap<>();
    names.forEach((factor, name) -> definitions.put(name, spelled(factor)));
    return definitions;
  }

  public Expr write(Fraction fraction) {
    if (fraction.size() > MAX_SIZE) {
      throw NoFormulaException.tooLarge();
    }
    return write(fraction, null);
  }

  /** Writes −(b − a) as a − b, for a quantity that is of interest only where it is positive. */
  public Expr writePositive(Fraction fraction) {
    Expr asItIs = write(fraction);
    return fraction.powers().keySet().stream()
        .filter(f -> fraction.hasMinus() && fraction.power(f) == 1 && f.isDifference())
        .max(Comparator.comparingDouble(factor -> factor.size))
        .map(difference -> write(fraction.negated(), difference))
        .orElse(asItIs);
  }

  private Expr write(Fraction fraction, @Nullable Factor turned) {
    List<Expr> above = new ArrayList<>();
    List<Expr> below = new ArrayList<>();
    List<Expr> after = new ArrayList<>();
    writeNumber(fraction.coefficient().abs(), above, below);
    List<Factor> factors = new ArrayList<>(fraction.powers().keySet());
    factors.sort(
        Comparator.comparing(Factor::hasUnknown)
            .thenComparing(f -> !f.parts().isEmpty() && !names.containsKey(f)));
    for (Factor factor : factors) {
      int power = fraction.power(factor);
      String name = names.get(factor);
      Expr base =
          factor.equals(turned)
              ? sum(factor.parts().stream().map(Fraction::negated).toList())
              : name != null ? new Expr.Sym(name) : spelled(factor);
      (power < 0 ? below : name == null && isTall(factor) ? after : above)
          .add(Algebra.power(base, Algebra.number(Math.abs(power))));
    }
    after.add(0, Algebra.divide(Algebra.product(above), Algebra.product(below)));
    Expr product = Algebra.product(after);
    return fraction.hasMinus() ? Algebra.negate(product) : product;
  }

  /** Whether it has fractions inside, and so reads better beside a fraction than on top of one. */
  private boolean isTall(Factor factor) {
    return !names.containsKey(factor)
        && factor.parts().stream()
            .anyMatch(
                part ->
                    !part.denominator().isNumber()
                        || part.powers().keySet().stream().anyMatch(this::isTall));
  }

  /** Three tenths was typed as 0.3 and is written so; a half or a third is a fraction. */
  private static void writeNumber(Rational<BigInteger> number, List<Expr> above, List<Expr> below) {
    double numerator = number.numerator().doubleValue();
    double denominator = number.denominator().doubleValue();
    if (denominator > 2 && Fraction.of(numerator / denominator).coefficient().equals(number)) {
      above.add(Algebra.number(numerator / denominator));
    } else {
      above.add(Algebra.number(numerator));
      below.add(Algebra.number(denominator));
    }
  }

  private Expr spelled(Factor factor) {
    if (factor.form instanceof Factor.Name name) {
      return new Expr.Sym(name.name());
    } else if (factor.form instanceof Factor.Unknown unknown) {
      return new Expr.Sym(unknown.name() + STAR);
    } else if (factor.form instanceof Factor.Call call) {
      return new Expr.Call(call.op(), call.arguments().stream().map(this::write).toList());
    }
    return sum(factor.parts());
  }

  private Expr sum(List<Fraction> terms) {
    List<Fraction> ordered = new ArrayList<>(terms);
    ordered.sort(Comparator.comparing(term -> terms.get(0).hasMinus() && term.hasMinus()));
    return Algebra.sum(ordered.stream().map(this::write).toList());
  }
}

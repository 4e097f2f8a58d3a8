package org.tblab.model.strata;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.Subexpressions;
import org.tblab.model.Flow;
import org.tblab.model.Kind;
import org.tblab.model.Statement.Declaration;
import org.tblab.model.Statement.Line;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.Spelling;

/**
 * A stratified model as a paper prints it: each equation once, with a letter for each dimension.
 * Its expressions are for display alone. A sign of summation is a name, such as {@code ∑[a']}, and
 * so is a condition, such as {@code [a = 0-4]}.
 */
@Internal
public final class IndexedForm implements ExprExpander.Lets {
  private static final String SUM = "∑";

  private final Stratification strata;
  private final StratifiedNames names;
  private final ExprExpander expander;
  private final Map<Dimension, String> letters = new HashMap<>();

  IndexedForm(Stratification strata) {
    this.strata = strata;
    names = strata.names;
    expander = new ExprExpander(names, this);
    for (Dimension dimension : names.dimensions) {
      String letter =
          (dimension.name.toLowerCase(Locale.ROOT) + "ijklmnpqruvwxyzabcdefghos")
              .chars()
              .mapToObj(Character::toString)
              .filter(c -> c.matches("[a-su-z]") && !letters.containsValue(c))
              .filter(c -> names.find(c) == null)
              .filter(c -> names.dimensions.stream().noneMatch(d -> d.labels.contains(c)))
              .findFirst()
              .orElse(dimension.name);
      letters.put(dimension, letter);
      letters.put(dimension.column, letter + "'");
    }
  }

  @Override
  public Expr named(String name, Supplier<Expr> definition) {
    return new Expr.Sym(name);
  }

  /** One term stands for all. Its letters get a prime where the own stratum has them too. */
  @Override
  public Expr over(
      Stratum kept, List<Dimension> summed, Stratum own, Function<Stratum, Expr> term) {
    Stratum each = kept;
    for (Dimension dimension : summed) {
      boolean taken = own.has(dimension.row);
      String letter = taken ? own.label(dimension.row) + "'" : letter(dimension.row);
      boolean labelled = taken && !letter.startsWith(letter(dimension.row) + "'");
      each =
          each.has(dimension)
              ? each
              : each.with(dimension, labelled ? letter(dimension.column) : letter);
    }
    return summed(each.without(kept.dimensions()), term.apply(each));
  }

  private String letter(Dimension dimension) {
    return Objects.requireNonNull(letters.get(dimension));
  }

  private Stratum lettered(List<Dimension> dimensions) {
    Stratum stratum = Stratum.EVERYONE;
    for (Dimension dimension : dimensions) {
      stratum = stratum.with(dimension, letter(dimension));
    }
    return stratum;
  }

  /** In brackets, which {@link #tidy} takes away where they are not needed. */
  private static Expr summed(Stratum over, Expr term) {
    if (over.labels().isEmpty()) {
      return term;
    }
    Expr sign = new Expr.Sym(Names.indexed(SUM, List.copyOf(over.labels().values())));
    return new Expr.Sum(List.of(new Expr.Product(List.of(sign, term))));
  }

  private static Expr tidy(Expr expr) {
    Expr tidied = Subexpressions.map(expr, IndexedForm::tidy);
    List<Expr> parts = new ArrayList<>(tidied.children());
    for (int i = 0; i < parts.size(); i++) {
      boolean last = expr instanceof Expr.Product && i == parts.size() - 1;
      if (last || expr instanceof Expr.Sum || expr instanceof Expr.Neg) {
        parts.set(i, bare(parts.get(i)));
      }
    }
    return tidied.withChildren(parts);
  }

  private static Expr bare(Expr expr) {
    return expr instanceof Expr.Sum sum && sum.terms().size() == 1 ? sum.terms().get(0) : expr;
  }

  /** A compartment with its letters, such as {@code I[a, s]}. */
  public String name(String compartment) {
    Variable variable = names.get(compartment);
    return variable.in(lettered(variable.dimensions()));
  }

  /** Each compartment's rate of change. */
  public Map<String, Expr> equations() {
    Map<String, Expr> equations = new LinkedHashMap<>();
    for (Variable compartment : names.all(Kind.COMPARTMENT).toList()) {
      List<Expr> terms = new ArrayList<>();
      for (Transfer flow : strata.expansion.flows) {
        if (flow.to().compartment().equals(compartment)) {
          terms.add(gain(flow));
        }
        if (flow.from().compartment().equals(compartment)) {
          terms.add(Algebra.negate(loss(flow)));
        }
      }
      Stratum own = lettered(compartment.dimensions());
      for (Dimension age : compartment.dimensions().stream().filter(Dimension::ages).toList()) {
        terms.add(ageing(compartment, age, own.with(age, letter(age) + "-1")));
        terms.add(Algebra.negate(ageing(compartment, age, own)));
      }
      equations.put(compartment.in(own), bare(tidy(Algebra.sum(terms))));
    }
    return equations;
  }

  private static Expr ageing(Variable compartment, Dimension age, Stratum stratum) {
    return Algebra.product(by("ageing", stratum.label(age)), new Expr.Sym(compartment.in(stratum)));
  }

  private static Expr by(String name, String letter) {
    return new Expr.Sym(Names.indexed(name, List.of(letter)));
  }

  private List<Expr> conditions(Stratum fixed) {
    List<Expr> conditions = new ArrayList<>();
    fixed
        .labels()
        .forEach((d, l) -> conditions.add(new Expr.Sym("[" + letter(d) + " = " + l + "]")));
    return conditions;
  }

  private Expr rate(Transfer flow, Stratum source, Stratum target) {
    return unguarded(expander.asRate(flow.amount(), flow.own(source, target)).expr());
  }

  /** Without the floor that keeps an empty total from dividing. */
  private static Expr unguarded(Expr expr) {
    return expr instanceof Expr.Call call
            && call.op() == Op.MAX
            && call.arguments().get(1).equals(SourceFactor.NEXT_TO_NOBODY)
        ? expr.children().get(0)
        : Subexpressions.map(expr, IndexedForm::unguarded);
  }

  private Expr loss(Transfer flow) {
    Stratum fixed = flow.from().index().fixed();
    Stratum source = lettered(flow.from().dimensions()).with(fixed);
    Stratum chosen = Stratum.EVERYONE;
    for (Dimension dimension : flow.chosen()) {
      chosen = chosen.with(dimension, letter(source.has(dimension) ? dimension.column : dimension));
    }
    List<Expr> factors = conditions(fixed);
    factors.add(summed(chosen, rate(flow, source, chosen.with(flow.to().index().fixed()))));
    return Algebra.product(factors);
  }

  private Expr gain(Transfer flow) {
    Stratum target = lettered(flow.to().dimensions()).with(flow.to().index().fixed());
    Stratum fixed = flow.from().index().fixed();
    Stratum kept =
        target
            .only(flow.from().dimensions())
            .without(flow.chosen())
            .without(flow.to().index().fixed().dimensions());
    Stratum others = Stratum.EVERYONE;
    for (Dimension dimension : flow.from().dimensions()) {
      if (!kept.has(dimension) && !fixed.has(dimension)) {
        others =
            others.with(dimension, letter(target.has(dimension) ? dimension.column : dimension));
      }
    }
    List<Expr> factors = conditions(flow.to().index().fixed().with(fixed.only(kept.dimensions())));
    for (Dimension dimension : flow.entered()) {
      factors.addAll(
          flow.births() && dimension.ages()
              ? conditions(Stratum.EVERYONE.with(dimension, dimension.labels.get(0)))
              : List.of(by("share", letter(dimension))));
    }
    Stratum source = kept.with(others).with(fixed);
    factors.add(summed(others, rate(flow, source, target.without(flow.entered()))));
    return Algebra.product(factors);
  }

  /** The lets, and the parameters that have one formula for all strata. */
  public Map<String, Expr> lets() {
    Map<String, Expr> lets = new LinkedHashMap<>();
    for (Line line : strata.written) {
      if (line.statement() instanceof Declaration declared
          && names.outline.lets().containsKey(Names.base(declared.name().text()))) {
        Variable let = names.get(declared.name().text());
        Stratum own = lettered(names.ordered(let.required()));
        Expr value =
            let.kind() == Kind.LET
                ? expander.definition(let, own).expr()
                : expander.within(declared.value(), own).expr();
        lets.put(let.in(own), bare(tidy(value)));
      }
    }
    return lets;
  }

  /** The flows for a diagram, with the indices at their ends as written. */
  public List<Flow> flows() {
    List<Flow> flows = new ArrayList<>();
    for (Transfer flow : strata.expansion.flows) {
      Stratum source = lettered(flow.from().dimensions()).with(flow.from().index().fixed());
      Stratum target = flow.to().index().fixed();
      for (Dimension dimension : flow.chosen()) {
        target =
            target.with(dimension, letter(source.has(dimension) ? dimension.column : dimension));
      }
      flows.add(
          new Flow(
              flow.from().token() == null ? null : flow.from().compartment().in(source),
              flow.to().token() == null
                  ? null
                  : flow.to().compartment().in(source.only(flow.to().dimensions()).with(target)),
              Algebra.simplify(rate(flow, source, target)),
              flow.infection(),
              null));
    }
    return flows;
  }

  /** A sentence for each dimension, which says what its letter stands for. */
  public List<String> key() {
    return names.dimensions.stream()
        .map(
            d ->
                "%s = %s: %s%s"
                    .formatted(
                        letter(d),
                        d.name,
                        Spelling.list(d.labels),
                        d.ages() ? ", with ageing at 1/width and births into the first" : ""))
        .toList();
  }

  /** One of this form's names in LaTeX. */
  public static String latex(String name) {
    if (name.startsWith("[")) {
      String[] sides = name.substring(1, name.length() - 1).split(" = ", -1);
      return "[" + sides[0] + " = " + Names.latexIndex(sides[1]) + "]";
    }
    return name.startsWith(SUM)
        ? Names.index(name).stream().collect(Collectors.joining(",", "\\sum_{", "}"))
        : Names.latex(name);
  }
}

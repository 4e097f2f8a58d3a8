package org.tblab.analysis.stability;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.tblab.analysis.symbolic.Factor;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionWriter;
import org.tblab.analysis.symbolic.Typesetter;
import org.tblab.analysis.symbolic.prose.Maths;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.model.Definitions;
import org.tblab.support.Names;

/** Writes the theorems' formulas, with the short names that the steps of the R0 formula use. */
final class ProofNotation {
  /** Begins the name of each symbol that stands for R0. No name in a model has it. */
  static final String R0_PREFIX = "#R0";

  static final Maths R0 = new Maths(Typesetter.R0, "R0");

  /** In characters, with one for each name: about the width of a page. */
  private static final int LINE = 75;

  private static final String NEW_LINE = " \\\\\n&\\quad {}";

  private final SymbolicSystem system;
  private final FractionWriter writer;
  private final Set<String> used = new HashSet<>();
  private final Set<String> taken = new HashSet<>();

  /** For each sum such as N = S + I + R, its name over the sum. */
  private final Map<Factor, Fraction> totals = new HashMap<>();

  ProofNotation(SymbolicSystem system, FractionWriter writer) {
    this.system = system;
    this.writer = writer;
    Stream.of(
            system.model.compartments(),
            system.model.parameters(),
            system.model.structure().lets().keySet(),
            writer.definitions().keySet())
        .forEach(names -> names.forEach(name -> taken.add(Names.key(Names.parts(name).base()))));
    system
        .model
        .structure()
        .lets()
        .forEach(
            (name, let) -> {
              if (let instanceof Expr.Sum
                  && Terms.signed(let).stream().allMatch(system::isCompartment)) {
                Fraction sum = system.read(let);
                sum.soleFactor()
                    .ifPresent(f -> totals.putIfAbsent(f, system.symbol(name, 1).over(sum)));
              }
            });
  }

  /** The first of these letters that nothing else uses, with or without a subscript. */
  String letter(String... choices) {
    return Stream.concat(Stream.of(choices), Stream.iterate(choices[0], s -> s + choices[0]))
        .filter(choice -> taken.add(Names.key(choice)))
        .findFirst()
        .orElseThrow();
  }

  Maths of(Fraction fraction) {
    return of(expr(fraction));
  }

  Maths derivative(Fraction total) {
    return Maths.of(expr(total) instanceof Expr.Sym ? "%s'" : "(%s)'", of(total));
  }

  /** For the right side of a displayed equation. */
  Maths sum(List<Fraction> terms) {
    return lines(
        Algebra.sum(
            terms.stream()
                .filter(t -> !t.isZero())
                .map(
                    t ->
                        t.hasMinus() && t.soleFactor().isEmpty()
                            ? Algebra.negate(expr(t.negated()))
                            : expr(t))
                .toList()));
  }

  /** The right side of a displayed equation, over several lines if it is a long sum. */
  Maths lines(Expr expr) {
    List<List<Expr>> lines = new ArrayList<>();
    int width = 0;
    for (Expr term : expr instanceof Expr.Sum sum ? sum.terms() : List.of(expr)) {
      int length = term.textWith(name -> "x").length();
      if (lines.isEmpty() || width + length > LINE) {
        lines.add(new ArrayList<>());
        width = 0;
      }
      lines.get(lines.size() - 1).add(term);
      width += length + 2;
    }
    StringBuilder latex = new StringBuilder();
    for (List<Expr> line : lines) {
      String next = line.get(0) instanceof Expr.Neg ? NEW_LINE : NEW_LINE + "+ ";
      latex.append(latex.isEmpty() ? "" : next).append(of(Algebra.sum(line)).latex());
    }
    return new Maths(latex.toString(), of(expr).text());
  }

  Expr expr(Fraction fraction) {
    Fraction brief = fraction;
    for (Map.Entry<Factor, Fraction> total : totals.entrySet()) {
      brief = brief.times(total.getValue().pow(fraction.power(total.getKey())));
    }
    return writer.writePositive(brief);
  }

  Maths of(Expr expr) {
    used.addAll(expr.names());
    return new Maths(
        expr.latexWith(name -> name(name).latex()), expr.textWith(name -> name(name).text()));
  }

  /** A rate as the model has it. */
  static Maths asWritten(Expr expr) {
    return new Maths(expr.latex(), expr.text());
  }

  static Maths symbol(String name) {
    return asWritten(new Expr.Sym(name));
  }

  static Maths symbols(List<String> names) {
    return Maths.list(names.stream().map(ProofNotation::symbol).toList());
  }

  static Maths starred(String compartment) {
    return new Maths(Typesetter.starred(compartment), compartment + FractionWriter.STAR);
  }

  /** The writer stars the unknowns, which here are variables, and leaves initial values bare. */
  private Maths name(String name) {
    if (name.startsWith(R0_PREFIX)) {
      return R0;
    } else if (name.endsWith(FractionWriter.STAR)) {
      return symbol(name.substring(0, name.length() - 1));
    }
    return system.model.compartments().contains(name)
        ? new Maths(Names.latex(name) + "(0)", name + "(0)")
        : symbol(name);
  }

  /** What the short names that have been written stand for. */
  List<Maths> definitions() {
    Map<String, Expr> all = writer.definitions();
    Set<String> needed = Definitions.reach(used, all);
    List<Maths> rows = new ArrayList<>();
    for (String name : all.keySet()) {
      if (needed.contains(name)) {
        rows.add(Maths.of("%s = %s", symbol(name), of(requireNonNull(all.get(name)))));
      }
    }
    return rows;
  }
}

package org.tblab.model.strata;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Form;
import org.tblab.expr.Op;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Subexpressions;
import org.tblab.expr.Terms;
import org.tblab.model.Kind;

/**
 * Turns a rate for a whole compartment into the rate for one of its cells, so that the cells add up
 * to the whole. The factor that is the source becomes that of the flow's own stratum: {@code
 * beta*S*I/(S + I)} becomes {@code beta*S[age]*I/(S + I)}.
 */
final class SourceFactor {
  /** Bounds the search for the factor through lets that are defined by lets. */
  private static final int MAX_LETS = 8;

  /** In place of an empty total, so that dividing by it gives a number. */
  static final Expr NEXT_TO_NOBODY = Algebra.number(1e-300);

  private final StratifiedNames names;
  private final Variable source;
  private final Variable.Index index;
  private final ParsedExpr rate;

  /** Whether the factor is taken out, which leaves the rate for each person. */
  private final boolean perHead;

  SourceFactor(StratifiedNames names, Variable source, Variable.Index index, ParsedExpr rate) {
    this(names, source, index, rate, false);
  }

  private SourceFactor(
      StratifiedNames names,
      Variable source,
      Variable.Index index,
      ParsedExpr rate,
      boolean perHead) {
    this.perHead = perHead;
    this.names = names;
    this.source = source;
    this.index = index;
    this.rate = rate;
  }

  /**
   * The rate in the own stratum.
   *
   * @param shareOut takes a term that does not name the source to one cell's part of it
   * @param remarks told of a reading that may surprise
   */
  ParsedExpr own(UnaryOperator<Expr> shareOut, Consumer<String> remarks) {
    if (source.dimensions().isEmpty()) {
      return rate;
    }
    Expr own =
        factored(rate.expr(), 0)
            .orElseGet(
                () ->
                    Algebra.sum(
                        Terms.signed(rate.expr()).stream()
                            .map(t -> factored(t, 0).orElseGet(() -> other(t, shareOut, remarks)))
                            .toList()));
    if (factored(rate.expr(), 0).filter(this::namesTotal).isPresent()) {
      remarks.accept(
          "`%s` is read as `%s`: one factor is of the stratum that people leave, and `%s` elsewhere is the total. That keeps the totals as they are without strata. For the stratum's own throughout, write `%s`."
              .formatted(rate.expr().text(), own.text(), source.name(), cell().text()));
    }
    return new ParsedExpr(own, rate.names(), rate.start());
  }

  private Expr other(Expr term, UnaryOperator<Expr> shareOut, Consumer<String> remarks) {
    if (!namesTotal(term)) {
      return shareOut.apply(term);
    }
    Expr own = throughout(term);
    remarks.accept(
        "`%s` is not in proportion to `%s`. It is read in each stratum alone, as `%s`, so the totals may differ from those without strata."
            .formatted(term.text(), source.name(), own.text()));
    return own;
  }

  /**
   * A term for the whole source, shared among its cells by the people in them. A let such as {@code
   * min(r*I, c)} becomes {@code I[age]*min(r, c/I)}, which has a value and a slope where I is 0.
   */
  Expr byPeople(Expr term, UnaryOperator<Expr> divisor, Consumer<String> remarks) {
    Optional<Expr> each = new SourceFactor(names, source, index, rate, true).factored(term, 0);
    if (each.isPresent()) {
      return Algebra.product(cell(), each.get());
    }
    if (whole(term).equals(cell())) {
      return term;
    }
    for (Expr factor : Terms.factors(term)) {
      if (factor instanceof Expr.Sym part && source.equals(names.find(part.name()))) {
        remarks.accept(
            "`%s` is taken from all the strata of `%s`, in proportion to their people. To take it from `%s` alone, write that as the source."
                .formatted(term.text(), in(List.of()).text(), part.name()));
      }
    }
    return Algebra.divide(Algebra.product(term, cell()), divisor.apply(whole(term)));
  }

  /** The people that a term is for. */
  private Expr whole(Expr term) {
    return in(Sets.union(names.required(term, rate), Set.copyOf(index.own())));
  }

  private boolean namesTotal(Expr expr) {
    return !throughout(expr).equals(expr);
  }

  private Expr throughout(Expr expr) {
    if (expr instanceof Expr.Sym sym) {
      return source.equals(names.find(sym.name())) && !sym.name().endsWith("]") ? cell() : sym;
    }
    return expr instanceof Expr.OverStrata ? expr : Subexpressions.map(expr, this::throughout);
  }

  private Expr cell() {
    return in(source.dimensions());
  }

  private Expr in(Collection<Dimension> own) {
    return new Expr.Sym(source.written(new Variable.Index(index.fixed(), List.copyOf(own))));
  }

  /** Empty unless every term has the source as a factor. */
  private Optional<Expr> factored(Expr expr, int lets) {
    if (isSource(expr)) {
      return Optional.of(perHead ? Algebra.ONE : cell());
    } else if (expr instanceof Expr.Sym sym) {
      Variable let = names.find(sym.name());
      return let != null && let.kind() == Kind.LET && !sym.name().endsWith("]") && lets < MAX_LETS
          ? factored(names.definition(let.name()).expr(), lets + 1)
          : Optional.empty();
    } else if (expr instanceof Expr.Sum || expr instanceof Expr.Neg) {
      List<Expr> terms =
          expr.children().stream().flatMap(term -> factored(term, lets).stream()).toList();
      return terms.size() < expr.children().size()
          ? Optional.empty()
          : Optional.of(
              expr instanceof Expr.Neg ? new Expr.Neg(terms.get(0)) : new Expr.Sum(terms));
    } else if (expr instanceof Expr.Product product) {
      return factored(product, lets);
    } else if (expr instanceof Expr.Piecewise choice && choice.form() == Form.IF) {
      return branches(expr, 1, lets);
    } else if (expr instanceof Expr.Call call && (call.op() == Op.MIN || call.op() == Op.MAX)) {
      return branches(expr, 0, lets);
    } else if (expr instanceof Expr.Call call
        && call.op() == Op.POW
        && call.arguments().get(1) instanceof Expr.Num power
        && power.value() >= 2) {
      Expr base = call.arguments().get(0);
      return factored(base, lets)
          .map(own -> Algebra.product(own, Algebra.power(base, Algebra.number(power.value() - 1))));
    }
    return Optional.empty();
  }

  /** A choice between its children from the given one on. For each person, any may be divided. */
  private Optional<Expr> branches(Expr choice, int first, int lets) {
    List<Expr> parts = new ArrayList<>(choice.children());
    boolean any = false;
    for (int i = first; i < parts.size(); i++) {
      Expr branch = parts.get(i);
      Optional<Expr> own = factored(branch, lets);
      if (own.isPresent()) {
        any = true;
        parts.set(i, own.get());
      } else if (!branch.equals(Algebra.ZERO)) {
        if (!perHead) {
          return Optional.empty();
        }
        parts.set(i, Algebra.divide(branch, Algebra.call(Op.MAX, whole(branch), NEXT_TO_NOBODY)));
      }
    }
    return any ? Optional.of(choice.withChildren(parts)) : Optional.empty();
  }

  /** A factor that is written as the cell comes first, and then one that is written out. */
  private Optional<Expr> factored(Expr.Product product, int lets) {
    List<Expr> factors = new ArrayList<>(product.factors());
    if (!perHead && factors.contains(cell())) {
      return Optional.of(product);
    }
    for (boolean writtenOut : new boolean[] {true, false}) {
      for (int i = 0; i < factors.size(); i++) {
        Optional<Expr> own =
            isSource(factors.get(i)) == writtenOut
                ? factored(factors.get(i), lets)
                : Optional.empty();
        if (own.isPresent()) {
          factors.set(i, own.get());
          return Optional.of(Algebra.product(factors));
        }
      }
    }
    return Optional.empty();
  }

  private boolean isSource(Expr expr) {
    return expr instanceof Expr.Sym sym
        && source.equals(names.find(sym.name()))
        && !(perHead && sym.name().endsWith("]"))
        && source.index(StratifiedNames.use(sym.name(), rate)).fixed().contains(index.fixed());
  }
}

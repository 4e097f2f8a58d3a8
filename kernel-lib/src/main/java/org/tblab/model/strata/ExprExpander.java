package org.tblab.model.strata;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Subexpressions;
import org.tblab.expr.Token;
import org.tblab.model.Kind;
import org.tblab.support.Interrupts;
import org.tblab.support.Names;

/** Writes an expression with indices, {@code sum} and {@code mix} in the names of single cells. */
final class ExprExpander {
  /** Decides which parts of an expansion get a let, and which are written out. */
  interface Lets {
    /** A total or a let in one stratum, under the name that a user would write. */
    Expr named(String name, Supplier<Expr> definition);

    /** Told of a reading that may surprise. */
    default void remark(String text) {}

    /** A sum that many flows may share. */
    default Expr shared(String prefix, Expr value) {
      return value;
    }

    /** The sum of a term over the parts of a stratum, for an expression read in the own stratum. */
    default Expr over(
        Stratum kept, List<Dimension> summed, Stratum own, Function<Stratum, Expr> term) {
      return Algebra.sum(kept.split(summed).stream().map(term).toList());
    }
  }

  /**
   * Where an expression is read.
   *
   * @param own the stratum of its parameters, and of {@code I[age]}
   * @param within the stratum that its compartments are counted in
   * @param bound the part of that which an inner {@code sum} must keep to
   * @param divides whether it is a divisor inside {@code sum}
   */
  private record Context(
      ParsedExpr place, Stratum own, Stratum within, Stratum bound, boolean divides) {
    Context inside(Stratum stratum) {
      return new Context(
          place, own.with(stratum), within.with(stratum), bound.with(stratum), false);
    }
  }

  private final StratifiedNames names;
  private final Lets lets;

  ExprExpander(StratifiedNames names, Lets lets) {
    this.names = names;
    this.lets = lets;
  }

  /** As a rate is read: parameters in the own stratum, and compartments as totals. */
  ParsedExpr asRate(ParsedExpr parsed, Stratum own) {
    return placed(new Context(parsed, own, Stratum.EVERYONE, Stratum.EVERYONE, false));
  }

  /** With every name taken in the stratum. */
  ParsedExpr within(ParsedExpr parsed, Stratum stratum) {
    return placed(new Context(parsed, stratum, stratum, Stratum.EVERYONE, false));
  }

  /** Names that are not the model's keep their places, for whoever reports them. */
  private ParsedExpr placed(Context context) {
    Interrupts.check();
    ParsedExpr written = context.place;
    Expr expr = expand(written.expr(), context);
    List<Token> uses = expr.names().stream().map(n -> StratifiedNames.use(n, written)).toList();
    return new ParsedExpr(expr, uses, written.start());
  }

  private Expr expand(Expr expr, Context context) {
    if (expr instanceof Expr.Sym sym) {
      Variable variable = names.find(sym.name());
      return variable == null
          ? sym
          : name(variable, StratifiedNames.use(sym.name(), context.place), context);
    } else if (expr instanceof Expr.OverStrata sum) {
      return sum.isMix() ? mix(sum, context) : sum(sum, context);
    }
    Context inner =
        expr instanceof Expr.Inv
            ? new Context(context.place, context.own, context.within, context.bound, true)
            : context;
    return Subexpressions.map(expr, child -> expand(child, inner));
  }

  private Expr name(Variable variable, Token use, Context context) {
    Variable.Index index = variable.index(use);
    List<Dimension> needed = new ArrayList<>(index.own());
    needed.addAll(names.ordered(variable.required()));
    needed.removeAll(index.fixed().dimensions());
    for (Dimension dimension : needed) {
      if (!context.own.has(dimension)) {
        throw use.error(noStratum(variable, dimension));
      }
    }
    Stratum stratum =
        context
            .within
            .only(variable.dimensions())
            .with(context.own.only(needed))
            .with(index.fixed());
    return switch (variable.kind()) {
      case PARAMETER -> new Expr.Sym(variable.in(stratum));
      case COMPARTMENT, FLOW -> total(variable, stratum);
      case LET -> let(variable, stratum, use, context);
    };
  }

  private static String noStratum(Variable variable, Dimension dimension) {
    if (dimension.isColumn()) {
      return "`%s` is a matrix. Use it in `mix(%<s, …)`, or give its row and column."
          .formatted(variable.name());
    }
    return "`%s` has a value for each `%s`, and nothing here says which. Name one, as in `%s`, or add over them with `sum(…)`. A flow to each is written `-> S[%2$s] : …`."
        .formatted(
            variable.name(),
            dimension,
            Names.indexed(variable.name(), List.of(dimension.labels.get(0))));
  }

  /** The people, or the amount of a named flow, in a stratum. */
  Expr total(Variable variable, Stratum stratum) {
    if (variable.isCell(stratum)) {
      return variable.kind() == Kind.FLOW
          ? lets.named(variable.in(stratum), () -> Algebra.ZERO)
          : new Expr.Sym(variable.in(stratum));
    }
    return lets.named(
        variable.in(stratum),
        () ->
            Algebra.sum(
                stratum.split(variable.dimensions()).stream()
                    .map(cell -> total(variable, cell))
                    .toList()));
  }

  private Expr let(Variable let, Stratum stratum, Token use, Context context) {
    StratifiedNames.Counted counted = names.counted(let);
    for (Dimension dimension : names.ordered(context.within.dimensions())) {
      boolean partly = counted.had().contains(dimension) && counted.lacked().contains(dimension);
      boolean mixing = context.own.has(dimension.column);
      if (partly && !stratum.has(dimension) && (mixing || !context.divides)) {
        throw use.error(
            "`%s` cannot be taken for one `%s`, since only some of its compartments have these strata. Write out the compartments that you mean."
                .formatted(let.name(), dimension));
      }
    }
    if (context.within.only(let.required()).only(counted.had()).dimensions().isEmpty()) {
      return let(let, stratum);
    }
    // Its name in this stratum would mean own parameters with total compartments.
    Stratum within =
        stratum.without(let.required()).with(stratum.only(context.within.dimensions()));
    ParsedExpr definition = names.definition(let.name());
    return expand(definition.expr(), new Context(definition, stratum, within, within, false));
  }

  Expr let(Variable let, Stratum stratum) {
    return lets.named(let.in(stratum), () -> definition(let, stratum).expr());
  }

  ParsedExpr definition(Variable let, Stratum stratum) {
    Stratum within = stratum.without(let.required());
    return placed(new Context(names.definition(let.name()), stratum, within, within, false));
  }

  /** In {@code mix(C, sum(w*k*I))}, {@code w} stays in the contact's stratum. */
  private Expr sum(Expr.OverStrata sum, Context context) {
    Expr term = sum.children().get(0);
    List<Dimension> summed = names.summed(sum, context.place);
    Stratum kept = context.bound.only(summed).only(names.counted(term, context.place).had());
    Context outer =
        new Context(
            context.place,
            context.own.without(summed.stream().map(d -> d.column).toList()),
            context.within,
            context.bound,
            false);
    return lets.shared(
        "sum", lets.over(kept, summed, context.own, b -> expand(term, outer.inside(b))));
  }

  private Expr mix(Expr.OverStrata mix, Context context) {
    List<Dimension> columns = names.summed(mix, context.place);
    remarkOnWeights(mix, columns, context);
    return lets.shared(
        "mix",
        lets.over(
            Stratum.EVERYONE, columns, context.own, column -> contacts(mix, column, context)));
  }

  /** In {@code mix(C, w*I/N)} by age, a {@code w[hiv]} looks like the contact's, and is not. */
  private void remarkOnWeights(Expr.OverStrata mix, List<Dimension> columns, Context context) {
    Expr contact = mix.children().get(1);
    Set<Dimension> unmixed = names.required(contact, context.place);
    columns.forEach(column -> unmixed.remove(column.row));
    unmixed.removeAll(context.within.dimensions());
    if (unmixed.isEmpty()) {
      return;
    }
    unmixed.retainAll(names.counted(contact, context.place).had());
    for (String name : contact.names()) {
      Variable variable = names.find(name);
      if (variable != null) {
        unmixed.removeAll(variable.index(StratifiedNames.use(name, context.place)).own());
      }
    }
    for (Dimension dimension : names.ordered(unmixed)) {
      lets.remark(
          "In `%s`, values by `%s` are those of the person who is exposed, since the matrix does not go by `%<s`. For the contact's, add them up inside it, as in `mix(C, sum(w*I)/N)`."
              .formatted(mix.text(), dimension));
    }
  }

  /** The term of {@code mix} for one column of its matrix. */
  private Expr contacts(Expr.OverStrata mix, Stratum column, Context context) {
    Stratum contact = Stratum.EVERYONE;
    for (Dimension dimension : column.dimensions()) {
      contact = contact.with(dimension.row, column.label(dimension));
    }
    Context entry =
        new Context(context.place, context.own.with(column), context.within, context.bound, false);
    return new Expr.Product(
        List.of(
            expand(mix.children().get(0), entry),
            lets.shared("contact", expand(mix.children().get(1), entry.inside(contact)))));
  }
}

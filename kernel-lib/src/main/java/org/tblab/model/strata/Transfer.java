package org.tblab.model.strata;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Token;
import org.tblab.model.Kind;
import org.tblab.model.Statement;
import org.tblab.support.Numbers;

/**
 * A flow or a move as written, and the cells that it joins.
 *
 * @param amount the rate or the number moved, for one cell of the source
 * @param chosen the target's dimensions for each of whose labels the amount is given. Its others
 *     are kept from the source, or else entered by their shares
 * @param births whether it enters the youngest age
 */
record Transfer(
    End from,
    End to,
    ParsedExpr amount,
    List<Dimension> chosen,
    boolean births,
    boolean infection) {
  /** A product of shares that is within rounding of so few digits is taken to have only those. */
  private static final int SHARE_DIGITS = 10;

  /** As many flows as a whole model can have. */
  private static final int MAX_ROUTES = 10_000;

  /** A compartment with its index, or the world outside, which has no token and no strata. */
  record End(@Nullable Token token, Variable compartment, Variable.Index index) {
    private static final End OUTSIDE =
        new End(
            null,
            new Variable("", Kind.COMPARTMENT, List.of(), Set.of()),
            new Variable.Index(Stratum.EVERYONE, List.of()));

    static End of(StratifiedNames names, @Nullable Token token) {
      if (token == null) {
        return OUTSIDE;
      }
      Variable compartment = names.compartment(token);
      return new End(token, compartment, compartment.index(token));
    }

    List<Dimension> dimensions() {
      return compartment.dimensions();
    }

    @Nullable Token in(Stratum cell) {
      return token == null ? null : token.renamed(compartment.in(cell));
    }
  }

  /**
   * The part from one cell to one other.
   *
   * @param stratum the labels at both ends; the source's, where they differ
   */
  record Route(
      @Nullable Token from, @Nullable Token to, ParsedExpr amount, Stratum own, Stratum stratum) {}

  static Transfer of(StratifiedNames names, Statement.Arrow flow, Consumer<String> remarks) {
    End from = End.of(names, flow.from());
    End to = End.of(names, flow.to());
    return new Transfer(
        from,
        to,
        own(names, from, flow.rate(), total -> total, remarks),
        chosen(names, from, to, flow.rate()),
        flow.from() == null,
        flow.infection());
  }

  static Transfer of(StratifiedNames names, Statement.At move, Consumer<String> remarks) {
    End from = End.of(names, move.from());
    End to = End.of(names, move.to());
    UnaryOperator<Expr> divisor = total -> Algebra.call(Op.MAX, total, SourceFactor.NEXT_TO_NOBODY);
    return new Transfer(
        from,
        to,
        own(names, from, move.amount(), divisor, remarks),
        chosen(names, from, to, move.amount()),
        false,
        false);
  }

  private static ParsedExpr own(
      StratifiedNames names,
      End from,
      ParsedExpr amount,
      UnaryOperator<Expr> divisor,
      Consumer<String> remarks) {
    SourceFactor source = new SourceFactor(names, from.compartment, from.index, amount);
    return source.own(term -> source.byPeople(term, divisor, remarks), remarks);
  }

  /** Those that the target or the amount names, and those that a matrix leads across. */
  private static List<Dimension> chosen(
      StratifiedNames names, End from, End to, ParsedExpr amount) {
    Set<Dimension> chosen = new HashSet<>(to.index.own());
    chosen.addAll(names.named(amount));
    chosen.removeAll(from.dimensions());
    Set<Dimension> required = names.required(amount.expr(), amount);
    boolean within = from.compartment.equals(to.compartment);
    to.index.own().stream().filter(d -> within || required.contains(d.column)).forEach(chosen::add);
    chosen.retainAll(to.dimensions());
    chosen.removeAll(to.index.fixed().dimensions());
    return names.ordered(chosen);
  }

  /** The target's dimensions that people enter by their shares, or at the youngest age. */
  List<Dimension> entered() {
    return to.dimensions().stream()
        .filter(
            d -> !from.dimensions().contains(d) && !chosen.contains(d) && !to.index.fixed().has(d))
        .toList();
  }

  List<Route> routes(ExprExpander expander) {
    requireFew();
    List<Route> routes = new ArrayList<>();
    for (Stratum source : from.index.fixed().split(from.dimensions())) {
      Stratum kept = source.only(to.dimensions()).without(chosen).with(to.index.fixed());
      for (Stratum target : kept.split(chosen)) {
        Stratum own = own(source, target);
        if (!from.compartment.equals(to.compartment) || !source.equals(target)) {
          enter(source, target, own, expander.asRate(amount, own), routes);
        }
      }
    }
    if (routes.isEmpty()) {
      throw amount.start().error("This ends where it starts, so it changes nothing.");
    }
    return routes;
  }

  /** The stratum that the amount is read in. A matrix's column is the one that people move to. */
  Stratum own(Stratum source, Stratum target) {
    Stratum own = target.with(source);
    for (Dimension across : target.only(from.dimensions()).dimensions()) {
      boolean moves = chosen.contains(across) || to.index.fixed().has(across);
      own = moves ? own.with(across.column, target.label(across)) : own;
    }
    return own;
  }

  private void enter(
      Stratum source, Stratum target, Stratum own, ParsedExpr whole, List<Route> routes) {
    Stratum entry = target;
    for (Dimension dimension : entered()) {
      entry = births && dimension.ages() ? entry.with(dimension, dimension.labels.get(0)) : entry;
    }
    for (Stratum cell : entry.split(to.dimensions())) {
      double share = cell.shareOf(entry);
      if (share > 0) {
        ParsedExpr part = new ParsedExpr(times(share, whole.expr()), whole.names(), whole.start());
        routes.add(new Route(from.in(source), to.in(cell), part, own, cell.with(source)));
      }
    }
  }

  private void requireFew() {
    List<Dimension> all = new ArrayList<>(from.dimensions());
    all.removeAll(from.index.fixed().dimensions());
    all.addAll(chosen);
    entered().stream().filter(d -> !(births && d.ages())).forEach(all::add);
    if (StratifiedNames.count(all) > MAX_ROUTES) {
      throw amount
          .start()
          .error(
              String.format(
                  Locale.ROOT,
                  "Too many strata: this would make %,.0f flows, and a model can have 10,000 at most.",
                  StratifiedNames.count(all)));
    }
  }

  /** A share of an amount. Of a number it is a number, so that 0.1 of 990 people are 99. */
  static Expr times(double share, Expr amount) {
    if (share == 1) {
      return amount;
    }
    boolean number = amount.names().isEmpty();
    double value = number ? share * amount.evaluate(name -> 0) : share;
    if (!Double.isFinite(value)) {
      return amount;
    }
    double typed = Double.parseDouble(Numbers.rounded(value, SHARE_DIGITS));
    Expr rounded = Algebra.number(Math.abs(typed - value) <= 4 * Math.ulp(value) ? typed : value);
    return number ? rounded : Algebra.product(rounded, amount);
  }
}

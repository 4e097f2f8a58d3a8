package org.tblab.model.sbml;

import static java.util.stream.Collectors.partitioningBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Terms;
import org.tblab.expr.Token;
import org.tblab.model.Flow;
import org.tblab.model.Kind;
import org.tblab.model.Statement;
import org.tblab.model.Statement.Line;

/**
 * Reads reactions as flows. What one species loses goes to those that gain, so {@code S + I → 2 I}
 * is one flow from S to I. The rest enters or leaves the model.
 */
final class ReactionReader {
  /** The flows, each after the let for its rate if it has one. */
  final List<Line> lines = new ArrayList<>();

  /** Those lets. */
  final Map<String, Expr> rates = new HashMap<>();

  /** The local parameters, which are ordinary ones under names of their own. */
  final List<Line> locals = new ArrayList<>();

  final Map<String, Expr> localValues = new HashMap<>();

  /** The names in the flows' rates. */
  final Set<String> used = new HashSet<>();

  private final Xml model;
  private final SymbolTable symbols;
  private final List<Flow> flows = new ArrayList<>();
  private final Set<String> reactants = new HashSet<>();
  private final Map<String, String> flowNames = new HashMap<>();

  ReactionReader(Xml model, SymbolTable symbols) {
    this.model = model;
    this.symbols = symbols;
    List<Xml> reactions = model.list("listOfReactions");
    reactions.stream()
        .flatMap(reaction -> reaction.list("listOfReactants").stream())
        .forEach(reference -> reactants.add(reference.get("species")));
    reactions.forEach(this::read);
  }

  /** Whether some reaction says where what it uses up goes. */
  boolean hasTransfers() {
    return flows.stream().anyMatch(flow -> flow.from() != null && flow.to() != null);
  }

  /** What the reactions add to the rate of change of each name. */
  Map<String, Expr> changes() {
    Map<String, Expr> changes = new HashMap<>();
    for (Flow flow : flows) {
      if (flow.from() != null) {
        changes.merge(flow.from(), Algebra.negate(flow.rate()), Algebra::sum);
      }
      if (flow.to() != null) {
        changes.merge(flow.to(), flow.rate(), Algebra::sum);
      }
    }
    return changes;
  }

  private void read(Xml reaction) {
    String id = reaction.get("id");
    if (reaction.flag("fast", false)) {
      throw Sbml.unsupported("a fast reaction (`" + id + "`)");
    }
    Expr rate = rate(reaction);
    List<Flow> shares = shares(reaction);
    String comment = SbmlReader.description(reaction);
    if (shares.size() != 1 || symbols.mentioned.contains(id)) {
      rates.put(symbols.names.of(id), rate);
      lines.add(SbmlReader.declaration(Kind.LET, symbols.names.of(id), rate, comment));
      rate = symbols.meaning(id);
    }
    Xml marks = Sbml.marks(reaction);
    for (Flow share : shares) {
      boolean infection = marks.flag("infection", false) && share.to() != null;
      String name = shares.size() == 1 ? flowName(marks.get("name"), id) : null;
      Flow flow = new Flow(share.from(), share.to(), rate, infection, name);
      for (Flow part : infection || name != null ? List.of(flow) : directions(flow)) {
        Expr scaled =
            share.rate().equals(Algebra.ONE)
                ? part.rate()
                : Algebra.product(share.rate(), part.rate());
        used.addAll(scaled.names());
        flows.add(new Flow(part.from(), part.to(), scaled, infection, name));
        lines.add(line(flows.get(flows.size() - 1), comment));
      }
    }
  }

  /**
   * A reversible reaction as a flow each way, or its net rate would count recovery against new
   * infection in R0. The way back is each loss whose only species is the product.
   */
  private List<Flow> directions(Flow flow) {
    Map<Boolean, List<Expr>> factors =
        Terms.factors(flow.rate()).stream().collect(partitioningBy(symbols::isSize));
    Expr size = Algebra.product(factors.getOrDefault(true, List.of()));
    List<Expr> forward = new ArrayList<>();
    List<Expr> back = new ArrayList<>();
    for (Expr term : Terms.signed(Algebra.product(factors.getOrDefault(false, List.of())))) {
      if (term instanceof Expr.Neg loss
          && symbols.species(loss).equals(Collections.singleton(flow.to()))) {
        back.add(symbols.cancelled(Algebra.product(size, loss.operand())));
      } else {
        forward.add(term);
      }
    }
    if (forward.isEmpty() || back.isEmpty()) {
      return List.of(flow);
    }
    Expr onward = symbols.cancelled(Algebra.product(size, Algebra.sum(forward)));
    return List.of(
        new Flow(flow.from(), flow.to(), onward, false, null),
        new Flow(flow.to(), flow.from(), Algebra.sum(back), false, null));
  }

  private @Nullable String flowName(String name, String reaction) {
    return name.isEmpty()
        ? null
        : flowNames.computeIfAbsent(
            name,
            wanted ->
                wanted.equals(reaction) && !rates.containsKey(wanted)
                    ? symbols.names.of(wanted)
                    : symbols.names.fresh(wanted));
  }

  private Expr rate(Xml reaction) {
    String id = reaction.get("id");
    Xml law = reaction.child("kineticLaw").orElse(Xml.of("kineticLaw"));
    Xml formula =
        SymbolTable.formula(law)
            .orElseThrow(() -> Sbml.unsupported("a reaction with no kinetic law (`" + id + "`)"));
    Map<String, Expr> own = new HashMap<>();
    for (Xml local : law.list(symbols.level3 ? "listOfLocalParameters" : "listOfParameters")) {
      String localId = local.get("id");
      boolean clashes = symbols.elements.containsKey(localId) || localValues.containsKey(localId);
      String name = symbols.names.fresh(clashes ? localId + "_" + id : localId);
      Expr value = SbmlReader.value(local);
      own.put(localId, new Expr.Sym(name));
      localValues.put(name, value);
      locals.add(
          SbmlReader.declaration(Kind.PARAMETER, name, value, SbmlReader.description(local)));
    }
    return symbols.cancelled(
        symbols.math.number(
            formula, name -> own.containsKey(name) ? own.get(name) : symbols.meaning(name)));
  }

  /** The flows that the reaction makes at a rate of 1. */
  private List<Flow> shares(Xml reaction) {
    Map<String, Expr> net = new LinkedHashMap<>();
    for (String side : List.of("listOfReactants", "listOfProducts")) {
      for (Xml reference : reaction.list(side)) {
        String species = reference.get("species");
        if (reacts(species)) {
          Expr count = Algebra.product(stoichiometry(reference), conversionFactor(species));
          net.merge(
              species, side.equals("listOfProducts") ? count : Algebra.negate(count), Algebra::sum);
        }
      }
    }
    List<Flow> shares = new ArrayList<>();
    Map<String, Double> left = new LinkedHashMap<>();
    net.forEach(
        (species, count) -> {
          if (count.names().isEmpty()) {
            left.put(species, count.evaluate(unused -> 0));
          } else if (count instanceof Expr.Neg loss) {
            shares.add(share(species, null, loss.operand()));
          } else {
            shares.add(share(null, species, count));
          }
        });
    // A product that nothing consumes may be a running total, to which nobody moves.
    List<String> order =
        left.keySet().stream().sorted(Comparator.comparing(id -> !reactants.contains(id))).toList();
    for (String from : order) {
      for (String to : order) {
        double moved = Math.min(-left.getOrDefault(from, 0.0), left.getOrDefault(to, 0.0));
        if (moved > 0) {
          shares.add(share(from, to, Algebra.number(moved)));
          left.merge(from, moved, Double::sum);
          left.merge(to, -moved, Double::sum);
        }
      }
    }
    left.forEach(
        (species, count) -> {
          if (count != 0) {
            Expr size = MathMlReader.finite(Math.abs(count), "stoichiometry");
            shares.add(count < 0 ? share(species, null, size) : share(null, species, size));
          }
        });
    return shares;
  }

  private boolean reacts(String id) {
    Xml species = symbols.element(id);
    if (species.flag("boundaryCondition", false)) {
      return false;
    }
    if (!species.name().equals("species")
        || species.flag("constant", false)
        || symbols.assignmentRules.containsKey(id)
        || symbols.rateRules.containsKey(id)) {
      throw Sbml.invalid("`" + id + "` is in a reaction, but is not a species that one can change");
    }
    return true;
  }

  private Expr stoichiometry(Xml reference) {
    Xml formula = reference.child("stoichiometryMath").flatMap(SymbolTable::formula).orElse(null);
    if (formula != null) {
      return symbols.number(formula);
    }
    if (reference.equals(symbols.elements.get(reference.get("id")))) {
      return symbols.meaning(reference.get("id"));
    }
    String count = reference.get("stoichiometry");
    if (count.isEmpty() && symbols.level3) {
      throw Sbml.unsupported("a stoichiometry with no value (`" + reference.get("species") + "`)");
    }
    return count.isEmpty() ? Algebra.ONE : MathMlReader.decimal(count);
  }

  private Expr conversionFactor(String species) {
    return Stream.of(symbols.element(species), model)
        .map(owner -> owner.get("conversionFactor"))
        .filter(id -> !id.isEmpty())
        .findFirst()
        .map(symbols::meaning)
        .orElse(Algebra.ONE);
  }

  private Flow share(@Nullable String from, @Nullable String to, Expr count) {
    return new Flow(
        from == null ? null : symbols.names.of(from),
        to == null ? null : symbols.names.of(to),
        count,
        false,
        null);
  }

  /** A rate rule among reactions, as an inflow for each gain and an outflow for each loss. */
  static List<Line> inAndOut(String name, Expr change) {
    return Terms.signed(change).stream()
        .map(
            term ->
                term instanceof Expr.Neg loss
                    ? new Flow(name, null, loss.operand(), false, null)
                    : new Flow(null, name, term, false, null))
        .map(flow -> line(flow, ""))
        .toList();
  }

  private static Line line(Flow flow, String comment) {
    return new Line(
        new Statement.Arrow(
            token(flow.from()),
            token(flow.to()),
            flow.infection(),
            ParsedExpr.of(flow.rate()),
            token(flow.name())),
        comment);
  }

  private static @Nullable Token token(@Nullable String name) {
    return name == null ? null : Token.of(name);
  }
}

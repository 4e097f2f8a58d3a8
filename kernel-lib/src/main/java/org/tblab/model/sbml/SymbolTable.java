package org.tblab.model.sbml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;

/** The ids of an SBML model: what each one means in a formula, and what gives it its value. */
final class SymbolTable {
  /** The species, parameters, compartments, reactions and named stoichiometries, by id. */
  final Map<String, Xml> elements = new LinkedHashMap<>();

  // The `math` elements, by the id that they are for.
  final Map<String, Xml> assignmentRules = new HashMap<>();
  final Map<String, Xml> rateRules = new LinkedHashMap<>();
  final Map<String, Xml> initialAssignments = new HashMap<>();

  final Set<String> setByEvents = new HashSet<>();

  /** The ids that some formula names. */
  final Set<String> mentioned = new HashSet<>();

  final boolean level3;
  final Identifiers names;
  final MathMlReader math;

  SymbolTable(Xml model, boolean level3) {
    this.level3 = level3;
    math = new MathMlReader(model.list("listOfFunctionDefinitions"));
    findMentions(model);
    Stream.of("listOfSpecies", "listOfParameters", "listOfCompartments", "listOfReactions")
        .flatMap(list -> model.list(list).stream())
        .forEach(this::declare);
    for (Xml rule : model.list("listOfRules")) {
      switch (rule.name()) {
        case "assignmentRule" -> define(assignmentRules, rule.get("variable"), rule);
        case "rateRule" -> define(rateRules, rule.get("variable"), rule);
        case "algebraicRule" -> throw Sbml.unsupported("an algebraic rule");
        default -> throw Sbml.invalid("`" + rule.name() + "` is not a rule");
      }
    }
    for (Xml assignment : model.list("listOfInitialAssignments")) {
      define(initialAssignments, assignment.get("symbol"), assignment);
    }
    model.list("listOfEvents").stream()
        .flatMap(event -> event.list("listOfEventAssignments").stream())
        .forEach(assignment -> setByEvents.add(assignment.get("variable")));
    model.list("listOfReactions").stream()
        .flatMap(one -> Stream.of(one.list("listOfReactants"), one.list("listOfProducts")))
        .flatMap(List::stream)
        .filter(reference -> level3)
        .filter(reference -> mentioned.contains(reference.get("id")) || isSet(reference.get("id")))
        .forEach(this::declare);
    Stream.of(
            assignmentRules.keySet(), rateRules.keySet(), initialAssignments.keySet(), setByEvents)
        .flatMap(Set::stream)
        .filter(id -> element(id).name().equals("reaction"))
        .findFirst()
        .ifPresent(
            id -> {
              throw Sbml.invalid("the reaction `" + id + "` cannot be given a value");
            });
    names = new Identifiers(elements.keySet());
  }

  private void findMentions(Xml element) {
    if (element.name().equals("ci")) {
      mentioned.add(element.text());
    }
    for (Xml child : element.content()) {
      if (!child.name().equals("lambda")) {
        findMentions(child);
      }
    }
  }

  private void declare(Xml element) {
    String id = element.get("id");
    if (!Identifiers.isValid(id)) {
      throw Sbml.invalid("`%s` cannot be the id of a %s".formatted(id, element.name()));
    }
    if (elements.put(id, element) != null) {
      throw Sbml.invalid("the id `" + id + "` is used twice");
    }
  }

  private void define(Map<String, Xml> formulas, String id, Xml definition) {
    Xml formula = formula(definition).orElse(null);
    if (formula == null) {
      return;
    }
    if (formulas.put(id, formula) != null
        || (assignmentRules.containsKey(id)
            && (rateRules.containsKey(id) || initialAssignments.containsKey(id)))) {
      throw Sbml.invalid("`" + id + "` is defined twice");
    }
  }

  /** Level 3 Version 2 lets a rule or the like have no formula, and it then does nothing. */
  static Optional<Xml> formula(Xml owner) {
    return owner.child("math").filter(math -> !math.children().isEmpty());
  }

  /** Whether a rule, an initial assignment or an event gives it a value. */
  boolean isSet(String id) {
    return assignmentRules.containsKey(id)
        || rateRules.containsKey(id)
        || initialAssignments.containsKey(id)
        || setByEvents.contains(id);
  }

  Xml element(String id) {
    Xml element = elements.get(id);
    if (element == null) {
      throw Sbml.invalid("`" + id + "` is used, but not declared");
    }
    return element;
  }

  /** Most epidemic models live in a compartment of size 1, which would clutter every rate. */
  boolean isUnitSize(String id) {
    Xml element = element(id);
    return element.name().equals("compartment")
        && !isSet(id)
        && !element.get("size").isEmpty()
        && MathMlReader.decimal(element.get("size")).equals(Algebra.ONE);
  }

  /** What the id means in a formula, where a species may stand for its concentration. */
  Expr meaning(String id) {
    return isUnitSize(id) ? Algebra.ONE : Algebra.divide(new Expr.Sym(names.of(id)), divisor(id));
  }

  /** The size of its compartment, for a species that stands for its concentration; else 1. */
  Expr divisor(String id) {
    Xml element = element(id);
    return element.name().equals("species") && !element.flag("hasOnlySubstanceUnits", false)
        ? size(element)
        : Algebra.ONE;
  }

  Expr size(Xml species) {
    String id = species.get("compartment");
    Xml compartment = element(id);
    if (!compartment.name().equals("compartment")) {
      throw Sbml.invalid("`" + id + "` is not a compartment");
    }
    boolean point =
        compartment.get("spatialDimensions").matches("0(\\.0*)?")
            && compartment.get("size").isEmpty()
            && !isSet(id);
    return point ? Algebra.ONE : meaning(id);
  }

  Expr number(Xml formula) {
    return cancelled(math.number(formula, this::meaning));
  }

  /** The amount, where this is the value of the id as a formula means it. */
  Expr amount(String id, Expr value) {
    return cancelled(Algebra.product(value, divisor(id)));
  }

  boolean isSize(Expr factor) {
    return factor instanceof Expr.Sym size && is("compartment", size.name());
  }

  Set<String> species(Expr formula) {
    return formula.names().stream().filter(id -> is("species", id)).collect(Collectors.toSet());
  }

  private boolean is(String kind, String id) {
    return elements.containsKey(id) && element(id).name().equals(kind);
  }

  /** Without the sizes that both multiply and divide, as in {@code cell*k*S/cell}. */
  Expr cancelled(Expr product) {
    List<Expr> factors = new ArrayList<>(Terms.factors(product));
    for (Expr factor : List.copyOf(factors)) {
      if (isSize(factor) && factors.remove(new Expr.Inv(factor))) {
        factors.remove(factor);
      }
    }
    return factors.size() == Terms.factors(product).size() ? product : Algebra.product(factors);
  }
}

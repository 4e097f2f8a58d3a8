package org.tblab.model.sbml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.TimeScale;
import org.tblab.expr.Algebra;
import org.tblab.expr.DateLiterals;
import org.tblab.expr.Expr;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Statement;
import org.tblab.model.Statement.Declaration;
import org.tblab.model.Structure;
import org.tblab.support.Names;
import org.tblab.support.Numbers;

/** Makes an SBML document of a model: species that are amounts, and a reaction for each flow. */
final class SbmlWriter {
  private static final FeatureSupport SUPPORT =
      new FeatureSupport(
          "SBML",
          Feature.RATES_IN_TIME,
          Feature.INTERVENTIONS,
          Feature.PIECEWISE_RATES,
          Feature.STATE_SWITCHES,
          Feature.TRIGGERS);

  final Model model;
  final Identifiers ids;
  private final Structure structure;
  private final Map<String, Declaration> declarations = new HashMap<>();
  private final List<Xml> parameters = new ArrayList<>();
  private final List<Xml> initialAssignments = new ArrayList<>();
  private final List<Xml> rules = new ArrayList<>();
  private final Set<String> flowIds = new HashSet<>();
  private final Set<String> compartments;

  SbmlWriter(Model model) {
    this.model = model;
    structure = model.structure();
    SUPPORT.require(structure);
    compartments = Set.copyOf(structure.compartments());
    for (Statement.Line line : model.lines()) {
      if (line.statement() instanceof Declaration declaration) {
        declarations.put(declaration.name().text(), declaration);
      }
    }
    ids =
        new Identifiers(
            Stream.of(
                    structure.compartments(),
                    structure.parameters(),
                    structure.lets().keySet(),
                    structure.flowNames().stream().map(Names::base).toList())
                .flatMap(names -> names.stream())
                .toList());
  }

  String text() {
    String place = ids.fresh("population");
    List<Xml> species = structure.compartments().stream().map(c -> species(c, place)).toList();
    EventWriter events = new EventWriter(this);
    for (String name : structure.parameters()) {
      events.declare(name, description(name), value(name));
    }
    structure.lets().forEach((name, expr) -> rule(ids.of(name), description(name), withIds(expr)));
    List<Xml> reactions = structure.flows().stream().map(this::reaction).toList();
    List<Xml> eventList = events.events();
    String unit = model.timeUnit().isEmpty() ? "" : "time_unit";
    String origin = model.calendar().origin().map(TimeScale::text).orElse("");
    Xml body =
        Xml.of("model", "name", model.title(), "timeUnits", unit)
            .with(annotation(Xml.of("model", "origin", origin).withText(model.text())))
            .withList(
                "listOfUnitDefinitions",
                unit.isEmpty() ? List.of() : List.of(TimeUnits.write(model, unit)))
            .withList(
                "listOfCompartments",
                List.of(
                    Xml.of(
                        "compartment",
                        "id",
                        place,
                        "spatialDimensions",
                        "3",
                        "size",
                        "1",
                        "constant",
                        "true")))
            .withList("listOfSpecies", species)
            .withList("listOfParameters", parameters)
            .withList("listOfInitialAssignments", initialAssignments)
            .withList("listOfRules", rules)
            .withList("listOfReactions", reactions)
            .withList("listOfEvents", eventList);
    return Xml.of("sbml", "level", "3", "version", "2")
        .in("http://www.sbml.org/sbml/level3/version2/core")
        .with(body)
        .document();
  }

  /** The expression with ids for its names, and times for its dates. */
  Expr withIds(Expr expr) {
    return expr.replace(
        sym ->
            sym.name().equals(Expr.TIME)
                ? sym
                : DateLiterals.isDate(sym.name())
                    ? Algebra.number(structure.evaluate(sym, 0, new double[0], new double[0]))
                    : new Expr.Sym(ids.of(sym.name())));
  }

  /** Its comment, after its own spelling where the id does not show that. */
  private String description(String name) {
    String comment = structure.description(name);
    return ids.of(name).equals(Names.key(name))
        ? comment
        : name + (comment.isEmpty() ? "" : ": " + comment);
  }

  /** The declared number; empty if it is left out, or is a formula. */
  private String value(String name) {
    Declaration declaration = Objects.requireNonNull(declarations.get(name));
    return declaration.hasValue() && !structure.initialFormulas().containsKey(name)
        ? Numbers.exact(declaration.value().expr().evaluate(unused -> 0))
        : "";
  }

  private Xml species(String name, String place) {
    Expr formula = structure.initialFormulas().get(name);
    if (formula != null) {
      initially(ids.of(name), withIds(formula));
    }
    Xml species =
        Xml.of(
            "species",
            "id",
            ids.of(name),
            "name",
            description(name),
            "compartment",
            place,
            "initialAmount",
            value(name),
            "hasOnlySubstanceUnits",
            "true",
            "boundaryCondition",
            "false",
            "constant",
            "false");
    return structure.infected().contains(name)
        ? species.with(annotation(Xml.of("compartment", "infected", "true")))
        : species;
  }

  void parameter(String id, String description, String value, boolean constant) {
    parameters.add(
        Xml.of(
            "parameter",
            "id",
            id,
            "name",
            description,
            "value",
            value,
            "constant",
            String.valueOf(constant)));
  }

  void initially(String id, Expr formula) {
    initialAssignments.add(
        Xml.of("initialAssignment", "symbol", id).with(MathMlWriter.math(formula)));
  }

  /** Adds a parameter that always has the value of this formula. */
  void rule(String id, String description, Expr formula) {
    parameter(id, description, "", false);
    rules.add(Xml.of("assignmentRule", "variable", id).with(MathMlWriter.math(formula)));
  }

  /** Flows that share a name, as the strata of one do, have it in their marks. */
  private Xml reaction(Flow flow) {
    String name = flow.name() == null ? "" : ids.of(Names.base(flow.name()));
    String ends =
        flow.from() == null
            ? "into_" + ids.of(Objects.requireNonNull(flow.to()))
            : ids.of(flow.from()) + (flow.to() == null ? "_out" : "_to_" + ids.of(flow.to()));
    String id = !name.isEmpty() && flowIds.add(name) ? name : ids.fresh(ends);
    String description = flow.name() == null ? "" : structure.description(flow.name());
    Xml marks = Xml.of("flow", "name", name, "infection", flow.infection() ? "true" : "");
    List<Xml> modifiers =
        flow.rate().names().stream()
            .filter(compartments::contains)
            .filter(used -> !used.equals(flow.from()) && !used.equals(flow.to()))
            .map(used -> Xml.of("modifierSpeciesReference", "species", ids.of(used)))
            .toList();
    return Xml.of("reaction", "id", id, "name", description, "reversible", "false")
        .with(marks.attributes().isEmpty() ? List.of() : List.of(annotation(marks)))
        .withList("listOfReactants", end(flow.from()))
        .withList("listOfProducts", end(flow.to()))
        .withList("listOfModifiers", modifiers)
        .with(Xml.of("kineticLaw").with(MathMlWriter.math(withIds(flow.rate()))));
  }

  private List<Xml> end(@Nullable String name) {
    return name == null
        ? List.of()
        : List.of(
            Xml.of(
                "speciesReference",
                "species",
                ids.of(name),
                "stoichiometry",
                "1",
                "constant",
                "true"));
  }

  private static Xml annotation(Xml marks) {
    return Xml.of("annotation").with(marks.in(Sbml.OURS));
  }
}

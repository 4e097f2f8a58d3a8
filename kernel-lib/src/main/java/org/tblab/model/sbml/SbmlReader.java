package org.tblab.model.sbml;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Token;
import org.tblab.model.Definitions;
import org.tblab.model.Kind;
import org.tblab.model.Statement;
import org.tblab.model.Statement.Declaration;
import org.tblab.model.Statement.Line;
import org.tblab.model.StatementReader;
import org.tblab.support.Feedback;
import org.tblab.support.Spelling;

/** Makes the statements of a model from an SBML document. */
final class SbmlReader {
  private static final Pattern PACKAGE =
      Pattern.compile("http://www\\.sbml\\.org/sbml/level3/version\\d+/(\\w+)/version.*");

  /** These packages only say how to draw a model. */
  private static final Set<String> DRAWING = Set.of("layout", "render");

  /** SBML's own elements. To pass over any other could be to leave out a part of the model. */
  private static final Pattern KNOWN =
      Pattern.compile(
          "(?i)(listOf)?(functionDefinition|unitDefinition|unit|compartment|species|parameter"
              + "|(compartment|species)Type|localParameter|initialAssignment|rule|constraint"
              + "|reaction|reactant|product|modifier|event|eventAssignment)s?"
              + "|sbml|model|(assignment|rate|algebraic)Rule|(modifier)?speciesReference"
              + "|stoichiometryMath|kineticLaw|trigger|delay|priority");

  private static final Expr LEFT_OUT = new Expr.Num(Double.NaN);

  private final Xml model;
  private final SymbolTable symbols;
  private final ReactionReader reactions;

  /** Each name's value at the start. For those in {@link #lets}, it holds throughout. */
  private final Map<String, Expr> starts = new LinkedHashMap<>();

  private final Map<String, Expr> lets = new HashMap<>();

  SbmlReader(Xml document) {
    if (!document.name().equals("sbml")) {
      throw Sbml.invalid("its first element is `" + document.name() + "`");
    }
    if (!document.get("level").matches("[23]")) {
      throw Sbml.unsupported("Level " + document.get("level"));
    }
    refuseUnknown(document);
    model = document.child("model").orElseThrow(() -> Sbml.invalid("it has no model"));
    symbols = new SymbolTable(model, document.get("level").equals("3"));
    reactions = new ReactionReader(model, symbols);
  }

  private static void refuseUnknown(Xml element) {
    for (String uri :
        Stream.concat(Stream.of(element.namespace()), element.attributes().keySet().stream())
            .toList()) {
      Matcher known = PACKAGE.matcher(uri);
      if (known.matches() && !DRAWING.contains(known.group(1))) {
        throw Sbml.unsupported("the package `" + known.group(1) + "`");
      }
      if (uri.endsWith(" required") && element.flag(uri, false)) {
        throw Sbml.unsupported("the package `" + uri.replace(" required", "") + "`");
      }
    }
    if (PACKAGE.matcher(element.namespace()).matches() || element.name().matches("math|message")) {
      return;
    }
    if (!KNOWN.matcher(element.name()).matches()) {
      throw Sbml.unsupported("the element `" + element.name() + "`");
    }
    for (Xml child : element.content()) {
      refuseUnknown(child);
    }
  }

  List<Line> lines() {
    lets.putAll(reactions.rates);
    starts.putAll(reactions.localValues);
    symbols.elements.forEach(
        (id, element) -> {
          if (!element.name().equals("reaction")) {
            starts.put(name(id), start(id, element));
          }
          if (symbols.assignmentRules.containsKey(id)) {
            lets.put(name(id), start(id, element));
          }
        });
    starts.putAll(lets);
    Map<String, Expr> changes = new LinkedHashMap<>();
    symbols.rateRules.forEach((id, rule) -> changes.put(name(id), change(id, rule)));
    List<Line> triggers = new EventReader(symbols, lets).lines(model.list("listOfEvents"));
    List<Line> declarations = declarations();
    List<Line> dynamics = dynamics(changes);
    List<Line> lines = new ArrayList<>();
    for (List<Line> block : List.of(labels(), declarations, dynamics, infected(), triggers)) {
      lines.addAll(block);
      lines.add(new Line(new Statement.Blank(), ""));
    }
    if (!model.list("listOfConstraints").isEmpty()) {
      Feedback.notice("The SBML's constraints are left out. They change no value in a run.");
    }
    return withoutUnusedGaps(lines, changes);
  }

  /**
   * A file in which nothing goes from one species to another has only equations, whether as rules
   * or as gains and losses, and its flows must be worked out. Our own files have their flows.
   */
  private List<Line> dynamics(Map<String, Expr> rateRules) {
    List<Line> lines = new ArrayList<>(reactions.lines);
    if (reactions.hasTransfers() || Sbml.hasMarks(model)) {
      rateRules.forEach((name, change) -> lines.addAll(ReactionReader.inAndOut(name, change)));
      return lines;
    }
    lines.removeIf(line -> line.statement() instanceof Statement.Arrow);
    Map<String, Expr> changes = reactions.changes();
    changes.putAll(rateRules);
    for (String name : compartments()) {
      Expr change = changes.getOrDefault(name, Algebra.ZERO);
      lines.add(new Line(new Statement.Equation(Token.of(name), ParsedExpr.of(change)), ""));
    }
    return lines;
  }

  /** A size or parameter with no value would stop every run, even if nothing uses it. */
  private List<Line> withoutUnusedGaps(List<Line> lines, Map<String, Expr> changes) {
    Set<String> used = new HashSet<>(reactions.used);
    symbols.mentioned.stream()
        .filter(symbols.elements::containsKey)
        .forEach(id -> used.addAll(symbols.meaning(id).names()));
    symbols.setByEvents.forEach(id -> used.addAll(symbols.meaning(id).names()));
    Stream.of(starts, changes)
        .flatMap(formulas -> formulas.values().stream())
        .forEach(formula -> used.addAll(formula.names()));
    lines.removeIf(
        line ->
            line.statement() instanceof Declaration declaration
                && declaration.kind() == Kind.PARAMETER
                && !declaration.hasValue()
                && !used.contains(declaration.name().text()));
    return lines;
  }

  private String name(String id) {
    return symbols.names.of(id);
  }

  private boolean isCompartment(String id) {
    return symbols.rateRules.containsKey(id)
        || (symbols.element(id).name().equals("species")
            && !symbols.assignmentRules.containsKey(id));
  }

  private List<String> compartments() {
    return symbols.elements.keySet().stream().filter(this::isCompartment).map(this::name).toList();
  }

  private Expr start(String id, Xml element) {
    Xml formula = symbols.assignmentRules.getOrDefault(id, symbols.initialAssignments.get(id));
    if (formula != null) {
      return symbols.amount(id, symbols.number(formula));
    }
    String concentration = element.get("initialConcentration");
    if (!concentration.isEmpty()) {
      return Algebra.product(MathMlReader.decimal(concentration), symbols.size(element));
    }
    return value(element);
  }

  /** The number that the element gives itself. */
  static Expr value(Xml element) {
    return Stream.of("initialAmount", "value", "size", "stoichiometry")
        .map(element::get)
        .filter(text -> !text.isEmpty())
        .findFirst()
        .map(MathMlReader::decimal)
        .orElse(LEFT_OUT);
  }

  /** The rate of change of an amount, from a rule that may be for its concentration. */
  private Expr change(String id, Xml rule) {
    Expr change = symbols.amount(id, symbols.number(rule));
    if (symbols.divisor(id).equals(Algebra.ONE)) {
      return change;
    }
    String size = symbols.element(id).get("compartment");
    if (symbols.assignmentRules.containsKey(size)) {
      throw Sbml.unsupported(
          "a rate rule for a concentration (`%s`) in a compartment with an assignment rule"
              .formatted(id));
    }
    Xml growth = symbols.rateRules.get(size);
    return growth == null
        ? change
        : Algebra.sum(change, Algebra.product(symbols.meaning(id), symbols.number(growth)));
  }

  private List<Line> declarations() {
    if (compartments().isEmpty()) {
      throw Sbml.unsupported("formulas alone, with no species or rate rule");
    }
    Map<String, Expr> fixed = fixedAtTheStart();
    List<Line> lines = new ArrayList<>();
    symbols.elements.forEach(
        (id, element) -> {
          Expr value = fixed.getOrDefault(name(id), starts.get(name(id)));
          if (value == null || element.name().equals("reaction")) {
            return;
          }
          String comment = description(element);
          boolean formula = lets.containsKey(name(id)) || !value.names().isEmpty();
          Kind kind = isCompartment(id) ? Kind.COMPARTMENT : formula ? Kind.LET : Kind.PARAMETER;
          if (symbols.isUnitSize(id)) {
            kind = Kind.LET;
            comment = "an SBML compartment, whose size the rates leave out";
          }
          lines.add(declaration(kind, name(id), value, comment));
          if (!name(id).equals(id)) {
            Feedback.notice(
                "The SBML's `%s` is named `%s`, since `t` is the time.".formatted(id, name(id)));
          }
        });
    lines.addAll(reactions.locals);
    lines.sort((a, b) -> kind(a).compareTo(kind(b)));
    return lines;
  }

  private static Kind kind(Line line) {
    return ((Declaration) line.statement()).kind();
  }

  /**
   * The parameters whose initial assignments must become numbers. As lets they would follow what
   * changes during a run, and no trigger could set them.
   */
  private Map<String, Expr> fixedAtTheStart() {
    Set<String> compartments = Set.copyOf(compartments());
    Set<String> changing = new HashSet<>(compartments);
    changing.add(Expr.TIME);
    symbols.setByEvents.forEach(id -> changing.add(name(id)));
    Map<String, Double> values = new HashMap<>();
    Map<String, Expr> fixed = new LinkedHashMap<>();
    Definitions.ordered(starts, circle -> Sbml.invalid("`" + circle.get(0) + "` defines itself"))
        .forEach(
            (name, formula) -> {
              double value = formula.evaluate(used -> values.getOrDefault(used, 0.0));
              values.put(name, value);
              boolean changes =
                  changing.contains(name) || !Collections.disjoint(formula.names(), changing);
              if (changes && lets.containsKey(name)) {
                changing.add(name);
              } else if (changes && !compartments.contains(name) && !formula.names().isEmpty()) {
                fixed.put(name, MathMlReader.finite(value, name));
              }
            });
    if (!fixed.isEmpty()) {
      Feedback.notice(
          "The SBML's initial assignments to %s are read as numbers, which will not follow a change to other values."
              .formatted(Spelling.list(List.copyOf(fixed.keySet()))));
    }
    return fixed;
  }

  static Line declaration(Kind kind, String name, Expr value, String comment) {
    return new Line(
        value.equals(LEFT_OUT)
            ? Declaration.withoutValue(kind, Token.of(name))
            : new Declaration(kind, Token.of(name), ParsedExpr.of(value)),
        comment);
  }

  static String description(Xml element) {
    String name = StatementReader.oneLine(element.get("name"));
    return name.equals(element.get("id")) ? "" : name;
  }

  private List<Line> labels() {
    Map<String, String> labels = new LinkedHashMap<>();
    labels.put("model", model.get(model.get("name").isEmpty() ? "id" : "name"));
    labels.put("time", TimeUnits.read(model, symbols.level3));
    labels.put("origin", Sbml.marks(model).get("origin"));
    labels.replaceAll((keyword, text) -> StatementReader.oneLine(text));
    return labels.entrySet().stream()
        .filter(label -> !label.getValue().isEmpty())
        .map(label -> new Line(new Statement.Label(Token.of(label.getKey()), label.getValue()), ""))
        .toList();
  }

  private List<Line> infected() {
    List<Token> names =
        model.list("listOfSpecies").stream()
            .filter(species -> Sbml.marks(species).flag("infected", false))
            .map(species -> Token.of(name(species.get("id"))))
            .toList();
    return names.isEmpty() ? List.of() : List.of(new Line(new Statement.Infected(names), ""));
  }
}

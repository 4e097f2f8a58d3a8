package org.tblab.figure.diagram;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.figure.style.CompartmentColours;
import org.tblab.figure.table.Captions;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.model.Flow;
import org.tblab.model.Structure;
import org.tblab.model.strata.IndexedForm;
import org.tblab.model.strata.Stratification;
import org.tblab.numerics.Graphs;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.Spelling;

/**
 * What a flow diagram shows, before it has any geometry.
 *
 * @param notes the definitions of the lets on the arrows
 */
@Internal
public record DiagramGraph(List<Node> nodes, List<Arrow> arrows, List<String> notes) {
  /** The end of a birth or a death. */
  static final int OUTSIDE = -1;

  /** The end of a flow in a compartment that is not shown. */
  private static final int HIDDEN = -2;

  /**
   * @param position its place in the palette
   */
  record Node(String name, String description, int position) {}

  /**
   * All flows between two ends, which index the nodes.
   *
   * @param lines the typeset rate, a term to a line
   */
  record Arrow(int from, int to, List<String> lines, boolean infection) {
    boolean isStub() {
      return from < 0 || to < 0;
    }

    /** The node that a stub touches. */
    int anchor() {
      return Math.max(from, to);
    }

    String label() {
      return String.join(" ", lines);
    }
  }

  private record Ends(int from, int to) {}

  /** Rates are drawn as written, and interventions are no flows. */
  private static final FeatureSupport FEATURES =
      new FeatureSupport(
          "The flow diagram",
          Feature.RATES_IN_TIME,
          Feature.INTERVENTIONS,
          Feature.PIECEWISE_RATES,
          Feature.STATE_SWITCHES,
          Feature.TRIGGERS);

  public static DiagramGraph of(Structure structure, List<String> shown) {
    FEATURES.require(structure);
    Map<Ends, List<Flow>> bundles =
        new TreeMap<>(Comparator.comparing(Ends::from).thenComparing(Ends::to));
    for (Flow flow : structure.flows()) {
      Ends ends = new Ends(end(flow.from(), shown), end(flow.to(), shown));
      if (Math.max(ends.from, ends.to) >= 0 && ends.from != ends.to) {
        bundles.computeIfAbsent(ends, k -> new ArrayList<>()).add(flow);
      }
    }
    RateLabels rates = new RateLabels(structure);
    List<Arrow> arrows = new ArrayList<>();
    Set<String> used = new LinkedHashSet<>();
    bundles.forEach(
        (ends, flows) -> {
          List<Expr> terms = rates.terms(flows.stream().map(Flow::rate).toList());
          terms.forEach(term -> used.addAll(structure.uses(term)));
          arrows.add(
              new Arrow(
                  ends.from,
                  ends.to,
                  lines(terms, ends, flows),
                  flows.stream().anyMatch(Flow::infection)));
        });
    List<String> notes =
        structure.lets().entrySet().stream()
            .filter(let -> used.contains(let.getKey()))
            .map(let -> Captions.name(let.getKey()) + " = " + Captions.formula(let.getValue()))
            .toList();
    return new DiagramGraph(nodes(structure, shown, name -> name), arrows, notes);
  }

  /** Each compartment once, with indices. Moves between its own strata are notes. */
  public static DiagramGraph of(Stratification strata, List<String> shown) {
    IndexedForm form = strata.indexed();
    Map<Ends, List<Flow>> bundles =
        new TreeMap<>(Comparator.comparing(Ends::from).thenComparing(Ends::to));
    List<String> notes = new ArrayList<>();
    form.lets()
        .forEach(
            (name, let) ->
                notes.add(Captions.name(name) + " = " + Captions.formula(Algebra.simplify(let))));
    for (Flow flow : form.flows()) {
      String from = flow.from() == null ? null : Names.base(flow.from());
      String to = flow.to() == null ? null : Names.base(flow.to());
      Ends ends = new Ends(end(from, shown), end(to, shown));
      if (Math.max(ends.from, ends.to) >= 0 && ends.from != ends.to) {
        bundles.computeIfAbsent(ends, k -> new ArrayList<>()).add(flow);
      } else if (ends.from >= 0) {
        notes.add(
            "%s → %s: %s"
                .formatted(
                    Captions.name(String.valueOf(flow.from())),
                    Captions.name(String.valueOf(flow.to())),
                    Captions.formula(flow.rate())));
      }
    }
    notes.addAll(form.key());
    List<Arrow> arrows = new ArrayList<>();
    bundles.forEach(
        (ends, flows) -> {
          List<Expr> terms = flows.stream().flatMap(f -> RateLabels.summands(f.rate())).toList();
          boolean infection = flows.stream().anyMatch(Flow::infection);
          arrows.add(new Arrow(ends.from, ends.to, lines(terms, ends, flows), infection));
        });
    return new DiagramGraph(nodes(strata.outline(), shown, form::name), arrows, notes);
  }

  private static List<Node> nodes(
      Structure structure, List<String> shown, UnaryOperator<String> name) {
    CompartmentColours slots = new CompartmentColours(structure.compartments());
    return shown.stream()
        .map(c -> new Node(name.apply(c), Captions.clause(structure.description(c)), slots.of(c)))
        .toList();
  }

  private static int end(@Nullable String compartment, List<String> shown) {
    return compartment == null
        ? OUTSIDE
        : shown.contains(compartment) ? shown.indexOf(compartment) : HIDDEN;
  }

  private static List<String> lines(List<Expr> terms, Ends ends, List<Flow> flows) {
    List<String> lines = new ArrayList<>();
    for (Expr term : terms) {
      boolean subtracted = !lines.isEmpty() && term instanceof Expr.Neg;
      String sign = subtracted ? "− " : lines.isEmpty() ? "" : "+ ";
      lines.add(sign + Captions.formula(subtracted ? Algebra.negate(term) : term));
    }
    if (ends.from == HIDDEN || ends.to == HIDDEN) {
      List<String> others =
          flows.stream()
              .map(f -> Captions.name(String.valueOf(ends.to == HIDDEN ? f.to() : f.from())))
              .distinct()
              .toList();
      lines.add(
          (ends.to == HIDDEN ? "(to " : "(from ") + Spelling.list(others).replace("`", "") + ")");
    }
    return lines;
  }

  /**
   * The parts that no arrow joins, each with its own numbering, in the order of their first nodes.
   */
  List<DiagramGraph> parts() {
    int[] part =
        Graphs.components(
            nodes.size(),
            arrows.stream().mapToInt(Arrow::from).toArray(),
            arrows.stream().mapToInt(Arrow::to).toArray(),
            arrow -> !arrows.get(arrow).isStub());
    return IntStream.range(0, part.length)
        .boxed()
        .collect(Collectors.groupingBy(i -> part[i], TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(this::part)
        .toList();
  }

  private DiagramGraph part(List<Integer> members) {
    List<Arrow> own =
        arrows.stream()
            .filter(a -> members.contains(a.anchor()))
            .map(
                a ->
                    new Arrow(members.indexOf(a.from), members.indexOf(a.to), a.lines, a.infection))
            .toList();
    return new DiagramGraph(members.stream().map(nodes::get).toList(), own, List.of());
  }

  /** With each rate of more than so many characters replaced by a number, and defined in a note. */
  DiagramGraph keyed(int longest) {
    List<String> keys = new ArrayList<>();
    List<Arrow> shorter = new ArrayList<>();
    for (Arrow arrow : arrows) {
      if (arrow.label().length() > longest) {
        String key = "[" + (keys.size() + 1) + "]";
        keys.add(key + " " + arrow.label());
        shorter.add(new Arrow(arrow.from, arrow.to, List.of(key), arrow.infection));
      } else {
        shorter.add(arrow);
      }
    }
    keys.addAll(notes);
    return new DiagramGraph(nodes, shorter, keys);
  }
}

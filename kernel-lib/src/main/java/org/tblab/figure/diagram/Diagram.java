package org.tblab.figure.diagram;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tblab.figure.Figure;
import org.tblab.figure.FigureTooLargeException;
import org.tblab.figure.diagram.DiagramGraph.Arrow;
import org.tblab.figure.diagram.DiagramGraph.Node;
import org.tblab.figure.style.Fonts;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Paragraph;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.support.Internal;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A model's flow diagram: its connected parts in rows, and its notes beneath. */
@Internal
public final class Diagram extends Figure {
  /** Beyond these, a diagram cannot be read on one page. */
  private static final int MOST_COMPARTMENTS = 40;

  private static final int MOST_ARROWS = 150;

  /** The width at which the connected parts start a new row. */
  private static final int PAGE = 940;

  private static final double MARGIN = 16;
  private static final double GAP = 28;
  private static final Color INFECTION = new Color(0xB2182B);

  /**
   * One try at a layout.
   *
   * @param longest the characters beyond which a rate moves from its arrow to a numbered note
   * @param room the largest factor on the spacing to try
   */
  private record Attempt(int longest, double room) {}

  private static final List<Attempt> ATTEMPTS =
      List.of(new Attempt(130, 1.7), new Attempt(24, 1.7), new Attempt(5, 6));

  /** A connected part, and how far it is moved. */
  record Part(DiagramGeometry geometry, double x, double y) {}

  private final DiagramGraph graph;
  private final List<Part> parts = new ArrayList<>();
  private final Paragraph notes;
  private final int width;
  private double partsHeight = MARGIN;
  private final Map<Integer, Diagram> narrower = new HashMap<>();

  private Diagram(
      DiagramGraph graph, List<DiagramGeometry> geometries, List<String> lines, int page) {
    this.graph = graph;
    width = pack(geometries, lines, page);
    notes =
        Paragraph.of(
            String.join("\n", lines),
            Fonts.regular(Theme.TEXT),
            width - 2 * MARGIN,
            4 * MOST_ARROWS);
  }

  public static Diagram of(DiagramGraph graph) {
    if (graph.nodes().size() > MOST_COMPARTMENTS || graph.arrows().size() > MOST_ARROWS) {
      throw tooLarge(graph);
    }
    List<NodePlacement> placements = placements(graph, NodePlacement.MOST_COLUMNS);
    for (Attempt attempt : ATTEMPTS) {
      Optional<Diagram> diagram = attempt(graph, placements, attempt, PAGE);
      if (diagram.isPresent()) {
        return diagram.get();
      }
    }
    throw tooLarge(graph);
  }

  private static List<NodePlacement> placements(DiagramGraph graph, int columns) {
    return graph.parts().stream().map(part -> new NodePlacement(part, columns)).toList();
  }

  private static Optional<Diagram> attempt(
      DiagramGraph graph, List<NodePlacement> placements, Attempt attempt, int page) {
    DiagramGraph keyed = graph.keyed(attempt.longest);
    List<DiagramGeometry> geometries =
        geometries(keyed.parts(), placements, boxSize(graph), attempt.room);
    return geometries.isEmpty()
        ? Optional.empty()
        : Optional.of(new Diagram(graph, geometries, keyed.notes(), page));
  }

  @Override
  public Figure atWidth(int most) {
    Diagram fitted = width <= most ? this : narrower.computeIfAbsent(most, this::narrowed);
    return resized(fitted.width, fitted.bodyHeight(), fitted::paintBody);
  }

  /** Tries ever fewer columns, and then moves the rates to notes. Failing all, the narrowest. */
  private Diagram narrowed(int most) {
    Map<Integer, List<NodePlacement>> placements = new HashMap<>();
    Diagram best = this;
    for (Attempt attempt : ATTEMPTS) {
      for (int columns = NodePlacement.MOST_COLUMNS - 1;
          columns > 0 && best.width > most;
          columns--) {
        Diagram tried =
            attempt(
                    graph,
                    placements.computeIfAbsent(columns, c -> placements(graph, c)),
                    attempt,
                    most - 2 * (int) MARGIN)
                .orElse(best);
        best = tried.width < best.width ? tried : best;
      }
    }
    return best;
  }

  private static FigureTooLargeException tooLarge(DiagramGraph graph) {
    String some = String.join("\", \"", graph.nodes().stream().limit(3).map(Node::name).toList());
    return new FigureTooLargeException(
        "A diagram of "
            + graph.nodes().size()
            + " compartments and "
            + graph.arrows().size()
            + " arrows could not be read. Draw a part of the model, by naming its compartments: diagram(m, \""
            + some
            + "\").");
  }

  /** The tightest geometry of each part; none if any part fails. */
  private static List<DiagramGeometry> geometries(
      List<DiagramGraph> graphs, List<NodePlacement> placements, Rectangle2D box, double mostRoom) {
    List<DiagramGeometry> geometries = new ArrayList<>();
    for (DiagramGraph part : graphs) {
      NodePlacement placement = placements.get(geometries.size());
      Optional<DiagramGeometry> geometry =
          DoubleStream.iterate(1, room -> room <= mostRoom, room -> room * 1.14)
              .mapToObj(room -> DiagramGeometry.of(part, placement, box, room))
              .flatMap(Optional::stream)
              .findFirst();
      if (geometry.isEmpty()) {
        return List.of();
      }
      geometries.add(geometry.get());
    }
    return geometries;
  }

  private static Paragraph name(Node node) {
    return Paragraph.of(Captions.name(node.name()), Fonts.regular(17), 150, 3);
  }

  private static Paragraph description(Node node) {
    return Paragraph.of(node.description(), Fonts.regular(11), 96, 3);
  }

  /** A description leaves room above it for the name's subscript. */
  private static double textHeight(Node node) {
    return name(node).height()
        + (node.description().isEmpty() ? 0 : 4 + description(node).height());
  }

  private static Rectangle2D boxSize(DiagramGraph graph) {
    Rectangle2D size = new Rectangle2D.Double(0, 0, 56, 42);
    for (Node node : graph.nodes()) {
      size.add(
          Math.ceil(Math.max(name(node).width(), description(node).width()) + 14),
          Math.ceil(textHeight(node) + 12));
    }
    return size;
  }

  /** Sets the parts in centred rows, and returns the width of the figure. */
  private int pack(List<DiagramGeometry> geometries, List<String> lines, int page) {
    List<List<DiagramGeometry>> rows = new ArrayList<>();
    for (DiagramGeometry geometry : geometries) {
      List<DiagramGeometry> last = rows.isEmpty() ? List.of() : rows.get(rows.size() - 1);
      if (last.isEmpty()
          || span(last) + GAP + geometry.bounds().getWidth() > page
          || (last.get(0).boxes.size() > 1) != (geometry.boxes.size() > 1)) {
        rows.add(new ArrayList<>());
      }
      rows.get(rows.size() - 1).add(geometry);
    }
    double text =
        Paragraph.of(
                    String.join("\n", lines),
                    Fonts.regular(Theme.TEXT),
                    Math.min(560, page - 1),
                    MOST_ARROWS)
                .width()
            + 1;
    double widest =
        Math.max(
            Math.max(Math.min(240, page), text),
            rows.stream().mapToDouble(Diagram::span).max().orElse(0));
    for (List<DiagramGeometry> row : rows) {
      double x = MARGIN + (widest - span(row)) / 2;
      double above = row.stream().mapToDouble(s -> -s.bounds().getY()).max().orElse(0);
      for (DiagramGeometry geometry : row) {
        parts.add(new Part(geometry, x - geometry.bounds().getX(), partsHeight + above));
        x += geometry.bounds().getWidth() + GAP;
      }
      partsHeight +=
          above + row.stream().mapToDouble(s -> s.bounds().getMaxY()).max().orElse(0) + GAP;
    }
    partsHeight -= GAP / 2;
    return (int) Math.ceil(widest + 2 * MARGIN);
  }

  private static double span(List<DiagramGeometry> row) {
    return row.stream().mapToDouble(geometry -> geometry.bounds().getWidth() + GAP).sum() - GAP;
  }

  List<Part> parts() {
    return parts;
  }

  private double keyHeight() {
    return graph.arrows().stream().anyMatch(Arrow::infection) ? notes.lineHeight() + 2 : 0;
  }

  @Override
  public int getWidth() {
    return width;
  }

  @Override
  public int bodyHeight() {
    return (int) Math.ceil(partsHeight + keyHeight() + notes.height() + MARGIN / 2);
  }

  @Override
  public void paintBody(Graphics2D graphics) {
    for (Part part : parts) {
      Graphics2D g = (Graphics2D) graphics.create();
      g.translate(part.x, part.y);
      List<Node> nodes = part.geometry.graph.nodes();
      IntStream.range(0, nodes.size())
          .forEach(i -> paintBox(g, nodes.get(i), part.geometry.boxes.get(i)));
      for (DiagramGeometry.Drawn drawn : part.geometry.arrows) {
        paintArrow(
            g,
            drawn.path(),
            drawn.arrow().infection()
                ? INFECTION
                : drawn.arrow().isStub() ? Theme.GREY : Theme.INK);
        g.setColor(Theme.INK);
        drawn.label().draw(g, drawn.box().getCenterX(), drawn.box().getY(), Label.CENTRE);
      }
      g.dispose();
    }
    paintNotes(graphics);
  }

  private void paintNotes(Graphics2D g) {
    double y = partsHeight + notes.lineHeight() / 2;
    if (keyHeight() > 0) {
      paintArrow(
          g,
          new ArrowPath(List.of(new Point2D.Double(MARGIN, y), new Point2D.Double(MARGIN + 28, y))),
          INFECTION);
      g.setColor(Theme.INK);
      Label.of("new infection").draw(g, notes.font(), MARGIN + 35, y, Label.LEFT);
    }
    g.setColor(Theme.INK);
    notes.draw(g, MARGIN, partsHeight + keyHeight(), Label.LEFT);
  }

  private static void paintBox(Graphics2D g, Node node, Rectangle2D box) {
    Color colour = Theme.compartment(node.position());
    RoundRectangle2D shape =
        new RoundRectangle2D.Double(
            box.getX(), box.getY(), box.getWidth(), box.getHeight(), 12, 12);
    g.setColor(Theme.mix(colour, Color.WHITE, 0.85));
    g.fill(shape);
    g.setColor(colour);
    g.setStroke(Theme.stroke(1.8f));
    g.draw(shape);
    double top = box.getCenterY() - textHeight(node) / 2;
    g.setColor(Theme.INK);
    name(node).draw(g, box.getCenterX(), top, Label.CENTRE);
    description(node)
        .draw(
            g, box.getCenterX(), top + textHeight(node) - description(node).height(), Label.CENTRE);
  }

  private static void paintArrow(Graphics2D g, ArrowPath path, Color colour) {
    boolean bold = colour.equals(INFECTION); // It must stand out in grey too.
    g.setColor(colour);
    g.setStroke(Theme.stroke(bold ? 2.4f : 1.2f));
    g.draw(path.path(7));
    g.fill(path.head(bold ? 11 : 9));
  }

  private String end(int node, String outside) {
    return node < 0 ? outside : graph.nodes().get(node).name();
  }

  @Override
  public String describe() {
    List<String> arrows =
        graph.arrows().stream()
            .sorted(Comparator.comparing(Arrow::isStub))
            .map(a -> end(a.from(), "outside") + " to " + end(a.to(), "outside") + " at " + rate(a))
            .toList();
    return "Flow diagram of "
        + String.join(", ", graph.nodes().stream().map(Node::name).toList())
        + ". "
        + String.join("; ", arrows)
        + ".";
  }

  private static String rate(Arrow arrow) {
    return arrow.label().replace(Label.TIMES, " ");
  }

  @Override
  public Table data() {
    List<Arrow> arrows = graph.arrows();
    return ResultTable.builder("Flows", "")
        .add(Role.RESULT, StringColumn.create("from", arrows.stream().map(a -> end(a.from(), ""))))
        .add(Role.RESULT, StringColumn.create("to", arrows.stream().map(a -> end(a.to(), ""))))
        .add(Role.RESULT, StringColumn.create("rate", arrows.stream().map(Diagram::rate)))
        .add(Role.RESULT, BooleanColumn.create("infection", arrows.stream().map(Arrow::infection)))
        .build();
  }
}

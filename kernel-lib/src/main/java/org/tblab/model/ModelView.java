package org.tblab.model;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tblab.calendar.TimeScale;
import org.tblab.expr.Expr;
import org.tblab.expr.LatexPrinter;
import org.tblab.model.strata.IndexedForm;
import org.tblab.model.strata.Stratification;
import org.tblab.support.Html;
import org.tblab.support.Names;
import org.tblab.support.Numbers;

/** Shows a model: its equations typeset, its values, and what was worked out from it. */
final class ModelView {
  /** A notebook shows this many equations, values or flows; {@code text()} has them all. */
  private static final int SHOWN = 60;

  /** A name's values by stratum are shown up to this many. */
  private static final int LISTED = 16;

  /** An equation breaks after about this many characters of model text. */
  private static final int LINE = 85;

  /** A notebook cuts an equation short after this many lines. */
  private static final int MAX_LINES = 8;

  private static final String CELL = "<td style=\"text-align:left\">";

  private ModelView() {}

  static String latex(Structure structure) {
    return LatexPrinter.aligned(rows(structure, Integer.MAX_VALUE));
  }

  static String html(Model model) {
    Structure structure = model.structure();
    List<String> rows = rows(structure, MAX_LINES);
    StringBuilder html = new StringBuilder("<div>");
    if (!model.title().isEmpty()) {
      html.append("<p><strong>").append(Html.text(model.title())).append("</strong></p>");
    }
    html.append(Html.math(LatexPrinter.aligned(rows.subList(0, Math.min(rows.size(), SHOWN)))));
    html.append(more(rows.size(), "equations"));
    html.append("<div style=\"display:flex;flex-wrap:wrap;gap:0 3em;align-items:flex-start\">");
    html.append(
        table(structure, "compartment", "initial value", model.compartments(), model.start()));
    html.append(table(structure, "parameter", "value", model.parameters(), model.givenValues()));
    return html + "</div>" + notes(model) + "</div>";
  }

  static String notes(Model model) {
    Structure structure = model.structure();
    StringBuilder html = new StringBuilder();
    html.append(
        listing(
            "Interventions:",
            structure.interventions().stream()
                .filter(one -> !one.continues())
                .map(one -> one.written().text())
                .toList()));
    html.append(
        listing(
            "Triggers:", structure.triggers().stream().map(one -> one.written().text()).toList()));
    html.append(listing("Read as these flows, where => marks new infection:", flows(structure)));
    List<String> remarks = remarkList(model);
    if (!remarks.isEmpty()) {
      html.append("<ul>");
      remarks.stream()
          .limit(SHOWN)
          .forEach(
              remark ->
                  html.append("<li>").append(Html.text(remark.replace("`", ""))).append("</li>"));
      html.append("</ul>").append(more(remarks.size(), "remarks"));
    }
    List<String> facts = new ArrayList<>();
    structure
        .strata()
        .map(strata -> String.join("; ", strata.indexed().key()))
        .ifPresent(
            key ->
                facts.add(
                    Html.text(
                        "Indices: "
                            + key
                            + ". A compartment is a total over any index that it lacks.")));
    List<String> infected = structure.shortened(model.infected());
    if (!infected.isEmpty()) {
      facts.add(
          "Infected: "
              + infected.stream()
                  .limit(SHOWN)
                  .map(ModelView::name)
                  .collect(Collectors.joining(", "))
              + (infected.size() > SHOWN ? ", …" : "."));
    }
    if (!model.timeUnit().isEmpty()) {
      facts.add("Time is in " + Html.text(model.timeUnit()) + ".");
    }
    model
        .calendar()
        .origin()
        .ifPresent(origin -> facts.add("t = 0 is " + TimeScale.text(origin) + "."));
    return html.append("<p>").append(String.join(" ", facts)).append("</p>").toString();
  }

  /** What was worked out from equations, as comments that can follow the model's text. */
  static String choices(Structure structure) {
    List<String> lines = new ArrayList<>(flows(structure));
    if (lines.isEmpty()) {
      return "";
    }
    if (!structure.infected().isEmpty()) {
      lines.add("infected " + String.join(", ", structure.shortened(structure.infected())));
    }
    return lines.stream()
        .collect(Collectors.joining("\n#   ", "\n# Read as these flows:\n#   ", "\n"));
  }

  /** How pasted text was read and what it lacks, as comments that can follow the model's text. */
  static String remarks(Model model) {
    return remarkList(model).stream()
        .map(remark -> "# " + StatementReader.oneLine(remark) + "\n")
        .collect(Collectors.joining());
  }

  private static List<String> remarkList(Model model) {
    List<String> remarks = new ArrayList<>();
    if (!model.missing().isEmpty()) {
      remarks.add(
          "Some values are not given. "
              + MissingValuesException.list(model.structure(), model.missing()));
    }
    if (model.remarks != null) {
      remarks.addAll(model.remarks);
    }
    return remarks;
  }

  /** The flows that equations were read as. */
  private static List<String> flows(Structure structure) {
    return structure.fromEquations()
        ? structure.flows().stream().map(Flow::text).toList()
        : structure.strata().map(Stratification::flowsRead).orElse(List.of());
  }

  private static List<String> rows(Structure structure, int maxLines) {
    List<String> rows = new ArrayList<>();
    Optional<IndexedForm> indexed = structure.strata().map(Stratification::indexed);
    indexed
        .map(IndexedForm::equations)
        .orElseGet(structure::equations)
        .forEach(
            (name, change) ->
                rows.add("\\frac{d" + Names.latex(name) + "}{dt} &= " + broken(change, maxLines)));
    indexed
        .map(IndexedForm::lets)
        .orElseGet(structure::lets)
        .forEach((name, value) -> rows.add(Names.latex(name) + " &= " + broken(value, maxLines)));
    return rows;
  }

  /** A long sum, over several lines. */
  private static String broken(Expr expr, int maxLines) {
    List<String> lines = new ArrayList<>();
    List<Expr> line = new ArrayList<>();
    int width = 0;
    for (Expr term : expr instanceof Expr.Sum sum ? sum.terms() : List.of(expr)) {
      int length = term.textWith(Names::unicode).length() + 3;
      if (width > 0 && width + length > LINE) {
        lines.add(new Expr.Sum(line).latexWith(IndexedForm::latex));
        line = new ArrayList<>();
        width = 0;
      }
      if (lines.size() >= maxLines || length > (long) LINE * maxLines) {
        line.clear();
        lines.add("\\dots");
        break;
      }
      line.add(term);
      width += length;
    }
    if (!line.isEmpty()) {
      lines.add(new Expr.Sum(line).latexWith(IndexedForm::latex));
    }
    StringBuilder latex = new StringBuilder(lines.get(0));
    lines.stream()
        .skip(1)
        .forEach(
            next ->
                latex
                    .append(" \\\\\n&\\quad {}")
                    .append(next.startsWith("-") ? "" : "+ ")
                    .append(next));
    return latex.toString();
  }

  private static String table(
      Structure structure, String kind, String heading, List<String> cells, double[] values) {
    Map<String, List<String>> numbers = new LinkedHashMap<>();
    for (int i = 0; i < cells.size(); i++) {
      String row = structure.strata().isPresent() ? Names.base(cells.get(i)) : cells.get(i);
      numbers
          .computeIfAbsent(row, key -> new ArrayList<>())
          .add(Double.isNaN(values[i]) ? "?" : Numbers.rounded(values[i], 8));
    }
    List<String> names = List.copyOf(numbers.keySet());
    if (names.isEmpty()) {
      return "";
    }
    boolean described = names.stream().anyMatch(name -> !structure.description(name).isEmpty());
    StringBuilder html = new StringBuilder("<div><table><thead><tr><th style=\"text-align:left\">");
    html.append(kind).append("</th><th>").append(heading).append("</th>");
    html.append(described ? "<th></th>" : "").append("</tr></thead><tbody>");
    for (int i = 0; i < Math.min(names.size(), SHOWN); i++) {
      html.append("<tr>")
          .append(CELL)
          .append(name(indexed(structure, names.get(i))))
          .append("</td><td>");
      html.append(
              listed(structure, names.get(i), Objects.requireNonNull(numbers.get(names.get(i)))))
          .append("</td>");
      html.append(described ? CELL + Html.text(structure.description(names.get(i))) + "</td>" : "");
      html.append("</tr>");
    }
    return html + "</tbody></table>" + more(names.size(), kind + "s") + "</div>";
  }

  private static String indexed(Structure structure, String name) {
    return structure.strata().map(strata -> strata.indexed().name(name)).orElse(name);
  }

  /** A name's value in each stratum, in rows as model text has them; or only how many there are. */
  private static String listed(Structure structure, String name, List<String> numbers) {
    List<Integer> shape =
        structure.strata().stream().flatMap(s -> s.shape(name).stream()).map(List::size).toList();
    if (numbers.stream().distinct().count() == 1 && numbers.size() == count(shape)) {
      return numbers.get(0) + (numbers.size() > 1 ? " in each" : "");
    }
    if (numbers.size() > LISTED || numbers.size() != count(shape)) {
      return shape.stream().map(String::valueOf).collect(Collectors.joining(" × ", "", " values"));
    }
    return Lists.partition(numbers, shape.get(shape.size() - 1)).stream()
        .map(row -> String.join(", ", row))
        .collect(Collectors.joining("<br>"));
  }

  private static int count(List<Integer> shape) {
    return shape.stream().reduce(1, (a, b) -> a * b);
  }

  private static String name(String name) {
    Names.Parts parts = Names.parts(name);
    String subscript =
        parts.subscript().isEmpty() ? "" : "<sub>" + Html.text(parts.subscript()) + "</sub>";
    return "<i>" + Html.text(parts.base()) + "</i>" + subscript;
  }

  private static String listing(String heading, List<String> lines) {
    if (lines.isEmpty()) {
      return "";
    }
    String shown = lines.stream().limit(SHOWN).collect(Collectors.joining("\n"));
    return "<p>"
        + Html.text(heading)
        + "</p><pre>"
        + Html.escape(shown)
        + "</pre>"
        + more(lines.size(), "lines");
  }

  private static String more(int count, String things) {
    return count <= SHOWN ? "" : "<p>The first " + SHOWN + " of " + count + " " + things + ".</p>";
  }
}

package org.tblab.papers;

import com.google.common.collect.MapMaker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.support.Names;
import org.tblab.support.Numbers;

/** A printed expression, or a tuple or matrix of them. An entry with ± stands for two. */
final class PrintedFormula implements PrintedResult {
  /** Above the error of a computed equilibrium or eigenvalue, and far below that of any slip. */
  private static final double TOLERANCE = 1e-7;

  /** A computed entry this much smaller than the largest one may be a zero. */
  private static final double NOISE = 1e-13;

  private static final int MAX_ENTRIES_SHOWN = 3;
  private static final Pattern NAME = Pattern.compile("(?<![\\d.])\\p{L}[\\p{L}\\p{N}_]*");

  /** {@code place} names the entry, and is empty where there is only one. */
  private record FormulaEntry(String place, String expression) {}

  private final String source;
  private final Abbreviations abbreviations;
  private final List<FormulaEntry> entries = new ArrayList<>();

  /** A changed model may spell its names otherwise, but its variations all share one structure. */
  private final Map<Structure, List<Expr>> resolved = new MapMaker().weakKeys().makeMap();

  PrintedFormula(String source, Abbreviations abbreviations) {
    this.source = source;
    this.abbreviations = abbreviations;
    List<String> rows = TupleText.split(TupleText.unwrapped(source), ';');
    for (int row = 0; row < rows.size(); row++) {
      List<String> cells = new ArrayList<>();
      for (String cell : TupleText.split(rows.get(row), ',')) {
        cells.add(cell.replace('±', '+'));
        if (cell.contains("±")) {
          cells.add(cell.replace('±', '-'));
        }
      }
      for (int column = 0; column < cells.size(); column++) {
        String place =
            rows.size() > 1
                ? "row " + (row + 1) + ", column " + (column + 1) + ": "
                : cells.size() > 1 ? "entry " + (column + 1) + ": " : "";
        entries.add(new FormulaEntry(place, abbreviations.expand(cells.get(column)).text()));
      }
    }
  }

  /** This formula with every occurrence of one part replaced. */
  PrintedFormula corrected(String part, String meant) {
    if (!source.contains(part)) {
      throw new IllegalArgumentException(
          "`" + part + "` is not part of the formula `" + source + "`. Copy it letter for letter.");
    }
    return new PrintedFormula(source.replace(part, meant), abbreviations);
  }

  /** Model text as a paper would set it: {@code beta*d1} is β·d₁. */
  static String typeset(String text) {
    return NAME.matcher(text)
        .replaceAll(name -> Matcher.quoteReplacement(Names.unicode(name.group())))
        .replaceAll("\\^2(?![\\d.^])", "²")
        .replace("sqrt", "√")
        .replace('*', '·')
        .replace('-', '−');
  }

  @Override
  public String text() {
    return typeset(source);
  }

  /** As it is printed, with the paper's abbreviations. */
  String html() {
    return FormulaHtml.arranged(
        TupleText.split(TupleText.unwrapped(source), ';').stream()
            .map(row -> TupleText.split(row, ',').stream().map(this::html).toList())
            .toList());
  }

  private String html(String cell) {
    return FormulaHtml.plusOrMinus(
        FormulaHtml.of(abbreviations.read(cell.replace('±', '+'))),
        FormulaHtml.of(abbreviations.read(cell.replace('±', '-'))));
  }

  @Override
  public Agreement compare(Model model, Object computed) {
    double[] values = ComputedValues.of(computed);
    if (values.length != entries.size()) {
      return Agreement.miscounted(entries.size(), values);
    }
    double[] printed = at(model);
    double floor = NOISE * Arrays.stream(values).map(Math::abs).max().orElse(0);
    List<String> wrong =
        IntStream.range(0, values.length)
            .filter(i -> Math.abs(printed[i] - values[i]) > TOLERANCE * Math.abs(values[i]) + floor)
            .mapToObj(i -> entries.get(i).place() + contrast(values[i], printed[i]))
            .toList();
    String listed = wrong.stream().limit(MAX_ENTRIES_SHOWN).collect(Collectors.joining("; "));
    String rest =
        wrong.size() > MAX_ENTRIES_SHOWN
            ? "; and " + (wrong.size() - MAX_ENTRIES_SHOWN) + " more"
            : "";
    return new Agreement(wrong.isEmpty(), wrong.isEmpty() ? "agrees" : listed + rest, "");
  }

  private double[] at(Model model) {
    Structure structure = model.structure();
    double[] state = model.initialState();
    double[] values = model.values();
    double[] printed =
        resolved
            .computeIfAbsent(
                structure,
                s -> entries.stream().map(e -> s.expression(e.expression(), false)).toList())
            .stream()
            .mapToDouble(expr -> structure.evaluate(expr, 0, state, values))
            .toArray();
    if (!Arrays.stream(printed).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("The printed formula has no finite value here.");
    }
    return printed;
  }

  private static String contrast(double computed, double printed) {
    int digits = Numbers.brief(computed).equals(Numbers.brief(printed)) ? 9 : 6;
    return Numbers.rounded(computed, digits)
        + ", where the paper's formula gives "
        + Numbers.rounded(printed, digits);
  }
}

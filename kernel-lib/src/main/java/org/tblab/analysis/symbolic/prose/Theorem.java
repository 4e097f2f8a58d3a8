package org.tblab.analysis.symbolic.prose;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.tblab.expr.LatexPrinter;
import org.tblab.support.Html;
import org.tblab.support.Internal;

/** A titled statement with its proof, or with what stands in the way of one. */
@Internal
public final class Theorem {
  private record Passage(String html, String latex, String text) {}

  private final String title;
  private final List<Passage> passages = new ArrayList<>();

  public Theorem(String title) {
    this.title = title;
  }

  /** A paragraph, with mathematics in place of each {@code %s}. */
  public void say(String words, Maths... parts) {
    passages.add(
        new Passage(
            "<p>" + filled(words, Html::text, parts, m -> Html.inlineMath(m.latex())) + "</p>",
            filled(words, UnaryOperator.identity(), parts, m -> "$" + m.latex() + "$"),
            filled(words, UnaryOperator.identity(), parts, Maths::text)));
  }

  private static String filled(
      String words, UnaryOperator<String> escape, Maths[] parts, Function<Maths, String> printer) {
    return escape.apply(words).formatted(List.of(parts).stream().map(printer).toArray());
  }

  /** Displayed lines. Each is lined up at its first relation. */
  public void show(List<Maths> rows) {
    if (rows.isEmpty()) {
      return;
    }
    String latex =
        LatexPrinter.aligned(
            rows.stream()
                .map(row -> row.latex().replaceFirst(" (?=[=<>] |\\\\[lg]e )|$", " &"))
                .toList());
    passages.add(
        new Passage(
            Html.math(latex),
            "\\[\n" + latex + "\n\\]",
            rows.stream().map(row -> "  " + row.text()).collect(Collectors.joining("\n"))));
  }

  /** Adds another's passages, without its title. */
  public void append(Theorem other) {
    passages.addAll(other.passages);
  }

  public String html() {
    return "<h4>" + Html.text(title) + "</h4>" + joined(Passage::html, "");
  }

  public String latex() {
    return "\\subsection*{" + title + "}\n" + joined(Passage::latex, "\n") + "\n";
  }

  @Override
  public String toString() {
    return title + "\n" + joined(Passage::text, "\n");
  }

  private String joined(Function<Passage, String> form, String gap) {
    return passages.stream().map(form).collect(Collectors.joining(gap));
  }
}

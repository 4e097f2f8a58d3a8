package org.tblab.control.symbols;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.Subexpressions;
import org.tblab.model.Structure;
import org.tblab.support.Names;

/** The names that the conditions add to a model's, and equations in both text and LaTeX. */
final class Notation {
  /** One line, in both forms. */
  record Row(String text, String latex) {}

  /** A sum breaks after about this many characters, to fit a page. */
  private static final int LINE = 70;

  private final Structure structure;
  private final Map<String, String> added = new HashMap<>();

  Notation(Structure structure) {
    this.structure = structure;
  }

  /** The first of these letters that the model does not use, with or without a subscript. */
  String freeLetter(String... letters) {
    Set<String> taken =
        Stream.of(
                structure.compartments(),
                structure.parameters(),
                structure.lets().keySet(),
                structure.flowNames())
            .flatMap(names -> names.stream())
            .map(name -> Names.key(Names.parts(name).base()))
            .collect(Collectors.toSet());
    return Stream.concat(Stream.of(letters), Stream.iterate(letters[0], word -> word + "x"))
        .filter(letter -> !taken.contains(letter))
        .findFirst()
        .orElseThrow();
  }

  /** A letter with a name or a number as its subscript, which may be empty. */
  Expr symbol(String letter, String subscript) {
    return subscript.isEmpty()
        ? new Expr.Sym(letter)
        : named(
            letter + "_" + subscript, Names.latex(letter) + "_{" + Names.latex(subscript) + "}");
  }

  Expr named(String text, String latex) {
    added.put(text, latex);
    return new Expr.Sym(text);
  }

  String text(Expr expr) {
    return withIndicators(expr).text();
  }

  String latex(Expr expr) {
    return withIndicators(expr).latexWith(name -> added.getOrDefault(name, Names.latex(name)));
  }

  Row equation(String text, String latex, Expr right) {
    StringBuilder lines = new StringBuilder();
    int width = 0;
    for (Expr term : right instanceof Expr.Sum ? right.children() : List.of(right)) {
      int length = width(term);
      boolean breaks = width > 0 && width + length > LINE;
      lines.append(breaks ? " \\\\\n&\\quad {}" : "");
      lines.append(term instanceof Expr.Neg ? " " : width > 0 ? " + " : " ").append(latex(term));
      width = (breaks ? 0 : width) + length;
    }
    return new Row(text + " = " + text(right), latex + " &=" + lines);
  }

  static boolean fitsHalfALine(Expr expr) {
    return width(expr) <= LINE / 2 || !(expr instanceof Expr.Sum);
  }

  private static int width(Expr expr) {
    return expr.textWith(name -> "xx").length();
  }

  Row equation(Expr left, Expr right) {
    return equation(text(left), latex(left), right);
  }

  /**
   * The slope of a min, max or abs holds on one side of its corner. The corner itself is left out.
   */
  private Expr withIndicators(Expr expr) {
    Expr inner = Subexpressions.map(expr, this::withIndicators);
    if (!(inner instanceof Expr.Call call)) {
      return inner;
    }
    Expr first = call.arguments().get(0);
    if (call.op() == Op.IF_POSITIVE) {
      Expr indicator =
          named("if(" + text(first) + " > 0, 1, 0)", "\\mathbf{1}_{" + latex(first) + " > 0}");
      return Algebra.product(call.arguments().get(1), indicator);
    }
    return call.op() == Op.TIMES ? Algebra.product(call.arguments()) : inner;
  }
}

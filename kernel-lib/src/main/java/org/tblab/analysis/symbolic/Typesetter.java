package org.tblab.analysis.symbolic;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.expr.Expr;
import org.tblab.model.Kind;
import org.tblab.model.Structure;
import org.tblab.support.Names;

/** Typesets formulas, in which a compartment's name stands for its initial value. */
final class Typesetter {
  static final String R0 = "\\mathcal{R}_0";

  /** The printer of expressions knows only a model's names, so others go through it as marks. */
  private static final Pattern MARK = Pattern.compile("\\\\mathrm\\{mark(\\d+)of}");

  private final Structure structure;

  Typesetter(Structure structure) {
    this.structure = structure;
  }

  String latex(Expr expr) {
    List<String> special = new ArrayList<>();
    boolean subscripts =
        expr.names().stream().filter(this::isCompartment).allMatch(this::takesZero);
    Expr marked =
        expr.replace(
            sym -> {
              String name = sym.name();
              if (name.endsWith(FractionWriter.STAR)) {
                special.add("{" + starred(name.substring(0, name.length() - 1)) + "}");
              } else if (isCompartment(name)) {
                special.add(Names.latex(name) + (subscripts ? "_{0}" : "(0)"));
              } else {
                return sym;
              }
              return new Expr.Sym("mark" + (special.size() - 1) + "of");
            });
    return MARK.matcher(marked.latex())
        .replaceAll(mark -> Matcher.quoteReplacement(special.get(Integer.parseInt(mark.group(1)))));
  }

  static String starred(String compartment) {
    return Names.latex(compartment) + "^{*}";
  }

  String equation(String left, Expr right) {
    return left + " &= " + latex(right);
  }

  List<String> definitions(Map<String, Expr> definitions) {
    return definitions.entrySet().stream()
        .map(entry -> equation(Names.latex(entry.getKey()), entry.getValue()))
        .toList();
  }

  static String aligned(List<String> rows) {
    return "\\begin{aligned}\n" + String.join(" \\\\[0.4em]\n", rows) + "\n\\end{aligned}";
  }

  boolean isCompartment(String name) {
    return structure.kind(name).filter(Kind.COMPARTMENT::equals).isPresent();
  }

  /** S₀ is the custom, but R₀ would be read as something else, and I₁ has a subscript already. */
  private boolean takesZero(String compartment) {
    return !compartment.equals("R")
        && Names.parts(compartment).subscript().isEmpty()
        && structure.kind(compartment + "0").isEmpty()
        && structure.kind(compartment + "_0").isEmpty();
  }
}

package org.tblab.analysis.symbolic;

import java.util.List;
import java.util.Map;
import org.tblab.expr.Expr;
import org.tblab.model.Kind;
import org.tblab.model.Structure;
import org.tblab.support.Internal;
import org.tblab.support.Names;

/** Typesets formulas, in which a compartment's name stands for its initial value. */
@Internal
public final class Typesetter {
  public static final String R0 = "\\mathcal{R}_0";

  private final Structure structure;

  public Typesetter(Structure structure) {
    this.structure = structure;
  }

  public String latex(Expr expr) {

    boolean subscripts =
        expr.names().stream().filter(this::isCompartment).allMatch(this::takesZero);
    return expr.latexWith(
        name -> {
          if (name.endsWith(FractionWriter.STAR)) {
            return "{" + starred(name.substring(0, name.length() - 1)) + "}";
          }
          return Names.latex(name) + (!isCompartment(name) ? "" : subscripts ? "_{0}" : "(0)");
        });
  }

  public static String starred(String compartment) {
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

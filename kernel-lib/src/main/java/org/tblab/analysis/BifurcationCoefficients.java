package org.tblab.analysis;

import org.tblab.expr.Expr;
import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * The coefficients a and b of Castillo-Chavez and Song (2004), at the disease-free state where R0 =
 * 1. Near there, the number infected follows z' = (a/2)z² + bz(p − p*).
 *
 * <p>Their signs are the model's own. Their sizes depend on a convention: the right null vector w
 * has infected entries that sum to 1, and the left one has v·w = 1.
 */
public final class BifurcationCoefficients implements Displayable {
  private final String name;
  private final double threshold;
  private final double a;
  private final double b;

  /** What it means where another strain is above its threshold; else empty. */
  private final String caveat;

  @Internal
  public BifurcationCoefficients(String name, double threshold, double a, double b, String caveat) {
    this.caveat = caveat;
    this.name = name;
    this.threshold = threshold;
    this.a = a;
    this.b = b;
  }

  /** The parameter's value p* at which R0 is 1, or that of one strain among several. */
  public double threshold() {
    return threshold;
  }

  /** Positive if the bifurcation is backward, and negative if it is forward. */
  public double a() {
    return a;
  }

  /** Positive if the parameter raises R0, and negative if it lowers it. */
  public double b() {
    return b;
  }

  /** {@code "forward"}, {@code "backward"} or, where a is zero, {@code "degenerate"}. */
  public String direction() {
    return a == 0 ? "degenerate" : a < 0 ? "forward" : "backward";
  }

  private String meaning() {
    if (!caveat.isEmpty()) {
      return caveat;
    }
    if (a == 0) {
      return "Higher terms decide the direction, which `bifurcation` shows.";
    }
    String side =
        b == 0 ? "" : " (%s %s this value)".formatted(name, a * b < 0 ? "above" : "below");
    return a < 0
        ? "A stable endemic state grows from zero where R0 is above 1%s.".formatted(side)
        : ("An unstable endemic state branches off where R0 is below 1%s, so bringing R0 below 1"
                + " may not end an endemic infection.")
            .formatted(side);
  }

  @Override
  @Internal
  public String html() {
    return "<p>The bifurcation at %s is <b>%s</b>: %s = %s and %s = %s.<br>%s</p>"
        .formatted(
            Html.inlineMath(new Expr.Sym(name).latex()) + " = " + Numbers.brief(threshold),
            direction(),
            Html.inlineMath("a"),
            Numbers.brief(a),
            Html.inlineMath("b"),
            Numbers.brief(b),
            Html.text(meaning()));
  }

  @Override
  public String toString() {
    return "The bifurcation at %s = %s is %s: a = %s and b = %s.\n%s"
        .formatted(
            name,
            Numbers.brief(threshold),
            direction(),
            Numbers.brief(a),
            Numbers.brief(b),
            meaning());
  }
}

package org.tblab.papers;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.tblab.model.Model;
import org.tblab.support.Internal;

/**
 * An equilibrium's eigenvalues, in the forms in which papers print them: those that can be read off
 * the Jacobian, and the polynomial that is left.
 */
@Internal
public record EigenvalueForms(Model model, List<Complex> eigenvalues) {
  public static EigenvalueForms diseaseFree(Model model) {
    return new EigenvalueForms(model, EquilibriumRow.diseaseFree(model).eigenvalues());
  }

  public static EigenvalueForms endemic(Model model) {
    return new EigenvalueForms(
        model,
        EquilibriumRow.endemic(model)
            .orElseThrow(() -> new IllegalArgumentException("There is no endemic equilibrium."))
            .eigenvalues());
  }

  /** For each expression, the real part of the nearest eigenvalue that is not taken yet. */
  public double[] nearest(String... expressions) {
    return take(new ArrayList<>(eigenvalues), expressions);
  }

  /** The eigenvalues other than those that {@link #nearest} picks. */
  public EigenvalueForms without(String... expressions) {
    List<Complex> rest = new ArrayList<>(eigenvalues);
    take(rest, expressions);
    return new EigenvalueForms(model, rest);
  }

  /** Largest first. */
  public List<Double> realParts() {
    return eigenvalues.stream().map(Complex::getReal).sorted(Comparator.reverseOrder()).toList();
  }

  /** a₁, a₂, … of the polynomial λⁿ + a₁λⁿ⁻¹ + … that has these roots. */
  public List<Double> coefficients() {
    List<Complex> a = new ArrayList<>(List.of(Complex.ONE));
    for (Complex root : eigenvalues) {
      a.add(Complex.ZERO);
      for (int i = a.size() - 1; i > 0; i--) {
        a.set(i, a.get(i).subtract(a.get(i - 1).multiply(root)));
      }
    }
    return a.stream().skip(1).map(Complex::getReal).toList();
  }

  /** a₁a₂ − a₃, which the Routh–Hurwitz criterion asks a cubic to have above zero. */
  public double hurwitz() {
    List<Double> a = coefficients();
    return a.get(0) * a.get(1) - a.get(2);
  }

  private double[] take(List<Complex> from, String... expressions) {
    double[] taken = new double[expressions.length];
    for (int i = 0; i < taken.length; i++) {
      double wanted = model.value(expressions[i]);
      Complex nearest =
          Collections.min(from, Comparator.comparingDouble(z -> z.subtract(wanted).abs()));
      from.remove(nearest);
      taken[i] = nearest.getReal();
    }
    return taken;
  }
}

package org.tblab.analysis.symbolic.endemic;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.tblab.analysis.symbolic.DerivedEquation;
import org.tblab.analysis.symbolic.Formulas;
import org.tblab.analysis.symbolic.SymbolicRates;
import org.tblab.analysis.symbolic.prose.Theorem;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.support.Displayable;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/**
 * The polynomial whose positive roots are the endemic states, in the force of infection or in an
 * infectious compartment. It shows the signs of its coefficients, Descartes' count of its roots,
 * and R0 at any fold.
 */
public final class EndemicPolynomial implements Displayable {
  private final Model model;
  private final Function<Model, EndemicPolynomial> afresh;
  private final Map<String, DerivedEquation> coefficients;
  private final String variable;
  private final EndemicRoots roots;
  private final Theorem account;

  /**
   * Derives it.
   *
   * @param model as the user has it, perhaps with values missing
   * @param rates with every compartment unknown
   * @param afresh the same for another model
   */
  @Internal
  public EndemicPolynomial(
      Model model, SymbolicRates rates, Expr r0, Function<Model, EndemicPolynomial> afresh) {
    this.model = model;
    this.afresh = afresh;
    PolynomialDerivation derivation = new PolynomialDerivation(rates, r0);
    roots = new EndemicRoots(derivation);
    PolynomialAccount writer = new PolynomialAccount(derivation, roots, model);
    coefficients = writer.coefficients();
    account = writer.account();
    variable = Elimination.name(derivation.elimination.variable);
  }

  /**
   * The highest power of the variable.
   *
   * <pre>{@code r0Formula(m.plus("R -> S : R/180")).endemicPolynomial().degree()}</pre>
   */
  public int degree() {
    return coefficients.size() - 1;
  }

  /**
   * The name of the force of infection, or of the compartment, that the polynomial is in.
   *
   * <pre>{@code r0Formula(m.plus("R -> S : R/180")).endemicPolynomial().variable()}</pre>
   */
  public String variable() {
    return variable;
  }

  /**
   * The coefficients, highest power first: a2, a1 and a0, or another letter if those are taken.
   *
   * <pre>{@code r0Formula(m.plus("R -> S : R/180")).endemicPolynomial().coefficients()}</pre>
   */
  public Formulas coefficients() {
    return new Formulas(
        model, other -> other.equals(model) ? coefficients : afresh.apply(other).coefficients);
  }

  /**
   * The variable at each endemic state, in order. A notice names any positive root that is not a
   * state, and any state that is not a root.
   *
   * <pre>{@code r0Formula(m.plus("R -> S : R/180")).endemicPolynomial().roots()}</pre>
   */
  public double[] roots() {
    requireValues();
    roots.mismatches.forEach(mismatch -> Feedback.notice(mismatch.text()));
    return roots.roots.stream().mapToDouble(root -> root).toArray();
  }

  /**
   * R0 at each fold, where two endemic states meet as transmission is scaled, lowest first. It is
   * empty if there is none.
   *
   * <pre>{@code r0Formula(m.plus("R -> S : R/180")).endemicPolynomial().folds()}</pre>
   */
  public double[] folds() {
    requireValues();
    List<Double> folds =
        roots
            .folds()
            .orElseThrow(
                () ->
                    new NoResultException(
                        "R0 does not scale with one force of infection in this model, so R0 at a"
                            + " fold depends on what is varied. Use `bifurcation`."));
    return folds.stream().mapToDouble(r0 -> r0).toArray();
  }

  /** The roots and folds of a model with stand-ins are no result. */
  private void requireValues() {
    model.requireValues(PolynomialAccount.lacking(model, roots.derivation));
  }

  /**
   * All that it shows, as LaTeX source for a manuscript, which needs amsmath.
   *
   * <pre>{@code r0Formula(m.plus("R -> S : R/180")).endemicPolynomial().latex()}</pre>
   */
  public String latex() {
    return account.latex();
  }

  @Override
  @Internal
  public String html() {
    return "<div>" + account.html() + "</div>";
  }

  @Override
  public String toString() {
    return account.toString();
  }
}

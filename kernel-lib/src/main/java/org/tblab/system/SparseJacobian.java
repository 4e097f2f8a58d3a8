package org.tblab.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.tblab.expr.CompiledTape;
import org.tblab.numerics.SparsePattern;
import org.tblab.support.Internal;

/**
 * The exact Jacobian, negated, for the stiff method's linear systems. Each let is an unknown of its
 * own, after the state. So a population size or a force of infection adds one row and one column,
 * where chaining it through would fill the whole matrix.
 */
@Internal
public final class SparseJacobian {
  /** One compiled partial derivative's part in one entry. */
  private record Term(int partial, int row, int column, int sign) {}

  public final SparsePattern pattern;

  /** By place, the rows that belong to the state and not to a let. */
  public final boolean[] differential;

  private final PartialDerivatives partials;
  private final Term[] terms;

  SparseJacobian(CompiledModel compiled, PartialDerivatives partials) {
    this.partials = partials;
    int states = compiled.extendedSize();
    List<Term> found = new ArrayList<>();
    for (int let = 0; let < partials.lets; let++) {
      addTerms(found, compiled, let, states + let, -1);
    }
    for (int flow = 0; flow < compiled.flows(); flow++) {
      addTerms(found, compiled, partials.lets + flow, compiled.source(flow), 1);
      addTerms(found, compiled, partials.lets + flow, compiled.target(flow), -1);
      addTerms(found, compiled, partials.lets + flow, compiled.counter(flow), -1);
    }
    BitSet[] rows = new BitSet[states + partials.lets];
    Arrays.setAll(rows, row -> new BitSet());
    found.forEach(term -> rows[term.row].set(term.column));
    pattern = new SparsePattern(rows);
    terms = found.stream().map(this::placed).toArray(Term[]::new);
    differential = new boolean[rows.length];
    for (int i = 0; i < states; i++) {
      differential[pattern.places[i]] = true;
    }
  }

  private void addTerms(
      List<Term> found, CompiledModel compiled, int definition, int row, int sign) {
    for (int i = partials.starts[definition]; i < partials.starts[definition + 1]; i++) {
      int by = partials.by[i];
      if (row >= 0 && by != compiled.size()) { // That column is the time.
        int column = by < partials.width ? by : compiled.extendedSize() + by - partials.width;
        found.add(new Term(i, row, column, sign));
      }
    }
  }

  private Term placed(Term term) {
    return new Term(
        term.partial, pattern.places[term.row], pattern.entry(term.row, term.column), term.sign);
  }

  /** The numbers, for one thread. */
  public final class Values {
    public final double[][] matrix = pattern.matrix();
    private final CompiledTape.Evaluator code = partials.code.evaluator();
    private final double[] direct = new double[partials.by.length];

    public void update(double time, double[] state, double[] values) {
      code.evaluate(time, state, values, direct);
      for (int row = 0; row < matrix.length; row++) {
        Arrays.fill(matrix[row], 0);
        matrix[row][pattern.diagonals[row]] = differential[row] ? 0 : 1;
      }
      for (Term term : terms) {
        // Newton's method can do without an infinite slope, as of a root at zero.
        if (Double.isFinite(direct[term.partial])) {
          matrix[term.row][term.column] += term.sign * direct[term.partial];
        }
      }
    }
  }
}

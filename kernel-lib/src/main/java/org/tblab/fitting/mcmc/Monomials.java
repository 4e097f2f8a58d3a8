package org.tblab.fitting.mcmc;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.tblab.numerics.Vectors;

/** The terms of a polynomial, in an order in which those of the first k variables come first. */
final class Monomials {
  /** An earlier term times a variable. */
  private record Term(int parent, int variable, int degree) {}

  private final List<Term> terms = new ArrayList<>(List.of(new Term(0, 0, 0)));

  /** By k: how many terms the first k variables have. */
  private final int[] counts;

  /**
   * Up to the degree, or a lower one if that makes too many terms. A quadratic may lose variables.
   */
  Monomials(int variables, int degree, double most) {
    counts = new int[variables + 1];
    counts[0] = 1;
    int allowed = degree;
    while (allowed > 2 && count(variables, allowed) > most) {
      allowed--;
    }
    for (int k = 0; k < variables; k++) {
      if (count(k + 1, allowed) <= most) {
        add(k, allowed);
      }
      counts[k + 1] = terms.size();
    }
  }

  private static double count(int variables, int degree) {
    return CombinatoricsUtils.binomialCoefficientDouble(variables + degree, degree);
  }

  private void add(int variable, int degree) {
    for (int parent = 0; parent < terms.size(); parent++) {
      if (terms.get(parent).degree < degree) {
        terms.add(new Term(parent, variable, terms.get(parent).degree + 1));
      }
    }
  }

  int count() {
    return terms.size();
  }

  /** The places of the terms in the first k variables, up to a degree. */
  int[] upTo(int k, int degree) {
    return Vectors.where(counts[k], i -> terms.get(i).degree <= degree);
  }

  /** Adds to the values of the terms in the first k − 1 variables those in the first k. */
  void extend(double[] values, double[] variables, int k) {
    values[0] = 1;
    for (int i = counts[Math.max(0, k - 1)]; i < counts[k]; i++) {
      Term term = terms.get(i);
      values[i] = values[term.parent] * variables[term.variable];
    }
  }
}

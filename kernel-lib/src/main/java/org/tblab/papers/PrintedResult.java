package org.tblab.papers;

import org.tblab.model.Model;

/** What a paper prints, able to compare itself with what a model gives. */
interface PrintedResult {
  /**
   * One comparison.
   *
   * @param computed what the model gives, for the table
   * @param explanation how the two agree or differ, as a sentence; may be empty
   */
  record Agreement(boolean agrees, String computed, String explanation) {
    /** For a tuple of the wrong length. */
    static Agreement miscounted(int printed, double[] computed) {
      String explanation =
          computed.length == 0
              ? "The model has no such value."
              : "The paper lists " + printed + " and the model gives " + computed.length + ".";
      return new Agreement(false, ComputedValues.show(computed), explanation);
    }
  }

  /** As the table shows it. */
  String text();

  Agreement compare(Model model, Object computed);

  /** Something said in words, which a computation finds true or false. */
  record PrintedStatement(String text) implements PrintedResult {
    @Override
    public Agreement compare(Model model, Object computed) {
      if (computed instanceof Boolean holds) {
        return new Agreement(holds, holds ? "holds" : "does not hold", "");
      }
      throw new IllegalArgumentException("A statement's computation must give true or false.");
    }
  }
}

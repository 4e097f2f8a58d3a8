package org.tblab.papers;

import org.tblab.model.Model;

/** What a paper prints, able to compare itself with what a model gives. */
interface Printed {
  /**
   * One comparison.
   *
   * @param computed what the model gives, for the table
   * @param remark how the two agree or differ, as a sentence; may be empty
   */
  record Comparison(boolean agrees, String computed, String remark) {
    /** For a tuple of the wrong length. */
    static Comparison miscounted(int printed, double[] computed) {
      String remark =
          computed.length == 0
              ? "The model has no such value."
              : "The paper lists " + printed + " and the model gives " + computed.length + ".";
      return new Comparison(false, Values.show(computed), remark);
    }
  }

  /** As the table shows it. */
  String text();

  Comparison compare(Model model, Object computed);

  /** Something said in words, which a computation finds true or false. */
  record Statement(String text) implements Printed {
    @Override
    public Comparison compare(Model model, Object computed) {
      if (computed instanceof Boolean holds) {
        return new Comparison(holds, holds ? "holds" : "does not hold", "");
      }
      throw new IllegalArgumentException("A statement's computation must give true or false.");
    }
  }
}

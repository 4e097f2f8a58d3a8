/**
 * Checks what a paper says against its model. Read {@link org.tblab.papers.Paper} first: its
 * builder collects the rows, and {@code ClaimChecker} computes and judges them.
 *
 * <p>A <em>claim</em> is something that the paper says, and gets a <em>verdict</em>. A
 * <em>remark</em> is the reader's own check, and is in no total. A <em>scenario</em> is a named
 * change to the model. A <em>variation</em> is the model at other, seeded values, on which formulas
 * and theorems are tried.
 *
 * <p>{@link org.tblab.papers.Papers} is the entry to the five papers, and the only class here that
 * uses the package {@code published}.
 */
package org.tblab.papers;

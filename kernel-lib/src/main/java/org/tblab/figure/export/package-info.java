/**
 * Turns any chart or figure into PNG, SVG or PDF, a text alternative, or a table of its numbers.
 *
 * <p>Read {@link org.tblab.figure.export.Pictures} first: every format paints through it. A
 * picture's <i>density</i> is its pixels for each CSS pixel. Charts that users build with XChart
 * alone are taken too. A <i>page</i> is a chart laid out for a width on paper.
 */
package org.tblab.figure.export;

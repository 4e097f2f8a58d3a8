/**
 * A model's whole analysis in one call, as a display, an HTML file or a LaTeX manuscript. Read
 * {@link ReportSections} first.
 *
 * <p>A report has <i>sections</i>, each made of <i>blocks</i> that have an HTML, a plain and a
 * LaTeX form. A section that does not apply to the model says why.
 */
package org.tblab.report;

/**
 * A model's whole analysis in one call, as a display or as one HTML file. Read {@link
 * ReportSections} first.
 *
 * <p>A report has <i>sections</i>, each made of <i>blocks</i> that have an HTML and a plain form. A
 * section that does not apply to the model says why.
 */
package org.tblab.report;

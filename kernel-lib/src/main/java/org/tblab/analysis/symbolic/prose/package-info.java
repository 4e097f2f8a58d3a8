/** Words and mathematics together, as HTML, LaTeX and plain text. Read {@link Theorem} first. */
package org.tblab.analysis.symbolic.prose;

/**
 * The look that all figures share: colours, fonts, typeset text and numbers.
 *
 * <p>Read {@link org.tblab.figure.style.Theme} first. A <i>label</i> is one line of typeset text,
 * made of <i>runs</i> in one style each; a <i>paragraph</i> is labels wrapped to a width. A
 * compartment's <i>position</i> is its place in the palette.
 */
package org.tblab.figure.style;

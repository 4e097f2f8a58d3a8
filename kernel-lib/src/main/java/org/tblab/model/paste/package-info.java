/**
 * Reads equations and values as papers print them: LaTeX, text copied from a PDF, and tables. Read
 * {@link PasteReader} first. It gives ordinary statements, whose places are in the user's text.
 *
 * <p>After {@link Macros} are written out, {@link PieceScanner} cuts the text into <i>pieces</i>:
 * letters, numbers, signs and prose. A <i>clause</i> is a left side and the pieces of its formula,
 * from an equals sign or a table's row. The left sides make the {@link Vocabulary}, which splits a
 * <i>run</i> of letters such as βSI into names. A <i>mark</i> is a star, prime or accent. A
 * <i>remark</i> tells the user how something was read. Whatever is not read is either plain prose
 * or a mistake.
 */
package org.tblab.model.paste;

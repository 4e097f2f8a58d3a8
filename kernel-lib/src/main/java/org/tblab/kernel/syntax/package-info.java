/**
 * Reads a cell's Java without running it. Read {@link CellText} first.
 *
 * <p>{@link CellText} works on any text, even half typed. {@link ParsedStatement} is the compiler's
 * syntax tree, and {@link ExpressionTypes} gives its types by reflection, which is far quicker than
 * compiling. A type that it cannot be sure of is null, and nothing is said of it.
 */
package org.tblab.kernel.syntax;

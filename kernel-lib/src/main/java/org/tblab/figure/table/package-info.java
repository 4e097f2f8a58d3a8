/**
 * Reads a table for drawing: which column goes across, which are drawn, and what they are called.
 *
 * <p>Read {@link org.tblab.figure.table.ColumnRoles} first. An <i>output</i> is a column to draw,
 * and its <i>companions</i> are columns such as {@code I lower}. <i>Groups</i> are the columns that
 * tell one <i>run</i> of rows from another. {@code DateColumns} decides which columns are dates.
 */
package org.tblab.figure.table;

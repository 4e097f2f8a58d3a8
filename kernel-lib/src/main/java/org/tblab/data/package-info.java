/**
 * Reads tables from files as people save them, and writes them.
 *
 * <p>Read {@link org.tblab.data.DataFiles} first. Text or a sheet becomes a {@code CellBuffer};
 * {@code TableBounds} finds the header and the data in it; {@code ColumnTypes} types each column.
 *
 * <p>A <i>line</i> is counted as in the user's editor, and a <i>row</i> among those that are not
 * empty. A <i>remark</i> tells the user what was assumed or left out. A <i>refusal</i> stops the
 * reading, and names the {@link org.tblab.data.ReadOption} that settles the doubt.
 */
package org.tblab.data;

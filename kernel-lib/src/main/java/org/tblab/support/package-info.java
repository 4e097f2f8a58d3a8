/**
 * What every package needs: names, numbers as text, result tables, notices, progress, threads and
 * files. Read {@link ResultTable} and {@link Feedback} first.
 *
 * <p>A <i>notice</i> is a remark shown beside a result. A column's <i>role</i> says what it holds.
 * {@link LabException} is the root of the failures that code may catch by type; a plain {@code
 * IllegalArgumentException} is a mistake in a call, and must reach the user.
 */
package org.tblab.support;

/**
 * A model and its text, in stages: {@link StatementReader} gives {@link Statement}s, and {@link
 * Resolver} checks them and gives a {@link Structure}. Pasted text gets its statements from the
 * package {@code paste}. Read {@link Model} first.
 *
 * <p>The <i>structure</i> is all of a model but its numbers. The <i>values</i> are one array, of
 * the parameters and then the initial values, in which each name has a <i>slot</i>. A <i>let</i> is
 * a named expression. A <i>tally</i> is a compartment that no rate depends on. A {@link Feature} is
 * something that not every method handles. A <i>stand-in</i> is an arbitrary number for a value
 * that was left out.
 */
package org.tblab.model;

/**
 * The library's Javadoc, for {@code help}, Shift-Tab and advice. Read {@link ApiDocs} first.
 *
 * <p>The jar carries the sources and {@code api.txt}, so a promised class or method needs no entry
 * here. A method's example is the {@code <pre>} block of its Javadoc, or else its line in {@code
 * examples.txt}.
 */
package org.tblab.kernel.docs;

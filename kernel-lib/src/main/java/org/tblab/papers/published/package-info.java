/**
 * The claims of five published papers on tuberculosis, and our remarks on them, in each paper's
 * order. Read {@link org.tblab.papers.published.MishraSrivastava} first: it is the shortest.
 *
 * <p>A row is a claim only if the paper says it, and one slip is one claim. A consequence of a
 * counted slip, a reading of ours and a test of a reconstruction are remarks. Every claim that
 * differs has a note.
 */
package org.tblab.papers.published;

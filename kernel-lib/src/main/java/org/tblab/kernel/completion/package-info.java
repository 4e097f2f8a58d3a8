/**
 * Answers Tab and Shift-Tab. Read {@link Completions} first, and then {@link Tooltips}.
 *
 * <p>Both put the library's own answers before JShell's. Positions count Java's chars: the kernel
 * converts them from and to the code points of Jupyter's protocol.
 */
package org.tblab.kernel.completion;

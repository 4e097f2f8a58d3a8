/**
 * Tells someone who knows no Java what to write. Read {@link Traps} first.
 *
 * <p>A <i>trap</i> is valid Java that does not mean what it seems to, such as {@code 1/14}: it gets
 * a notice, and the cell still runs. A <i>slip</i> is what the compiler refuses: {@link
 * CompilerAdvice} puts that in plain words.
 */
package org.tblab.kernel.advice;

/**
 * Marks the answers to the course's exercises. Read {@link Course} first.
 *
 * <p>An <i>exercise</i> knows the right answer and the usual wrong ones, and gives a <i>mark</i>
 * with a hint. The answers are worked out without the calls that they test.
 */
package org.tblab.course;

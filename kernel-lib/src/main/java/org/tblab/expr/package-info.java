/**
 * Expressions, in stages: {@link Lexer}, {@link Parser}, the tree {@link Expr}, and from it
 * derivatives, printing and compiled code. Read {@link Expr} first.
 *
 * <p>A <i>tape</i> is a list of operations in which each is done once and no name is left. {@link
 * TapeCompiler} turns it into bytecode, in <i>segments</i> short enough for the JIT. To add a
 * function or a kind of node, add it to {@link Op} or {@link Expr.Visitor}, and the compiler lists
 * the rest.
 */
package org.tblab.expr;

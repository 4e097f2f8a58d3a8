/**
 * TB Lab: epidemic models in Java notebooks. Read {@link Lab} first: it holds the calls that users
 * type, and only delegates.
 *
 * <p>Each package below uses only those before it in {@code ArchitectureTest}'s order. Types marked
 * {@code @Internal} may change in any release; the others are listed in {@code api.txt}.
 */
package org.tblab;

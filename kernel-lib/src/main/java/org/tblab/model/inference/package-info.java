/**
 * Works out what a model's text leaves unsaid: the flows behind printed equations ({@link
 * FlowFinder}, to be read first), and which compartments and flows are infection ({@link
 * InfectionFinder}). {@link FullModel} restores a class that was eliminated, and {@link Seasons}
 * finds what is periodic.
 *
 * <p>A term is a <i>gain</i> or a <i>loss</i> of its equation. Its <i>shape</i> is how it depends
 * on the state. A <i>contact</i> multiplies two things that change. A rate's <i>carriers</i> are
 * the compartments without which it is zero. A <i>complement</i> is a bracket such as {@code N - S
 * - I}, and <i>dilution</i> is the {@code d*i*s} that deaths add to each share of a population.
 */
package org.tblab.model.inference;

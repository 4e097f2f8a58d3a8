/**
 * Connects the library to Jupyter: displays, {@code %%model}, errors, help and the installer. Read
 * {@link Notebook} first. No other package knows of IJava or JJava.
 *
 * <p>A <i>host</i> is the Java kernel that the library is loaded into. {@link LabKernel} is IJava
 * with the library loaded already, and {@link LabConnection} feeds it Jupyter's requests.
 */
package org.tblab.kernel;

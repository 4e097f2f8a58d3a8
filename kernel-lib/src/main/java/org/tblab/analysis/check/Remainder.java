package org.tblab.analysis.check;

import java.util.List;

/**
 * The class of a {@link Total} that has no equation, where rates use it as {@code N - S - I}.
 *
 * @param feeds the classes that it enters at a rate per head
 * @param infected whether it infects others, or leads to disease without a contact
 */
record Remainder(List<String> feeds, boolean infected) {}

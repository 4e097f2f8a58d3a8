package org.tblab.simulation;

/** What may follow the times in a call that runs a model: axes, scenarios and a tolerance. */
public sealed interface RunOption permits Axis, Scenario, Tolerance {}

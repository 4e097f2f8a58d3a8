package org.tblab.model;

import org.tblab.support.Internal;

/**
 * What a model may have beyond an autonomous system of ordinary differential equations. A feature
 * that is added here is refused by every solver and analysis until its {@link FeatureSupport} lists
 * it.
 */
@Internal
public enum Feature {
  RATES_IN_TIME("rates that depend on `t`"),
  INTERVENTIONS("interventions"),
  PIECEWISE_RATES("rates that use `if`, `linear`, `steps` or `smooth`"),
  STATE_SWITCHES("rates that jump as the compartments change (by `if` or `steps`)"),
  TRIGGERS("triggers (`when`)");

  private final String words;

  Feature(String words) {
    this.words = words;
  }

  /** As it is named in a message. */
  String words() {
    return words;
  }
}

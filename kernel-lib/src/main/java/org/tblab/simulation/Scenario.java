package org.tblab.simulation;

import org.tblab.model.Model;
import org.tblab.support.Internal;

/** A model with the name that it has in the column {@code scenario}. */
public final class Scenario implements RunOption {
  private final String name;
  private final Model model;

  private Scenario(String name, Model model) {
    this.name = name;
    this.model = model;
  }

  @Internal
  public static Scenario of(String name, Model model) {
    if (name == null || name.isBlank() || model == null) {
      throw new IllegalArgumentException(
          "A scenario needs a name and a model, as in scenario(\"No change\", m).");
    }
    return new Scenario(name, model);
  }

  public String name() {
    return name;
  }

  public Model model() {
    return model;
  }

  @Override
  public String toString() {
    return "Scenario: " + name;
  }
}

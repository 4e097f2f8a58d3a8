package org.tblab.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class FeatureSupportTest {
  private static final Model PLAIN = Model.parse("compartment X = 1\nparameter k = 2\nX -> : k*X");
  private static final Model BOTH = PLAIN.with("k", "1 + sin(t)").at(3).move("1", "", "X");

  @Test
  void aModelSaysWhatItHas() {
    assertThat(PLAIN.structure().features()).isEmpty();
    assertThat(PLAIN.plus("let shown = t*X").structure().features()).isEmpty();
    assertThat(BOTH.structure().features())
        .containsExactly(Feature.RATES_IN_TIME, Feature.INTERVENTIONS);
  }

  @Test
  void modelsWithDifferentFeaturesShareNoCode() {
    assertThat(PLAIN.at(3).set("k", 1).structure().signature())
        .isNotEqualTo(PLAIN.structure().signature())
        .isEqualTo(PLAIN.at(5).set("k", 0).structure().signature());
  }

  @Test
  void whatIsNotListedIsRefusedByName() {
    FeatureSupport some = new FeatureSupport("This method", Feature.RATES_IN_TIME);
    assertThat(some.covers(PLAIN.structure())).isTrue();
    assertThat(some.covers(BOTH.structure())).isFalse();
    assertThatThrownBy(() -> some.require(BOTH.structure()))
        .isInstanceOf(UnsupportedFeatureException.class)
        .hasMessage("This method cannot take a model with interventions.");
    assertThatThrownBy(() -> new FeatureSupport("That one").require(BOTH.structure()))
        .hasMessage("That one cannot take a model with rates that depend on `t` or interventions.");
  }
}

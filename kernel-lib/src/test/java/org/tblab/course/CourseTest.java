package org.tblab.course;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;

/** Answers that students may type. The lessons' own solutions are run with the notebooks. */
class CourseTest {
  @Test
  void threeDigitsAreEnough() {
    assertThat(Course.check("1.2", 0.0909).correct()).isTrue();
    assertThat(Course.check("1.2", 0.092).correct()).isFalse();
    assertThat(Course.check("2.1", 3).correct()).isTrue();
  }

  @Test
  void aUsualSlipGetsItsOwnHint() {
    assertThat(Course.check("1.1", 0).toString()).startsWith("Not yet.").contains("1.0/5");
    assertThat(Course.check("1.1", "0.2").toString()).contains("without quotes");
    assertThat(Course.check("2.2", "betta*p").toString()).contains("did you mean `beta`");
  }

  @Test
  void anyFormOfAFormulaWillDo() {
    assertThat(Course.check("2.2", "β*(k + p*μ)/((k + μ)*(γ + μ + d))").correct()).isTrue();
    assertThat(Course.check("2.2", "β*(k + p)/((k + μ)*(γ + μ + d))").correct()).isFalse();
  }

  @Test
  void anUnknownExerciseListsTheRealOnes() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Course.check("9.9", 1))
        .withMessageContaining("1.1, 1.2");
  }
}

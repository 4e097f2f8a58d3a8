package org.tblab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tblab.Lab.fit;
import static org.tblab.Lab.linspace;
import static org.tblab.Lab.r0;
import static org.tblab.Lab.scenario;
import static org.tblab.Lab.simulate;
import static org.tblab.Lab.threshold;
import static org.tblab.Lab.vary;

import com.tngtech.archunit.core.domain.JavaClass;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.tblab.analysis.network.NoDiseaseFreeStateException;
import org.tblab.analysis.network.NoInfectionException;
import org.tblab.fitting.FitResult;
import org.tblab.fitting.Noise;
import org.tblab.fitting.problem.Likelihood;
import org.tblab.model.InitialValueException;
import org.tblab.model.Model;
import org.tblab.system.RunFailedException;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Expected failures have types, and a programming error is never taken for one of them. */
class FailuresTest {
  private static final Model SIS =
      Model.parse(
          "compartment S = 100 - I\ncompartment I = 1\nparameter beta = 0.02\nS => I : beta*S*I\nI -> S : I");
  private static final Model EXPLOSIVE =
      Model.parse("compartment X = 1\nparameter k = 0\n-> X : k*X^2");

  private final IllegalArgumentException bug = new IllegalArgumentException("a bug");

  @Test
  void eachCauseHasItsType() {
    assertThatThrownBy(() -> simulate(EXPLOSIVE.with("k", 1), 2))
        .isInstanceOf(RunFailedException.class);
    assertThatThrownBy(() -> simulate(SIS.with("I", 200), 2))
        .isInstanceOf(InitialValueException.class);
    assertThatThrownBy(() -> r0(SIS.plus("-> I : 1")))
        .isInstanceOf(NoDiseaseFreeStateException.class);
    assertThatThrownBy(() -> r0(EXPLOSIVE)).isInstanceOf(NoInfectionException.class);
  }

  @Test
  void theTypeSurvivesTheNamesOfTheScenarioAndTheMember() {
    assertThatThrownBy(
            () -> simulate(EXPLOSIVE, 2, scenario("a", EXPLOSIVE), vary("k", linspace(1, 2, 40))))
        .isInstanceOf(RunFailedException.class)
        .hasMessageStartingWith("In the scenario \"a\": With k = 1: The run blows up");
  }

  @Test
  void aThresholdIsFoundBesideValuesAtWhichTheModelCannotStart() {
    // R0 = beta*S0, where S0 = n; below n = 1 the model would start with S below zero.
    Model model = SIS.plus("parameter n = 100").with("S", "n - I");
    assertThat(threshold(model, "n")).isBetween(50 - 1e-9, 50 + 1e-9);
  }

  @Test
  void aLikelihoodStepsBackFromAFailedRunButNotFromABug() {
    double[] position = {0.5};
    assertThat(throwing(new RunFailedException("It blew up.")).at(position).failed()).isTrue();
    assertThatThrownBy(() -> throwing(bug).at(position)).isSameAs(bug);
  }

  @Test
  void anIntervalIsNotCutShortByABugInItsQuantity() {
    Table data =
        Table.create(
            DoubleColumn.create("t", 0, 1, 2, 3), DoubleColumn.create("y", 1, 2.9, 6.3, 15));
    FitResult result =
        fit(SIS, data).time("t").observe("y", "I").estimate("beta", 0.01, 0.03).starts(1).run();
    double best = result.model().value("beta");
    assertThatThrownBy(
            () ->
                result.interval(
                    model -> {
                      if (model.value("beta") > best) {
                        throw bug;
                      }
                      return model.value("beta");
                    }))
        .isSameAs(bug);
  }

  /** This covers {@code Threshold} and the other searches, into which no test can put a bug. */
  @Test
  void onlyCodeThatPassesTheMessageOnCatchesEveryIllegalArgument() {
    Set<String> broad = Set.of("IllegalArgumentException", "RuntimeException", "Exception");
    List<String> passOn = List.of("Parallel", "RunPlan");
    // These show a failure to the user, or turn another library's into ours.
    String outer = "org\\.tblab\\.(kernel|papers|data|figure)\\b.*";
    assertThat(
            ArchitectureTest.LIBRARY.stream()
                .filter(type -> !type.getName().matches(outer))
                .filter(
                    type ->
                        type.getCodeUnits().stream()
                            .flatMap(code -> code.getTryCatchBlocks().stream())
                            .flatMap(block -> block.getCaughtThrowables().stream())
                            .map(JavaClass::getSimpleName)
                            .anyMatch(broad::contains))
                .map(JavaClass::getSimpleName))
        .containsExactlyInAnyOrderElementsOf(passOn);
  }

  private static Likelihood throwing(RuntimeException failure) {
    return new Likelihood(
        List.of(new Likelihood.Sample(Noise.normal(1), new double[] {0})),
        1,
        position -> {
          throw failure;
        });
  }
}

package org.tblab.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.fitting.FitExamples.DECAY;
import static org.tblab.fitting.FitExamples.SCHOOL;
import static org.tblab.fitting.FitExamples.SIR;
import static org.tblab.fitting.FitExamples.estimate;
import static org.tblab.fitting.FitExamples.range;
import static org.tblab.fitting.FitExamples.school;
import static org.tblab.fitting.FitExamples.table;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.tblab.fitting.problem.Likelihood;
import org.tblab.fitting.profile.ConfidenceRegion;
import org.tblab.model.Model;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Fits that should not be believed, and fits that cannot be made. */
class WarningsTest {
  private static Table decay(double noise) {
    Random random = new Random(3);
    return table(range(0, 11), t -> 1000 * Math.exp(-0.3 * t) + noise * random.nextGaussian());
  }

  private static Fit fit(Model model, Table data) {
    return Fit.of(model, data).time("when").observe("y", "X");
  }

  private static void refuses(ThrowingCallable call, String... parts) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContainingAll(parts);
  }

  @Test
  void anEstimateOnItsBound() {
    FitResult result = school().estimate("beta", 0.1, 1.5).run();
    assertThat(estimate(result, 0).estimate()).isEqualTo(1.5);
    assertThat(result.toString()).contains("`beta` sits on its upper bound", "come in runs");
    assertThat(result.html()).contains("<code>beta</code> sits on its upper bound");
  }

  @Test
  void aTinyRateIsNotMistakenForABoundOfZero() {
    Model tiny = DECAY.plus("parameter b = 0.3").with("k", "1e8*b");
    FitResult result = fit(tiny, decay(10)).estimate("b", 0, 1).run();
    Interval k = estimate(fit(DECAY, decay(10)).estimate("k", 0.01, 10).run(), 0);
    assertThat(result.warnings()).isEmpty();
    assertThat(1e8 * estimate(result, 0).estimate()).isCloseTo(k.estimate(), within(1e-6));
    assertThat(1e8 * estimate(result, 0).upper()).isCloseTo(k.upper(), within(1e-4));
  }

  @Test
  void anIntervalThatStopsAtABound() {
    FitResult result = school().estimate("beta", 0.1, 1.7).run();
    assertThat(estimate(result, 0).upper()).isEqualTo(1.7);
    assertThat(result.warnings()).singleElement().asString().contains("stops at its upper bound");
  }

  /** Only the product a·b matters, with or without noise; its own interval is that of k. */
  @Test
  void parametersThatStandInForEachOther() {
    Model product = DECAY.plus("parameter a = 1\nparameter b = 1").with("k", "a*b");
    for (double noise : new double[] {0, 10}) {
      FitResult result =
          fit(product, decay(noise))
              .estimate("a", 0.01, 10)
              .estimate("b", 0.1, 2)
              .estimate("X", 1, 1e4)
              .run();
      assertThat(result.warnings().get(0)).contains("cannot tell `a` and `b` apart");
      assertThat(estimate(result, 1).lower()).isEqualTo(0.1);
      assertThat(estimate(result, 1).upper()).isEqualTo(2);
      Interval k =
          estimate(fit(DECAY, decay(noise)).estimate("k", 0.01, 10).estimate("X", 1, 1e4).run(), 0);
      assertThat(result.interval("a*b").upper()).isCloseTo(k.upper(), within(1e-3));
    }
  }

  @Test
  void aParameterWithNoEffectKeepsItsValue() {
    FitResult result =
        fit(DECAY.plus("parameter z = 2"), decay(10))
            .estimate("k", 0.01, 10)
            .estimate("z", 0, 3)
            .run();
    assertThat(result.warnings()).singleElement().asString().contains("`z` has no effect");
    assertThat(estimate(result, 1).estimate()).isCloseTo(2, within(1e-9));
  }

  @Test
  void twoFitsThatAreEquallyGood() {
    FitResult result =
        fit(DECAY.plus("parameter a = 1").with("k", "a^2"), decay(10)).estimate("a", -2, 2).run();
    assertThat(result.warnings()).singleElement().asString().contains("fit about as well");
    assertThat(estimate(result, 0).lower()).isCloseTo(-estimate(result, 0).upper(), within(1e-3));
  }

  /** Every run of this likelihood is a little better than the one before. */
  @Test
  void aSearchThatIsStillImproving() {
    var sample = new Likelihood.Sample(Noise.normal(1), new double[] {0, 0});
    var runs = new AtomicInteger();
    Likelihood drifting =
        new Likelihood(
            List.of(sample),
            1,
            p -> new double[][] {{p[0], 1e3 / Math.log(2 + runs.incrementAndGet())}});
    assertThat(
            ConfidenceRegion.around(drifting, List.of(drifting.at(new double[] {0.5}))).converged())
        .isFalse();
  }

  /** X' = kX² from 1 is 1/(1 − kt), which blows up within the data's time for any k above 1/9. */
  @Test
  void stepsBackFromValuesAtWhichTheModelBlowsUp() {
    Model explosive = Model.parse("compartment X = 1\nparameter k = 5\n-> X : k*X^2");
    Fit fit = fit(explosive, table(range(0, 9), t -> 1 / (1 - 0.1 * t)));
    assertThat(fit.estimate("k", 0.001, 10).run().model().value("k")).isCloseTo(0.1, within(1e-7));
    refuses(() -> fit.estimate("k", 1, 10).run(), "could not be run", "time 0.2");
  }

  @Test
  void mistakesNameTheirCause() {
    Fit fit = Fit.of(SIR, SCHOOL);
    refuses(fit::run, ".time(");
    refuses(() -> fit.time("when").run(), ".observe(");
    refuses(() -> fit.time("when").observe("y", "I").run(), ".estimate(");
    refuses(() -> fit.time("wehn"), "did you mean `when`");
    refuses(() -> fit.observe("y", "casse"), "cases");
    refuses(() -> fit.estimate("betta", 0, 1), "`beta`");
    refuses(() -> fit.estimate("beta", 1, 1), "bounds");
    refuses(() -> fit.estimate("beta", 0, Double.POSITIVE_INFINITY), "finite");
    refuses(() -> fit.estimate("I", -1, 1), "0 or more");
    refuses(() -> fit.estimate("N", 1, 2), "changes during a run");
    refuses(() -> school().startAt(2).run(), "after the data's first time");
    refuses(() -> fit(DECAY, decay(0).emptyCopy()).estimate("k", 0, 1).run(), "no times");
    refuses(() -> fit(DECAY, decay(0).first(1)).estimate("k", 0, 1).run(), "too few");
    refuses(
        () ->
            fit(DECAY, table(range(0, 3), t -> 1 - t))
                .noise(Noise.poisson())
                .estimate("k", 0, 1)
                .run(),
        "negative");
    refuses(
        () -> Fit.of(DECAY, decay(0)).time("when").observe("y", "1/Y").estimate("k", 0, 1).run(),
        "Infinity at t = 0");
    Table typed =
        Table.create(decay(0).first(3).column(0), StringColumn.create("y", "1.5", "<5", "7"));
    refuses(() -> fit(DECAY, typed).estimate("k", 0, 1).run(), "row 2 has `<5`");
  }

  @Test
  void aColumnsNameStaysText() {
    Table data = decay(10);
    data.column("y").setName("<b>$y$");
    String html =
        Fit.of(DECAY, data).time("when").observe("<b>$y$", "X").estimate("k", 0, 1).run().html();
    assertThat(html).contains("&lt;b&gt;").doesNotContain("$y$");
  }

  @Test
  void stopsWhenInterrupted() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> school().run()).isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}

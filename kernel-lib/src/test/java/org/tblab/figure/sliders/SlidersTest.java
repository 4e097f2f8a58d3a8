package org.tblab.figure.sliders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.figure.Figures.plot;
import static org.tblab.figure.SampleFigures.SIR;
import static org.tblab.figure.SampleFigures.axes;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.tblab.figure.Figure;
import org.tblab.figure.Figures;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.model.Model;
import org.tblab.simulation.Axis;
import org.tblab.simulation.schedule.Times;
import org.tblab.simulation.table.Trajectories;
import org.tblab.support.Displayable;

class SlidersTest {
  private static final double[] TIMES = Times.linspace(0, 100, 101);

  private static String html(Model model, Axis... axes) {
    return ((Displayable) Figures.sliders(model, TIMES, List.of(axes))).html();
  }

  private static String attribute(String html, String name) {
    Matcher value = Pattern.compile(name + "=\"([^\"]*)\"").matcher(html);
    assertThat(value.find()).isTrue();
    return value.group(1);
  }

  @Test
  void showsR0ForEveryPositionAndStartsAtTheModelsOwn() {
    // R0 = beta/gamma, as everyone is susceptible at the disease-free state.
    String html = html(SIR, Axis.of("beta", 0.3, 0.1001), Axis.of("gamma", 0.1, 0.2));
    assertThat(attribute(html, "data-readouts"))
        .matches("R₀ = 1.0010?\\|R₀ = 0.50\\|R₀ = 3.00\\|R₀ = 1.50");
    assertThat(attribute(html, "alt")).startsWith("R₀ = 3.00 at β = 0.3, γ = 0.1");
  }

  @Test
  void storedCurvesFollowTheClosedForm() {
    Model decay = Model.parse("compartment X = 100\nparameter k = 0.1\nX -> : k*X");
    AxesLayout axes = axes(plot(Trajectories.simulate(decay, TIMES)).title("k"));
    String curve =
        attribute(html(decay, Axis.of("k", 0.02, 0.05)), "data-curves").split(",", -1)[1];
    assertThat(curve.length()).isBetween(4 * 10, 4 * 40);
    for (int i = 0; i < curve.length(); i += 4) {
      double time = axes.xSpan().at(fraction(curve, i));
      assertThat(axes.ySpan().at(1 - fraction(curve, i + 2)))
          .isCloseTo(100 * Math.exp(-0.05 * time), within(0.1));
    }
  }

  private static double fraction(String curve, int at) {
    return (Polyline.DIGITS.indexOf(curve.charAt(at)) * 64.0
            + Polyline.DIGITS.indexOf(curve.charAt(at + 1)))
        / Polyline.STEPS;
  }

  @Test
  void staysSmallHoweverManyValuesAreAsked() {
    String html =
        html(
            SIR,
            Axis.of("beta", Times.linspace(0.1, 1, 500)),
            Axis.of("gamma", Times.linspace(0.05, 0.5, 500)));
    assertThat(html.length()).isLessThan(400_000);
    assertThat(attribute(html, "data-labels")).startsWith("0.1|").endsWith("|1");
  }

  @Test
  void aModelsCommentsStayText() {
    Model model =
        Model.parse(
            "compartment X = 1 # \"><img src=x>\nparameter k = 1 # \"><script>\nX -> : k*X");
    assertThat(html(model, Axis.of("k", 1, 2)))
        .doesNotContain("<script", "<img src=x")
        .contains("&lt;script&gt;");
  }

  @Test
  void needsTwoValues() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> html(SIR, Axis.of("beta", 0.3)))
        .withMessageContaining("two or more values");
  }

  @Test
  void takesR0AtTheRunsStart() {
    // For SIR, R0 is beta/gamma.
    String shape = "exp(-0.02*(t - 2000))";
    Model model =
        Model.parse(
            "compartment S = 990\ncompartment I = 10\nparameter b = 3\nS => I : b*"
                + shape
                + "*S*I/1000\nI -> : I");
    Figure figure =
        Figures.sliders(model, Times.linspace(2000, 2020, 21), List.of(Axis.of("b", 2, 3)), "I/10");
    assertThat(attribute(((Displayable) figure).html(), "data-readouts"))
        .isEqualTo("R₀ = 2.00|R₀ = 3.00");
  }

  /** With one infected class, the periodic R0 is that of the mean rates: 2b, and not 3b. */
  @Test
  void showsThePeriodicR0AlsoWhereTheInfectedHaveNoEquation() {
    Model model =
        Model.parse(
            """
            compartment S = 0.99
            parameter b = 0.8
            S' = 0.5*(1 - S) - b*(1 + 0.5*cos(t))*S*(1 - S)""");
    assertThat(attribute(html(model, Axis.of("b", 0.4, 1)), "data-readouts"))
        .isEqualTo("R₀ = 0.80|R₀ = 2.00");
  }

  @Test
  void aShareWithNoValueAtTheStartKeepsItsCurve() {
    // Y/X is 0/0 at first, and then t^3/3 over t, which ends at 10000/3.
    Model model =
        Model.parse("compartment X = 0\ncompartment Y = 0\nparameter k = 1\n-> X : k\n-> Y : X^2");
    Figure figure = Figures.sliders(model, TIMES, List.of(Axis.of("k", 1, 2)), "Y/X");
    String curve = attribute(((Displayable) figure).html(), "data-curves").split(",", -1)[0];
    assertThat(curve.length()).isGreaterThan(4 * 10);
    assertThat(fraction(curve, 2)).as("down from the top").isGreaterThan(0.9);
  }
}

package org.tblab.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.base.Splitter;
import java.util.List;
import org.tblab.model.Model;
import org.tblab.support.Feedback;

/** Standard model structures, and what the tests of analysis share. */
public final class Examples {
  public static final Model SIR =
      model(
          "S=990 I=10 R=0",
          "beta=0.5 gamma=0.1 mu=0.02 Lambda=20",
          "let N = S+I+R; ->S:Lambda; S=>I:beta*S*I/N; I->R:gamma*I; S->:mu*S; I->:mu*I; R->:mu*R");

  public static final Model CLOSED_SIRS =
      model(
          "S=900 I=10 R=90",
          "beta=0.0005 gamma=0.1 omega=0.05 rho=0",
          "S=>I:beta*S*I; I->R:gamma*I; R->S:omega*R; S->R:rho*S");

  /** Blower and others (1995). */
  public static final Model FAST_AND_SLOW =
      model(
          "S=7e4 L=0 T=1",
          "Pi=1500 beta=5e-5 p=0.05 v=0.00256 mu=0.02 muT=0.139",
          """
          ->S:Pi; S=>L:(1-p)*beta*S*T; S=>T:p*beta*S*T; L->T:v*L
          S->:mu*S; L->:mu*L; T->:(mu+muT)*T""");

  /** Ross and Macdonald, in numbers. */
  public static final Model HOST_AND_VECTOR =
      model(
          "H=999 X=1 M=20000 Y=0",
          "a=0.3 b=0.2 c=0.5 r=0.02 g=0.1",
          """
          let N = H+X; H=>X:a*b*Y*H/N; X->H:r*X
          ->M:g*(M+Y); M=>Y:a*c*M*X/N; M->:g*M; Y->:g*Y""");

  /** Nowak and May (1994): the second strain takes over the first one's hosts. */
  public static final Model TWO_STRAINS =
      model(
          "S=0.98 I=0.01 J=0.01",
          "b1=4 b2=2 g1=1 g2=1.2 s=1",
          "S=>I:b1*S*I; S=>J:b2*S*J; I=>J:s*b2*I*J; I->S:g1*I; J->S:g2*J; infected I, J");

  public static final Model LOGISTIC =
      model(
          "S=10 I=1",
          "r=0.5 K=1000 beta=0.002 alpha=0.4",
          "->S:r*S*(1-(S+I)/K); S=>I:beta*S*I; I->:alpha*I");

  /** Kribs-Zaleta and Velasco-Hernández (2000): SIS with a leaky vaccine. */
  public static final Model LEAKY_VACCINE =
      model(
          "S=0.9 I=0.1 V=0",
          "beta=5 c=1 mu=0.01 phi=0.5 theta=0.01 sigma=0.1",
          """
          ->S:mu*(S+I+V); S=>I:beta*S*I; V=>I:sigma*beta*V*I; I->S:c*I; S->V:phi*S; V->S:theta*V
          S->:mu*S; I->:mu*I; V->:mu*V""");

  /** Wang (2006): treatment in proportion to the cases, up to a capacity. */
  public static final Model LIMITED_TREATMENT =
      model(
          "S=100 I=1",
          "A=10 d=0.1 beta=0.008 g=0.1 r=1 cap=2",
          "->S:A; S->:d*S; S=>I:beta*S*I; I->:(d+g)*I + r*min(I, cap)");

  private Examples() {}

  /** Declarations are separated by spaces, and other lines by semicolons. */
  public static Model model(String compartments, String parameters, String lines) {
    StringBuilder text = new StringBuilder();
    Splitter words = Splitter.on(' ').omitEmptyStrings();
    words.split(compartments).forEach(c -> text.append("compartment ").append(c).append('\n'));
    words.split(parameters).forEach(p -> text.append("parameter ").append(p).append('\n'));
    return Model.parse(text + lines.replace(';', '\n'));
  }

  /** SIR patches in a ring, each infecting itself and the next. R0 is (0.3 + 0.1)/0.12. */
  public static Model ring(int patches) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < patches; i++) {
      text.append(
          """
          compartment S@ = 1000; compartment I@ = 1; compartment R@ = 0
          -> S@ : 20; S@ => I@ : S@*(beta*I@ + 0.1*I%d)/(S@+I@+R@); I@ -> R@ : 0.1*I@
          S@ -> : mu*S@; I@ -> : mu*I@; R@ -> : mu*R@
          """
              .formatted((i + 1) % patches)
              .replace("@", String.valueOf(i)));
    }
    return model("", "beta=0.3 mu=0.02", text.toString());
  }

  public static List<String> notices(Runnable call) {
    try (var quiet = Feedback.divert()) {
      call.run();
      return quiet.notices();
    }
  }

  public static void assertClose(double actual, double expected, double relative) {
    assertThat(actual).isCloseTo(expected, within(relative * Math.abs(expected)));
  }
}

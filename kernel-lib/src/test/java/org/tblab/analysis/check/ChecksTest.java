package org.tblab.analysis.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.Reference;
import org.tblab.analysis.check.Finding.Fault;
import org.tblab.analysis.check.Finding.Severity;
import org.tblab.analysis.symbolic.Brief;
import org.tblab.analysis.symbolic.Published;
import org.tblab.model.Model;
import tech.tablesaw.api.Table;

class ChecksTest {
  private static final Pattern NAME =
      Pattern.compile("(?<![\\w.])(?!let|exp|cos|min|t\\b)[a-zA-Z]\\w*");

  /** Declares the compartments that have equations, and gives other names the value 0.1 to 0.4. */
  private static Model equations(String lines) {
    Set<String> names =
        NAME.matcher(lines)
            .results()
            .map(MatchResult::group)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    StringBuilder compartments = new StringBuilder();
    StringBuilder parameters = new StringBuilder();
    for (String name : names) {
      if (lines.contains(name + "'") && Pattern.compile("\\b" + name + "'").matcher(lines).find()) {
        compartments.append(name).append(name.startsWith("S") ? "=0.7 " : "=0.05 ");
      } else if (!lines.contains("let " + name + " ")) {
        parameters.append(name + "=" + (0.1 + Math.floorMod(name.hashCode(), 31) / 100.0) + " ");
      }
    }
    return Brief.model(compartments + "|" + parameters, lines);
  }

  private static List<String> faults(Model model) {
    return Checks.findings(model).stream()
        .filter(finding -> finding.severity() != Severity.INFO)
        .map(Finding::message)
        .toList();
  }

  @Test
  void findsTheFaultsOfIbrahimAndEgbetade() {
    List<Finding> findings = Checks.findings(Reference.model("ibrahim-egbetade"));
    assertThat(
            findings.stream()
                .filter(f -> f.fault() == Fault.NEGATIVE)
                .flatMap(f -> f.where().stream()))
        .containsExactly("V_p", "V_s", "V_I", "V_R", "V_E");
    assertThat(findings)
        .extracting(Finding::message)
        .anyMatch(message -> message.contains("`n*(1 - gamma)*pi` enter 6 times"))
        .anyMatch(
            message ->
                message.startsWith("`beta*I*S` leaves S, but `rho*beta*I*S/N` arrives in I"));
  }

  @Test
  void passesTheOtherReferenceModels() {
    for (String name : Reference.NAMES) {
      if (!name.equals("ibrahim-egbetade")) {
        Table table = Checks.table(Reference.model(name));
        assertThat(table.columnNames()).containsExactly("severity", "where", "message");
        assertThat(table.stringColumn("severity").asList()).as(name).containsExactly("info");
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Published.class)
  void passesPublishedStructures(Published published) {
    assertThat(faults(published.flows())).isEmpty();
    assertThat(faults(published.equations())).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        // Births of several kinds
        "let N = S+I+R; S' = b*N - beta*S*I/N - mu*S; I' = beta*S*I/N - (g+mu+d)*I; R' = g*I - mu*R",
        "S' = b*S + b*R + b*(1-p)*I - beta*S*I - b*S; I' = beta*S*I + b*p*I - (g+b)*I; R' = g*I - b*R",
        "S' = b - beta*S*I - p*b*E - q*b*I - b*S; E' = beta*S*I + p*b*E + q*b*I - (e+b)*E;"
            + "I' = e*E - (g+b)*I; R' = g*I - b*R",
        "let N = S+I+R; S' = (1-p)*mu*N - beta*S*I - mu*S; I' = beta*S*I - (g+mu)*I; R' = p*mu*N + g*I - mu*R",
        "S' = r*S*(1 - S/K) - beta*S*I; I' = beta*S*I - d*I",
        "let N = S+I; S' = b*N - r*S*N/K - beta*S*I; I' = beta*S*I - r*I*N/K - d*I",
        "J' = b*S*(1 - J/K) - (m+d)*J; S' = m*J - beta*S*I - mu*S; I' = beta*S*I - (mu+a)*I",
        "S1' = A - beta*S1*I1 - mu*S1 - m*S1 + m*S2; I1' = beta*S1*I1 - (mu+g)*I1;"
            + "S2' = A - beta*S2*I2 - mu*S2 + m*S1 - m*S2; I2' = beta*S2*I2 - (mu+g)*I2",
        // Shares of a population, without the susceptible
        "x' = m*a*b*y*(1 - x) - r*x; y' = a*c*x*(1 - y) - mu*y",
        "x' = m*a*y - m*a*y*x - r*x; y' = a*x - a*x*y - mu*y",
        "E' = beta*(1 - E - I - R)*I - k*E; I' = k*E - g*I; R' = g*I - w*R",
        "let S = 1 - E - I; E' = beta*S*I - (k+mu)*E; I' = k*E - (g+mu)*I",
        "I' = beta*I*(1 - I) - g*I; C' = beta*I*(1 - I)",
        // Shedding, and virus in a host
        "S' = A - a*S*B/(K + B) - mu*S; I' = a*S*B/(K + B) - (g+mu+d)*I; R' = g*I - mu*R; B' = e*I - m*B",
        "S' = A - d*S - k*S*V; I' = k*S*V - a*I; V' = n*a*I - c*V - k*S*V",
        "S' = A - d*S - k*S*V; I' = k*S*V - a*I - p*I*Z; V' = n*I - c*V; Z' = f*I*Z - b*Z",
        // Running totals, wherever they stand
        "C' = beta*S*I; S' = -beta*S*I; I' = beta*S*I - g*I; R' = g*I",
        "S' = A - beta*S*I - mu*S; C' = k*E; E' = beta*S*I - (k+mu)*E; I' = k*E - (mu+d)*I; D' = d*I; H' = h*I",
        "S' = -beta*S*I; E' = beta*S*I - k*E; I' = k*E - g*I; C' = r*k*E",
        // Other rates
        "S' = A - beta*S*I - mu*S; I' = beta*S*I - mu*I - r*I/(1 + a*I)",
        "S' = A - beta*(1 + a*cos(t))*S*I - mu*S; I' = beta*(1 + a*cos(t))*S*I - mu*I - min(r*I, c)",
        "S' = A - beta*S*I - mu*S; I' = beta*exp(-mu*tau)*S*I - (mu+g)*I",
        "S' = A - beta*S*I - mu*S; I' = beta*S*I - (g+mu)*I; R' = (1-f)*g*I - mu*R",
      })
  void raisesNoFalseAlarm(String lines) {
    assertThat(faults(equations(lines))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      commentCharacter = '%',
      textBlock =
          """
          - beta*S*I/N # + beta*S*I/N # minus sign in the equation of S
          E' = beta*S*I/N # E' = -beta*S*I/N # plus sign in the equation of E
          R' = g*I # R' = -g*I # plus sign in the equation of R
          - (k + mu)*E # + k*E - mu*E # minus sign in the equation of E
          - (g + mu + d)*I # - (mu + d - g)*I # minus sign in the equation of I
          E' = beta*S*I/N # E' = beta*S*I # Only one has the factor `1/N`
          E' = beta*S*I/N # E' = beta*S*E/N # One has `I` where the other has `E`
          E' = beta*S*I/N # E' = b2*S*I/N # One has `beta` where the other has `b2`
          I' = k*E # I' = k2*E # One has `k` where the other has `k2`
          I' = k*E # I' = k*I # One has `E` where the other has `I`
          I' = k*E # I' = 2*k*E # Only one has the factor `2`
          R' = g*I # R' = g*E # One has `I` where the other has `E`
          + w*R # + w2*R # One has `w` where the other has `w2`
          R' = g*I # R' = g*I + k*E # counted twice
          I' = k*E # I' = k*E + p*beta*S*I/N # counted twice
          (g + mu + d)*I # (mu + d)*I # `g*I`
          (w + mu)*R # mu*R # `w*R` arrives in S, but leaves no compartment
          R' = g*I # R' = A + g*I # each in full
          R' = g*I # R' = g*I - beta*R*I/N # arrives nowhere
          E' = beta*S*I/N # E' = p*beta*S*I/N # arrives nowhere
          I' = k*E # I' = k*E - h # I can go below zero
          R' = g*I # R' = 0 # Nothing enters R
          I' = k*E # I' = m + k*E # no disease-free state
          """)
  void findsASlip(String right, String wrong, String expected) {
    String model =
        "let N = S + E + I + R; S' = A - beta*S*I/N - mu*S + w*R; E' = beta*S*I/N - (k + mu)*E;"
            + "I' = k*E - (g + mu + d)*I; R' = g*I - (w + mu)*R";
    assertThat(faults(equations(model))).isEmpty();
    assertThat(faults(equations(model.replace(right, wrong)))).anyMatch(m -> m.contains(expected));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "S' = -beta*S*I; I' = beta*S*I - g*I; R' = d*I",
        "S' = -beta*S*I; I' = beta*S*I + g*I; R' = g*I",
        "S' = -beta*S*I/N; I' = beta*S*I - g*I; R' = g*I",
        "S' = -beta*S*I; E' = beta*S*I - k*E; I' = s*E - g*I; R' = g*I",
        "S' = -beta*S*I; E' = beta*S*I - k*E; I' = beta*S*I + k*E - g*I; R' = g*I",
      })
  void findsASlipInAClosedPopulation(String lines) {
    assertThat(Checks.findings(equations(lines)))
        .extracting(Finding::fault)
        .contains(Fault.UNBALANCED);
  }

  @Test
  void judgesFlowsAlike() {
    String declarations = "S=99 I=1 R=0 | beta=0.3 g=0.1 d=0.2";
    String spread = "let N = S + I + R; S => I : beta*S*I/N; I -> : g*I; -> S : 0*d;";
    assertThat(faults(Brief.model(declarations, spread + "-> R : g*I"))).isEmpty();
    assertThat(faults(Brief.model(declarations, spread + "-> R : d*I")))
        .singleElement()
        .asString()
        .contains("`g*I` leaves I, but `d*I` arrives in R");
  }

  @Test
  void showsAStateInWhichACompartmentFalls() {
    Model model = Brief.model("S=99 I=1 R=0 | beta=0.3 h=2", "S => I : beta*S*I; I -> R : h");
    assertThat(faults(model))
        .anyMatch(m -> m.contains("when I = 0 and S = 99, it still changes by -2 "));
    assertThat(faults(model.with("h", 0))).anyMatch(m -> m.contains("if h were 0.1"));
    assertThat(faults(Published.FAST_AND_SLOW.flows().with("p", 1.2)))
        .anyMatch(m -> m.contains("share above 1"));
  }

  @Test
  void findsWhatHasNoPart() {
    Model model =
        Brief.model(
            "S=99 I=1 R=0 Q=0 T=0 | beta=0.3 g=0.1 spare=1 start=5 cost=2",
            "S => I : beta*S*I; I -> R : g*I; Q -> T : g*Q; let bill = cost*I; at start set g = 1");
    assertThat(Checks.findings(model))
        .extracting(finding -> finding.fault() + " " + finding.where())
        .containsExactly("UNUSED [spare]", "UNREACHED [Q]", "UNREACHED [T]");
  }
}

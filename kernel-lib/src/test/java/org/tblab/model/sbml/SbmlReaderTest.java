package org.tblab.model.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.Lab.r0;
import static org.tblab.Lab.simulate;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tblab.model.Model;
import org.tblab.support.Feedback;

/** Expected values are closed forms, from the SBML specification's meaning of each file. */
class SbmlReaderTest {
  private static final String TIME =
      "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'>time</csymbol>";
  private static final String X = list("Parameters", parameter("x", 1));

  private static String sbml(int level, String... parts) {
    return "<sbml level='%d' version='1'><model>%s</model></sbml>"
        .formatted(level, String.join("", parts));
  }

  private static Model read(String... parts) {
    return Model.parse(sbml(3, parts));
  }

  private static String list(String of, String... items) {
    return "<listOf%s>%s</listOf%1$s>".formatted(of, String.join("", items));
  }

  private static String cell(double size) {
    return list("Compartments", "<compartment id='cell' size='" + size + "'/>");
  }

  private static String species(String id, String attributes) {
    return "<species id='%s' compartment='cell' %s/>".formatted(id, attributes);
  }

  private static String parameter(String id, double value) {
    return "<parameter id='%s' value='%s'/>".formatted(id, value);
  }

  /** A number or an id, unless it is MathML already. */
  private static String term(String text) {
    return text.startsWith("<")
        ? text
        : "<%s>%s</%1$s>".formatted(text.matches("[-\\d].*") ? "cn" : "ci", text);
  }

  private static String apply(String operator, String... arguments) {
    return Stream.of(arguments)
        .map(SbmlReaderTest::term)
        .collect(
            Collectors.joining(
                "",
                "<apply>" + (operator.startsWith("<") ? operator : "<" + operator + "/>"),
                "</apply>"));
  }

  private static String math(String element, String attributes, String formula) {
    return "<%s %s><math>%s</math></%1$s>".formatted(element, attributes, term(formula));
  }

  private static String rate(String id, String formula) {
    return math("rateRule", "variable='" + id + "'", formula);
  }

  private static String references(String ids) {
    return ids.replaceAll("(\\d) (\\w+)", "<speciesReference species='$2' stoichiometry='$1'/>");
  }

  private static String reaction(String id, String from, String to, String law) {
    return "<reaction id='%s'>%s%s%s</reaction>"
        .formatted(
            id,
            list("Reactants", references(from)),
            list("Products", references(to)),
            math("kineticLaw", "", law));
  }

  private static String event(String attributes, String trigger, String id, String value) {
    return "<event %s>%s%s</event>"
        .formatted(
            attributes,
            trigger,
            list("EventAssignments", math("eventAssignment", "variable='" + id + "'", value)));
  }

  private static String function(String id, String body) {
    return math(
        "functionDefinition",
        "id='" + id + "'",
        "<lambda><bvar><ci>x</ci></bvar>" + body + "</lambda>");
  }

  private static double at(Model m, double time, String name) {
    return simulate(m, new double[] {0, time}).doubleColumn(name).get(1);
  }

  private static void refused(String text, String words) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.parse(text))
        .withMessageContaining(words);
  }

  @Test
  void anEpidemicReadsAsFlows() {
    Model m =
        read(
            cell(1),
            list(
                "Species",
                species("S", "initialConcentration='990' name='Not yet ill'"),
                species("I", "initialAmount='10'"),
                species("total", "initialAmount='0'")),
            list("Parameters", parameter("beta", 0.0003), parameter("gamma", 0.1)),
            list(
                "Reactions",
                reaction("ill", "1 S 1 I", "1 total 2 I", apply("times", "cell", "beta", "S", "I")),
                reaction("cure", "1 I", "", apply("times", "cell", "gamma", "I"))));
    assertThat(m.text())
        .contains(
            "compartment S = 990  # Not yet ill",
            "let ill = beta*S*I\nS -> I : ill\n-> total : ill\nI -> : gamma*I");
    assertThat(Model.parse(m.text())).isEqualTo(m);
    assertThat(r0(m.with("I", 0))).isCloseTo(0.0003 * 990 / 0.1, within(1e-9));
  }

  /** R0 is b S/(g + d), and not (b S - g)/d. A loss that has S in it is no way back. */
  @Test
  void aReversibleReactionIsAFlowEachWay() {
    String net =
        apply(
            "minus",
            apply("minus", apply("times", "0.003", "S", "I"), apply("times", "0.001", "S", "I")),
            apply("times", "0.2", "I"));
    Model m =
        read(
            cell(2),
            list(
                "Species", species("S", "initialAmount='1000'"), species("I", "initialAmount='0'")),
            list(
                "Reactions",
                reaction("ill", "1 S", "1 I", apply("times", "cell", net)),
                reaction("die", "1 I", "", apply("times", "cell", "0.3", "I"))));
    assertThat(m.text()).contains("I -> S : 0.2*I\n");
    assertThat(r0(m)).isCloseTo(0.002 * 500 / (0.2 + 0.3), within(1e-9));
  }

  /** The treated come back to E, which is no new infection: R0 is b S k/((k + d)(r + d) - k r). */
  @Test
  void gainsAndLossesAloneAreReadAsEquations() {
    String infection = apply("times", "0.002", "S", "I");
    Model m =
        read(
            cell(1),
            list(
                "Species",
                species("S", "initialAmount='1000'"),
                species("E", "initialAmount='0'"),
                species("I", "initialAmount='0'")),
            list("Parameters", parameter("k", 0.4), parameter("r", 0.2), parameter("d", 0.1)),
            list(
                "Reactions",
                reaction("r1", "1 S", "", infection),
                reaction("r2", "", "1 E", apply("plus", infection, apply("times", "r", "I"))),
                reaction("r3", "1 E", "", apply("times", apply("plus", "k", "d"), "E")),
                reaction("r4", "", "1 I", apply("times", "k", "E")),
                reaction("r5", "1 I", "", apply("times", apply("plus", "r", "d"), "I"))));
    assertThat(m.toString()).contains("S => E : 0.002*S*I", "I -> E : r*I");
    assertThat(r0(m)).isCloseTo(2 * 0.4 / (0.5 * 0.3 - 0.4 * 0.2), within(1e-9));
  }

  @Test
  void speciesAreAmountsThoughFormulasMeanConcentrations() {
    Model m =
        read(
            cell(4),
            list(
                "Species",
                species("A", "initialConcentration='2'"),
                species("B", "initialAmount='0'"),
                species("C", "initialAmount='3' boundaryCondition='true'")),
            list("Reactions", reaction("r", "2 A 1 C", "3 B", "A")));
    assertThat(at(m, 2, "A")).isCloseTo(8 / Math.E, within(1e-7));
    assertThat(at(m, 2, "B")).isCloseTo(12 - 12 / Math.E, within(1e-7));
    assertThat(at(m, 2, "C")).isEqualTo(3);
  }

  @Test
  void aRateRuleForAConcentrationFollowsAGrowingCompartment() {
    Model m =
        read(
            cell(2),
            list("Species", species("A", "initialConcentration='1'")),
            list("Rules", rate("cell", "1"), rate("A", "3")));
    assertThat(at(m, 2, "A")).isCloseTo((2 + 2) * (1 + 6), within(1e-7));
  }

  @Test
  void aLocalParameterHidesAGlobalOneInLevel2() {
    String local =
        reaction("r", "1 A", "", apply("times", "x", "A"))
            .replace(" stoichiometry='1'", "")
            .replace("</kineticLaw>", list("Parameters", parameter("x", 2)) + "</kineticLaw>");
    String days =
        "<unitDefinition id='time'>%s</unitDefinition>"
            .formatted(list("Units", "<unit kind='second' multiplier='864' scale='2'/>"));
    Model m =
        Model.parse(
            sbml(
                2,
                list("UnitDefinitions", days),
                cell(1),
                list("Species", species("A", "initialAmount='1'")),
                X,
                list("Reactions", local)));
    assertThat(m.text()).contains("time days", "parameter x = 1", "A' = -x_r*A");
    assertThat(at(m, 1, "A")).isCloseTo(Math.exp(-2), within(1e-8));
  }

  @Test
  void anInitialAssignmentDoesNotFollowWhatChanges() {
    try (var feedback = Feedback.divert()) {
      Model m =
          read(
              list("Parameters", parameter("x", 3), "<parameter id='x0'/><parameter id='idle'/>"),
              list("InitialAssignments", math("initialAssignment", "symbol='x0'", "x")),
              list("Rules", rate("x", "x0")));
      assertThat(at(m, 2, "x")).isCloseTo(9, within(1e-8));
      assertThat(feedback.notices()).singleElement().asString().contains("x0");
    }
  }

  @Test
  void idsThatAreOurWordsStayApart() {
    String[] ids = {"t", "t_1", "time", "model", "not", "if", "exp", "at", "let", "as", "T"};
    Model m =
        read(
            list("Parameters", Stream.of(ids).map(id -> parameter(id, 2)).toArray(String[]::new)),
            list(
                "Rules",
                Stream.of(ids)
                    .map(id -> rate(id, apply("times", TIME, id)))
                    .toArray(String[]::new)));
    assertThat(m.compartments()).startsWith("t_2", "t_1", "time");
    assertThat(Model.parse(m.text())).isEqualTo(m);
    assertThat(at(m, 1, "t_2")).isCloseTo(2 * Math.exp(0.5), within(1e-7));
  }

  @Test
  void mathMlHasItsValues() {
    String yes = apply("lt", "0", "x", "2");
    Map<String, Double> values =
        Map.of(
            apply("log", "100"),
            2.0,
            apply("log", "<logbase><cn>2</cn></logbase>", "8"),
            3.0,
            apply("root", "<degree><cn>3</cn></degree>", "8"),
            2.0,
            apply("minus", "1", apply("minus", "x", "5")),
            5.0,
            apply("plus", "<cn type='e-notation'>2<sep/>-1</cn>", yes),
            1.2,
            "<cn type='rational'>1<sep/>4</cn>",
            0.25,
            apply("xor", yes, yes, "<true/>"),
            1.0,
            apply("arcsinh", apply("sinh", apply("minus", "x"))),
            -1.0,
            apply("<ci>f</ci>", apply("max", "x", "3", "2")),
            9.0,
            "<piecewise><piece><cn>4</cn>%s</piece><piece><cn>5</cn><true/></piece></piecewise>"
                .formatted(yes),
            4.0);
    values.forEach(
        (formula, value) -> {
          Model m =
              read(
                  list("FunctionDefinitions", function("f", apply("times", "x", "x"))),
                  list("Parameters", parameter("x", 1), "<parameter id='y'/>"),
                  list("Rules", rate("x", "0"), math("assignmentRule", "variable='y'", formula)));
          assertThat(Model.parse(m.text()).value("y")).as(formula).isCloseTo(value, within(1e-12));
        });
  }

  /** Both events are triggered at time 1. The first sets y to 5, and the second sets x to y. */
  private static double afterTwoEvents(String attributes, String trigger) {
    String first = math("trigger", "", apply("geq", TIME, "1"));
    return at(
        read(
            list("Parameters", parameter("x", 1), parameter("y", 2)),
            list("Rules", rate("x", "0")),
            list("Events", event("", first, "y", "5"), event(attributes, trigger, "x", "y"))),
        2,
        "x");
  }

  @Test
  void eventsTakeTheirValuesAndPersistAsTheFileSays() {
    String both = apply("and", apply("gt", "3", "y"), apply("geq", TIME, "1"));
    String persistent = math("trigger", "", both);
    assertThat(afterTwoEvents("", persistent + math("delay", "", "0"))).isEqualTo(2);
    assertThat(afterTwoEvents("useValuesFromTriggerTime='false'", persistent)).isEqualTo(5);
    assertThat(afterTwoEvents("", math("trigger", "persistent='false'", both))).isEqualTo(1);
    String small = apply("lt", "y", "3");
    assertThat(afterTwoEvents("", math("trigger", "", small))).isEqualTo(1);
    assertThat(afterTwoEvents("", math("trigger", "persistent='0' initialValue='0'", small)))
        .isEqualTo(2);
  }

  @Test
  void whatWouldBendTheModelIsRefusedByName() {
    String trigger = math("trigger", "", apply("gt", TIME, "1"));
    String delay = "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/delay'/>";
    Map.of(
            list("Events", event("", trigger + math("delay", "", "2"), "x", "0")),
            "a delay",
            list("Events", event("", trigger + math("priority", "", "1"), "x", "0")),
            "a priority",
            list("Rules", math("algebraicRule", "", "x")),
            "algebraic rule",
            list("Rules", rate("x", apply(delay, "x", "1"))),
            "`delay`",
            list("Rules", rate("x", apply("floor", "x"))),
            "`floor`",
            list("Rules", rate("x", "y")),
            "`y` is used, but not declared",
            list("Reactions", "<reaction id='r' fast='true'/>"),
            "fast reaction (`r`)",
            list("Reactions", "<reaction id='r'/>"),
            "no kinetic law",
            "<listOfSubmodels xmlns='http://www.sbml.org/sbml/level3/version1/comp/version1'/>",
            "package `comp`",
            "<listOfRule5/>",
            "`listOfRule5`")
        .forEach((part, words) -> refused(sbml(3, X, part), words));
    refused(sbml(1, X), "Level 1");
    refused(sbml(3, X), "no species or rate rule");
    refused(sbml(3, X, X), "`x` is used twice");
    refused("<?xml version='1.0'?>\n<html/>", "first element is `html`");
    refused("<sbml level='3'>\n<model></sbml>", "broken at line 2");
  }

  @Test
  void aDtdIsRefusedUnread(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("other.dtd"), "not a DTD");
    refused("<!DOCTYPE sbml SYSTEM '" + other.toUri() + "'>" + sbml(3, X), "has a DTD");
    refused("<!DOCTYPE sbml [<!ENTITY a 'b'>]>" + sbml(3, "&a;"), "has a DTD");
  }

  private static String nested(String operator, int depth) {
    String open = "<apply><" + operator + "/>";
    return list("Rules", rate("x", open.repeat(depth) + "<ci>x</ci>" + "</apply>".repeat(depth)));
  }

  @Test
  void sizeAndDepthAreLimited() {
    assertThat(read(X, nested("plus", 390)).text()).contains("x' = x");
    refused(sbml(3, X, nested("plus", 400)), "400 deep");
    refused(sbml(3, X, nested("exp", 300)), "200 deep");
    refused(sbml(3, " ".repeat(Sbml.MAX_BYTES)), "20 MB");
    String call = list("Rules", rate("x", apply("<ci>f0</ci>", "x")));
    String circle = function("f0", apply("<ci>f0</ci>", "x"));
    refused(sbml(3, list("FunctionDefinitions", circle), X, call), "call themselves");
    String doubling =
        IntStream.range(0, 60)
            .mapToObj(
                i ->
                    function("f" + i, apply("<ci>f" + (i + 1) + "</ci>", apply("power", "x", "x"))))
            .collect(Collectors.joining());
    refused(sbml(3, list("FunctionDefinitions", doubling), X, call), "a million parts");
  }

  @Test
  void aFileMayBeInLatin1(@TempDir Path folder) throws IOException {
    String text =
        "<?xml version='1.0' encoding='ISO-8859-1'?>"
            + sbml(3, X, list("Rules", rate("x", "1"))).replace("<model", "<model name='Rubéole'");
    Path file = Files.writeString(folder.resolve("model.xml"), text, StandardCharsets.ISO_8859_1);
    assertThat(Model.read(file).title()).isEqualTo("Rubéole");
  }
}

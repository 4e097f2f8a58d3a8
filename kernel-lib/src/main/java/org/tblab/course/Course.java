package org.tblab.course;

import static org.tblab.course.Exercise.equations;
import static org.tblab.course.Exercise.formula;
import static org.tblab.course.Exercise.near;

import java.util.Map;
import java.util.TreeMap;
import org.tblab.model.Model;
import org.tblab.support.Internal;
import org.tblab.support.Spelling;

/**
 * The answers to the course's exercises. They are closed forms, so that a solution which uses the
 * library's calls is checked against something else.
 */
@Internal
public final class Course {
  /** The values of the lessons' TB model. */
  private static final Model TB =
      Model.builder("")
          .compartment("I", 0)
          .parameter("beta", 12)
          .parameter("k", 0.002)
          .parameter("mu", 0.02)
          .parameter("gamma", 0.3)
          .parameter("d", 0.18)
          .parameter("p", 0.05)
          .build();

  private static final double RISK = TB.value("k/(k + mu)");
  private static final double EXIT = TB.value("gamma + mu + d");
  private static final double R0 = TB.value("beta") * RISK / EXIT;

  private static final Map<String, Exercise<?>> EXERCISES = new TreeMap<>();

  static {
    latency();
    reproduction();
    equilibria();
    control();
    resistance();
  }

  private Course() {}

  public static Mark check(String exercise, Object answer) {
    Exercise<?> found = EXERCISES.get(String.valueOf(exercise));
    if (found == null) {
      throw new IllegalArgumentException(
          "There is no exercise "
              + exercise
              + ". The course has "
              + Spelling.list(EXERCISES.keySet())
              + ".");
    }
    return found.mark(answer);
  }

  private static void latency() {
    EXERCISES.put(
        "1.1",
        Exercise.number(
                "A rate is one divided by the average time. If each day a quarter recover, illness lasts four days.")
            .right(near(1.0 / 5), "Each day, about one in five of the sick recovers.")
            .wrong(near(5), "That is the duration. The rate is one divided by it.")
            .wrong(
                given -> given.doubleValue() == 0,
                "Did you write 1/5? Java divides whole numbers to a whole number, here 0. Write 1.0/5."));
    EXERCISES.put(
        "1.2",
        Exercise.number(
                "There are two ways out of L. Divide the rate of the one you want by the sum of both.")
            .right(
                near(RISK),
                "About one in eleven falls ill. The others die of something else first.")
            .wrong(
                near(TB.value("k/mu")),
                "Close. Divide by the total rate of leaving L, which includes k itself.")
            .wrong(
                near(100 * RISK), "That is the percentage. Give it as a share, between 0 and 1."));
    String recovered = "gamma*I - mu*R";
    String sick = "k*L - (gamma + mu + d)*I";
    EXERCISES.put(
        "1.3",
        Exercise.model(
                "Add one line of the form FROM -> TO : rate. People leave R, at omega times the number in R.")
            .right(
                equations(Map.of("R", recovered + " - omega*R", "I", sick + " + omega*R")),
                "R now loses exactly what I gains.")
            .wrong(
                equations(Map.of("R", recovered + " - omega", "I", sick + " + omega")),
                "omega is the rate for one person. Multiply it by the number who can relapse.")
            .wrong(
                equations(Map.of("R", recovered + " - omega*I", "I", sick + " + omega*I")),
                "The flow depends on how many are in the compartment that they leave."));
  }

  private static void reproduction() {
    EXERCISES.put(
        "2.1",
        Exercise.number("Multiply the infections a day by the number of days that a case lasts.")
            .right(near(0.6 * 5), "Five days at 0.6 infections a day.")
            .wrong(
                near(0.6 / 5),
                "Five days is a duration, and not a rate. A longer illness gives more infections."));
    EXERCISES.put(
        "2.2",
        Exercise.text(
                "Start from beta/(gamma + mu + d), and multiply by the chance of ever falling ill: at once, or else later.")
            .right(
                formula(TB, "beta*(p + (1 - p)*k/(k + mu))/(gamma + mu + d)"),
                "R0 is a sum, with one term for each route to disease.")
            .wrong(
                formula(TB, "beta*(p + k/(k + mu))/(gamma + mu + d)"),
                "Close. Only the share 1 - p takes the slow route.")
            .wrong(
                formula(TB, "beta*k/((k + mu)*(gamma + mu + d))"),
                "That is R0 with the slow route alone. A share p now skips L."));
    EXERCISES.put(
        "2.3",
        Exercise.number(
                "Make a model with the new value, by tb.with(\"gamma\", 0.6), and ask for its r0.")
            .right(
                near(R0 * EXIT / (EXIT + TB.value("gamma"))),
                "Doubling recovery does not halve R0, because death also ends illness.")
            .wrong(
                near(R0 / 2),
                "R0 would halve if recovery were the only way out of I. There are two others."));
  }

  private static void equilibria() {
    EXERCISES.put(
        "3.1",
        Exercise.number(
                "Take S from the endemic row, and divide by the sum of all four compartments in that row.")
            .right(near(1 / R0), "That is 1/R0: at equilibrium each case just replaces itself.")
            .wrong(near(100 / R0), "That is the percentage. Give it as a share, between 0 and 1.")
            .wrong(near(1), "That is the disease-free row. Use the endemic one."));
    EXERCISES.put(
        "3.2",
        Exercise.number("R0 is proportional to beta. Which beta brings it to exactly 1?")
            .right(
                near(TB.value("beta") / R0),
                "Below this, only the disease-free state is left, and it is stable."));
    double leave = TB.value("k + mu");
    double growth =
        (Math.sqrt(Math.pow(leave - EXIT, 2) + 4 * TB.value("beta*k")) - leave - EXIT) / 2;
    EXERCISES.put(
        "3.3",
        Exercise.number(
                "Take the positive eigenvalue of the disease-free state, and divide Math.log(2) by it.")
            .right(near(Math.log(2) / growth), "A slow-route TB epidemic takes decades to double.")
            .wrong(
                near(1 / growth),
                "That is the time to grow by a factor of e. For a factor of 2, multiply by Math.log(2)."));
  }

  private static void control() {
    double coverage = 1 - 1 / R0;
    EXERCISES.put(
        "4.1",
        Exercise.number("Only the unprotected share can be infected. It must be as small as 1/R0.")
            .right(
                near(1 - 1.0 / 4),
                "With three in four protected, a case infects one person in place of four.")
            .wrong(
                near(1.0 / 4), "That share may stay susceptible. All the others need protection.")
            .wrong(near(75), "That is the percentage. Give it as a share, between 0 and 1."));
    EXERCISES.put(
        "4.2",
        Exercise.number(
                "Change the efficacy with control.with(\"e\", 0.7), and ask for the threshold of \"v\".")
            .right(near(coverage / 0.7), "What counts is coverage times efficacy.")
            .wrong(
                near(coverage),
                "That is enough for a perfect vaccine. This one fails in three of ten children.")
            .wrong(near(coverage * 0.7), "A weaker vaccine needs more coverage, and not less."));
    EXERCISES.put(
        "4.3",
        Exercise.number(
                "Set \"v\" to 0.5 and \"e\" to 0.5, one with(...) after the other, and ask for the threshold of \"tau\".")
            .right(
                near(EXIT * (0.75 * R0 - 1)),
                "Even a vaccine that could never end TB alone nearly halves the treatment needed.")
            .wrong(near(EXIT * (R0 - 1)), "That is the rate needed with no vaccination."));
  }

  private static void resistance() {
    EXERCISES.put(
        "5.1",
        Exercise.number(
                "Set the two strains' R0 equal. All that differs is f on one side, and tau in the exit rate on the other.")
            .right(
                near(EXIT * (1 / 0.8 - 1)),
                "Past this rate, the resistant strain spreads better than the sensitive one.")
            .wrong(
                near(EXIT * (R0 - 1)),
                "That takes the sensitive strain's R0 to 1. The resistant strain is ahead long before."));
    // The fold has no closed form; this value is from SciPy, as in the reference tests.
    EXERCISES.put(
        "5.2",
        Exercise.number(
                "Keep the rows of the table in which I is above zero, and take the smallest beta among them.")
            .right(
                near(4.973),
                "That is the fold. To end established TB here, R0 must fall to 0.56, and not just to 1.")
            .wrong(near(0.559569), "That is R0 at the fold. Give beta.")
            .wrong(
                near(7.5 / 0.843910343),
                "There R0 is 1. The endemic branch reaches further left."));
    EXERCISES.put(
        "5.3",
        Exercise.text(
                "Draw the bifurcation diagram with p set to 0. Is there an endemic state left of R0 = 1? Answer \"forward\" or \"backward\".")
            .right(
                given -> given.strip().equalsIgnoreCase("forward"),
                "Without reinfection of the latent, R0 = 1 is again the whole story."));
  }
}

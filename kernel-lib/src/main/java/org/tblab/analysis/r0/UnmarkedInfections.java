package org.tblab.analysis.r0;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Statement;
import org.tblab.model.Structure;
import org.tblab.model.inference.InfectionFinder;
import org.tblab.numerics.Vectors;
import org.tblab.support.Feedback;
import org.tblab.support.NoResultException;
import org.tblab.support.Spelling;
import org.tblab.system.Jacobian;

/**
 * Tells of flows that would be new infections if none were marked, but lack the mark that others
 * have. {@link StabilityCheck} finds them only where they put R0 on the wrong side of 1.
 */
final class UnmarkedInfections {
  private UnmarkedInfections() {}

  static void notice(ReproductionNumber number, Model model) {
    FlowNetwork network = number.network;
    int[] possible = Vectors.where(network.flows, flow -> mayInfect(network, flow));
    if (possible.length == 0 || model.structure().fromEquations()) {
      return;
    }
    List<Statement> statements = model.lines().stream().map(Statement.Line::statement).toList();
    if (statements.stream().noneMatch(s -> s instanceof Statement.Arrow a && a.infection())) {
      return;
    }
    // An `infected` line that leaves a compartment out, as a predator, is the user's own choice.
    boolean declared = statements.stream().anyMatch(Statement.Infected.class::isInstance);
    Structure structure = network.structure;
    List<Flow> plain =
        structure.flows().stream()
            .map(flow -> new Flow(flow.from(), flow.to(), flow.rate(), false, null))
            .toList();
    List<Flow> inferred = new InfectionFinder(plain, Set.of(), structure.variables()).flows();
    List<String> missed =
        Arrays.stream(possible)
            .filter(f -> !declared || network.isInfected[network.target[f]])
            .filter(f -> inferred.get(f).infection() && runsEarly(number, f, model.values()))
            .mapToObj(f -> "`" + plain.get(f).text() + "`")
            .toList();
    if (!missed.isEmpty()) {
      Feedback.notice(
          "R0 counts only flows marked `=>` as new infections, and so not %s. Mark any that is one."
              .formatted(Spelling.list(missed)));
    }
  }

  /** Whether it is unmarked, comes from the uninfected or outside, and is driven by others. */
  private static boolean mayInfect(FlowNetwork network, int flow) {
    int from = network.source[flow];
    if (network.isInfection[flow]
        || !network.isLive(network.target[flow])
        || (from >= 0 && network.isInfected[from])) {
      return false;
    }
    Set<String> used = network.structure.uses(network.structure.flows().get(flow).rate());
    return network.structure.compartments().stream().filter(used::contains).count()
        > (from < 0 ? 0 : 1);
  }

  /** Whether it runs at the disease-free state, or would with a few cases. Reinfection does not. */
  private static boolean runsEarly(ReproductionNumber number, int flow, double[] values) {
    double[] state;
    try {
      state = number.limit(values).state();
    } catch (NoResultException noStateAtTheseValues) {
      return true; // A grid may have one at its own.
    }
    Jacobian jacobian = number.network.compiled.jacobian();
    double[] slopes = new double[jacobian.width()];
    jacobian.at(number.balance.time, state, values);
    jacobian.addRate(flow, 1, slopes);
    return Arrays.stream(slopes, 0, state.length).anyMatch(slope -> slope != 0);
  }
}

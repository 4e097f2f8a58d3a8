package org.tblab.analysis.network;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.tblab.expr.Expr;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.Spelling;

/** Says which values a call used, where it needs constant rates and the model's rates change. */
@Internal
public final class ConstantRatesNotice {
  private ConstantRatesNotice() {}

  /** Gives the notice, if there is one. The values of the varied names are left out of it. */
  public static void notice(Model model, String call, Collection<String> varied) {
    notice(model, call, varied, 0);
  }

  /** The same for a run that starts at the given time. */
  public static void notice(Model model, String call, Collection<String> varied, double start) {
    describe(model, varied, start)
        .ifPresent(used -> Feedback.notice(call + " needs constant rates, so it " + used + "."));
  }

  private static Optional<String> describe(Model model, Collection<String> varied, double start) {
    Structure structure = model.structure();
    List<String> parts = new ArrayList<>();
    if (structure.dependsOnTime()) {
      Stream<String> timed = structure.lets().keySet().stream().filter(n -> isTimed(structure, n));
      parts.add(
          "takes them at t = " + Numbers.rounded(start, 10) + listed(model, timed, varied, start));
    }
    if (!structure.interventions().isEmpty()) {
      Stream<String> set =
          structure.interventions().stream()
              .flatMap(change -> Stream.ofNullable(change.to()))
              .filter(name -> structure.kind(name).orElseThrow() != Kind.COMPARTMENT);
      parts.add("uses the values before any intervention" + listed(model, set, varied, start));
    }
    return parts.isEmpty() ? Optional.empty() : Optional.of(String.join(" and ", parts));
  }

  private static boolean isTimed(Structure structure, String let) {
    Set<String> used = structure.uses(new Expr.Sym(let));
    return used.contains(Expr.TIME) && structure.compartments().stream().noneMatch(used::contains);
  }

  private static String listed(
      Model model, Stream<String> names, Collection<String> varied, double start) {
    Structure structure = model.structure();
    double[] values = model.values();
    double[] state = new double[model.compartments().size()];
    structure.initialState(values, start, state);
    List<String> settings =
        names
            .distinct()
            .filter(name -> !varied.contains(name))
            .map(
                name ->
                    name
                        + " = "
                        + Numbers.brief(
                            structure.evaluate(new Expr.Sym(name), start, state, values)))
            .toList();
    return settings.isEmpty() ? "" : " (" + Spelling.list(settings) + ")";
  }
}

package org.tblab.analysis.network;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.tblab.expr.Expr;
import org.tblab.model.Intervention.Timing;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.model.inference.FullModel;
import org.tblab.model.inference.Seasons;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.Spelling;

/** Says which values a call used, where it needs constant rates and the model's rates change. */
@Internal
public final class ConstantRatesNotice {
  private final Model model;
  private final Structure structure;
  private final Collection<String> varied;
  private final double start;

  /** For a run that starts at the given time. The values of the varied names are left out. */
  public ConstantRatesNotice(Model model, Collection<String> varied, double start) {
    this.model = model;
    this.varied = varied;
    this.start = start;
    structure = model.structure();
  }

  public static void notice(Model model, String call, Collection<String> varied) {
    notice(model, call, varied, 0);
  }

  /** Gives the notice, if there is one. */
  public static void notice(Model model, String call, Collection<String> varied, double start) {
    new ConstantRatesNotice(model, varied, start).give(call, "");
  }

  /** For a call that states equilibria or their stability. */
  public void giveForEquilibria(String call) {
    give(
        call,
        " The equilibria and their stability hold only for rates frozen there, and are not the"
            + " model's own: `simulate` shows what it does.");
  }

  /** Whether the rates change, or may for other values of the varied names. */
  public boolean ratesChange() {
    if (!structure.dependsOnTime()) {
      return false;
    }
    double[] values = model.values();
    varied.stream()
        .filter(structure.parameters()::contains)
        .forEach(name -> values[structure.slot(name)] = 1);
    return new Seasons(FullModel.of(model)).changes(values);
  }

  private void give(String call, String ifFrozen) {
    List<String> parts = new ArrayList<>();
    boolean frozen = ratesChange();
    if (frozen) {
      Stream<String> timed = structure.lets().keySet().stream().filter(this::isTimed);
      parts.add("takes them at t = " + time() + listed(timed));
    }
    if (!structure.changes().isEmpty()) {
      parts.add(beforeInterventions());
    }
    if (!parts.isEmpty()) {
      Feedback.notice(
          "%s needs constant rates, so it %s.%s%s"
              .formatted(
                  call,
                  String.join(" and ", parts),
                  frozen || !structure.triggers().isEmpty() ? ifFrozen : "",
                  repeats()));
    }
  }

  /** For a call that follows periodic rates, but no intervention. */
  public void giveForInterventions(String call) {
    if (!structure.changes().isEmpty()) {
      Feedback.notice(call + " " + beforeInterventions() + "." + repeats());
    }
  }

  /** The start, with all the digits of a calendar year. */
  public String time() {
    return Numbers.rounded(start, 10);
  }

  private String beforeInterventions() {
    Stream<String> set =
        structure.changes().stream()
            .flatMap(change -> Stream.ofNullable(change.to()))
            .filter(name -> structure.kind(name).orElseThrow() != Kind.COMPARTMENT);
    return "uses the values before any intervention"
        + (structure.triggers().isEmpty() ? "" : " or trigger")
        + listed(set);
  }

  private String repeats() {
    return structure.changes().stream().anyMatch(i -> i.timings().containsKey(Timing.EVERY))
        ? " Those repeated with `every` are left out too: `simulate` shows whether infection lasts"
            + " under them."
        : "";
  }

  private boolean isTimed(String let) {
    Set<String> used = structure.uses(new Expr.Sym(let));
    return used.contains(Expr.TIME) && structure.compartments().stream().noneMatch(used::contains);
  }

  private String listed(Stream<String> names) {
    double[] values = model.values();
    double[] state = new double[model.compartments().size()];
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

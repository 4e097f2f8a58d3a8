package org.tblab.model.strata;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Expr;
import org.tblab.expr.ParsedExpr;
import org.tblab.model.Flow;
import org.tblab.model.Intervention;
import org.tblab.model.Model;
import org.tblab.model.Statement.Declaration;
import org.tblab.model.Statement.Line;
import org.tblab.model.Structure;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.Numbers;

/** Looks for slips in how the strata of a model meet. */
@Internal
public final class MixingCheck {
  /** Surveys often disagree by up to a factor of 2 on the contacts between two groups. */
  private static final double FAR_FROM_RECIPROCAL = 2 + 1e-9;

  /** A finding, which may be meant if it is not a warning. */
  public record Slip(boolean warning, String where, String message) {}

  /** The two groups whose contacts with each other differ most, and by what factor. */
  private record Imbalance(int more, int fewer, double factor) {}

  private final Model model;
  private final Structure structure;
  private final Stratification strata;
  private final Set<Slip> slips = new LinkedHashSet<>();

  /** The names that contact matrices are made of. */
  private final Set<String> mixed = new HashSet<>();

  private MixingCheck(Model model, Stratification strata) {
    this.model = model;
    this.strata = strata;
    structure = model.structure();
  }

  /** None for a model without strata. */
  public static List<Slip> of(Model model) {
    return model.structure().strata().map(s -> new MixingCheck(model, s).all()).orElse(List.of());
  }

  private List<Slip> all() {
    strata.expansion.flows.forEach(flow -> findMixes(flow.amount().expr(), flow.amount()));
    for (Line line : strata.written) {
      if (line.statement() instanceof Declaration let) {
        findMixes(let.value().expr(), let.value());
      }
    }
    strata.names.dimensions.forEach(this::checkCrossing);
    checkChanges();
    strata.remarks().forEach(remark -> slips.add(new Slip(false, "model", remark)));
    return List.copyOf(slips);
  }

  private void findMixes(Expr expr, ParsedExpr place) {
    expr.children().forEach(child -> findMixes(child, place));
    if (!(expr instanceof Expr.OverStrata mix) || !mix.isMix()) {
      return;
    }
    Expr matrix = mix.children().get(0);
    mixed.addAll(strata.names.outline.uses(matrix));
    Expr contact = mix.children().get(1);
    List<Dimension> by = strata.names.ordered(strata.names.required(matrix, place));
    Dimension row = strata.names.summed(mix, place).get(0).row;
    if (!strata.names.counted(contact, place).had().contains(row)) {
      slips.add(
          new Slip(
              true,
              matrix.text(),
              "`%s` mixes nobody: it counts no compartment by `%s`. The infectious go inside it, as in `mix(%s, I/N)`."
                  .formatted(mix.text(), row, matrix.text())));
    } else if (by.size() == 2 && model.missing().isEmpty()) {
      checkReciprocal(ParsedExpr.of(matrix), row, isPerHead(contact, place, row));
    }
  }

  /** Without a division by the people of a group, an entry is a rate for each pair of people. */
  private boolean isPerHead(Expr expr, ParsedExpr place, Dimension row) {
    if (expr instanceof Expr.Sym sym && strata.names.outline.lets().containsKey(sym.name())) {
      return isPerHead(strata.names.outline.lets().getOrDefault(sym.name(), sym), place, row);
    }
    return expr instanceof Expr.Inv
        ? strata.names.counted(expr, place).had().contains(row)
        : expr.children().stream().anyMatch(child -> isPerHead(child, place, row));
  }

  private void checkReciprocal(ParsedExpr matrix, Dimension row, boolean perHead) {
    double[][] columns = Contacts.columns(model, strata, matrix, row);
    double[] people = row.labels.stream().mapToDouble(l -> perHead ? people(row, l) : 1).toArray();
    Imbalance worst = imbalance(columns, people, false);
    if (worst.factor <= FAR_FROM_RECIPROCAL) {
      return;
    }
    boolean transposed = imbalance(columns, people, true).factor < Math.sqrt(worst.factor);
    String name = matrix.expr().text();
    slips.add(
        new Slip(
            true,
            name,
            "`%s` is far from reciprocal: at the start, those in %s have %s with those in %s, though each contact is between both. %s"
                .formatted(
                    name,
                    row.labels.get(worst.more),
                    Double.isInfinite(worst.factor)
                        ? "contacts that are not returned"
                        : Numbers.rounded(worst.factor, 2)
                            + " times the contacts that are returned",
                    row.labels.get(worst.fewer),
                    transposed
                        ? "Is it transposed? The row is the person's, and the column the contact's."
                        : "`reciprocal(contacts, population)` evens a matrix out.")));
  }

  private double people(Dimension dimension, String label) {
    double[] start = model.initialState();
    return structure.compartments().stream()
        .filter(cell -> label.equals(strata.labels(cell).get(dimension.name)))
        .mapToDouble(cell -> start[structure.index(cell)])
        .sum();
  }

  private static Imbalance imbalance(double[][] columns, double[] people, boolean transposed) {
    Imbalance worst = new Imbalance(0, 0, 1);
    for (int i = 0; i < people.length; i++) {
      for (int j = 0; j < people.length; j++) {
        double ratio = transposed ? columns[i][j] / columns[j][i] : columns[j][i] / columns[i][j];
        double factor = ratio * people[i] / people[j];
        boolean peopled = people[i] > 0 && people[j] > 0;
        worst = peopled && factor > worst.factor ? new Imbalance(i, j, factor) : worst;
      }
    }
    return worst;
  }

  /** Whether anyone is infected by people of another label in this dimension. */
  private void checkCrossing(Dimension dimension) {
    Set<String> infected = Set.copyOf(structure.infected());
    List<Flow> infections =
        structure.flows().stream()
            .filter(flow -> flow.infection() && !label(flow.from(), dimension).isEmpty())
            .toList();
    boolean crosses =
        infections.stream()
            .anyMatch(
                flow ->
                    structure.uses(flow.rate()).stream()
                        .filter(infected::contains)
                        .anyMatch(
                            by -> !label(by, dimension).equals(label(flow.from(), dimension))));
    if (crosses || infections.isEmpty() || dimension.labels.size() == 1) {
      return;
    }
    boolean carried =
        !dimension.ages()
            && structure.flows().stream()
                .filter(
                    flow ->
                        flow.from() != null && flow.to() != null && infected.contains(flow.from()))
                .anyMatch(
                    flow -> !label(flow.from(), dimension).equals(label(flow.to(), dimension)));
    slips.add(
        new Slip(
            !carried,
            dimension.name,
            "The rate of infection mixes nobody across `%s`: people are infected only by those of their own. %s"
                .formatted(
                    dimension,
                    carried
                        ? "Infection spreads between them only as the infected move."
                        : "For contacts between strata, use `mix(C, I/N)` or the total `I`.")));
  }

  private String label(@Nullable String cell, Dimension dimension) {
    return cell == null ? "" : strata.labels(cell).getOrDefault(dimension.name, "");
  }

  /** A change to a row of a contact matrix leaves the same contacts in its column as they were. */
  private void checkChanges() {
    Set<String> set = new HashSet<>();
    List<Intervention> changes = structure.changes().stream().filter(c -> !c.move()).toList();
    changes.forEach(change -> set.add(change.to()));
    for (Intervention change : changes) {
      String entry = String.valueOf(change.to());
      List<String> index = Names.index(entry);
      String name = Names.base(entry);
      if (index.size() == 2
          && mixed.contains(name)
          && strata.names.get(name).dimensions().get(1).isColumn()
          && !set.contains(Names.indexed(name, List.of(index.get(1), index.get(0))))) {
        slips.add(
            new Slip(
                true,
                name,
                "`%s` changes contacts on one side only. A contact is between two people, so change the same entries with row and column exchanged."
                    .formatted(change.written().text())));
      }
    }
  }
}

package org.tblab.fitting;

import java.util.List;
import org.tblab.analysis.ReproductionNumber;
import org.tblab.model.Model;

/** The model that each position of the unknowns stands for. Safe on any thread. */
final class Candidates {
  /** Has the structure that all of them share. */
  final Model template;

  private final List<Unknown> unknowns;
  private final Pool<ReproductionNumber> numbers;

  Candidates(Plan plan, double start) {
    template = plan.model.freeing(plan.unknowns.keySet());
    unknowns = List.copyOf(plan.unknowns.values());
    numbers = new Pool<>(() -> ReproductionNumber.of(template, start));
  }

  Model model(double[] position) {
    double[] values = template.values();
    for (int j = 0; j < position.length; j++) {
      values[template.structure().slot(unknowns.get(j).name())] =
          unknowns.get(j).value(position[j]);
    }
    return template.withValues(values);
  }

  double r0(double[] position) {
    return numbers.use(number -> number.at(model(position).values()));
  }
}

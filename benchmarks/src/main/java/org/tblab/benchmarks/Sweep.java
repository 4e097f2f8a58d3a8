package org.tblab.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.tblab.Lab.linspace;
import static org.tblab.Lab.readTable;
import static org.tblab.Lab.vary;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.tblab.Lab;
import org.tblab.model.Model;
import org.tblab.simulation.Tolerance;
import tech.tablesaw.api.Table;

/** A model over 50 years, for so many values of alpha. */
record Sweep(Model model, int members, int rows) {
  private static final Model EGUDA = read("eguda.model");

  /** Two large rates make it stiff. */
  static Model eguda(double sigma, double gamma2) {
    return EGUDA.with("sigma", sigma).with("gamma2", gamma2);
  }

  static Model ages(String contactsFile) {
    return read("ages.model").with("C", readTable(contactsFile));
  }

  private static Model read(String name) {
    try {
      return Model.parse(Resources.toString(Resources.getResource(name), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  double[] times() {
    return linspace(0, 50, rows);
  }

  double[] alphas() {
    return linspace(0.05, 1, members);
  }

  Table simulate() {
    return Lab.simulate(model, times(), vary("alpha", alphas()));
  }

  Table simulate(Tolerance tolerance) {
    return Lab.simulate(model, times(), vary("alpha", alphas()), tolerance);
  }
}

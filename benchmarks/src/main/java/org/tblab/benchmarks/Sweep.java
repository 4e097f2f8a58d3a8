package org.tblab.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.tblab.Lab.linspace;
import static org.tblab.Lab.vary;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.tblab.Lab;
import org.tblab.model.Model;
import org.tblab.simulation.Tolerance;
import tech.tablesaw.api.Table;

/** Eguda's model over 50 years, for so many values of alpha. Two large rates make it stiff. */
record Sweep(int members, int rows, double sigma, double gamma2) {
  static final Model EGUDA = read();

  private static Model read() {
    try {
      return Model.parse(Resources.toString(Resources.getResource("eguda.model"), UTF_8));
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

  private Model model() {
    return EGUDA.with("sigma", sigma).with("gamma2", gamma2);
  }

  Table simulate() {
    return Lab.simulate(model(), times(), vary("alpha", alphas()));
  }

  Table simulate(Tolerance tolerance) {
    return Lab.simulate(model(), times(), vary("alpha", alphas()), tolerance);
  }
}

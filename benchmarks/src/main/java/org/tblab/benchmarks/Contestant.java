package org.tblab.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.tblab.Lab.tolerance;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Scanner;
import org.apache.commons.math3.ode.nonstiff.DormandPrince54Integrator;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.tblab.model.Model;
import tech.tablesaw.api.Table;

/** Answers the requests of {@code peers/external.py}, for TB Lab and for Commons Math. */
public final class Contestant {
  private final Scanner in = new Scanner(System.in, UTF_8).useLocale(Locale.ROOT);
  private final DataOutputStream out = new DataOutputStream(new BufferedOutputStream(System.out));

  private final Model ages;

  private Contestant(String contactsFile) {
    ages = Sweep.ages(contactsFile);
  }

  public static void main(String[] arguments) throws IOException {
    Contestant contestant = new Contestant(arguments[0]);
    while (contestant.in.hasNext()) {
      contestant.answer();
    }
  }

  private void answer() throws IOException {
    String method = in.next();
    double relative = in.nextDouble();
    double absolute = in.nextDouble();
    int members = in.nextInt();
    int rows = in.nextInt();
    Model eguda = Sweep.eguda(in.nextDouble(), in.nextDouble());
    Sweep sweep = new Sweep(in.nextInt() == 1 ? ages : eguda, members, rows);
    int wanted = in.nextInt();
    if (method.startsWith("DormandPrince")) {
      CommonsMath peer = new CommonsMath(sweep);
      long start = System.nanoTime();
      double[] result =
          peer.solve(
              method.endsWith("54")
                  ? new DormandPrince54Integrator(0, 50, absolute, relative)
                  : new DormandPrince853Integrator(0, 50, absolute, relative));
      write((System.nanoTime() - start) / 1e9);
      for (int i = 0; i < wanted; i++) {
        write(result[i]);
      }
    } else {
      long start = System.nanoTime();
      Table table =
          method.equals("default")
              ? sweep.simulate()
              : sweep.simulate(tolerance(relative, absolute));
      write((System.nanoTime() - start) / 1e9);
      List<String> names = sweep.model().compartments();
      for (int i = 0; i < wanted; i++) {
        write(table.doubleColumn(names.get(i % names.size())).getDouble(i / names.size()));
      }
    }
    out.flush();
  }

  private void write(double number) throws IOException {
    out.writeLong(Long.reverseBytes(Double.doubleToLongBits(number)));
  }
}

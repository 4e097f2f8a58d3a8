package org.tblab.benchmarks;

import static org.tblab.Lab.fit;
import static org.tblab.Lab.readTable;
import static org.tblab.Lab.writeTable;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.tblab.fitting.Fit;
import org.tblab.fitting.Noise;
import org.tblab.fitting.Posterior;
import org.tblab.fitting.Prior;
import org.tblab.model.Model;

/**
 * TB Lab's side of {@code peers/samplers.py}. It takes the data, a folder, and numbers of effective
 * draws. For each it saves the draws and prints the CPU seconds of the whole process, compiler and
 * collector included.
 */
public final class BoardingSchool {
  /** So many let the JIT finish, as the peers are timed after compiling too. */
  private static final int WARM_UPS = 100;

  private BoardingSchool() {}

  public static void main(String[] arguments) {
    Model model =
        Model.parse(
            """
            compartment S = 762
            compartment I = 1
            parameter beta = 1
            parameter gamma = 0.3
            parameter phi = 0.2
            S => I : beta*S*I/763
            I -> : gamma*I
            """);
    Fit fit =
        fit(model, readTable(arguments[0]))
            .time("day")
            .startAt(0)
            .observe("in bed", "I", Noise.negativeBinomial("1/phi"))
            .prior("beta", Prior.normal(2, 1))
            .prior("gamma", Prior.normal(0.4, 0.5))
            .prior("phi", Prior.exponential(0.2));
    for (int seed = 0; seed < WARM_UPS; seed++) {
      fit.seed(-seed).sample();
    }
    var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    List<Posterior> posteriors = new ArrayList<>();
    for (int run = 2; run < arguments.length; run++) {
      long before = system.getProcessCpuTime();
      posteriors.add(fit.effectiveDraws(Integer.parseInt(arguments[run])).seed(run).sample());
      System.out.println((system.getProcessCpuTime() - before) / 1e9);
    }
    // Last, so that the JIT's work on this code does not fall into a timing.
    for (int i = 0; i < posteriors.size(); i++) {
      writeTable(posteriors.get(i).draws(), Path.of(arguments[1], i + ".csv"));
    }
  }
}

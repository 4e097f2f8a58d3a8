import static org.tblab.Lab.optimalControl;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import org.tblab.model.Model;

/**
 * TB Lab's side of beside_casadi.py. It takes the model's file and a number of warm-ups, and prints
 * the cost and the CPU seconds of one solve: those of the whole process, compiler and collector
 * included.
 */
public final class TwoStrain {
  /** The process's clock ticks in hundredths of a second, so solves are timed together. */
  private static final int TIMED = 20;

  private TwoStrain() {}

  private static double solve(String file) {
    return optimalControl(Model.read(file), 5)
        .control("u1", 0.05, 0.95)
        .control("u2", 0.05, 0.95)
        .minimise("L2 + I2 + 25*u1^2 + 250*u2^2")
        .run()
        .cost();
  }

  public static void main(String[] arguments) {
    int warmUps = Integer.parseInt(arguments[1]);
    for (int run = 0; run < warmUps; run++) {
      solve(arguments[0]);
    }
    var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    int timed = warmUps == 0 ? 1 : TIMED;
    long before = system.getProcessCpuTime();
    double cost = 0;
    for (int run = 0; run < timed; run++) {
      cost = solve(arguments[0]);
    }
    System.out.println(cost + " " + (system.getProcessCpuTime() - before) / 1e9 / timed);
  }
}

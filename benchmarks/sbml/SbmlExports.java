import static org.tblab.Lab.linspace;
import static org.tblab.Lab.simulate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.tblab.model.Model;
import tech.tablesaw.api.Table;

/**
 * TB Lab's side of beside_roadrunner.py. It takes a folder and model files, and writes each model's
 * SBML there with its run: the time, then the compartments in the order of the species.
 */
public final class SbmlExports {
  private static final double[] TIMES = linspace(0, 20, 41);

  private SbmlExports() {}

  public static void main(String[] arguments) throws IOException {
    for (String file : List.of(arguments).subList(1, arguments.length)) {
      Model model = Model.read(file);
      String stem = Path.of(file).getFileName().toString().replaceFirst("\\.\\w+$", "");
      Files.writeString(Path.of(arguments[0], stem + ".xml"), model.sbml());
      List<String> watched = new ArrayList<>(List.of("time"));
      for (String name : model.compartments()) {
        // The table would rename a column that differs from another only in its case.
        watched.add("watched_" + watched.size());
        model = model.plus("let watched_%d = %s".formatted(watched.size() - 1, name));
      }
      Table run = simulate(model, TIMES).selectColumns(watched.toArray(String[]::new));
      run.write().csv(Path.of(arguments[0], stem + ".csv").toFile());
    }
  }
}

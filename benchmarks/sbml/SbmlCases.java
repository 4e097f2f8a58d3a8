import static org.tblab.Lab.simulate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import tech.tablesaw.api.Table;

/**
 * Runs the SBML files in a folder, and counts those that are right, refused and wrong. A second
 * argument is a pattern that picks files by name.
 *
 * <p>A case of the SBML Test Suite is {@code 00001-sbml-l3v2.xml}, with {@code 00001-settings.txt}
 * and {@code 00001-results.csv}, and has its own tolerances. Any other {@code name.xml} has amounts
 * in {@code name-reference.csv}, which must be met to 1e-5 of each column's largest value.
 *
 * <p>Each model must be right again after writing and reading, both as written and without the
 * model text that the file carries.
 */
public final class SbmlCases {
  private static final double SHARE_OF_LARGEST = 1e-5;

  private final Properties settings = new Properties();
  private final String source;
  private final List<String> header;
  private final List<double[]> rows;

  private SbmlCases(Path file) throws IOException {
    source = Files.readString(file);
    String stem = file.toString().replaceFirst("(-sbml-l\\dv\\d)?\\.xml$", "");
    boolean suite = Files.exists(Path.of(stem + "-settings.txt"));
    if (suite) {
      try (var in = Files.newBufferedReader(Path.of(stem + "-settings.txt"))) {
        settings.load(in);
      }
    }
    List<String> lines =
        Files.readAllLines(Path.of(stem + (suite ? "-results.csv" : "-reference.csv")));
    header = cells(lines.get(0));
    rows =
        lines.stream()
            .skip(1)
            .filter(line -> !line.isBlank())
            .map(line -> cells(line).stream().mapToDouble(SbmlCases::number).toArray())
            .toList();
  }

  private static List<String> cells(String line) {
    return List.of(line.strip().split("\\s*,\\s*"));
  }

  private static double number(String text) {
    return Double.parseDouble(
        text.replaceFirst("(?i)inf.*", "Infinity").replaceFirst("(?i)nan", "NaN"));
  }

  private double[] expected(int column) {
    return rows.stream().mapToDouble(row -> row[column]).toArray();
  }

  /** The largest error, as a multiple of what is allowed. */
  private double error(Model model) {
    Model watched = model;
    for (int i = 1; i < header.size(); i++) {
      // With `t` in it, even a constant gets a column.
      watched = watched.plus("let watched_%d = %s + 0*t".formatted(i, quantity(header.get(i))));
    }
    Table run = simulate(watched, expected(0));
    double worst = 0;
    for (int i = 1; i < header.size(); i++) {
      double[] expected = expected(i);
      double[] found = run.doubleColumn("watched_" + i).asDoubleArray();
      double largest = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
      for (int row = 0; row < found.length; row++) {
        double allowed =
            settings.isEmpty()
                ? SHARE_OF_LARGEST * largest
                : setting("absolute") + setting("relative") * Math.abs(expected[row]);
        if (found[row] != expected[row] && Double.compare(found[row], expected[row]) != 0) {
          worst = Math.max(worst, Math.abs(found[row] - expected[row]) / allowed);
        }
      }
    }
    return worst;
  }

  private double setting(String name) {
    return number(settings.getProperty(name).strip());
  }

  private String quantity(String id) {
    Matcher species =
        Pattern.compile("<species(?=[^>]* id=\"" + id + "\")[^>]* compartment=\"(\\w+)\"")
            .matcher(source);
    boolean concentration = cells(settings.getProperty("concentration", "")).contains(id);
    String name = id.equals("t") ? "t_1" : id;
    return concentration && species.find() ? name + "/" + species.group(1) : name;
  }

  public static void main(String[] arguments) throws IOException {
    Pattern chosen = Pattern.compile(arguments.length > 1 ? arguments[1] : "");
    List<Path> files;
    try (Stream<Path> all = Files.walk(Path.of(arguments[0]))) {
      files =
          all.filter(file -> file.toString().endsWith(".xml"))
              .filter(file -> chosen.matcher(file.getFileName().toString()).find())
              .sorted()
              .toList();
    }
    Map<String, Integer> counts = new TreeMap<>(Map.of("right", 0, "wrong", 0));
    double worst = 0;
    for (Path file : files) {
      String verdict;
      try (var notices = Feedback.divert()) {
        SbmlCases one = new SbmlCases(file);
        Model model = Model.read(file);
        double error = one.error(model);
        try {
          String written = model.sbml();
          String plain = written.replaceFirst("(?s)<annotation>.*?</annotation>", "");
          error = Math.max(error, one.error(Model.parse(plain)));
          verdict = error <= 1 && Model.parse(written).equals(model) ? "right" : "wrong";
        } catch (RuntimeException notReadBack) {
          System.out.println(notReadBack);
          verdict = "wrong";
        }
        worst = Math.max(worst, error);
      } catch (IllegalArgumentException | IllegalStateException refusal) {
        verdict = "refused: " + refusal.getMessage().lines().findFirst().orElse("");
      }
      if (!verdict.equals("right")) {
        System.out.println(file.getFileName() + " " + verdict);
      }
      counts.merge(verdict.split(":", 2)[0], 1, Integer::sum);
    }
    System.out.printf("%s; the largest error is %.2g of its tolerance%n", counts, worst);
    System.exit(counts.get("wrong") == 0 ? 0 : 1);
  }
}

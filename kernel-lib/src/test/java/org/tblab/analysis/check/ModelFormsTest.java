package org.tblab.analysis.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.tblab.analysis.check.Finding.Severity;
import org.tblab.analysis.check.RandomEpidemic.Form;
import org.tblab.analysis.symbolic.Brief;
import org.tblab.model.Model;

/** A model is judged alike in numbers or proportions, with a total or a class eliminated. */
class ModelFormsTest {
  private static final Path RESOURCES = Path.of("src/test/resources");
  private static final Pattern NAME = Pattern.compile("(?<![\\w.])(?!let\\b|infected)[a-zA-Z]\\w*");

  /** Reads a line in the format of correct-models.txt. */
  static Model model(String line) {
    String[] parts = line.split("\\|", -1);
    String given = " " + parts[0] + parts[1];
    String others =
        NAME.matcher(parts[2])
            .results()
            .map(MatchResult::group)
            .distinct()
            .filter(
                name -> !given.contains(" " + name + "=") && !line.contains("let " + name + " "))
            .map(name -> " " + name + "=" + (0.1 + Math.floorMod(name.hashCode(), 31) / 100.0))
            .collect(Collectors.joining());
    return Brief.model(parts[0] + "|" + parts[1] + others, parts[2]);
  }

  private static List<String> faults(Model model) {
    return Checks.findings(model).stream()
        .filter(finding -> finding.severity() != Severity.INFO)
        .map(Finding::message)
        .toList();
  }

  static Stream<String> correctModels() throws IOException {
    return Files.readAllLines(RESOURCES.resolve("org/tblab/analysis/check/correct-models.txt"))
        .stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"));
  }

  @ParameterizedTest
  @MethodSource("correctModels")
  void passesACorrectModel(String line) {
    assertThat(faults(model(line))).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Form.class)
  void passesRandomModels(Form form) {
    for (int seed = 0; seed < 40; seed++) {
      Model model = new RandomEpidemic(seed).written(form, null);
      assertThat(faults(model)).as(model.text()).isEmpty();
    }
  }

  /** The floors are what commit b92b39a catches of the same slips in the ordinary form. */
  @ParameterizedTest
  @EnumSource(Form.class)
  void catchesAsManySlipsAsInTheOrdinaryForm(Form form) {
    int floor =
        switch (form.eliminated()) {
          case "S" -> 98;
          case "R" -> 122;
          default -> 179;
        };
    long caught =
        IntStream.range(0, 8)
            .mapToObj(RandomEpidemic::new)
            .flatMap(
                e ->
                    e.slips(form).stream()
                        .filter(slip -> slip.shows(form))
                        .map(slip -> e.written(form, slip)))
            .filter(model -> !faults(model).isEmpty())
            .count();
    assertThat(caught).isGreaterThanOrEqualTo(floor);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      commentCharacter = '%',
      textBlock =
          """
          + d*i*r # - d*i*r # shrinks by `d*i` per head, r should gain `d*i*r`
          + d*i^2 # + d*i # i should gain `d*i^2`
          - d*i*N # + d*i*N # grows by `d*i` per head, s should lose `d*i*s`
          - A/N*r # - mu*r # r should lose `A*r/N`
          r' = g*i # r' = h*i # `g*i` leaves i, but `h*i` arrives in r
          s' = A/N # s' = A # `1 - s - i - r` can go below zero
          (g + d + A/N) # (g + A/N) # `1 - s - i - r` can go below zero
          """)
  void namesASlipInProportions(String right, String wrong, String expected) {
    String line =
        "N=1000 s=0.9 i=0.1 r=0 | A=20 | N' = A - mu*N - d*i*N; s' = A/N - beta*s*i - A/N*s + d*i*s;"
            + "i' = beta*s*i - (g + d + A/N)*i + d*i^2; r' = g*i - A/N*r + d*i*r";
    assertThat(faults(model(line.replace(right, wrong)))).anyMatch(m -> m.contains(expected));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      commentCharacter = '%',
      textBlock =
          """
          mu*N - d*I # mu*N + d*I # `d*I` is taken from I, but added to N
          (g + d + mu) # (g + mu) # `d*I` is taken from N, and not all of it from these classes
          I' = k*E # I' = k2*E # One has `k` where the other has `k2`
          R' = g*I # R' = -g*I # plus sign in the equation of R
          - (w + mu)*R # + w*R - mu*R # `w*R` is added to R
          E' = beta # E' = -beta # E can go below zero
          N' = A # N' = -A # N can go below zero
          """)
  void namesASlipBesideATotal(String right, String wrong, String expected) {
    String line =
        "N=1000 E=0 I=10 R=0 | A=20 mu=0.02 | N' = A - mu*N - d*I;"
            + "E' = beta*(N - E - I - R)*I/N - (k + mu)*E; I' = k*E - (g + d + mu)*I;"
            + "R' = g*I - (w + mu)*R";
    assertThat(faults(model(line))).isEmpty();
    assertThat(faults(model(line.replace(right, wrong)))).anyMatch(m -> m.contains(expected));
  }

  static List<Path> publishedModels() throws IOException {
    try (Stream<Path> files = Files.list(RESOURCES.resolve("published"))) {
      return files.filter(file -> file.toString().endsWith(".model")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("publishedModels")
  void passesAPublishedModel(Path file) {
    assertThat(faults(Model.read(file))).isEmpty();
  }
}

package org.tblab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.tblab.model.Model;
import org.tblab.papers.Papers;
import tech.tablesaw.api.Table;

class ReadmeTest {
  private static String readme() throws IOException {
    return Files.readString(Path.of("../README.md"));
  }

  @Test
  void theTotalsAreTheScorecards() throws IOException {
    Table card = Papers.scorecard();
    int all = card.rowCount() - 1;
    assertThat(readme())
        .contains(
            "%s claims: %s reproduced, %s differ, %s not checkable"
                .formatted(card.get(all, 1), card.get(all, 2), card.get(all, 3), card.get(all, 4)));
  }

  /** For SIS with births, R0 is βΛ/(μ(γ + μ)). */
  @Test
  void theModelIsReadRightly() throws IOException {
    Model m = Model.parse(readme().split("%%model m\n", -1)[1].split("```", -1)[0]);
    assertThat(Lab.r0(m)).isCloseTo(0.0005 * 20 / (0.02 * 0.22), within(1e-12));
  }
}

package org.tblab.analysis.symbolic;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.tblab.model.Model;

/** Writes a test's model in few lines. */
public final class Brief {
  private Brief() {}

  /** One of the published models among the tests' resources. */
  public static Model published(String name) {
    try {
      return Model.parse(
          Resources.toString(
              Resources.getResource("published/" + name + ".model"), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Takes declarations as {@code "S=990 I=10 | beta=0.3 gamma=0.1"}, and the other lines with
   * semicolons or line breaks between them.
   */
  public static Model model(String declarations, String lines) {
    String[] parts = declarations.split("\\|", -1);
    return Model.parse(
        parts[0].replaceAll("\\S+", "compartment $0\n")
            + parts[1].replaceAll("\\S+", "parameter $0\n")
            + lines.replace(';', '\n'));
  }
}

package org.tblab;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.tblab.model.Model;

/** The reference models, and the values that SciPy and SymPy gave for them. */
public final class Reference {
  public static final List<String> NAMES =
      List.of(
          "closed-sir",
          "eguda",
          "ibrahim-egbetade",
          "mishra-srivastava",
          "reinfection",
          "suddin-bano",
          "suddin-bano-yanni");

  /**
   * One line of a reference file.
   *
   * @param with the changed parameters, such as {@code "rho=0 psi=0.5"}
   * @param where such as {@code "S@5"}
   */
  public record Row(String name, String quantity, String with, String where, String text) {
    /** The model with this row's changes. */
    public Model model() {
      Model model = Reference.model(name);
      for (String change : Splitter.on(' ').omitEmptyStrings().split(with)) {
        List<String> parts = Splitter.on('=').splitToList(change);
        model = model.with(parts.get(0), Double.parseDouble(parts.get(1)));
      }
      return model;
    }

    public double value() {
      return Double.parseDouble(text);
    }

    /** What stands before the {@code @}. */
    public String column() {
      return where.substring(0, where.indexOf('@'));
    }

    /** The time or row number after the {@code @}, or all of {@code where} if it has none. */
    public double at() {
      return Double.parseDouble(where.substring(where.indexOf('@') + 1));
    }
  }

  private Reference() {}

  public static Model model(String name) {
    return Model.parse(read(name + ".model"));
  }

  /** Every model's rows of a quantity: R0, simulate, equilibrium, stable or sensitivity. */
  public static List<Row> rows(String quantity) {
    return NAMES.stream().flatMap(name -> rows(name, quantity).stream()).toList();
  }

  public static List<Row> rows(String name, String quantity) {
    return read(name + ".csv")
        .lines()
        .map(Splitter.on(',')::splitToList)
        .filter(cells -> cells.get(0).equals(quantity))
        .map(cells -> new Row(name, quantity, cells.get(1), cells.get(2), cells.get(3)))
        .toList();
  }

  private static String read(String file) {
    try {
      return Resources.toString(Resources.getResource("reference/" + file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

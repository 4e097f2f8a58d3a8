package org.tblab.papers.published;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.tblab.model.Model;

/** Reads the papers' models from the jar. */
final class ModelFiles {
  private ModelFiles() {}

  static Model read(String name) {
    try (InputStream text =
        ModelFiles.class.getResourceAsStream("/org/tblab/papers/" + name + ".model")) {
      byte[] bytes = Objects.requireNonNull(text, name).readAllBytes();
      return Model.parse(new String(bytes, StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

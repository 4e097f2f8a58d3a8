package org.tblab.support;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes users' files, so that a failure or an interrupt leaves an earlier file as it was. */
@Internal
public final class OutputFiles {
  /** What a file holds. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private OutputFiles() {}

  /** Makes the folder if need be, and returns the file. */
  public static Path write(Path file, Content content) {
    try {
      Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
      Path folder = target.getParent();
      if (folder == null || (Files.exists(target) && !Files.isRegularFile(target))) {
        throw new IOException("it is not an ordinary file");
      }
      if (Files.exists(target) && !Files.isWritable(target)) {
        throw new IOException("it is read-only");
      }
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      replace(target, folder.resolve(".tblab-" + System.nanoTime() + ".part"), content);
      return file;
    } catch (IOException e) {
      Interrupts.check();
      throw new IllegalArgumentException(
          "Cannot write `%s` (%s). Choose a folder that you may write to, and close the file in other programs."
              .formatted(file, e.getMessage()),
          e);
    }
  }

  private static void replace(Path target, Path draft, Content content) throws IOException {
    try {
      try (OutputStream out = Files.newOutputStream(draft)) {
        content.writeTo(out);
      }
      Files.move(draft, target, StandardCopyOption.REPLACE_EXISTING);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}

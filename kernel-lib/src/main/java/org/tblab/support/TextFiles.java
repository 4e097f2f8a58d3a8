package org.tblab.support;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads users' text files, in whichever form of Unicode they were saved. */
@Internal
public final class TextFiles {
  private TextFiles() {}

  /** The file's size in bytes, or an error that says where it was looked for. */
  public static long size(Path path) {
    try {
      if (Files.isDirectory(path)) {
        throw new IllegalArgumentException(path + " is a folder. Name a file in it.");
      }
      if (!Files.exists(path)) {
        throw new IllegalArgumentException(
            "There is no file " + path.toAbsolutePath() + hint(path));
      }
      return Files.size(path);
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  public static byte[] bytes(Path path) {
    try {
      return Files.readAllBytes(path);
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  /** The text without its byte-order mark; empty if the bytes are not UTF-8, UTF-16 or UTF-32. */
  public static Optional<String> unicode(byte[] bytes) {
    try {
      String text = charset(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return Optional.of(text.startsWith("\uFEFF") ? text.substring(1) : text);
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  private static Charset charset(byte[] bytes) {
    int start = 0;
    for (int i = 0; i < 4; i++) {
      start = start << 8 | (i < bytes.length ? bytes[i] & 0xFF : 1);
    }
    if (start == 0xFFFE0000 || start == 0x0000FEFF) {
      return Charset.forName(start == 0x0000FEFF ? "UTF-32BE" : "UTF-32LE");
    }
    // Without a mark, UTF-16 shows in the zero half of each Latin letter.
    int sample = Math.min(bytes.length, 4096);
    int[] zeros = new int[2];
    for (int i = 0; i < sample; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (start >>> 16 == 0xFFFE || (zeros[1] > sample / 4 && zeros[0] < zeros[1] / 2)) {
      return StandardCharsets.UTF_16LE;
    }
    if (start >>> 16 == 0xFEFF || (zeros[0] > sample / 4 && zeros[1] < zeros[0] / 2)) {
      return StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.UTF_8;
  }

  private static String hint(Path missing) throws IOException {
    Path folder = missing.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      return ".";
    }
    try (Stream<Path> files = Files.list(folder)) {
      List<String> names = files.map(f -> String.valueOf(f.getFileName())).sorted().toList();
      return Spelling.closest(String.valueOf(missing.getFileName()), names)
          .map(name -> "; did you mean `" + name + "`?")
          .orElse(".");
    }
  }

  private static IllegalArgumentException unreadable(Path path, IOException cause) {
    return new IllegalArgumentException(path + " cannot be read: " + cause, cause);
  }
}

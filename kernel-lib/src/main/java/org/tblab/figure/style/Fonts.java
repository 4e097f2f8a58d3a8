package org.tblab.figure.style;

import java.awt.Font;
import java.awt.FontFormatException;
import java.awt.font.FontRenderContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;

/**
 * The bundled typefaces. They have Greek, and the widths of Arial and Times, so an SVG looks the
 * same anywhere. Symbols have serifs, because an italic I without them looks like a slash.
 */
@Internal
public final class Fonts {
  public static final String FAMILY = "TB Lab";

  /** Makes the serif face's small letters as tall as the sans face's. */
  private static final double SERIF_SCALE = 1.14;

  private static final String CONFIGURATION = "sun.awt.fontconfig";
  private static final FontRenderContext UNHINTED = new FontRenderContext(null, true, true);
  private static final Map<Face, Font> LOADED = new ConcurrentHashMap<>();
  private static final ThreadLocal<@Nullable Set<Integer>> MISSING = new ThreadLocal<>();

  /** A notice shows so many of the missing characters. */
  private static final int LISTED = 8;

  public enum Face {
    REGULAR,
    ITALIC,
    BOLD;

    public int style() {
      return this == ITALIC ? Font.ITALIC : this == BOLD ? Font.BOLD : Font.PLAIN;
    }

    public InputStream open() {
      String file = name().toLowerCase(Locale.ROOT) + ".ttf";
      return Objects.requireNonNull(Fonts.class.getResourceAsStream(file), file);
    }

    public Font at(double size) {
      return LOADED.computeIfAbsent(this, Fonts::load).deriveFont((float) size);
    }
  }

  private Fonts() {}

  public static Font regular(double size) {
    return Face.REGULAR.at(size);
  }

  public static boolean isBundled(Font font) {
    return font.getName().startsWith(FAMILY);
  }

  /** Which of the bundled faces this is. */
  public static Face face(Font bundled) {
    String name = bundled.getName();
    return name.endsWith("Italic") ? Face.ITALIC : name.endsWith("Bold") ? Face.BOLD : Face.REGULAR;
  }

  public static Font italic(Font font) {
    return isBundled(font) && font.isPlain()
        ? Face.ITALIC.at(SERIF_SCALE * font.getSize2D())
        : font.deriveFont(font.getStyle() | Font.ITALIC);
  }

  /** The font itself or, for a script that it lacks, the system's. */
  static Font covering(Font font, String text) {
    return font.canDisplayUpTo(text) < 0
        ? font
        : new Font(Font.SANS_SERIF, font.getStyle(), 1).deriveFont(font.getSize2D());
  }

  /** Paints, and says so if some characters came out as empty boxes. */
  public static void noticingMissing(Runnable painting) {
    Set<Integer> missing = new LinkedHashSet<>();
    MISSING.set(missing);
    try {
      painting.run();
    } finally {
      MISSING.remove();
    }
    if (!missing.isEmpty()) {
      Feedback.notice(
          "No font on this computer has %s%s, so the figure has empty boxes there. Install a font for that script, such as Noto, and restart the kernel; or save the figure as .svg, whose text the viewer draws."
              .formatted(
                  missing.stream()
                      .limit(LISTED)
                      .map(Character::toString)
                      .collect(Collectors.joining(" ")),
                  missing.size() > LISTED ? " …" : ""));
    }
  }

  /** Notes the characters of a drawn text that its font lacks. */
  static void drew(Font font, String text) {
    Set<Integer> missing = MISSING.get();
    if (missing != null) {
      text.codePoints()
          .filter(c -> !font.canDisplay(c) && Character.getType(c) != Character.FORMAT)
          .forEach(missing::add);
    }
  }

  static double width(Font font, String text) {
    return font.getStringBounds(text, UNHINTED).getWidth();
  }

  private static Font load(Face face) {
    // Loading a font fails on an interrupted thread, and would be reported as a broken JDK.
    boolean interrupted = Thread.interrupted();
    try {
      return read(face);
    } catch (IOException | FontFormatException | RuntimeException | InternalError e) {
      return readWithoutSystemFonts(face);
    } catch (LinkageError e) {
      throw cannotDraw(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /**
   * The JDK loads no font at all until it has found a system font, so it is told that ours is one.
   */
  private static Font readWithoutSystemFonts(Face face) {
    try {
      Path font = temporary(".ttf");
      try (InputStream in = Face.REGULAR.open()) {
        Files.write(font, in.readAllBytes());
      }
      Properties settings = new Properties();
      settings.putAll(
          Map.of(
              "version",
              "1",
              "sequence.allfonts",
              "default",
              "allfonts.default",
              "bundled",
              "filename.bundled",
              font.toString()));
      Path configuration = temporary(".properties");
      try (OutputStream out = Files.newOutputStream(configuration)) {
        settings.store(out, null);
      }
      System.setProperty(CONFIGURATION, configuration.toString());
      return read(face);
    } catch (IOException
        | FontFormatException
        | RuntimeException
        | InternalError
        | LinkageError e) {
      throw cannotDraw(e);
    }
  }

  private static Path temporary(String suffix) throws IOException {
    Path file = Files.createTempFile("tblab-font", suffix);
    file.toFile().deleteOnExit();
    return file;
  }

  private static Font read(Face face) throws IOException, FontFormatException {
    try (InputStream in = face.open()) {
      return Font.createFont(Font.TRUETYPE_FONT, in);
    }
  }

  private static IllegalStateException cannotDraw(Throwable cause) {
    return new IllegalStateException(
        "This Java cannot draw text, so it cannot make figures ("
            + cause.getMessage()
            + "). Use a full JDK with a writable temporary folder and, on Debian or Ubuntu, install"
            + " the packages libfreetype6, libharfbuzz0b, liblcms2-2 and fontconfig.",
        cause);
  }
}

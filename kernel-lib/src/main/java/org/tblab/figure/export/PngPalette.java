package org.tblab.figure.export;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** At most 256 colours for an image. Broad areas keep theirs exactly; only soft edges shift. */
final class PngPalette {
  private static final int SIZE = 256;

  private static final class Shade {
    final int rgb;
    int count;
    int index;
    int distance = Integer.MAX_VALUE;

    Shade(int rgb) {
      this.rgb = rgb;
    }
  }

  private final Map<Integer, Shade> shades = new HashMap<>();
  private final byte[] rgb = new byte[3 * SIZE];

  PngPalette(int[] pixels) {
    for (int start = 0; start < pixels.length; ) {
      int end = runEnd(pixels, start, pixels.length);
      shades.computeIfAbsent(pixels[start], Shade::new).count += end - start;
      start = end;
    }
    Shade[] all = shades.values().toArray(Shade[]::new);
    Shade next = Arrays.stream(all).reduce((a, b) -> b.count > a.count ? b : a).orElseThrow();
    for (int index = 0; index < SIZE && next.distance > 0; index++) {
      next = choose(next, index, all);
    }
  }

  /** Adds a colour, and returns the shade with the largest error left: pixels times distance. */
  private Shade choose(Shade chosen, int index, Shade[] all) {
    for (int channel = 0; channel < 3; channel++) {
      rgb[3 * index + channel] = (byte) (chosen.rgb >> (16 - 8 * channel));
    }
    Shade worst = chosen;
    long worstError = 0;
    for (Shade shade : all) {
      int distance = distance(shade.rgb, chosen.rgb);
      if (distance < shade.distance) {
        shade.distance = distance;
        shade.index = index;
      }
      long error = (long) shade.count * shade.distance;
      if (error > worstError) {
        worst = shade;
        worstError = error;
      }
    }
    return worst;
  }

  private static int distance(int a, int b) {
    int red = ((a >> 16) & 255) - ((b >> 16) & 255);
    int green = ((a >> 8) & 255) - ((b >> 8) & 255);
    int blue = (a & 255) - (b & 255);
    return red * red + green * green + blue * blue;
  }

  private static int runEnd(int[] pixels, int start, int limit) {
    // Comparing the array with itself, shifted, is vectorised even before the JIT has warmed up.
    int length = Arrays.mismatch(pixels, start, limit - 1, pixels, start + 1, limit);
    return length < 0 ? limit : start + length + 1;
  }

  byte[] rgb() {
    return rgb;
  }

  /** Writes the indices of {@code length} pixels. */
  void index(int[] pixels, int from, int length, byte[] indices, int to) {
    for (int start = from; start < from + length; ) {
      int end = runEnd(pixels, start, from + length);
      byte index = (byte) shades.computeIfAbsent(pixels[start], Shade::new).index;
      Arrays.fill(indices, to + start - from, to + end - from, index);
      start = end;
    }
  }
}

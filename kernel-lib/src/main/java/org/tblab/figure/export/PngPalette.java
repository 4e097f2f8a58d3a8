package org.tblab.figure.export;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;

/** At most 256 colours for an image. Broad areas keep theirs exactly; only soft edges shift. */
final class PngPalette {
  private static final int SIZE = 256;

  /** Each shade's place in the arrays, which are flat because every colour passes over them. */
  private final Int2IntMap places = new Int2IntOpenHashMap();

  private final int[] shades;
  private final int[] counts;

  /** The colour that is nearest to each shade, and how far off it is. */
  private final byte[] nearest;

  private final int[] distances;
  private final byte[] rgb = new byte[3 * SIZE];

  PngPalette(int[] pixels) {
    Int2IntOpenHashMap seen = new Int2IntOpenHashMap();
    for (int start = 0; start < pixels.length; ) {
      int end = runEnd(pixels, start, pixels.length);
      seen.addTo(pixels[start], end - start);
      start = end;
    }
    shades = seen.keySet().toIntArray();
    counts = new int[shades.length];
    int next = 0;
    for (int i = 0; i < shades.length; i++) {
      places.put(shades[i], i);
      counts[i] = seen.get(shades[i]);
      next = counts[i] > counts[next] ? i : next;
    }
    nearest = new byte[shades.length];
    distances = new int[shades.length];
    Arrays.fill(distances, Integer.MAX_VALUE);
    for (int index = 0; index < SIZE && distances[next] > 0; index++) {
      next = choose(next, index);
    }
  }

  /** Adds a colour, and returns the shade with the largest error left: pixels times distance. */
  private int choose(int chosen, int index) {
    int colour = shades[chosen];
    for (int channel = 0; channel < 3; channel++) {
      rgb[3 * index + channel] = (byte) (colour >> (16 - 8 * channel));
    }
    int worst = chosen;
    long worstError = 0;
    for (int i = 0; i < shades.length; i++) {
      int distance = distance(shades[i], colour);
      if (distance < distances[i]) {
        distances[i] = distance;
        nearest[i] = (byte) index;
      }
      long error = (long) counts[i] * distances[i];
      if (error > worstError) {
        worst = i;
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
      byte index = nearest[places.get(pixels[start])];
      Arrays.fill(indices, to + start - from, to + end - from, index);
      start = end;
    }
  }
}

package org.tblab.figure.style;

import java.awt.Color;
import org.tblab.support.Internal;

/** A run of colours from 0 to 1. */
@Internal
public final class ColourRamp {
  /** Viridis, by Smith, van der Walt and Firing: even in lightness, so it prints in grey too. */
  public static final ColourRamp SEQUENTIAL =
      new ColourRamp(
          Theme.colours(
              0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30,
              0xFDE725));

  /** Cynthia Brewer's blue to red, palest in the middle. */
  public static final ColourRamp DIVERGING =
      new ColourRamp(
          Theme.colours(
              0x2166AC, 0x4393C3, 0x92C5DE, 0xD1E5F0, 0xF7F7F7, 0xFDDBC7, 0xF4A582, 0xD6604D,
              0xB2182B));

  private final Color[] stops;

  public ColourRamp(Color[] stops) {
    this.stops = stops;
  }

  public Color[] stops() {
    return stops.clone();
  }

  public Color at(double fraction) {
    double place = Math.max(0, Math.min(1, fraction)) * (stops.length - 1);
    int below = (int) place;
    return Theme.mix(stops[below], stops[Math.min(below + 1, stops.length - 1)], place - below);
  }
}

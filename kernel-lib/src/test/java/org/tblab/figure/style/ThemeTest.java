package org.tblab.figure.style;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;

class ThemeTest {
  /**
   * Normal vision, protanopia, deuteranopia and tritanopia: Machado, Oliveira and Fernandes (2009).
   */
  private static final double[][][] VISIONS = {
    {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
    {
      {0.152286, 1.052583, -0.204868},
      {0.114503, 0.786281, 0.099216},
      {-0.003882, -0.048116, 1.051998}
    },
    {
      {0.367322, 0.860646, -0.227968},
      {0.280085, 0.672501, 0.047413},
      {-0.011820, 0.042940, 0.968881}
    },
    {
      {1.255528, -0.076749, -0.178779},
      {-0.078411, 0.930809, 0.147602},
      {0.004733, 0.691367, 0.303900}
    }
  };

  /** From linear sRGB to XYZ, as shares of the D65 white. */
  private static final double[][] XYZ = {
    {0.4339, 0.3762, 0.1899}, {0.2126, 0.7152, 0.0722}, {0.0177, 0.1095, 0.8728}
  };

  private static double[] cielab(Color colour, double[][] vision) {
    double[] linear =
        IntStream.of(colour.getRed(), colour.getGreen(), colour.getBlue())
            .mapToDouble(
                c -> c <= 10 ? c / 255.0 / 12.92 : Math.pow((c / 255.0 + 0.055) / 1.055, 2.4))
            .toArray();
    double[] seen =
        Arrays.stream(MatrixUtils.createRealMatrix(vision).operate(linear))
            .map(c -> Math.max(0, Math.min(1, c)))
            .toArray();
    double[] f =
        Arrays.stream(MatrixUtils.createRealMatrix(XYZ).operate(seen))
            .map(t -> t > 0.008856 ? Math.cbrt(t) : 7.787 * t + 16.0 / 116)
            .toArray();
    return new double[] {116 * f[1] - 16, 500 * (f[0] - f[1]), 200 * (f[1] - f[2])};
  }

  @Test
  void compartmentsStayApartInColourBlindness() {
    for (double[][] vision : VISIONS) {
      for (int a = 0; a < 10; a++) {
        for (int b = 0; b < a; b++) {
          // Okabe and Ito's own closest pair is 16 apart; the added colours must do better.
          assertThat(
                  MathArrays.distance(
                      cielab(Theme.compartment(a), vision), cielab(Theme.compartment(b), vision)))
              .as("colours %d and %d", a, b)
              .isGreaterThan(a < 6 ? 15 : 25);
        }
      }
    }
  }
}

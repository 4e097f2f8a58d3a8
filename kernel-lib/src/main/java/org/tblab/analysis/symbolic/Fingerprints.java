package org.tblab.analysis.symbolic;

import cc.redberry.rings.IntegersZp64;
import cc.redberry.rings.Rational;
import cc.redberry.rings.bigint.BigInteger;
import java.util.List;
import java.util.Map;
import org.tblab.support.Internal;

/**
 * Arithmetic modulo the prime 2^61 − 1. Two rational functions that agree at a random point of this
 * field are equal but for a chance of about 1 in 10^16, so nothing is multiplied out to test that.
 */
@Internal
public final class Fingerprints {
  static final IntegersZp64 FIELD = new IntegersZp64((1L << 61) - 1);

  private static final BigInteger MODULUS = BigInteger.valueOf(FIELD.modulus);

  private Fingerprints() {}

  public static long of(Rational<BigInteger> number) {
    long above = number.numerator().mod(MODULUS).longValue();
    return number.isIntegral()
        ? above
        : FIELD.divide(above, number.denominator().mod(MODULUS).longValue());
  }

  public static long of(Fraction fraction) {
    long above = of(fraction.coefficient());
    long below = 1;
    for (Map.Entry<Factor, Integer> entry : fraction.powers().entrySet()) {
      long power = FIELD.powMod(entry.getKey().fingerprint, Math.abs(entry.getValue()));
      if (entry.getValue() > 0) {
        above = FIELD.multiply(above, power);
      } else {
        below = FIELD.multiply(below, power);
      }
    }
    return below == 1 ? above : FIELD.divide(above, below);
  }

  public static long ofSum(List<Fraction> terms) {
    return terms.stream().mapToLong(Fingerprints::of).reduce(0, FIELD::add);
  }

  static boolean equal(Fraction a, Fraction b) {
    return of(a) == of(b);
  }
}

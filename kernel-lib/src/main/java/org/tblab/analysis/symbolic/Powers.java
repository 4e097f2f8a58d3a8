package org.tblab.analysis.symbolic;

import com.google.common.primitives.Ints;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;

/**
 * The whole powers of a {@link Fraction}'s factors, in the factors' order. It never changes. A
 * derivation multiplies hundreds of thousands of them, so they are kept in two arrays.
 */
@Internal
public final class Powers extends AbstractMap<Factor, Integer> {
  static final Powers NONE = new Powers(new Factor[0], new int[0], 0);

  private static final int MAX_POWER = 2000;

  private final Factor[] factors;
  private final int[] exponents;
  private final int size;

  private Powers(Factor[] factors, int[] exponents, int size) {
    this.factors = factors;
    this.exponents = exponents;
    this.size = size;
    for (int i = 0; i < size; i++) {
      if (Math.abs(exponents[i]) > MAX_POWER) {
        throw NoFormulaException.tooLarge();
      }
    }
  }

  static Powers of(Factor factor) {
    return new Powers(new Factor[] {factor}, new int[] {1}, 1);
  }

  static Powers of(SortedMap<Factor, Integer> powers) {
    int[] exponents = Ints.toArray(powers.values());
    return new Powers(powers.keySet().toArray(new Factor[0]), exponents, exponents.length);
  }

  public Factor firstKey() {
    return factors[0];
  }

  int exponent(Factor factor) {
    for (int i = 0; i < size; i++) {
      if (factors[i].id == factor.id) {
        return exponents[i];
      }
    }
    return 0;
  }

  public Powers times(Powers other) {
    if (size == 0 || other.size == 0) {
      return size == 0 ? other : this;
    }
    Factor[] all = new Factor[size + other.size];
    int[] sums = new int[all.length];
    int count = 0;
    for (int i = 0, j = 0; i < size || j < other.size; ) {
      int order = i == size ? 1 : j == other.size ? -1 : factors[i].id - other.factors[j].id;
      all[count] = order <= 0 ? factors[i] : other.factors[j];
      sums[count] = (order <= 0 ? exponents[i++] : 0) + (order >= 0 ? other.exponents[j++] : 0);
      count += sums[count] == 0 ? 0 : 1;
    }
    return new Powers(all, sums, count);
  }

  /** As words are ordered, with factors for letters. */
  int compareFactors(Powers other) {
    return Arrays.compare(factors, 0, size, other.factors, 0, other.size);
  }

  Powers pow(int exponent) {
    int[] raised = new int[size];
    for (int i = 0; i < size; i++) {
      raised[i] = exponents[i] * exponent;
    }
    return exponent == 0 ? NONE : new Powers(factors, raised, size);
  }

  Powers only(Predicate<Factor> chosen) {
    Factor[] kept = new Factor[size];
    int[] theirs = new int[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (chosen.test(factors[i])) {
        kept[count] = factors[i];
        theirs[count++] = exponents[i];
      }
    }
    return new Powers(kept, theirs, count);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Set<Factor> keySet() {
    return view(i -> factors[i]);
  }

  @Override
  public Set<Map.Entry<Factor, Integer>> entrySet() {
    return view(i -> Map.entry(factors[i], exponents[i]));
  }

  private <T> Set<T> view(IntFunction<T> element) {
    return new AbstractSet<>() {
      @Override
      public int size() {
        return size;
      }

      @Override
      public Iterator<T> iterator() {
        return new Iterator<>() {
          private int next;

          @Override
          public boolean hasNext() {
            return next < size;
          }

          @Override
          public T next() {
            return element.apply(next++);
          }
        };
      }
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Powers that
        ? Arrays.equals(exponents, 0, size, that.exponents, 0, that.size)
            && Arrays.equals(factors, 0, size, that.factors, 0, that.size)
        : super.equals(other);
  }

  @Override
  public int hashCode() {
    int hash = 0;
    for (int i = 0; i < size; i++) {
      hash += factors[i].id ^ exponents[i];
    }
    return hash;
  }
}

package org.tblab.expr;

import java.util.List;
import java.util.Random;

/** Expression texts that are smooth and positive wherever their names are positive. */
public final class RandomExpressions {
  private RandomExpressions() {}

  public static String positive(Random random, List<String> names, int depth) {
    if (depth == 0) {
      return random.nextInt(5) == 0
          ? String.valueOf((1 + random.nextInt(20)) / 8.0)
          : names.get(random.nextInt(names.size()));
    }
    String a = positive(random, names, depth - 1);
    String b = positive(random, names, random.nextInt(depth));
    return switch (random.nextInt(11)) {
      case 0, 1 -> a + " + " + b;
      case 2, 3 -> a + "*" + b;
      case 4 -> "(" + a + ")/(" + b + ")";
      case 5 -> "exp(-(" + a + ")/9)";
      case 6 -> "log(1 + " + a + ")";
      case 7 -> "sqrt(" + a + ")";
      case 8 -> "(2 - sin(" + a + ")*cos(" + b + "))";
      case 9 -> "(" + a + ")^(1/(1 + " + b + "))";
      default -> "abs(-(" + a + "))^2";
    };
  }
}

package org.tblab.support;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that a user probably meant. */
@Internal
public final class Spelling {
  private static final int LISTED = 20;

  private Spelling() {}

  /** The end of a sentence about an unknown name: a suggestion, or else the choices. */
  public static String advice(String typed, Collection<String> known) {
    return closest(typed, known)
        .map(name -> "; did you mean `" + name + "`?")
        .orElseGet(() -> known.isEmpty() ? "." : ". Choose from " + list(known) + ".");
  }

  /** The names with commas between, cut short if there are many. */
  public static String list(Collection<String> names) {
    String shown = String.join(", ", names.stream().limit(LISTED).toList());
    return names.size() > LISTED ? shown + " and " + (names.size() - LISTED) + " more" : shown;
  }

  /** The known name within a slip or two of the typed one, if any. */
  public static Optional<String> closest(String typed, Collection<String> known) {
    String folded = typed.toLowerCase(Locale.ROOT);
    int allowed = typed.length() < 2 ? 0 : typed.length() < 6 ? 1 : 2;
    String best = null;
    int bestScore = Integer.MAX_VALUE;
    for (String name : known) {
      if (Math.abs(name.length() - typed.length()) > allowed || name.length() > 200) {
        continue;
      }
      int slips = distance(folded, name.toLowerCase(Locale.ROOT));
      int score = 1000 * slips + distance(typed, name);
      if (slips <= allowed && score < bestScore) {
        best = name;
        bestScore = score;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Edit distance, in which swapping neighbours is one slip. */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(d[i - 1][j - 1] + change, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1 && j > 1) {
          if (a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
            d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
          }
        }
      }
    }
    return d[a.length()][b.length()];
  }
}

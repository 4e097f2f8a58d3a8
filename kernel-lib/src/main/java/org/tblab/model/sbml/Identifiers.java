package org.tblab.model.sbml;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.tblab.expr.Expr;
import org.tblab.support.Names;

/** Gives each name a spelling of its own that both SBML and model text allow. */
final class Identifiers {
  private static final Pattern SBML_ID = Pattern.compile("[A-Za-z_]\\w*");

  private final Map<String, String> spellings = new HashMap<>();
  private final Set<String> taken = new HashSet<>(Set.of(Expr.TIME));
  private final Map<String, Integer> lastNumber = new HashMap<>();

  /** A name that is allowed as it stands keeps its spelling, whatever the others become. */
  Identifiers(Collection<String> names) {
    names.stream()
        .filter(name -> isValid(name) && taken.add(name))
        .forEach(name -> spellings.put(name, name));
    names.forEach(this::of);
  }

  static boolean isValid(String id) {
    return SBML_ID.matcher(id).matches();
  }

  /** The spelling of this name, which is the same each time. */
  String of(String name) {
    return spellings.computeIfAbsent(name, this::fresh);
  }

  /** A new one that is like this: {@code I_0_4_pos} for {@code I[0-4, pos]}. */
  String fresh(String wanted) {
    String plain =
        Names.key(wanted).replace("+", "plus").replaceFirst("]$", "").replaceAll("\\W+", "_");
    String stem = isValid(plain) ? plain : "_" + plain;
    String id = stem;
    while (!taken.add(id)) {
      id = stem + "_" + lastNumber.merge(stem, 1, Integer::sum);
    }
    return id;
  }
}

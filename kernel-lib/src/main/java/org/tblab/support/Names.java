package org.tblab.support;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The spellings of a model's names: {@code ξ₁}, {@code ξ1} and {@code xi1} are one name. */
@Internal
public final class Names {
  /** A name as it is typeset: {@code xi1} is ξ with the subscript 1. The subscript may be empty. */
  public record Parts(String base, String subscript) {}

  private static final String LOWER = "αβγδεζηθικλμνξοπρστυφχψω";
  private static final String UPPER = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ";
  private static final String SPELLINGS =
      "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho"
          + " sigma tau upsilon phi chi psi omega";
  private static final Map<Integer, String> SPELLED = new HashMap<>();
  private static final Map<String, String> LETTERS = new HashMap<>();
  private static final Pattern NUMBERED = Pattern.compile("(.*\\D)(\\d+)");
  private static final Pattern SUBSCRIPT_LETTERS =
      Pattern.compile("(?<!_)[\\u1d62-\\u1d6a\\u2090-\\u209c\\u2c7c]+");

  /** Unicode's normal form would turn ϑ, in any typeface, into θ, and papers use both. */
  private static final Pattern VARTHETA =
      Pattern.compile("[ϑ\\x{1D6DD}\\x{1D717}\\x{1D751}\\x{1D78B}\\x{1D7C5}]");

  static {
    String[] spellings = SPELLINGS.split(" ", -1);
    for (int i = 0; i < spellings.length; i++) {
      String word = spellings[i];
      SPELLED.put((int) LOWER.charAt(i), word);
      SPELLED.put((int) UPPER.charAt(i), Character.toUpperCase(word.charAt(0)) + word.substring(1));
    }
    SPELLED.forEach((letter, word) -> LETTERS.put(word, Character.toString(letter)));
    LETTERS.put("vartheta", "ϑ");
  }

  private Names() {}

  /** The spelling that all spellings of this name share. */
  public static String key(String name) {
    if (!index(name).isEmpty()) {
      return indexed(key(base(name)), index(name).stream().map(Names::key).toList());
    }
    if (name.chars().allMatch(c -> c < 128)) {
      return name;
    }
    String plain = VARTHETA.matcher(name).replaceAll("vartheta");
    plain = SUBSCRIPT_LETTERS.matcher(plain).replaceAll("_$0");
    plain = Normalizer.normalize(plain.replace('∆', 'Δ'), Normalizer.Form.NFKC);
    StringBuilder key = new StringBuilder();
    plain.codePoints().forEach(c -> key.append(SPELLED.getOrDefault(c, Character.toString(c))));
    return key.toString();
  }

  /** The name without its index: {@code I} for {@code I[0-4, pos]}. */
  public static String base(String name) {
    int open = name.indexOf('[');
    return open > 0 && name.endsWith("]") ? name.substring(0, open) : name;
  }

  /** The entries of a name's index; none if it has no square brackets. */
  public static List<String> index(String name) {
    int open = base(name).length();
    return open == name.length()
        ? List.of()
        : List.of(name.substring(open + 1, name.length() - 1).strip().split(" *, *", -1));
  }

  public static String indexed(String base, List<String> index) {
    return index.isEmpty() ? base : base + "[" + String.join(", ", index) + "]";
  }

  /** Splits a name for typesetting, with Greek letters for their spellings. */
  public static Parts parts(String name) {
    if (!index(name).isEmpty()) {
      Parts plain = parts(base(name));
      String index = String.join(",", index(name));
      return new Parts(
          plain.base, plain.subscript + (plain.subscript.isEmpty() ? "" : ",") + index);
    }
    String key = key(name);
    int bar = key.indexOf('_');
    String base = bar > 0 && bar < key.length() - 1 ? key.substring(0, bar) : key;
    String subscript = base.length() < key.length() ? key.substring(bar + 1) : "";
    Matcher numbered = NUMBERED.matcher(base);
    if (numbered.matches() && letter(numbered.group(1)).length() == 1) {
      base = numbered.group(1);
      subscript = numbered.group(2) + (subscript.isEmpty() ? "" : "_" + subscript);
    }
    if (letter(base).length() > 1 && !subscript.isEmpty() && letter(subscript).length() > 2) {
      return new Parts(name, ""); // Words, such as `contact_rate`.
    }
    if (letter(base).length() > 1 && subscript.isEmpty()) {
      return new Parts(name, "");
    }
    return new Parts(letter(base), letter(subscript).replace('_', ','));
  }

  /** The name in plain Unicode, as near to its typeset form as that gets: ξ₁, β_i. */
  public static String unicode(String name) {
    if (!index(name).isEmpty()) {
      return indexed(unicode(base(name)), index(name));
    }
    Parts parts = parts(name);
    if (!parts.subscript().chars().allMatch(c -> c >= '0' && c <= '9')) {
      return parts.base() + "_" + parts.subscript();
    }
    StringBuilder text = new StringBuilder(parts.base());
    parts.subscript().chars().forEach(c -> text.append((char) ('₀' + c - '0')));
    return text.toString();
  }

  /** The name in LaTeX's mathematics mode. */
  public static String latex(String name) {
    if (!index(name).isEmpty()) {
      Parts plain = parts(base(name));
      Stream<String> own =
          Stream.of(plain.subscript).filter(s -> !s.isEmpty()).map(Names::latexWord);
      return Stream.concat(own, index(name).stream().map(Names::latexIndex))
          .collect(Collectors.joining(",", latexWord(plain.base) + "_{", "}"));
    }
    Parts parts = parts(name);
    String base = latexWord(parts.base());
    return parts.subscript().isEmpty() ? base : base + "_{" + latexWord(parts.subscript()) + "}";
  }

  /** An entry of an index in LaTeX: a label, or a letter that stands for any, as a' and a-1 do. */
  public static String latexIndex(String entry) {
    return entry.matches("[a-z]('*|-1)") ? entry : latexWord(entry);
  }

  private static String letter(String word) {
    return LETTERS.getOrDefault(word, word);
  }

  private static String latexWord(String word) {
    String key = key(word);
    if (word.length() == 1 && LETTERS.containsKey(key)) {
      int lookalike = "ΑΒΕΖΗΙΚΜΝΟΡΤΧο".indexOf(word); // LaTeX has no command for these.
      if (lookalike >= 0) {
        return String.valueOf("ABEZHIKMNOPTXo".charAt(lookalike));
      }
      return (key.equals("epsilon") || key.equals("phi") ? "\\var" : "\\") + key;
    }
    if (word.matches("[A-Za-z]|[0-9,]+")) {
      return word;
    }
    String escaped =
        word.replaceAll("[^-+.=\\p{L}\\p{N}\\p{M}_,]", "?")
            .replace("_", "\\_")
            .replace("-", "\\text{-}")
            .replace("+", "{+}");
    return "\\mathrm{" + escaped + "}";
  }
}

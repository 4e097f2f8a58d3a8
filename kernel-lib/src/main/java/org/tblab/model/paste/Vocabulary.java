package org.tblab.model.paste;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tblab.expr.Expr;
import org.tblab.expr.Token;
import org.tblab.model.paste.Piece.Category;
import org.tblab.support.Names;

/**
 * The names that the text defines, and the splitting of runs by them. A name's <i>key</i> is the
 * same for β1 and β_1.
 */
final class Vocabulary {
  /** Splitting takes time in the square of a run's length. */
  private static final int LONGEST_RUN = 64;

  /** A split costs this for each name that nothing defines, and 1 for each use of the time. */
  private static final int NEW_NAME = 100;

  private static final int NO_SPLIT = Integer.MAX_VALUE / 2;
  private static final Pattern BEFORE_DIGIT = Pattern.compile("^([^_]*[^_\\d])_(?=\\d)");

  /** Greek and Cyrillic letters that print cannot tell from Latin ones. */
  private static final Map<String, String> LOOKALIKES =
      LatexCommands.pairs(
          "Alpha A Beta B Epsilon E Zeta Z Eta H Iota I Kappa K Mu M Nu N Rho P Tau T Chi X"
              + " А A В B Е E К K М M Н H Р P С C Т T Х X а a е e р p с c у y х x");

  final Set<String> compartments = new HashSet<>();

  /** Names whose value changes, so that {@code x(t - 1)} is a delay. */
  final Set<String> varying = new HashSet<>();

  final Map<String, Clause> functions = new HashMap<>();

  /** The names that formulas use and nothing defines, by key, each at its first use. */
  final Map<String, Token> undefined = new LinkedHashMap<>();

  final Map<String, String> descriptions = new HashMap<>();
  final Set<String> used = new HashSet<>();

  /** Whether the formulas multiply with {@code *}, as a program does. */
  boolean typed;

  /** Whether the formulas came from a PDF, in which subscripts run on: Sh for S_h. */
  boolean flattened;

  /** Whether a derivative has come as "dS dt", so that other fractions have lost their bars too. */
  boolean barsLost;

  private final Source source;
  private final Map<String, String> spellings = new HashMap<>();
  private final Set<String> taken = new HashSet<>();
  private final Map<String, String> runOn = new HashMap<>();
  private final Set<String> subscripts = new HashSet<>();
  private final Set<String> superscripts = new HashSet<>();
  private int longest = "Upsilon".length();

  Vocabulary(Source source) {
    this.source = source;
  }

  static String twoReadings(String text, String one, String other) {
    return "`%s` has two readings. Write `%s` or `%s`, whichever is meant."
        .formatted(text, one, other);
  }

  /** A name's letters and subscripts, then its marks, then {@code ^} and any superscript. */
  static String spelling(List<Piece> name) {
    StringBuilder text = new StringBuilder();
    StringBuilder raised = new StringBuilder();
    List<String> marks = new ArrayList<>();
    boolean oneLetter = name.stream().filter(Piece::startsName).count() == 1;
    for (Piece piece : name) {
      if (oneLetter && piece.category() == Category.LETTER && raised.isEmpty()) {
        text.append(LOOKALIKES.getOrDefault(piece.text(), piece.text()));
      } else if (piece.category() == Category.MARK) {
        marks.add("_" + piece.text());
      } else if (piece.is("^") || (!raised.isEmpty() && piece.category() != Category.SIGN)) {
        raised.append(piece.text().replace('.', '_'));
      } else if (piece.category() != Category.SIGN) {
        text.append(piece.isSubscript() ? "_" : "").append(piece.text());
      }
    }
    Collections.sort(marks);
    return text + String.join("", marks) + raised;
  }

  static String key(String spelling) {
    return spelling.indexOf('_') < 0 ? spelling : BEFORE_DIGIT.matcher(spelling).replaceFirst("$1");
  }

  static String key(List<Piece> name) {
    return key(spelling(name));
  }

  /** Adds a name of the model that the text is added to. */
  String define(String name) {
    String key = key(Names.key(name));
    spellings.putIfAbsent(key, name);
    taken.add(name);
    longest = Math.max(longest, key.length() + 1);
    return key;
  }

  void define(List<Piece> name) {
    String spelling = spelling(name);
    String key = key(spelling);
    if (!spellings.containsKey(key)) {
      spellings.put(key, unique(spelling));
    }
    longest = Math.max(longest, key.length() + 1);
    if (key.matches("[^_]+_[a-zA-Z]+")) {
      runOn.put(key.replace("_", ""), key);
    }
    if (name.size() == 2 && name.get(1).text().matches("[a-zA-Z]")) {
      subscripts.add(name.get(1).text());
    }
    if (key.contains("^")) {
      superscripts.add(key.substring(key.indexOf('^')));
    }
  }

  /** S^h is named S_h, unless that is another name. */
  private String unique(String spelling) {
    String name = spelling.replace('^', '_');
    while (!taken.add(name)) {
      name += "_2";
    }
    return name;
  }

  boolean defines(String key) {
    return spellings.containsKey(key);
  }

  /** Whether names have this superscript, or each of its letters. It starts with {@code ^}. */
  boolean isLabel(String superscript) {
    return superscripts.contains(superscript)
        || (superscript.matches("\\^[A-Za-z]+")
            && superscript.chars().skip(1).allMatch(c -> superscripts.contains("^" + (char) c)));
  }

  /** The name in the model for a name in an ordinary statement. */
  String respell(String name) {
    String key = key(Names.key(name));
    Token known = undefined.get(key);
    return spellings.getOrDefault(key, known == null ? name : known.text());
  }

  String name(String key) {
    return spellings.getOrDefault(key, key);
  }

  void describe(String name, String description) {
    descriptions.putIfAbsent(key(name), description.strip());
  }

  /** The key that a name in a formula is known by. */
  String find(List<Piece> name) {
    String key = key(name);
    return flattened && !defines(key) ? runOn.getOrDefault(key, key) : key;
  }

  /** The name, as the model will spell it, at the place where a formula uses it. */
  Token use(List<Piece> name) {
    String key = find(name);
    used.add(key);
    if (defines(key) || key.equals(Expr.TIME)) {
      return source.token(name, name(key));
    }
    if (key.matches(barsLost ? ".*[123]" : ".*[23]")
        && name.get(name.size() - 1).category() == Category.DIGITS) {
      String base = key.substring(0, key.length() - 1);
      String digit = key.substring(base.length());
      if (compartments.contains(base)) {
        throw source.error(
            name,
            twoReadings(
                source.quote(name),
                name(base) + (digit.equals("1") ? "/(1 …)" : "^" + digit),
                base + "_" + digit));
      }
    }
    Token first = undefined.computeIfAbsent(key, k -> source.token(name, unique(spelling(name))));
    return source.token(name, first.text());
  }

  /** The names in a run: its one split with the fewest names that nothing defines. */
  List<List<Piece>> split(List<Piece> run) {
    int n = run.size();
    if (n > LONGEST_RUN) {
      throw source.error(run, "Too many letters stand together. Put spaces between the names.");
    }
    int[] cost = new int[n + 1];
    int[] back = new int[n + 1];
    int[] rival = new int[n + 1];
    Arrays.fill(cost, 1, n + 1, NO_SPLIT);
    Arrays.fill(rival, -1);
    for (int end = 1; end <= n; end++) {
      if (end < n && !run.get(end).startsName()) {
        continue;
      }
      for (int start = Math.max(0, end - longest - 12); start < end; start++) {
        int total = cost[start] < NO_SPLIT ? cost[start] + cost(run.subList(start, end)) : NO_SPLIT;
        if (total < cost[end]) {
          cost[end] = total;
          back[end] = start;
          rival[end] = -1;
        } else if (total == cost[end] && total < NO_SPLIT) {
          rival[end] = start;
        }
      }
    }
    if (cost[n] >= NO_SPLIT) {
      throw source.error(run, "`" + source.quote(run) + "` is not a name, or names side by side.");
    }
    List<List<Piece>> names = path(run, back, n);
    if (cost[n] >= NEW_NAME && names.size() > 1 && isOneWord(run, names)) {
      return List.of(run);
    }
    for (int end = n, i = names.size(); end > 0; end = back[end], i--) {
      if (rival[end] >= 0) {
        List<List<Piece>> other = path(run, back, rival[end]);
        other.add(run.subList(rival[end], end));
        other.addAll(names.subList(i, names.size()));
        throw ambiguous(run, names, other);
      }
    }
    return names;
  }

  private static List<List<Piece>> path(List<Piece> run, int[] back, int last) {
    List<List<Piece>> names = new ArrayList<>();
    for (int end = last; end > 0; end = back[end]) {
      names.add(0, run.subList(back[end], end));
    }
    return names;
  }

  private int cost(List<Piece> name) {
    for (int i = 1; i < name.size(); i++) {
      Category before = name.get(i - 1).category();
      if (name.get(i).startsName() && (before == Category.SUBSCRIPT || before == Category.WORD)) {
        return NO_SPLIT;
      }
    }
    String key = find(name);
    if (defines(key)) {
      return 0;
    }
    return key.equals(Expr.TIME) ? 1 : isNew(name) ? NEW_NAME : NO_SPLIT;
  }

  /** Whether an undefined name may be made of these: one letter, and what belongs to it. */
  private boolean isNew(List<Piece> name) {
    int base = 1;
    boolean latex = name.get(0).latex();
    for (int end = 2; end <= Math.min(name.size(), "vartheta".length()); end++) {
      List<Piece> letters = name.subList(0, end);
      if ((!latex || end > 2)
          && letters.stream().allMatch(Piece::startsName)
          && LatexCommands.isGreek(spelling(letters))) {
        base = end;
      }
    }
    boolean lowered = false;
    for (int i = base; i < name.size(); i++) {
      Piece piece = name.get(i);
      lowered |= piece.category() == Category.OPEN_SUBSCRIPT;
      if (piece.startsName()) {
        boolean sameCase = piece.isLowerLatin() || name.get(i - 1).text().matches("[A-Z]");
        boolean continues =
            lowered
                ? !piece.isGreek() && sameCase
                : flattened
                    && subscripts.contains(piece.text())
                    && !compartments.contains(piece.text());
        if (latex || !continues) {
          return false;
        }
      }
    }
    return name.stream().filter(Piece::isSubscript).count() < 2;
  }

  /**
   * Whether a run that the defined names do not cover is one new name. It is in typed text, unless
   * it could hold a compartment. In print it is a product, unless it could be a word.
   */
  private boolean isOneWord(List<Piece> run, List<List<Piece>> names) {
    boolean latex = run.get(0).latex();
    int letters = 0;
    int most = 0;
    for (List<Piece> name : names) {
      letters =
          name.get(0).isLowerLatin() && (name.size() == 1 || !name.get(1).startsName())
              ? letters + 1
              : 0;
      most = Math.max(most, letters);
      letters = name.size() == 1 ? letters : 0;
    }
    boolean word = most >= (latex ? 4 : 3);
    if (typed && !latex && run.stream().noneMatch(Piece::isGreek)) {
      if (word || names.stream().noneMatch(name -> compartments.contains(find(name)))) {
        return true;
      }
    } else if (!word) {
      return false;
    }
    throw ambiguous(run, List.of(run), names);
  }

  private RuntimeException ambiguous(
      List<Piece> run, List<List<Piece>> one, List<List<Piece>> other) {
    return source.error(
        run,
        twoReadings(source.quote(run), product(one), product(other))
            + " Spaces part names, and `\\mathrm{…}` holds one together.");
  }

  private static String product(List<List<Piece>> names) {
    return names.stream().map(Vocabulary::spelling).collect(Collectors.joining("*"));
  }
}

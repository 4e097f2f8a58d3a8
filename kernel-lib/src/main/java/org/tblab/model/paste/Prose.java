package org.tblab.model.paste;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.tblab.model.paste.Piece.Category;

/** Checks that what stands between formulas is only words, and so can be left unread. */
final class Prose {
  static final String CONDITIONS =
      "Write a value that switches as `if(t < 30, 0.4, 0.1)`, or add a line such as `at 30 set beta = 0.1`.";

  /** Words that end a formula wherever they stand. */
  private static final Set<String> LINKING =
      LatexCommands.words(
          "where and with here let the is are be to of in as at or per for if when otherwise"
              + " denotes represents subject initial condition conditions parameter parameters"
              + " value values given which while thousand million billion");

  private static final Pattern CHANGES_VALUE =
      Pattern.compile(
          "(?i)[ ,(]*+(times|twice|half|plus|minus|over|divided|multiplied|squared|if|when|unless|otherwise|before|after|until|during)\\b");
  private static final String NAME = "[\\p{L}][\\p{L}\\w]{0,40}+(?: ?\\( ?[0t] ?\\))?";

  /** Citations, numbered things, and statements such as S(0) > 0 that give no value. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "\\( ?[A-Z]?[1-9]\\d{0,3}(?:\\.\\d\\d?)?[a-z]?(?:, ?\\d\\d?){0,9} ?\\)"
              + "|(?i:table|fig(?:ure)?|eq|equation|system|model|section)(?:s\\.? ?\\d\\d? ?(?:and|-)|s?\\.?) ?\\d++(?:\\.\\d++)?"
              + "|(?<=[a-z.,] )(?:19|20)\\d\\d(?= ?\\))|(?<=\\p{L}{2})[-/](?=\\p{L}{3})|(?<=[A-Z]{3})-\\d\\d?"
              + "|(?:0 ?< ?)?(?:@ ?, ?){0,30}@ ?(?:> ?0|(?<!\\bt )(?<!\\bt)(?:< ?1|∈ ?\\([\\d., ]{3,40}\\)))(?![.,]?\\d)|> ?0(?![.,]?\\d)|\\bt ?∈ ?\\( ?0 ?, ?\\w{1,9} ?\\)"
                  .replace("@", NAME));

  private static final Pattern MATHEMATICS =
      Pattern.compile("(?<![\\p{L}\\w])\\d|[-+*/^<>=±∈%]|frac\\{");
  private static final Pattern WORD =
      Pattern.compile("(?<![\\p{L}\\w])(?:\\p{L}\\p{Ll}{2,}+|[A-Z]{5,}+)(?![\\p{L}\\w])");
  private static final Pattern DESCRIBES =
      Pattern.compile(
          "(?<![\\p{L}\\w])([\\p{L}\\w]{1,40}+)(?:\\(t\\))? (?:is|denotes|represents) (?:the |an? )?([^,.;]{3,200}?)(?= and \\S{1,40} (?:is|denotes|represents) |[,.;]|$)");

  private final Source source;
  private final Vocabulary vocabulary;

  Prose(Source source, Vocabulary vocabulary) {
    this.source = source;
    this.vocabulary = vocabulary;
  }

  static boolean isLinking(String word) {
    return LINKING.contains(word.toLowerCase(Locale.ROOT));
  }

  /** Whether the text has a word that is not a Greek letter's name. */
  static boolean hasWord(String text) {
    return WORD.matcher(text).results().anyMatch(word -> !LatexCommands.isGreek(word.group()));
  }

  /** The unit or description that follows a formula, which must leave its value as it is. */
  static String tail(Source source, List<Piece> pieces) {
    int end = 0;
    int depth = 0;
    for (; end < pieces.size(); end++) {
      Piece piece = pieces.get(end);
      depth += piece.is("(") ? 1 : piece.is(")") ? -1 : 0;
      if (depth <= 0 && (piece.isAny(",;.<>") || piece.text().matches("and|where|with"))) {
        break;
      }
    }
    if (CHANGES_VALUE.matcher(Piece.plain(pieces)).lookingAt()) {
      throw source.error(
          pieces,
          "These words may change the value before them. Write it as one formula. " + CONDITIONS);
    }
    String tail = Piece.plain(pieces.subList(0, end));
    if (end > 0) {
      Units.requireUnscaled(source, pieces.get(0).from(), pieces.get(end - 1).to(), tail);
    }
    return hasWord(tail)
        ? tail.replaceFirst("^(is|denotes|represents) (the |an? )?", "")
            .replaceAll("[{}]", "")
            .replace(" ^", "^")
            .replaceFirst("^/ ?", "per ")
        : "";
  }

  /** Checks row by row, since a row with no word is the stray part of a formula. */
  void check(List<Piece> pieces) {
    int from = 0;
    for (int i = 1; i <= pieces.size(); i++) {
      if (i == pieces.size()
          || source.rowOf(pieces.get(i).from()) != source.rowOf(pieces.get(from).from())) {
        List<Piece> row = pieces.subList(from, i);
        source.mistakes.attempt(() -> checkRow(row));
        from = i;
      }
    }
  }

  private void checkRow(List<Piece> row) {
    source.requireReadable(row.stream().filter(piece -> !isPunctuation(piece)).toList());
    String text = Piece.plain(row);
    String rest =
        HARMLESS
            .matcher(Units.withoutPowers(text))
            .replaceAll(" ")
            .replaceFirst("^[-*] (?=.*\\p{L}{4})", "");
    List<String> words =
        WORD.matcher(rest)
            .results()
            .map(word -> word.group())
            .filter(word -> !LatexCommands.isGreek(word) && !vocabulary.defines(word))
            .toList();
    boolean worded =
        !words.isEmpty() || row.stream().anyMatch(piece -> piece.category() == Category.PROSE);
    if (MATHEMATICS.matcher(rest).find()
        || (!worded && rest.codePoints().anyMatch(Character::isLetter))) {
      throw source.error(
          row,
          "`"
              + source.quote(row)
              + "` is not part of any equation or value. "
              + advice(text, worded));
    }
    DESCRIBES
        .matcher(text)
        .results()
        .forEach(found -> vocabulary.describe(found.group(1), found.group(2)));
    if (text.matches(".*[<>∈].*")
        || words.stream().anyMatch(word -> !isLinking(word) && !Units.isUnit(word))) {
      source.remark(
          row.get(0).from(),
          "`" + source.quote(row) + "` was taken as words, with no formula or value.");
    }
  }

  private boolean isPunctuation(Piece piece) {
    return source.original(piece.from(), piece.to()).matches("[\"“”!?]|\\\\&");
  }

  private static String advice(String text, boolean worded) {
    if (text.matches(".*[<>].*")) {
      return "Conditions are not read. " + CONDITIONS;
    }
    if (text.matches(", ?\\d.*")) {
      return "Give one value, with a decimal point and no commas.";
    }
    return worded
        ? "Write a value as `name = number`, or remove the words."
        : "If it is the lower half of a fraction, write the fraction with `/` and brackets. If it continues a formula, put a sign before it.";
  }
}

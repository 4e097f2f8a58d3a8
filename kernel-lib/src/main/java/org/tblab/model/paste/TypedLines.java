package org.tblab.model.paste;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes out of a paste what is not mathematics: comments, captions and ordinary statements. */
final class TypedLines {
  /** Only in lower case and in these forms, since a sentence may start with the same words. */
  private static final Pattern STATEMENT =
      Pattern.compile(
          "[ \t]*+(?:model [^=$\\\\]++|time ++[^ =$\\\\]++(?: since .*+)? *+|origin ++\\d.*+|infected ++(?![a-z]{4,} [a-z]{2})[^=]++|"
              + "strata ++[^ =]++ *+=.*+|ages ++[\\d.]++ *+,[\\d., ]++(?:(?:for|shares) .*+)?|"
              + "Infected ++(?!.*[a-z]{4})[^=|\t]++|Time ++(?:hour|day|week|month|year)s *+|(?:at|(?:when|once)(?= [^$\\\\]*?(?:[<>≤≥≠]|[!=]=))) .*\\b(?:set|move) .*+)");

  private static final Pattern CAPTION =
      Pattern.compile("[ *]*+(?:Table|TABLE) [\\dIVXS]++\\b[^=|\t]*+");
  private static final Pattern RULE =
      Pattern.compile(" *+(?:```[a-z]*+|[-_*]{3,}+|\\*\\*[^=*\\d]++\\*\\*:?) *+");

  /** The mark of an item in a list. A dash is one only before words, since it may be a minus. */
  private static final Pattern ITEM =
      Pattern.compile(" *+(?:•|\\d\\d?\\.(?= )|[-*](?= (\\p{L}[a-z]{3,}+)(?::| [a-z]{3})))(?=.*=)");

  /** The ordinary statements, by row. */
  final Map<Integer, String> statements = new LinkedHashMap<>();

  /** What follows {@code #}, by row. */
  final Map<Integer, String> comments = new LinkedHashMap<>();

  /** The comments that have a row to themselves. */
  final List<String> notes = new ArrayList<>();

  private final Source source;

  TypedLines(Source source) {
    this.source = source;
    for (int row = 0; row < source.rowCount(); row++) {
      int from = source.start(row);
      int to = source.end(row);
      String whole = source.row(row);
      Matcher hash = Pattern.compile("(?<!\\\\)#").matcher(whole);
      boolean cells = !whole.contains("=") && whole.strip().matches("[^#].*[|\t].*");
      int comment = !cells && hash.find() ? hash.start() : whole.length();
      String text = whole.substring(0, comment);
      Matcher item = ITEM.matcher(text);
      if (!cells && item.lookingAt() && (item.group(1) == null || Prose.hasWord(item.group(1)))) {
        source.blank(from, from + item.end());
      }
      if (STATEMENT.matcher(text).matches()) {
        String written = source.original(from, to);
        statements.put(
            row,
            text.matches("(?i)\\s*infected .*") ? written.replaceAll("[$\\\\{}]", "") : written);
        source.blank(from, to);
      } else if (CAPTION.matcher(text).matches() || RULE.matcher(text).matches()) {
        source.mistakes.attempt(() -> Units.requireUnscaled(source, from, to, text));
        source.blank(from, to);
      } else if (!cutLatexComment(from, text, cells) && comment < whole.length()) {
        String words = source.original(from + comment + 1, to).strip();
        if (text.isBlank()) {
          notes.add(words);
        } else {
          comments.put(row, words);
        }
        source.blank(from + comment, to);
      }
    }
  }

  /** A per cent sign starts a comment, unless it belongs to a number. */
  private boolean cutLatexComment(int from, String text, boolean cells) {
    boolean latex = source.isLatex(from);
    for (int i = text.indexOf('%'); i >= 0 && !cells; i = text.indexOf('%', i + 1)) {
      char before = i > 0 ? text.charAt(i - 1) : ' ';
      boolean tight = Character.isDigit(before);
      boolean spaced = before == ' ' && i > 1 && Character.isDigit(text.charAt(i - 2));
      if (before == '\\' || (tight && (!latex || text.startsWith("$", i + 1)))) {
        continue;
      }
      if (!latex
          && spaced
          && text.substring(i + 1, Math.min(text.length(), i + 4)).matches(" *([,;.].*)?")) {
        continue;
      }
      if (latex ? tight && text.contains("=") : spaced) {
        source.mistakes.add(
            source.error(
                from + i,
                from + i + 1,
                "This `%` could mean per cent or start a comment. Write `\\%` or `#`."));
      }
      source.blank(from + i, source.end(source.rowOf(from)));
      return true;
    }
    return false;
  }
}

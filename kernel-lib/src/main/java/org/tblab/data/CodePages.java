package org.tblab.data;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.support.TextFiles;

/** Decodes data files, which unlike models are often saved in a legacy code page. */
final class CodePages {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Pattern ACCENTED = Pattern.compile("[^\\x00-\\x7f]");

  /** How a character of UTF-8 looks in the Western code page: é is Ã©. */
  private static final Pattern UTF_8 = Pattern.compile("[ÂÃÄÅ][^\\x00-\\x7fÀ-ÿ]|â€|ï»¿");

  /** What Western text lacks: runs of accents, and signs or a capital inside a word. */
  private static final Pattern FOREIGN =
      Pattern.compile(
          "[\\ufffd\\x80-\\x9f]|[^\\x00-\\x7f\\xa0]{4}|(?<![A-Za-z])[À-ÿ]{3}(?![A-Za-z])"
              + "|\\p{L}[^\\x00-\\x7f\\p{L}\\xa0’‘´–—·…\\xad]\\p{L}|[a-z][À-ÞŠŒŽŸ]");

  private CodePages() {}

  static String decode(byte[] bytes, ReadSettings settings) {
    String text =
        settings.encoding == null
            ? TextFiles.unicode(bytes).orElseGet(() -> western(bytes, settings))
            : strictly(bytes, settings.encoding, settings);
    if (text.chars().limit(4096).filter(c -> c > 0 && c < '\t').count() > 3) {
      throw notText(settings);
    }
    return text;
  }

  private static String strictly(byte[] bytes, Charset charset, ReadSettings settings) {
    try {
      String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.startsWith("\ufeff") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      throw settings.refusal("It is not in " + charset + ". Name another encoding, or none.");
    }
  }

  /** Bytes do not name their code page, so the usual one is taken only if its text is plausible. */
  private static String western(byte[] bytes, ReadSettings settings) {
    String text = new String(bytes, WESTERN);
    if (text.chars().limit(4096).filter(c -> c < '\t').count() > 3) {
      throw notText(settings);
    }
    if (UTF_8.matcher(text).find()) {
      String mostly = new String(bytes, StandardCharsets.UTF_8);
      throw settings.refusal(
          "It mixes encodings: most of it is UTF-8, but "
              + place(mostly, mostly.indexOf('\ufffd'))
              + " is not. Type that word again, and save the file as UTF-8.");
    }
    Matcher foreign = FOREIGN.matcher(text);
    if (foreign.find()) {
      CharsetMatch guess =
          new CharsetDetector()
              .setText(Arrays.copyOf(bytes, Math.min(bytes.length, 1 << 20)))
              .detect();
      throw settings.refusal(
          "It is not Unicode, and in the Western code page it has %s. Save it as CSV UTF-8, or name its encoding, as in ReadOption.encoding(\"%s\")."
              .formatted(
                  place(text, foreign.start()), guess == null ? "windows-1251" : guess.getName()));
    }
    Matcher accented = ACCENTED.matcher(text);
    settings.remark(
        "It is not Unicode, and is read as windows-1252. If %s is misspelt, add ReadOption.encoding(name)."
            .formatted(place(text, accented.find() ? accented.start() : 0)));
    return text;
  }

  private static IllegalArgumentException notText(ReadSettings settings) {
    return settings.refusal("It is neither text nor a workbook. Save the table as CSV or xlsx.");
  }

  /** The cell around a character, and its line. */
  private static String place(String text, int at) {
    int from = Math.max(at, 0);
    int to = from;
    while (from > 0 && ",;\t\r\n\"".indexOf(text.charAt(from - 1)) < 0 && at - from < 20) {
      from--;
    }
    while (to < text.length() && ",;\t\r\n\"".indexOf(text.charAt(to)) < 0) {
      to++;
    }
    long line = (text.substring(0, from) + ".").lines().count();
    return Cells.quote(text.substring(from, to)) + " on line " + line;
  }
}

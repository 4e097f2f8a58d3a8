package org.tblab.figure.style;

import java.awt.Font;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.support.Html;
import org.tblab.support.Internal;
import org.tblab.support.Names;

/** A line of typeset text: symbols in italics, with real subscripts and superscripts. */
@Internal
public record Label(List<Run> runs) {
  public static final double LEFT = 0;
  public static final double CENTRE = 0.5;
  public static final double RIGHT = 1;

  /** The hair space between two factors. */
  public static final String TIMES = "\u200a";

  /** A name with a longer tail after its underscore is words, and not a symbol. */
  private static final int LONGEST_SUBSCRIPT = 12;

  /** A data column's heading, such as {@code estimate_lo} or {@code age_gp}. */
  private static final Pattern TWO_WORDS = Pattern.compile("\\p{L}\\p{Ll}{2,}_\\p{L}{2}");

  /** The size of a subscript or superscript, as a share of the text's. */
  private static final float SCRIPT_SCALE = 0.72f;

  private static final String RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
  private static final String LEVEL = "0123456789−";

  /** The strata after a name, as in {@code I[0-4,pos]}. A lone number there is a citation. */
  private static final String INDEX = "(?<=[\\p{L}\\p{N}∑])\\[(?!\\d+])([-−+.,='\\w\\p{L}]+)]";

  private static final Pattern TOKEN =
      Pattern.compile(
          "([" + RAISED + "]+)|(\\p{L}[\\p{L}\\p{M}\\p{Nd}₀-₉_]*)|" + INDEX + "|.", Pattern.DOTALL);
  private static final Pattern LETTER = Pattern.compile("[A-Za-zα-ωϑ]");

  /** Lone letters that are prose: "a model", "Figure 2b", "Euler's", "e.g.", "(c) Results". */
  private static final Pattern PROSE =
      Pattern.compile("[aA](?= \\p{L})|(?<=[\\d'’.]).|.(?=['’.]\\p{L})|(?<=^\\().(?=\\))");

  /** A word after which a letter is a name and no symbol: "Plan B", "Table S2". */
  private static final Pattern NAMING =
      Pattern.compile(
          "(?is).*\\b(fig\\.?|figure|table|panel|appendix|plan|phase|stage|type|group|vitamin|hepatitis|influenza|scenario|option|strain|variant|lineage|model|ward|site|region|zone) ");

  /** What follows a letter that begins a word: "X-ray", "T cells", "B.1.1.7". */
  private static final Pattern COMPOUND = Pattern.compile("-\\p{L}{3}| cells?\\b|\\.\\d");

  /** Numbered letters that are symbols even in prose. Q1, H1, W52 and B12 are not. */
  private static final Pattern CUSTOMARY = Pattern.compile("[SEILRa-z]\\d");

  private static final Pattern BEFORE_SIGN = Pattern.compile("\\s*[=<>≤≥+−*/^]");
  private static final Pattern AFTER_SIGN = Pattern.compile("(?s).*[=<>≤≥+−*/^]\\s*");

  /** How far back from a word its context is read. */
  private static final int CONTEXT = 16;

  /**
   * A stretch of text in one style.
   *
   * @param rise 1 for a superscript, -1 for a subscript
   */
  public record Run(String text, boolean italic, int rise) {
    Font font(Font base) {
      Font font = italic ? Fonts.italic(base) : base;
      return Fonts.covering(
          rise == 0 ? font : font.deriveFont(SCRIPT_SCALE * font.getSize2D()), text);
    }
  }

  /** Without the characters that neither a font nor XML has. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]", " ");
  }

  public static Label plain(String text) {
    return new Label(List.of(new Run(text, false, 0)));
  }

  public static Label of(String text) {
    String clean = printable(text);
    List<Run> runs = new ArrayList<>();
    for (Matcher token = TOKEN.matcher(clean); token.find(); ) {
      if (token.group(1) != null) {
        runs.add(new Run(translate(token.group(), RAISED, LEVEL), false, 1));
      } else if (token.group(2) != null) {
        addWord(runs, clean, token.start(), token.end());
      } else if (token.group(3) != null) {
        boolean follows = runs.get(runs.size() - 1).rise < 0;
        Pattern.compile("\\p{L}+|.")
            .matcher(
                (follows ? "," : "") + token.group(3).replaceAll("[-−]", "–").replace('\'', '′'))
            .results()
            .forEach(part -> runs.add(symbol(part.group(), -1)));
      } else {
        runs.add(new Run(token.group(), false, 0));
      }
    }
    return new Label(runs);
  }

  /** An integer in the raised digits that {@link #of} sets as a superscript. */
  public static String raised(int exponent) {
    return translate(Integer.toString(exponent).replace('-', '−'), LEVEL, RAISED);
  }

  private static String translate(String text, String from, String to) {
    StringBuilder result = new StringBuilder();
    text.chars().forEach(c -> result.append(to.charAt(from.indexOf(c))));
    return result.toString();
  }

  private static void addWord(List<Run> runs, String text, int start, int end) {
    String word = text.substring(start, end);
    if (isName(word, text.substring(Math.max(0, start - CONTEXT), start), text.substring(end))) {
      runs.add(new Run(word, false, 0));
      return;
    }
    Names.Parts parts = Names.parts(word.matches("R[ct]|Reff") ? "R_" + word.substring(1) : word);
    if (parts.subscript().length() > (parts.subscript().contains(",") ? 5 : LONGEST_SUBSCRIPT)
        || TWO_WORDS.matcher(parts.base() + "_" + parts.subscript()).matches()) {
      parts = new Names.Parts(word, "");
    }
    boolean plain;
    if (word.length() == 1) {
      plain =
          PROSE
              .matcher(text)
              .region(start, end)
              .useTransparentBounds(true)
              .useAnchoringBounds(false)
              .matches();
    } else {
      // "Delta variant" is no symbol, but "delta = 2" is.
      plain = parts.subscript().isEmpty() && !text.substring(end).stripLeading().startsWith("=");
    }
    runs.add(plain ? new Run(word, false, 0) : symbol(parts.base(), 0));
    if (!parts.subscript().isEmpty()) {
      runs.add(symbol(parts.subscript(), -1));
    }
  }

  /** Whether a Latin letter, alone or with a number, names a thing and is no symbol. */
  private static boolean isName(String word, String before, String after) {
    if (!word.matches("[A-Za-z]\\d*") || word.equals("R0")) {
      return false;
    }
    boolean inFormula =
        BEFORE_SIGN.matcher(after).lookingAt() || AFTER_SIGN.matcher(before).matches();
    return !inFormula
        && (NAMING.matcher(before).matches()
            || COMPOUND.matcher(after).lookingAt()
            || (word.length() > 1 && !CUSTOMARY.matcher(word).matches()));
  }

  private static Run symbol(String text, int rise) {
    return new Run(text, LETTER.matcher(text).matches(), rise);
  }

  public double width(Font font) {
    double width = 0;
    for (Run run : joined()) {
      width += Fonts.width(run.font(font), run.text);
    }
    return width;
  }

  /** Draws in the current colour, with {@code y} at the middle of the line. */
  public void draw(Graphics2D g, Font font, double x, double y, double alignment) {
    double left = x - alignment * width(font);
    double size = font.getSize2D();
    for (Run run : joined()) {
      double baseline = y + size * (0.35 + (run.rise < 0 ? 0.22 : -0.38 * run.rise));
      g.setFont(run.font(font));
      if (!run.text.isBlank()) {
        g.drawString(run.text, (float) left, (float) baseline);
        Fonts.drew(g.getFont(), run.text);
      }
      left += Fonts.width(g.getFont(), run.text);
    }
  }

  public String html() {
    StringBuilder html = new StringBuilder();
    for (Run run : joined()) {
      String text = Html.text(run.text);
      text =
          run.italic
              ? "<i style=\"font:italic 114% 'Times New Roman',serif\">" + text + "</i>"
              : text;
      html.append(
          run.rise == 0
              ? text
              : (run.rise > 0 ? "<sup>%s</sup>" : "<sub>%s</sub>").formatted(text));
    }
    return html.toString();
  }

  /** Neighbours in one style as one run, so that a saved file holds whole phrases. */
  private List<Run> joined() {
    List<Run> joined = new ArrayList<>();
    for (Run run : runs) {
      int last = joined.size() - 1;
      if (last >= 0 && joined.get(last).italic == run.italic && joined.get(last).rise == run.rise) {
        joined.set(last, new Run(joined.get(last).text + run.text, run.italic, run.rise));
      } else {
        joined.add(run);
      }
    }
    return joined;
  }
}

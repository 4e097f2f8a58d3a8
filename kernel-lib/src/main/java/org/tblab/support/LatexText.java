package org.tblab.support;

import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps text as text in LaTeX, with commands that need no package. */
@Internal
public final class LatexText {
  /** Letters and marks that pdflatex reads from UTF-8 in its default font encoding. */
  private static final Pattern BUILT_IN =
      Pattern.compile("[\n -~¡-¬®-ÿĀ-ſȘ-ț–—‘’“”†‡•…‰€™&&[^«»ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ]]");

  /** Characters, and in the same order the commands that set them in mathematics. */
  private static final String SYMBOLS = "<>|−≤≥≠≈∞→←⇒∂√∑∈′ϑ∆ς↔↑↓≡∼∝≪≫⋅∗∫∏ℓℛ";

  private static final List<String> COMMANDS =
      List.of(
          ("< > | - \\leq \\geq \\neq \\approx \\infty \\rightarrow \\leftarrow \\Rightarrow"
                  + " \\partial \\surd \\sum \\in ' \\vartheta \\Delta \\varsigma \\leftrightarrow"
                  + " \\uparrow \\downarrow \\equiv \\sim \\propto \\ll \\gg \\cdot \\ast \\int"
                  + " \\prod \\ell \\mathcal{R}")
              .split(" ", -1));

  private static final Map<Character, String> ESCAPES =
      Map.of(
          '\\', "\\textbackslash{}",
          '~', "\\textasciitilde{}",
          '^', "\\textasciicircum{}",
          '`', "\\textasciigrave{}",
          '"', "\\texttt{\\char34}",
          // At the start of a row, these would be read as part of the \\ before them.
          '[', "{[}",
          '*', "{*}");

  /** A word may break after a mark once it is this long, and anywhere at twice the length. */
  private static final int LONG_WORD = 9;

  /** Code in back quotes, R0, or a letter with a subscript, such as β_h. */
  private static final Pattern MARKED =
      Pattern.compile(
          "`([^`]+)`|(?<![\\p{L}\\p{N}_])(R0|[A-Za-zΑ-ω]_[A-Za-z0-9]{1,4})(?![\\p{L}\\p{N}_])");

  private static final Pattern FOREIGN_WORD =
      Pattern.compile("\\\\(?:mathrm|text)\\{([^{}]*[^\\p{ASCII}][^{}]*)}");

  private LatexText() {}

  /** Text on one line, letter for letter. */
  public static String escape(String text) {
    String line =
        Normalizer.normalize(text, Normalizer.Form.NFC)
            .replaceAll("\\p{Cf}", "")
            .replaceAll("[\\p{Z}\\p{Cc}]+", " ");
    StringBuilder latex = new StringBuilder();
    int run = 0;
    for (int c : line.codePoints().toArray()) {
      latex.append(character(Character.toString(c)));
      run = c == ' ' ? 0 : run + 1;
      if (run > 2 * LONG_WORD || (run > LONG_WORD && "/*·+_".indexOf(c) >= 0)) {
        latex.append("\\allowbreak{}");
        run = 0;
      }
    }
    return latex.toString().replaceAll("-(?=-)", "-{}");
  }

  /** The library's own sentences, whose code and symbols are typeset. */
  public static String prose(String text) {
    StringBuilder latex = new StringBuilder();
    int done = 0;
    for (Matcher marked = MARKED.matcher(text); marked.find(); done = marked.end()) {
      latex.append(escape(text.substring(done, marked.start())));
      latex.append(
          marked.group(1) != null
              ? "\\texttt{" + escape(marked.group(1)) + "}"
              : marked.group().equals("R0") ? "$\\mathcal{R}_0$" : symbol(marked.group()));
    }
    return latex + escape(text.substring(done));
  }

  /** A model's name, typeset within text. */
  public static String symbol(String name) {
    return "$" + math(Names.latex(name)) + "$";
  }

  /** Mathematics for pdflatex, which unlike a notebook takes accented letters only as text. */
  public static String math(String latex) {
    return FOREIGN_WORD
        .matcher(latex)
        .replaceAll(
            word ->
                Matcher.quoteReplacement(
                    "\\textrm{" + escape(word.group(1).replace("\\_", "_")) + "}"));
  }

  /** The characters in this source that pdflatex cannot set without a package. */
  public static List<String> unsupported(String latex) {
    return latex
        .codePoints()
        .distinct()
        .mapToObj(Character::toString)
        .filter(character -> !BUILT_IN.matcher(character).matches())
        .toList();
  }

  private static String character(String character) {
    char c = character.charAt(0);
    if ("&%$#_{}".indexOf(c) >= 0) {
      return "\\" + c;
    }
    if (SYMBOLS.indexOf(c) >= 0) {
      return "$" + COMMANDS.get(SYMBOLS.indexOf(c)) + "$";
    }
    if (c < 128) {
      return ESCAPES.getOrDefault(c, character);
    }
    if (character.matches("[Α-Ωα-ωϵϕ]")) {
      return "$" + Names.latex(character) + "$";
    }
    if (character.matches("[¹²³⁰⁴-⁻ⁿ₀-₋ₐ-ₓₕ-ₜᵢ-ᵥ&&[^ₔ]]")) {
      String plain = Normalizer.normalize(character, Normalizer.Form.NFKC).replace('−', '-');
      return "$" + (character.matches("[¹²³⁰-ⁿ]") ? "^" : "_") + "{" + plain + "}$";
    }
    return character.replaceAll("[‐‑]", "-");
  }
}

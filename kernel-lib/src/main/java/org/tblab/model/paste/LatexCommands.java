package org.tblab.model.paste;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.tblab.support.Names;

/** What LaTeX's commands mean to a model. A command that is not listed is refused. */
final class LatexCommands {
  /** These change only how the text looks. */
  static final Set<String> IGNORED =
      words(
          "displaystyle textstyle scriptstyle nonumber notag big Big bigg Bigg bigl bigr Bigl Bigr"
              + " biggl biggr Biggl Biggr rm it bf sf cal em limits hline toprule midrule bottomrule"
              + " centering noindent small footnotesize scriptsize normalsize large Large"
              + " allowdisplaybreaks displaybreak smallskip medskip bigskip addlinespace boxed"
              + " maketitle relax protect endhead endfirsthead ensuremath lefteqn xspace num mathop"
              + " IEEEyesnumber IEEEnonumber IEEEyessubnumber smash strut mathstrut makecell thead");

  /** These and their argument say nothing about the model. */
  static final Set<String> SKIPPED =
      words(
          "label tag ref eqref cite citep citet citealp parencite textcite hspace vspace phantom"
              + " hphantom vphantom color textcolor rowcolor cline cmidrule noalign section"
              + " subsection subsubsection paragraph documentclass usepackage caption footnote");

  static final Set<String> TEXT =
      words("text textrm textit textbf textnormal textsf emph mbox hbox");
  static final Set<String> FONTS =
      words("mathrm mathit mathbf mathsf mathtt mathnormal boldsymbol bm pmb operatorname");
  static final Set<String> FRACTIONS = words("frac dfrac tfrac cfrac nicefrac sfrac");
  static final Set<String> FUNCTIONS =
      words("exp log ln sqrt sin cos tan tanh sinh cosh abs min max");
  static final Set<String> BREAKS =
      words("\\ quad qquad cr newline par item hfill tabularnewline eqno");
  static final Set<String> SPACES =
      Set.of(",", ";", ":", "!", " ", "\n", "enspace", "thinspace", "medspace", "thickspace");

  /** Environments in which lines are text, and not mathematics. */
  static final Set<String> TEXT_ENVIRONMENTS =
      words("document table center subequations itemize enumerate figure tabular linenomath");

  static final Map<String, String> MARKS =
      pairs(
          "dot dot tilde tilde widetilde tilde hat hat widehat hat bar bar overline bar check check"
              + " mathcal cal mathscr cal mathbb bb");

  static final Map<String, String> SIGNS =
      pairs(
          "times * cdot * ast * div / { ( } ) lbrace ( rbrace ) lbrack ( rbrack ) rvert ) approx ="
              + " simeq = equiv = coloneqq = triangleq = le < leq < leqslant < lt < ge > geq >"
              + " geqslant > gt > in ∈ pm ± % % textendash -");

  private LatexCommands() {}

  /** Whether the word is the name of a Greek letter. */
  static boolean isGreek(String word) {
    Names.Parts parts = Names.parts(word);
    return word.length() > 1 && parts.subscript().isEmpty() && parts.base().length() == 1;
  }

  static String refusal(String command) {
    return switch (command) {
      case "sum", "prod", "dots", "ldots", "cdots", "vdots" ->
          "`\\" + command + "` stands for terms that are not shown. Write each one out.";
      case "int", "iint" ->
          "Integrals are not supported. A compartment adds up what flows into it.";
      case "nabla" -> "Partial derivatives in space are not supported.";
      case "ddot" -> LeftSide.HIGHER;
      case "newcommand", "renewcommand", "def" ->
          "This form of macro is not read. Remove it, and write out what it stands for.";
      default ->
          "`\\%s` is not understood. Remove it, or if it is a macro, paste its `\\newcommand` above it."
              .formatted(command);
    };
  }

  static Set<String> words(String words) {
    return Set.of(words.split(" ", -1));
  }

  static Map<String, String> pairs(String words) {
    String[] all = words.split(" ", -1);
    Map<String, String> pairs = new HashMap<>();
    for (int i = 0; i < all.length; i += 2) {
      pairs.put(all[i], all[i + 1]);
    }
    return Map.copyOf(pairs);
  }
}

package org.tblab.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.tblab.support.Interrupts;
import org.tblab.support.LatexText;
import org.tblab.support.Names;

/**
 * Sets mathematics for a printed page. A long sum or product runs over lines, a fraction wider than
 * a line becomes a product with an inverse, and a wide matrix has its long entries named below it.
 * Whatever is still too wide goes in the manuscript's {@code \fitted}, which shrinks it.
 */
final class EquationLayout {
  /** In ems, as are all widths here: the manuscript's line, less an equation's number. */
  private static final double LINE = 41;

  private static final double WIDEST_LEFT_SIDE = 18;

  /** A continued line starts with a quad, and perhaps a multiplication sign. */
  private static final double INDENT = 2.5;

  private static final double ENTRY_NAME = 2.6;

  /** A matrix that would have to shrink further is given as a list of its entries. */
  private static final double SMALLEST_SCALE = 0.7;

  /** An equation, parted where it lines up with the others. */
  private record AlignedRow(List<MathAtom> left, List<MathAtom> right) {}

  private EquationLayout() {}

  /** Numbered equations, from one or from an {@code aligned} of several. */
  static String display(String latex) {
    String bare =
        LatexText.math(latex.strip())
            .replaceAll("(?s)^\\\\begin\\{aligned}(.*)\\\\end\\{aligned}$", "$1")
            .replaceAll("\\\\\\\\\\s*&\\\\quad \\{}", ""); // Breaks that were made for the screen.
    List<AlignedRow> rows = rows(MathAtom.parse(bare));
    if (rows.size() == 1) {
      AlignedRow only = rows.get(0);
      if (only.right().size() == 2 && !only.right().get(1).cells().isEmpty()) {
        return matrix(MathAtom.latex(only.left()), only.right().get(1));
      }
    }
    return align(rows);
  }

  /**
   * Mathematics within a paragraph, which TeX breaks at its signs, and in a long list at commas.
   */
  static String inline(String latex) {
    List<MathAtom> atoms = opened(MathAtom.parse(LatexText.math(latex)), LINE / 2);
    String comma = MathAtom.width(atoms) > LINE / 4 ? ",\\allowbreak " : ", ";
    return atoms.stream()
        .map(atom -> atom.latex().strip().equals(",") ? comma : atom.latex())
        .collect(Collectors.joining("", "$", "$"));
  }

  private static List<AlignedRow> rows(List<MathAtom> atoms) {
    List<AlignedRow> rows = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= atoms.size(); i++) {
      if (i == atoms.size() || atoms.get(i).latex().startsWith("\\\\")) {
        if (i > start) {
          rows.add(row(atoms.subList(start, i)));
        }
        start = i + 1;
      }
    }
    return rows;
  }

  private static AlignedRow row(List<MathAtom> atoms) {
    List<String> texts = atoms.stream().map(atom -> atom.latex().strip()).toList();
    int at = Math.max(0, texts.contains("&") ? texts.indexOf("&") : texts.indexOf("="));
    int split = MathAtom.width(atoms.subList(0, at)) > WIDEST_LEFT_SIDE ? 0 : at;
    List<MathAtom> right = new ArrayList<>();
    for (int i = split; i < atoms.size(); i++) {
      if (!texts.get(i).equals("&")) {
        right.add(atoms.get(i));
      } else if (i > at) {
        right.add(MathAtom.of("\\quad ", 1));
      }
    }
    return new AlignedRow(atoms.subList(0, split), right);
  }

  private static String align(List<AlignedRow> rows) {
    double room = LINE - rows.stream().mapToDouble(r -> MathAtom.width(r.left())).max().orElse(0);
    return rows.stream()
        .map(
            row ->
                MathAtom.latex(row.left())
                    + " &"
                    + String.join(" \\notag\\\\\n  &\\quad ", lines(row.right(), room)))
        .collect(Collectors.joining(" \\\\\n", "\\begin{align}\n", "\n\\end{align}\n"));
  }

  private static List<String> lines(List<MathAtom> whole, double room) {
    List<MathAtom> atoms = opened(whole, room - INDENT);
    List<String> lines = new ArrayList<>();
    for (int start = 0; start < atoms.size(); ) {
      Interrupts.check();
      int end = lineEnd(atoms, start, start == 0 ? room : room - INDENT);
      List<MathAtom> line = atoms.subList(start, end);
      String lead = start == 0 ? "" : isProduct(atoms, start) ? "{}\\times " : "{}";
      String latex = lead + MathAtom.latex(line);
      lines.add(
          MathAtom.width(line) > room
              ? "\\fitted[" + (int) (room - INDENT) + "em]{" + latex + "}"
              : latex);
      start = end;
    }
    return lines;
  }

  /** The atoms, with any that is wider than this replaced by its parts. */
  private static List<MathAtom> opened(List<MathAtom> atoms, double widest) {
    List<MathAtom> result = new ArrayList<>();
    for (MathAtom atom : atoms) {
      boolean open = atom.width() > widest && !atom.parts().isEmpty();
      result.addAll(open ? opened(atom.parts(), widest) : List.of(atom));
    }
    return result;
  }

  /** Prefers a full line, then a break outside brackets, then one at a sign. */
  private static int lineEnd(List<MathAtom> atoms, int start, double room) {
    int best = -1;
    double leastCost = Double.POSITIVE_INFINITY;
    double width = 0;
    int depth = 0;
    for (int i = start; i < atoms.size(); i++) {
      MathAtom atom = atoms.get(i);
      if (i > start && (isProduct(atoms, i) || isAtSign(atoms, i))) {
        double cost = depth + (atom.isSign() ? 0 : 0.8) - 3 * width / room;
        if (cost <= leastCost) {
          leastCost = cost;
          best = i;
        }
      }
      width += atom.width();
      depth += atom.opens() ? 1 : atom.closes() ? -1 : 0;
      if (width > room && best > 0) {
        return best;
      }
    }
    return atoms.size();
  }

  private static boolean isAtSign(List<MathAtom> atoms, int i) {
    MathAtom before = atoms.get(i - 1);
    return before.latex().startsWith(",")
        || (atoms.get(i).isSign() && !before.isSign() && !before.opens());
  }

  /** Whether two factors meet here. A name before a bracket may be a function, and so is none. */
  private static boolean isProduct(List<MathAtom> atoms, int i) {
    MathAtom before = atoms.get(i - 1);
    MathAtom after = atoms.get(i);
    boolean bracket = after.opens() || after.latex().startsWith("\\left");
    if (before.closes() || !before.parts().isEmpty()) {
      return bracket || isSymbol(after);
    }
    boolean spaced = i > 1 && before.latex().startsWith("\\,");
    return isSymbol(spaced ? atoms.get(i - 2) : before) && isSymbol(after);
  }

  /** A letter, a word, a fraction or a root, as opposed to an operator. */
  private static boolean isSymbol(MathAtom atom) {
    String latex = atom.latex();
    String command = latex.replaceFirst("(?s)^\\\\(?:var)?([a-zA-Z]+).*", "$1");
    return latex.matches("(?s)([a-zA-Z]|\\\\(mathrm|textrm|mathcal|frac|sqrt)\\b).*")
        || (latex.startsWith("\\") && Names.unicode(command).matches("\\p{IsGreek}"));
  }

  private static String matrix(String left, MathAtom matrix) {
    String symbol = left.matches("\\p{L}") ? left : "{" + left + "}";
    List<List<MathAtom>> cells = new ArrayList<>();
    matrix.cells().forEach(row -> cells.add(new ArrayList<>(row)));
    double room = LINE - MathAtom.width(MathAtom.parse(left)) - INDENT;
    List<MathAtom> entries =
        cells.stream()
            .flatMap(List::stream)
            .filter(entry -> entry.width() > ENTRY_NAME)
            .sorted(Comparator.comparingDouble(entry -> -entry.width()))
            .toList();
    for (MathAtom widest : entries) {
      if (MathAtom.matrixWidth(cells) > room) {
        cells.forEach(
            row -> row.replaceAll(e -> e.equals(widest) ? MathAtom.of("", ENTRY_NAME) : e));
      }
    }
    boolean listed = SMALLEST_SCALE * MathAtom.matrixWidth(cells) > room;
    List<AlignedRow> named = new ArrayList<>();
    List<String> rows = new ArrayList<>();
    for (int r = 0; r < cells.size(); r++) {
      List<String> row = new ArrayList<>();
      for (int c = 0; c < cells.get(r).size(); c++) {
        String entry = matrix.cells().get(r).get(c).latex();
        String name = symbol + "_{" + (r + 1) + "," + (c + 1) + "}";
        boolean below = listed ? !entry.equals("0") : !cells.get(r).get(c).latex().equals(entry);
        row.add(below ? name : entry);
        if (below) {
          named.add(row(MathAtom.parse(name + " = " + entry)));
        }
      }
      rows.add(String.join(" & ", row));
    }
    if (listed) {
      return "The entries of $%s$ that are not 0 are\n%s"
          .formatted(left, named.isEmpty() ? "none.\n" : align(named));
    }
    return "\\begin{equation}\n\\fitted{%s = \\begin{pmatrix}\n%s\n\\end{pmatrix}}\n\\end{equation}\n%s"
        .formatted(
            left, String.join(" \\\\\n", rows), named.isEmpty() ? "" : "where\n" + align(named));
  }
}

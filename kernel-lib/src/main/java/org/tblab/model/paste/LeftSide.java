package org.tblab.model.paste;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tblab.model.paste.Piece.Category;
import org.tblab.model.paste.Piece.Gap;

/**
 * What a clause defines.
 *
 * @param name its pieces, with any superscript
 * @param arguments those of a function
 */
record LeftSide(Style form, List<Piece> name, List<List<Piece>> arguments) {
  enum Style {
    DERIVATIVE,
    /** A derivative as a PDF gives it on one line, "dS dt", which shows that bars were lost. */
    BARLESS,
    /** A derivative, or a name with a prime. */
    PRIMED,
    INITIAL,
    VALUE,
    /** 1/γ, as when a rate is given by its duration. */
    RECIPROCAL,
    FUNCTION
  }

  /** No left side has more pieces than this. */
  static final int LONGEST = 60;

  static final String HIGHER =
      "Higher derivatives are not supported. Give the first derivative a compartment and an equation of its own.";
  static final String DIFFERENCE =
      "Difference equations are not supported. Time is continuous, and an equation gives a rate of change.";

  private static final String NAME =
      "[Ldt][Ldt_']*?(?:\\^(?:\\{[LdtN0_]+\\}|\\{\\([LN0]\\)\\}|[LdN0])[_']*)?\\*?";
  private static final Pattern LEIBNIZ =
      pattern(
          "F\\{d(@)~\\}\\{dt\\}~|F\\{d\\}\\{dt\\}(@)~|F\\{d\\}\\{dt\\}\\((@)~\\)|d(@)~/?dt|\\(d(@)~\\)/\\(?dt\\)?|d(@)~/\\(dt\\)|d/?dt(@)~|d/dt\\((@)~\\)|\\(d(@)~/dt\\)");
  private static final Pattern IN_TIME = pattern("d_(@)~");
  private static final Pattern INITIAL = pattern("(@)\\((?:0|t_)\\)");
  private static final Pattern VALUE = pattern("(@)~");
  private static final Pattern RECIPROCAL = pattern("N/(@)|F\\{N\\}\\{(@)\\}|(@)\\^\\{?-N\\}?");
  private static final Pattern FUNCTION = pattern("(@)\\([Ldt][Ldt_,]*\\)");

  /** In a form, @ is a name and ~ an optional (t). */
  private static Pattern pattern(String form) {
    return Pattern.compile(form.replace("@", NAME).replace("~", "(?:\\(t\\))?"));
  }

  /** Null unless the pieces are a left side and nothing else. */
  static @Nullable LeftSide of(Source source, List<Piece> written) {
    if (written.isEmpty() || written.size() > LONGEST) {
      return null;
    }
    List<Piece> pieces =
        written.stream().map(p -> p.text().equals("∂") ? p.as(Category.LETTER, "d") : p).toList();
    String shape = Piece.shape(pieces);
    List<Piece> name = name(LEIBNIZ, shape, pieces);
    if (name == null && Piece.plain(written).startsWith("∂_t")) {
      name = name(IN_TIME, shape, pieces);
    }
    if (name != null) {
      boolean barless =
          !shape.matches(".*[F/].*|d_.*")
              && source.rowOf(pieces.get(0).from())
                  == source.rowOf(pieces.get(pieces.size() - 1).from());
      return name.stream().anyMatch(p -> p.isMark("dot"))
          ? null
          : new LeftSide(barless ? Style.BARLESS : Style.DERIVATIVE, name, List.of());
    }
    if (!pieces.equals(written)) {
      return null;
    }
    if ((name = name(VALUE, shape, pieces)) != null) {
      long orders = shape.chars().filter(c -> c == '\'').count();
      List<Piece> undotted = name.stream().filter(p -> !p.isMark("dot")).toList();
      Style form =
          orders == 0 ? Style.VALUE : undotted.equals(name) ? Style.PRIMED : Style.DERIVATIVE;
      return orders > 1 ? null : new LeftSide(form, undotted, List.of());
    }
    if ((name = name(INITIAL, shape, pieces)) != null
        && pieces.get(pieces.size() - 2).text().equals("0")) {
      return new LeftSide(Style.INITIAL, name, List.of());
    }
    if ((name = name(RECIPROCAL, shape, pieces)) != null) {
      boolean one =
          pieces.stream().allMatch(p -> p.category() != Category.NUMBER || p.text().equals("1"));
      return one ? new LeftSide(Style.RECIPROCAL, name, List.of()) : null;
    }
    return (name = name(FUNCTION, shape, pieces)) == null || shape.contains("'")
        ? null
        : function(name, pieces);
  }

  private static @Nullable LeftSide function(List<Piece> name, List<Piece> pieces) {
    List<List<Piece>> arguments = new ArrayList<>();
    int from = name.size() + 1;
    for (int i = from; i < pieces.size(); i++) {
      if (pieces.get(i).isAny(",)")) {
        if (i == from || !pieces.get(from).startsName()) {
          return null;
        }
        arguments.add(pieces.subList(from, i));
        from = i + 1;
      }
    }
    return new LeftSide(Style.FUNCTION, name, arguments);
  }

  /** The name in a form, if the form fits and the name's letters touch. */
  private static @Nullable List<Piece> name(Pattern form, String shape, List<Piece> pieces) {
    Matcher found = form.matcher(shape);
    if (!found.matches()) {
      return null;
    }
    int group = 1;
    while (found.start(group) < 0) {
      group++;
    }
    List<Piece> name = new ArrayList<>(pieces.subList(found.start(group), found.end(group)));
    for (int i = 1; i < name.size(); i++) {
      Piece piece = name.get(i);
      if (piece.startsName() && piece.gap() != Gap.NONE && !name.get(i - 1).isAny("^{(")) {
        return null;
      }
      name.set(i, piece.is("*") ? piece.as(Category.MARK, "star") : piece);
    }
    return name;
  }

  /** Why these pieces are no left side. */
  static String refusal(List<Piece> pieces) {
    String text = Piece.plain(pieces).replaceAll("[{} ]", "");
    if (text.matches(".*(_(prime|dot)_(prime|dot)|[d∂]\\^[2-9]).*")) {
      return HIGHER;
    }
    if (text.matches(".*(D(_\\w+)?|d)\\^.*")) {
      return "Fractional derivatives are not supported. An ordinary derivative in its place gives another model, which is the same only at order 1.";
    }
    if (text.matches(".*\\([tnk]\\+.*")) {
      return DIFFERENCE;
    }
    if (text.contains("∂")) {
      return FormulaParser.PARTIAL;
    }
    return "Before `=` there must be one name, its value at 0, or its derivative in t: `N`, `S(0)`, `dS/dt`.";
  }

  boolean isDerivative() {
    return form == Style.DERIVATIVE || form == Style.BARLESS;
  }

  LeftSide as(Style other) {
    boolean derivative = form == Style.PRIMED && other == Style.DERIVATIVE;
    return new LeftSide(
        other, name.stream().filter(p -> !(derivative && p.isMark("prime"))).toList(), arguments);
  }
}

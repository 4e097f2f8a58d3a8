package org.tblab.model.strata;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tblab.expr.Algebra;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Token;
import org.tblab.model.Kind;
import org.tblab.model.Statement;
import org.tblab.model.Statement.Declaration;

/** The value that a declaration gives each cell of its name. */
final class CellValues {
  final Variable variable;

  private final Declaration first;
  private final Stratum fixed;

  /** The dimensions that the values go by. A compartment is split by shares in its others. */
  private final List<Dimension> listed;

  private final Map<Stratum, Declaration> entries = new HashMap<>();

  /** Reads a {@link Declaration} or a {@link Statement.Values}. */
  CellValues(StratifiedNames names, Statement statement) {
    List<List<Declaration>> rows = rows(statement);
    first = rows.get(0).get(0);
    Token name = first.name();
    variable = names.get(name.text());
    Variable.Index index = variable.index(name);
    fixed = index.fixed();
    listed = new ArrayList<>(index.own());
    if (statement instanceof Statement.Values values) {
      requireShape(name, rows, listed);
      List<Stratum> strata = Stratum.EVERYONE.split(listed);
      List<Declaration> all = values.entries();
      for (int i = 0; i < strata.size(); i++) {
        entries.put(strata.get(i), all.get(i));
      }
    } else if (variable.kind() == Kind.COMPARTMENT) {
      names.ordered(names.named(first.value())).stream()
          .filter(d -> variable.dimensions().contains(d) && !fixed.has(d) && !listed.contains(d))
          .forEach(listed::add);
    }
  }

  static List<List<Declaration>> rows(Statement statement) {
    return statement instanceof Statement.Values values
        ? values.rows()
        : statement instanceof Declaration one ? List.of(List.of(one)) : List.of();
  }

  private static void requireShape(
      Token name, List<List<Declaration>> rows, List<Dimension> listed) {
    int count = rows.stream().mapToInt(List::size).sum();
    if (listed.isEmpty()) {
      throw name.error("`" + name.text() + "` takes one value, and has " + count + ".");
    }
    int width = listed.get(listed.size() - 1).labels.size();
    int height = (int) StratifiedNames.count(listed) / width;
    if (height == 1 && (rows.size() > 1 || count != width)) {
      throw name.error(
          "`%s` needs %s values with commas between, one for each `%s`, and has %s."
              .formatted(
                  name.text(),
                  width,
                  listed.get(0),
                  rows.size() > 1 ? rows.size() + " rows" : count));
    }
    if (rows.size() != height) {
      throw name.error(
          "`%s` needs %s rows of %s values, and has %s. A semicolon ends a row."
              .formatted(name.text(), height, width, rows.size()));
    }
    for (int i = 0; i < height; i++) {
      if (rows.get(i).size() != width) {
        throw rows.get(i)
            .get(0)
            .value()
            .start()
            .error(
                "Row %s of `%s` has %s values, and needs %s."
                    .formatted(i + 1, name.text(), rows.get(i).size(), width));
      }
    }
  }

  /** One formula for all cells takes every name in each stratum. A list's entries are as rates. */
  Declaration of(Stratum cell, ExprExpander expander) {
    Stratum given = cell.only(listed);
    Declaration entry = entries.getOrDefault(given, first);
    Token name = first.name().renamed(variable.in(cell));
    if (!fixed.contains(cell)) {
      return new Declaration(first.kind(), name, ParsedExpr.of(Algebra.ZERO));
    }
    if (!entry.hasValue()) {
      return Declaration.withoutValue(first.kind(), name);
    }
    Stratum whole = fixed.with(given);
    ParsedExpr value =
        entries.isEmpty()
            ? expander.within(entry.value(), whole)
            : expander.asRate(entry.value(), whole);
    return new Declaration(
        first.kind(),
        name,
        new ParsedExpr(
            Transfer.times(cell.shareOf(whole), value.expr()), value.names(), value.start()));
  }

  /** The declaration of a name by these dimensions, with the last changing fastest. */
  static Statement listing(
      Kind kind, Variable variable, List<Dimension> by, Collection<ParsedExpr> values) {
    Token name = Token.of(variable.written(new Variable.Index(Stratum.EVERYONE, by)));
    List<Declaration> entries = values.stream().map(v -> new Declaration(kind, name, v)).toList();
    return Statement.Values.of(Lists.partition(entries, by.get(by.size() - 1).labels.size()));
  }
}

package org.tblab.model.strata;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Parser;
import org.tblab.expr.Parser.Place;
import org.tblab.expr.Token;
import org.tblab.model.Kind;
import org.tblab.model.Statement;
import org.tblab.model.Statement.Declaration;
import org.tblab.support.Internal;

/** The grammar of {@code strata} and {@code ages} lines, and of lists of values. */
@Internal
public final class StrataParser {
  private static final String STRATA = "strata place = town, country";
  private static final Set<String> CLAUSES = Set.of("for", "shares");

  private StrataParser() {}

  /** Reads a line that starts with {@code strata} or {@code ages}. */
  public static Statement split(Parser in) {
    Token keyword = in.next();
    Token name;
    List<Double> ages = List.of();
    List<String> labels = new ArrayList<>();
    if (keyword.isWord("ages")) {
      name = keyword.renamed(Strata.AGE);
      ages = numbers(in);
      labels.addAll(Strata.ageLabels(ages));
    } else {
      name = in.expectName(STRATA);
      in.expect("=", STRATA);
      do {
        labels.add(label(in));
      } while (in.accept(","));
    }
    List<Token> only = new ArrayList<>();
    List<Double> shares = List.of();
    while (true) {
      if (only.isEmpty() && in.accept("for")) {
        do {
          only.add(in.expectName(STRATA + " for E, I"));
        } while (in.accept(","));
      } else if (shares.isEmpty() && in.accept("shares")) {
        shares = numbers(in);
      } else {
        return new Statement.Split(name, labels, ages, only, shares);
      }
    }
  }

  /** A label such as {@code 0-4} is several tokens with no spaces between them. */
  private static String label(Parser in) {
    Token last = in.next();
    StringBuilder label = new StringBuilder(last.text());
    while (in.peek(0).kind() != Token.Kind.END
        && in.peek(0).start() == last.end()
        && !in.peek(0).is(",")) {
      last = in.next();
      label.append(last.text());
    }
    return label.toString();
  }

  private static List<Double> numbers(Parser in) {
    List<Double> numbers = new ArrayList<>();
    do {
      ParsedExpr number = in.expression(Place.ANY, CLAUSES);
      if (!number.names().isEmpty()) {
        throw number
            .start()
            .error(
                "A number is needed here. To enter strata by a parameter, name them in the flow: `E -> I[smear] : p*k*E`.");
      }
      numbers.add(number.expr().evaluate(name -> 0));
    } while (in.accept(","));
    return numbers;
  }

  /** Reads what follows the equals sign in a declaration with an index. */
  public static Statement values(Parser in, Kind kind, Token name) {
    List<List<Declaration>> rows = new ArrayList<>();
    do {
      List<Declaration> row = new ArrayList<>();
      do {
        row.add(
            kind != Kind.LET && in.accept("?")
                ? Declaration.withoutValue(kind, name)
                : new Declaration(kind, name, in.expression(kind.place(), Set.of())));
      } while (in.accept(","));
      rows.add(row);
    } while (in.accept(";") && in.peek(0).kind() != Token.Kind.END);
    return Statement.Values.of(rows);
  }
}

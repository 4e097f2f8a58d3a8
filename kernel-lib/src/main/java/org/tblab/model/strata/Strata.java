package org.tblab.model.strata;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tblab.expr.Parser;
import org.tblab.expr.Token;
import org.tblab.model.Statement.Split;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * Groups to split a model into, as a {@code strata} or {@code ages} line gives them: {@code
 * m.stratify(Strata.of("smear", "pos", "neg").only("I").shares(0.6, 0.4))}.
 */
public final class Strata {
  static final String AGE = "age";

  private final Split split;

  private Strata(Split split) {
    this.split = split;
  }

  /** Groups that people stay in: {@code Strata.of("place", "town", "country")}. */
  public static Strata of(String name, String... labels) {
    return new Strata(
        new Split(Parser.name(name), List.of(labels), List.of(), List.of(), List.of()));
  }

  /** Age bands that people grow through, by their first years: {@code Strata.ages(0, 5, 15)}. */
  public static Strata ages(double... starts) {
    List<Double> ages = Arrays.stream(starts).boxed().toList();
    return new Strata(new Split(Token.of(AGE), ageLabels(ages), ages, List.of(), List.of()));
  }

  /** Splits only these compartments. */
  public Strata only(String... compartments) {
    List<Token> only = Arrays.stream(compartments).map(Parser::name).toList();
    return new Strata(new Split(split.name(), split.labels(), split.ages(), only, split.shares()));
  }

  /** The share of each group among those who start or arrive. They are equal unless given. */
  public Strata shares(double... shares) {
    List<Double> given = Arrays.stream(shares).boxed().toList();
    return new Strata(new Split(split.name(), split.labels(), split.ages(), split.only(), given));
  }

  @Internal
  public Split statement() {
    return split;
  }

  @Override
  public String toString() {
    return split.text();
  }

  /** As "0", "1-4" and "5+" in completed years, or by both ends where one is a fraction. */
  @Internal
  public static List<String> ageLabels(List<Double> starts) {
    List<String> labels = new ArrayList<>();
    for (int i = 0; i < starts.size(); i++) {
      double from = starts.get(i);
      String first = Numbers.brief(from);
      if (i == starts.size() - 1) {
        labels.add(first + "+");
      } else {
        double next = starts.get(i + 1);
        double last = from % 1 == 0 && next % 1 == 0 ? next - 1 : next;
        labels.add(last == from ? first : first + "-" + Numbers.brief(last));
      }
    }
    return labels;
  }
}

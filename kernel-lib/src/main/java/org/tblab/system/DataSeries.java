package org.tblab.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tblab.expr.Expr;
import org.tblab.expr.Form;
import org.tblab.expr.Pieces;
import org.tblab.expr.Tape;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * An interpolation in {@code t} through plain numbers. A run keeps only its present piece, among
 * the values, so a step costs the same however many points there are.
 */
@Internal
public final class DataSeries {
  private final Form form;
  private final double[] places;

  /** By piece, from the one before the first point. */
  private final double[][] terms;

  private final int firstSlot;

  /** The present piece, in names that are bound to the values. */
  final Expr piece;

  DataSeries(Expr.Piecewise points, int firstSlot, Tape.Builder tape) {
    this.firstSlot = firstSlot;
    form = points.form();
    places = numbers(points.places());
    Pieces pieces = new Pieces(points);
    terms =
        IntStream.range(-1, places.length)
            .mapToObj(i -> numbers(pieces.terms(i)))
            .toArray(double[][]::new);
    List<Expr> names = new ArrayList<>();
    for (int slot = firstSlot; slot < firstSlot + Pieces.TERMS; slot++) {
      tape.bind("#" + slot, new Tape.Parameter(slot));
      names.add(new Expr.Sym("#" + slot));
    }
    piece = pieces.value(names);
  }

  static boolean isOne(Expr.Piecewise points) {
    List<Expr> parts = points.arguments();
    return points.form().isInterpolation()
        && parts.get(0).equals(new Expr.Sym(Expr.TIME))
        && parts.stream().skip(1).allMatch(part -> part.names().isEmpty());
  }

  private static double[] numbers(List<Expr> constants) {
    return constants.stream().mapToDouble(constant -> constant.evaluate(name -> 0) + 0.0).toArray();
  }

  /** Puts the piece for this time in the values, and returns when it ends. */
  public double enter(double time, double[] values) {
    int found = Arrays.binarySearch(places, time + 0.0);
    int passed = found < 0 ? -found - 1 : found + 1;
    System.arraycopy(terms[passed], 0, values, firstSlot, Pieces.TERMS);
    return passed < places.length ? places[passed] : Double.POSITIVE_INFINITY;
  }

  /**
   * A sentence if a run ends before the first point, as when the points are in calendar years and
   * the run is not.
   */
  public Optional<String> missedBy(double start, double end) {
    return places[0] <= end
        ? Optional.empty()
        : Optional.of(
            "The points of `%s` begin at time %s, after the run, which goes from time %s to %s. It keeps its first value throughout. To start a run later, give its times with `linspace`."
                .formatted(
                    form.label(),
                    Numbers.brief(places[0]),
                    Numbers.brief(start),
                    Numbers.brief(end)));
  }
}

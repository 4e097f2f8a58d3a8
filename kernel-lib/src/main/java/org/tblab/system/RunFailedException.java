package org.tblab.system;

import java.util.Objects;
import org.tblab.expr.Expr;
import org.tblab.model.Flow;
import org.tblab.model.Structure;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;

/**
 * A run cannot go on: it blows up, a rate or an output is not finite, or it takes too many steps.
 */
@Internal
public final class RunFailedException extends NoResultException {
  private static final long serialVersionUID = 1;

  /** The message without guesses at the cause. */
  private final String facts;

  public RunFailedException(String message) {
    this(message, "");
  }

  private RunFailedException(String facts, String guesses) {
    super(facts + guesses);
    this.facts = facts;
  }

  /** This failure, blamed on a compartment that had gone below zero before it. */
  public RunFailedException after(String negative) {
    return new RunFailedException(
        negative
            + ", and the run fails after that. Look for a flow that goes on taking from it when it is empty, or for a negative rate; `check(m)` finds most. "
            + facts);
  }

  public static RunFailedException blowUp(String compartment, double value, double time) {
    return new RunFailedException(
        "The run blows up at time %s: `%s` has reached %s and changes too fast to follow."
            .formatted(Numbers.brief(time), compartment, Numbers.rounded(value, 3)),
        " Look for a wrong sign, a rate that should be divided by the population, or a division by nearly zero.");
  }

  /** A flow's rate is not finite at this time, state and parameters. */
  public static RunFailedException undefinedRate(
      Structure structure, Flow flow, double rate, double time, double[] state, double[] values) {
    String cause =
        Overflow.cause(
                structure, flow.rate(), part -> structure.evaluate(part, time, state, values))
            .map(Expr::text)
            .map(
                "The cause is overflow: `%s` is too large for a number, which ends near 1e308, or exp(709). Cap its argument with `min`, or write the rate with `exp(-x)` in place of `exp(x)`."
                    ::formatted)
            .orElse(
                "Look for a division by zero, or the root or logarithm of a negative number."
                    + (structure.piecewiseRates().stream()
                            .flatMap(part -> part.places().stream())
                            .allMatch(place -> place.names().isEmpty())
                        ? ""
                        : " Points whose places are not in rising order give NaN too."));
    return new RunFailedException(
        "The run stops at time %s: the rate `%s`, which changes `%s`, comes to %s. %s"
            .formatted(
                Numbers.brief(time),
                flow.rate().text(),
                Objects.requireNonNullElse(flow.from(), String.valueOf(flow.to())),
                rate,
                cause));
  }

  public static RunFailedException notFinite(String what, double value, double time) {
    return new RunFailedException(
        "`%s` comes to %s at time %s. Look for a division by zero, the root or logarithm of a negative number, or an `exp` that overflows."
            .formatted(what, value, Numbers.brief(time)));
  }
}

package org.tblab.system;

import java.util.List;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.expr.Tape;
import org.tblab.model.Structure;
import org.tblab.support.Internal;

/** What a run reports at each time. */
@Internal
public final class Outputs {

  private final List<Expr> expressions;
  private final boolean gapsAllowed;
  private final Tape tape;
  private final CompiledTape code;

  public Outputs(Structure structure, List<Expr> expressions, boolean gapsAllowed) {
    this(expressions, laid(structure, expressions), gapsAllowed);
  }

  Outputs(List<Expr> expressions, Tape tape, boolean gapsAllowed) {
    this.expressions = List.copyOf(expressions);
    this.gapsAllowed = gapsAllowed;
    this.tape = tape;
    code = CodeCache.code(tape);
  }

  private static Tape laid(Structure structure, List<Expr> expressions) {
    Tape.Builder builder = CompiledModel.inputs(structure);
    int place = structure.compartments().size();
    for (String flow : structure.flowNames()) {
      builder.bind(flow, new Tape.State(place++));
    }
    Overflow overflow = new Overflow(structure);
    overflow.lets.forEach(builder::define);
    expressions.forEach(output -> builder.output(overflow.avoided(output)));
    return builder.build();
  }

  public int count() {
    return expressions.size();
  }

  public boolean gapsAllowed() {
    return gapsAllowed;
  }

  /** Its state is the compartments and then each named flow's amount since the previous time. */
  public Tape tape() {
    return tape;
  }

  public CompiledTape.Evaluator evaluator() {
    return code.evaluator();
  }

  /** The places in the state that it reads. */
  public int[] reads() {
    return tape.nodes().stream()
        .filter(Tape.State.class::isInstance)
        .mapToInt(node -> ((Tape.State) node).index())
        .toArray();
  }

  /** An output for each part that changes sign or turns at a corner or spike, inner ones first. */
  public CompiledTape sharpFeatures() {
    return CodeCache.code(SharpFeatures.of(tape));
  }

  /** A writer for one thread. */
  public Writer writer() {
    return new Writer();
  }

  /** Evaluates the outputs into a result. */
  public final class Writer {
    private final CompiledTape.Evaluator evaluator = evaluator();
    private final double[] row = new double[count()];

    private Writer() {}

    /** Fills {@code result[output][index]} from a state as {@link #tape} describes it. */
    public void write(double time, double[] state, double[] values, double[][] result, int index) {
      evaluator.evaluate(time, state, values, row);
      for (int output = 0; output < row.length; output++) {
        double value = row[output];
        if (!Double.isFinite(value) && !gapsAllowed) {
          throw RunFailedException.notFinite(expressions.get(output).text(), value, time);
        }
        result[output][index] = Double.isFinite(value) ? value : Double.NaN;
      }
    }
  }
}

package org.tblab.expr;

import org.tblab.support.Internal;

/** A tape as JVM code. It is shared between threads; each takes its own {@link #evaluator}. */
@Internal
public final class CompiledTape {
  /** Computes a tape's outputs. Not for use by two threads at once. */
  public interface Evaluator {
    void evaluate(double time, double[] state, double[] parameters, double[] out);
  }

  /** A part of the tape, as one method. Values pass to later segments through {@code carried}. */
  interface Segment {
    void run(double time, double[] state, double[] parameters, double[] out, double[] carried);
  }

  /** Their values are the first that are carried. */
  private final Tape.Lookup[] lookups;

  private final Segment[] segments;
  private final int carried;
  private final int outputs;

  CompiledTape(Tape.Lookup[] lookups, Segment[] segments, int carried, int outputs) {
    this.lookups = lookups;
    this.segments = segments;
    this.carried = carried;
    this.outputs = outputs;
  }

  public static CompiledTape of(Tape tape) {
    return new TapeCompiler(tape).compile();
  }

  public int outputs() {
    return outputs;
  }

  public Evaluator evaluator() {
    double[] scratch = new double[carried];
    return (time, state, parameters, out) -> {
      for (int i = 0; i < lookups.length; i++) {
        scratch[i] = lookups[i].at(time);
      }
      for (Segment segment : segments) {
        segment.run(time, state, parameters, out, scratch);
      }
    };
  }
}

package org.tblab.simulation.ensemble;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.tblab.expr.Op;
import org.tblab.expr.Tape;

/**
 * The registers that hold a member, and the code that every method needs for them. A network's
 * inputs are the extended state, the time, and the time since the current stretch began.
 */
final class Frame {
  /** The absolute tolerance, as a share of the relative one and of the least initial value. */
  private static final double SHARE_OF_LEAST = 1e-6;

  /** The same within a lineage, of what the lineage holds now. */
  private static final double SHARE_OF_LINEAGE = 1e-9;

  /** Well clear of the numbers that lose digits and speed to underflow. */
  static final double TRACE = 1e-270;

  /** A negative value within so many allowed errors of zero is the solver's own doing. */
  private static final double NEAR_ZERO = 100;

  /**
   * A routine that works out a row of the result.
   *
   * @param health finite if the state is
   * @param totals each named flow's amount, of which {@link #reported} is in earlier rows
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Report(int routine, int[] outputs, int health, int[] totals) {}

  final Problem problem;
  final Assembler code = new Assembler();
  final Value[] state;
  final Value[] reported;
  final Value time = code.variable();
  final Value elapsed = code.variable();
  final Value least = code.parameter();

  /** The time of the row being reported, and the same from the stretch's start. */
  final Value rowTime = code.variable();

  final Value rowElapsed = code.variable();

  /** By slot: a parameter at the stretch's start, and how fast it is being changed. */
  final Map<Integer, Value> parameters = new HashMap<>();

  final Map<Integer, Value> drifts = new HashMap<>();
  final Network rates;
  final Report ofState;

  private final Network outputs;

  Frame(Problem problem) {
    this.problem = problem;
    state = variables(problem.extendedSize());
    reported = variables(state.length - problem.compartments());
    problem.parameters().own().stream().forEach(slot -> parameters.put(slot, code.parameter()));
    problem.parameters().gradual().stream().forEach(slot -> drifts.put(slot, code.parameter()));
    rates = new Network(code, problem.rates(), state.length + 2, this::leaf);
    outputs = new Network(code, problem.outputs(), state.length + 2, this::leaf);
    ofState = report(state);
  }

  private Value[] variables(int count) {
    return Stream.generate(code::variable).limit(count).toArray(Value[]::new);
  }

  private Form leaf(Tape.Node node) {
    if (node instanceof Tape.State element) {
      return Form.of(element.index(), Value.ONE);
    } else if (node instanceof Tape.Parameter parameter) {
      int slot = parameter.index();
      Form form = Form.of(state.length + 1, drifts.getOrDefault(slot, Value.ZERO));
      form.constant = parameters.getOrDefault(slot, Value.of(problem.parameters().values()[slot]));
      return form;
    }
    return Form.of(state.length, Value.ONE);
  }

  /** The inputs of {@link #rates} as they stand between steps. */
  Value[] inputs() {
    return inputs(state, time, elapsed);
  }

  private static Value[] inputs(Value[] state, Value time, Value elapsed) {
    Value[] inputs = Arrays.copyOf(state, state.length + 2);
    inputs[state.length] = time;
    inputs[state.length + 1] = elapsed;
    return inputs;
  }

  /** How fast an input changes. */
  Form change(int input) {
    return input < state.length ? rates.outputs.get(input) : new Form(Value.ONE);
  }

  /** For each part of the state, the size below which its error is judged as if it were that. */
  Value[] floors(Value[] at) {
    Value[] floors = new Value[state.length];
    if (problem.absolute() > 0) {
      Arrays.fill(floors, Value.of(problem.absolute() / problem.relative()));
      return floors;
    }
    Arrays.fill(floors, code.sum().add(least.times(SHARE_OF_LEAST)).add(Value.of(TRACE)).total());
    for (int[] lineage : problem.lineages()) {
      Sum sum = code.sum().add(Value.of(TRACE));
      Arrays.stream(lineage).forEach(i -> sum.add(at[i].times(SHARE_OF_LINEAGE)));
      Value floor = sum.total();
      Arrays.stream(lineage).forEach(i -> floors[i] = floor);
    }
    return floors;
  }

  /** The largest of the errors, each relative to its own part of the state. */
  Value worst(Value[] errors, Value[] sizes, Value[] floors) {
    Value worst = Value.ZERO;
    for (int i = 0; i < state.length; i++) {
      if (!errors[i].isZero()) {
        worst = code.emit(Loop.WORST, worst, errors[i], sizes[i], floors[i]);
      }
    }
    return worst;
  }

  /** See {@link Loop#NOT_NEGATIVE}. */
  Value[] notNegative(Value[] next, Value[] floors) {
    Value[] kept = Arrays.copyOf(next, state.length);
    for (int i = 0; i < problem.compartments(); i++) {
      int[] operands = {code.register(next[i]), state[i].register(), code.register(floors[i])};
      kept[i] = code.emit(Loop.NOT_NEGATIVE, operands, NEAR_ZERO * problem.relative());
    }
    return kept;
  }

  /** A state with its flows' amounts counted from the last row, so that they keep their digits. */
  Value[] sinceLastRow(Value[] at) {
    Value[] since = at.clone();
    for (int flow = 0; flow < reported.length; flow++) {
      int i = problem.compartments() + flow;
      since[i] = code.apply(Op.SUBTRACT, at[i], reported[flow]);
    }
    return since;
  }

  /** Ends the routine being written with a report on this state. */
  Report report(Value[] at) {
    Value[] known = outputs.evaluate(inputs(sinceLastRow(at), rowTime, rowElapsed));
    int[] row =
        outputs.outputs.stream().mapToInt(f -> code.result(f.evaluate(known, code))).toArray();
    Sum all = code.sum();
    Arrays.stream(at).forEach(all::add);
    int health = code.result(all.total());
    int[] totals = code.results(Arrays.copyOfRange(at, problem.compartments(), state.length));
    return new Report(code.endRoutine(), row, health, totals);
  }
}

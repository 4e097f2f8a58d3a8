package org.tblab.simulation.ensemble;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.tblab.expr.Op;
import org.tblab.expr.Tape;
import org.tblab.simulation.ErrorFloors;
import org.tblab.simulation.ensemble.codegen.Assembler;
import org.tblab.simulation.ensemble.codegen.CollectedTape;
import org.tblab.simulation.ensemble.codegen.LinearForm;
import org.tblab.simulation.ensemble.codegen.Operand;
import org.tblab.simulation.ensemble.codegen.SumBuilder;
import org.tblab.simulation.ensemble.codegen.VectorLoop;

/**
 * The registers that hold a member, and the code that every method needs for them. A collected
 * tape's inputs are the extended state, the time, and the time since the current stretch began.
 */
final class MemberRegisters {
  final LaneProblem problem;
  final Assembler code = new Assembler();
  final Operand[] state;

  /** How much of each named flow's amount is in earlier rows. */
  final Operand[] reported;

  final Operand time = code.variable();
  final Operand elapsed = code.variable();
  final Operand least = code.parameter();

  /** By slot: a parameter at the stretch's start, and how fast it is being changed. */
  final Map<Integer, Operand> parameters = new HashMap<>();

  final Map<Integer, Operand> drifts = new HashMap<>();
  final CollectedTape rates;

  MemberRegisters(LaneProblem problem) {
    this.problem = problem;
    state = variables(problem.extendedSize());
    reported = variables(state.length - problem.compartments());
    problem.parameters().own().stream().forEach(slot -> parameters.put(slot, code.parameter()));
    problem.parameters().gradual().stream().forEach(slot -> drifts.put(slot, code.parameter()));
    rates = new CollectedTape(code, problem.rates(), state.length + 2, this::leaf);
  }

  private Operand[] variables(int count) {
    return Stream.generate(code::variable).limit(count).toArray(Operand[]::new);
  }

  private LinearForm leaf(Tape.Node node) {
    if (node instanceof Tape.State element) {
      return LinearForm.of(element.index(), Operand.ONE);
    } else if (node instanceof Tape.Parameter parameter) {
      int slot = parameter.index();
      LinearForm form = LinearForm.of(state.length + 1, drifts.getOrDefault(slot, Operand.ZERO));
      form.constant =
          parameters.getOrDefault(slot, Operand.of(problem.parameters().values()[slot]));
      return form;
    } else if (node instanceof Tape.Time) {
      return LinearForm.of(state.length, Operand.ONE);
    }
    throw new IllegalStateException("Lanes have no register for " + node);
  }

  /** The inputs of {@link #rates} as they stand between steps. */
  Operand[] inputs() {
    Operand[] inputs = Arrays.copyOf(state, state.length + 2);
    inputs[state.length] = time;
    inputs[state.length + 1] = elapsed;
    return inputs;
  }

  /** How fast an input changes. */
  LinearForm change(int input) {
    return input < state.length ? rates.outputs.get(input) : new LinearForm(Operand.ONE);
  }

  /** For each part of the state, the size below which its error is judged as if it were that. */
  Operand[] floors(Operand[] at) {
    Operand[] floors = new Operand[state.length];
    if (problem.absolute() > 0) {
      Arrays.fill(floors, Operand.of(problem.absolute() / problem.relative()));
      return floors;
    }
    Arrays.fill(
        floors,
        code.sum()
            .add(least.times(ErrorFloors.SHARE_OF_SIZE))
            .add(Operand.of(ErrorFloors.LEAST_SIZE_IN_LANES))
            .total());
    for (int[] lineage : problem.lineages()) {
      SumBuilder sum = code.sum().add(Operand.of(ErrorFloors.LEAST_SIZE_IN_LANES));
      Arrays.stream(lineage).forEach(i -> sum.add(at[i].times(ErrorFloors.SHARE_OF_LINEAGE)));
      Operand floor = sum.total();
      Arrays.stream(lineage).forEach(i -> floors[i] = floor);
    }
    return floors;
  }

  /** The largest of the errors, each relative to its own part of the state. */
  Operand worst(Operand[] errors, Operand[] sizes, Operand[] floors) {
    Operand worst = Operand.ZERO;
    for (int i = 0; i < state.length; i++) {
      if (!errors[i].isZero()) {
        worst = code.emit(VectorLoop.WORST, worst, errors[i], sizes[i], floors[i]);
      }
    }
    return worst;
  }

  /** See {@link VectorLoop#NOT_NEGATIVE}. */
  Operand[] notNegative(Operand[] next, Operand[] floors) {
    Operand[] kept = Arrays.copyOf(next, state.length);
    for (int i = 0; i < problem.compartments(); i++) {
      int[] operands = {code.register(next[i]), state[i].register(), code.register(floors[i])};
      kept[i] =
          code.emit(
              VectorLoop.NOT_NEGATIVE,
              operands,
              ErrorFloors.NEAR_ZERO_IN_LANES * problem.relative());
    }
    return kept;
  }

  /** A state with its flows' amounts counted from the last row, so that they keep their digits. */
  Operand[] sinceLastRow(Operand[] at) {
    Operand[] since = at.clone();
    for (int flow = 0; flow < reported.length; flow++) {
      int i = problem.compartments() + flow;
      since[i] = code.apply(Op.SUBTRACT, at[i], reported[flow]);
    }
    return since;
  }
}

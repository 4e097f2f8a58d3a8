package org.tblab.simulation.ensemble;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.tblab.expr.Tape;
import org.tblab.simulation.ensemble.codegen.Assembler;
import org.tblab.simulation.ensemble.codegen.CollectedTape;
import org.tblab.simulation.ensemble.codegen.LinearForm;
import org.tblab.simulation.ensemble.codegen.Operand;
import org.tblab.simulation.ensemble.codegen.Program;
import org.tblab.simulation.ensemble.codegen.SumBuilder;

/**
 * The program that works out the outputs once a block is solved. Its lanes are the rows of all the
 * block's members, so a whole column is done in one pass.
 */
final class LaneOutputs {
  final Program program;
  final int routine;
  final int[] outputs;

  /** The sum of the outputs that are worked out, which is finite only if they all are. */
  final int checksum;

  /** The registers of what the outputs read: the state, the time, and members' own parameters. */
  final Map<Tape.Node, Operand> inputs = new HashMap<>();

  private final LaneProblem problem;
  private final Assembler code = new Assembler();
  private final Operand[] variables;

  LaneOutputs(LaneProblem problem) {
    this.problem = problem;
    variables = new Operand[problem.extendedSize() + 1];
    Arrays.fill(variables, Operand.ZERO);
    CollectedTape tape =
        new CollectedTape(code, problem.outputs().pruned(), variables.length, this::leaf);
    Operand[] known = tape.evaluate(variables);
    outputs = tape.outputs.stream().mapToInt(f -> code.result(f.evaluate(known, code))).toArray();
    SumBuilder sum = code.sum();
    Arrays.stream(outputs)
        .filter(register -> !code.isInput(register))
        .forEach(register -> sum.add(new Operand(1, register)));
    checksum = code.result(sum.total());
    routine = code.endRoutine();
    program = code.link();
  }

  private LinearForm leaf(Tape.Node node) {
    if (node instanceof Tape.Parameter parameter) {
      LaneProblem.Parameters all = problem.parameters();
      int slot = parameter.index();
      return new LinearForm(all.own().get(slot) ? input(node) : Operand.of(all.values()[slot]));
    } else if (node instanceof Tape.State element) {
      return variable(element.index(), node);
    } else if (node instanceof Tape.Time) {
      return variable(variables.length - 1, node);
    }
    throw new IllegalStateException("Lanes have no register for " + node);
  }

  private LinearForm variable(int index, Tape.Node node) {
    variables[index] = input(node);
    return LinearForm.of(index, Operand.ONE);
  }

  private Operand input(Tape.Node node) {
    return inputs.computeIfAbsent(node, unused -> code.variable());
  }
}

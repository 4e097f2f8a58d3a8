package org.tblab.simulation.ensemble.codegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.tblab.support.Internal;

/**
 * Routines over registers, without the instructions that nothing needs. Registers take turns at as
 * few arrays as possible, so that a block of members stays in the cache.
 */
@Internal
public final class Program {
  /**
   * Loops run over at least so many lanes, used or not. HotSpot compiles a loop for the lengths it
   * has seen, so a few short ones early in a session would leave it without vectors for good.
   */
  public static final int FEWEST_LANES = 16;

  private final List<List<Instruction>> routines = new ArrayList<>();

  /** The registers that outlive a routine, and so keep an array to themselves. */
  private final BitSet lasting = new BitSet();

  /** Each register's array. */
  private final int[] places;

  /** The arrays that hold a member between steps. */
  private final int[] memberPlaces;

  private int arrays;

  Program(List<List<Instruction>> written, int registers, BitSet inputs, BitSet results) {
    lasting.set(Assembler.ZERO);
    lasting.or(inputs);
    lasting.or(results);
    Instruction[] lastReader = new Instruction[registers];
    for (int i = written.size() - 1; i >= 0; i--) {
      routines.add(0, needed(written.get(i), lastReader));
    }
    places = new int[registers];
    lasting.stream().forEach(register -> places[register] = arrays++);
    Deque<Integer> free = new ArrayDeque<>();
    routines.forEach(routine -> place(routine, lastReader, free));
    BitSet member = (BitSet) inputs.clone();
    routines.get(Assembler.SETUP).forEach(instruction -> member.set(instruction.result));
    member.and(lasting);
    memberPlaces = member.stream().map(register -> places[register]).toArray();
  }

  /** The number of arrays that a {@link Machine} takes. */
  public int arrays() {
    return arrays;
  }

  private List<Instruction> needed(List<Instruction> routine, Instruction[] lastReader) {
    List<Instruction> kept = new ArrayList<>();
    BitSet wanted = new BitSet();
    for (int i = routine.size() - 1; i >= 0; i--) {
      Instruction instruction = routine.get(i);
      if (wanted.get(instruction.result) || lasting.get(instruction.result)) {
        kept.add(instruction);
        for (int operand : instruction.operands) {
          if (!wanted.get(operand)) {
            wanted.set(operand);
            lastReader[operand] = instruction;
          }
        }
      }
    }
    BitSet own = new BitSet();
    kept.forEach(instruction -> own.set(instruction.result));
    wanted.andNot(own);
    lasting.or(wanted);
    Collections.reverse(kept);
    return kept;
  }

  @SuppressWarnings("ReferenceEquality")
  private void place(List<Instruction> routine, Instruction[] lastReader, Deque<Integer> free) {
    BitSet freed = new BitSet();
    for (Instruction instruction : routine) {
      for (int operand : instruction.operands) {
        if (lastReader[operand] == instruction && !lasting.get(operand) && !freed.get(operand)) {
          freed.set(operand);
          free.push(places[operand]);
        }
      }
      if (!lasting.get(instruction.result)) {
        places[instruction.result] = free.isEmpty() ? arrays++ : free.pop();
      }
    }
  }

  /** The program with arrays of its own, for one thread. */
  public final class Machine {
    private final double[][] memory;
    private final Call[][] calls = new Call[routines.size()][];

    public Machine(int lanes) {
      // With its header, each array fills whole cache lines. So all are aligned alike, and a loop
      // that has aligned one has aligned them all, which is half as fast again.
      memory = new double[arrays][(Math.max(lanes, FEWEST_LANES) + 9) / 8 * 8 - 2];
      Arrays.setAll(calls, i -> routines.get(i).stream().map(Call::new).toArray(Call[]::new));
    }

    public double[] array(int register) {
      return memory[places[register]];
    }

    public double[][] arrays(int[] registers) {
      double[][] found = new double[registers.length][];
      for (int i = 0; i < found.length; i++) {
        found[i] = array(registers[i]);
      }
      return found;
    }

    public double[][] arrays(Operand[] values) {
      return arrays(Arrays.stream(values).mapToInt(Operand::register).toArray());
    }

    public void run(int routine, int lanes) {
      int length = Math.max(lanes, FEWEST_LANES);
      for (Call call : calls[routine]) {
        call.loop.run(call.out, call.operands, call.numbers, length);
      }
    }

    /** Moves a member to another lane, between steps. */
    public void move(int from, int to) {
      for (int place : memberPlaces) {
        memory[place][to] = memory[place][from];
      }
    }

    private final class Call {
      final VectorLoop loop;
      final double[] out;
      final double[][] operands;
      final double[] numbers;

      Call(Instruction instruction) {
        loop = instruction.loop;
        out = array(instruction.result);
        operands = arrays(instruction.operands);
        numbers = instruction.numbers;
      }
    }
  }
}

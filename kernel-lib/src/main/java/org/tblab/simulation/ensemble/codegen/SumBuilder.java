package org.tblab.simulation.ensemble.codegen;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tblab.support.Internal;

/** A sum of values and of products of two, done in as few passes over the lanes as it allows. */
@Internal
public final class SumBuilder {
  private static final List<VectorLoop> LINEAR =
      List.of(
          VectorLoop.LINEAR_1,
          VectorLoop.LINEAR_2,
          VectorLoop.LINEAR_3,
          VectorLoop.LINEAR_4,
          VectorLoop.LINEAR_5);

  private final Assembler code;
  private double number;
  private final List<Operand> linear = new ArrayList<>();

  /** Pairs of registers, by the factor that they share. */
  private final Map<Double, List<Integer>> products = new LinkedHashMap<>();

  SumBuilder(Assembler code) {
    this.code = code;
  }

  public SumBuilder add(Operand value) {
    if (value.isNumber()) {
      number += value.factor();
    } else {
      code.count();
      linear.add(value);
    }
    return this;
  }

  public SumBuilder add(Operand a, Operand b) {
    if (a.isNumber()) {
      return add(b.times(a.factor()));
    } else if (b.isNumber()) {
      return add(a.times(b.factor()));
    }
    code.count();
    List<Integer> pairs = products.computeIfAbsent(a.factor() * b.factor(), k -> new ArrayList<>());
    pairs.add(a.register());
    pairs.add(b.register());
    return this;
  }

  /** Writes the code. The sum must not be used again. */
  public Operand total() {
    products.forEach(this::takeTriples);
    Operand total = linearPart();
    for (Map.Entry<Double, List<Integer>> group : products.entrySet()) {
      List<Integer> pairs = group.getValue();
      if (!pairs.isEmpty()) {
        Operand before = total.isNumber() ? new Operand(1, code.register(total)) : total;
        pairs.add(0, before.register());
        VectorLoop loop = pairs.size() == 3 ? VectorLoop.PRODUCTS_1 : VectorLoop.PRODUCTS_2;
        total = code.emit(loop, array(pairs), before.factor(), group.getKey());
      }
    }
    return total;
  }

  /** Turns products into linear terms three at a time, and leaves two at most. */
  private void takeTriples(double factor, List<Integer> pairs) {
    while (pairs.size() >= 6) {
      List<Integer> triple = pairs.subList(pairs.size() - 6, pairs.size());
      linear.add(code.emit(VectorLoop.PRODUCTS_3, array(triple)).times(factor));
      triple.clear();
    }
  }

  private Operand linearPart() {
    if (linear.isEmpty()) {
      return Operand.of(number);
    } else if (linear.size() == 1 && number == 0) {
      return linear.get(0);
    }
    int most = LINEAR.size();
    while (linear.size() > most) {
      List<Operand> some = linear.subList(linear.size() - most, linear.size());
      Operand part = pass(code, 0, some);
      some.clear();
      linear.add(part);
    }
    return pass(code, number, linear);
  }

  /** A number plus one to five terms, in a register of its own. */
  static Operand pass(Assembler code, double number, List<Operand> terms) {
    int[] operands = new int[terms.size()];
    double[] numbers = new double[1 + operands.length];
    numbers[0] = number;
    for (int i = 0; i < operands.length; i++) {
      operands[i] = terms.get(i).register();
      numbers[1 + i] = terms.get(i).factor();
    }
    return code.emit(LINEAR.get(operands.length - 1), operands, numbers);
  }

  private static int[] array(List<Integer> registers) {
    int[] array = new int[registers.size()];
    for (int i = 0; i < array.length; i++) {
      array[i] = registers.get(i);
    }
    return array;
  }
}

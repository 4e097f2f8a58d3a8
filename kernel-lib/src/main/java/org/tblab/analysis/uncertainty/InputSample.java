package org.tblab.analysis.uncertainty;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.tblab.model.Model;
import org.tblab.simulation.Members;
import org.tblab.support.Heap;
import org.tblab.support.Interrupts;
import org.tblab.support.Numbers;
import org.tblab.support.Spelling;

/** The sets of values that a design gives to a model's uncertain inputs. */
final class InputSample implements Members {
  /** The model in which every input has a slot. */
  final Model model;

  final List<UncertainInput> inputs;

  private final int count;
  private final SamplingDesign design;
  private final int[] slots;

  InputSample(Model original, List<UncertainInput> inputs, int count, SamplingDesign design) {
    this.inputs = inputs;
    this.count = count;
    this.design = design;
    model = original.freeing(names());
    slots = names().stream().mapToInt(model.structure()::slot).toArray();
  }

  List<String> names() {
    return inputs.stream().map(UncertainInput::name).toList();
  }

  /** So many members from {@code first} on, numbered from zero. */
  InputSample part(int first, int members) {
    return new InputSample(
        model, inputs, members, (member, input) -> design.at(first + member, input));
  }

  double value(int member, int input) {
    return inputs.get(input).quantile().applyAsDouble(design.at(member, input));
  }

  /** Every member's value of one input. */
  double[] column(int input) {
    double[] column = new double[count];
    for (int member = 0; member < count; member++) {
      Interrupts.check();
      column[member] = value(member, input);
    }
    return column;
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public void write(int member, double[] values) {
    for (int input = 0; input < slots.length; input++) {
      values[slots[input]] = value(member, input);
    }
  }

  @Override
  public String describe(int member) {
    return Spelling.list(
        IntStream.range(0, slots.length)
            .mapToObj(i -> inputs.get(i).name() + " = " + Numbers.brief(value(member, i)))
            .toList());
  }

  /** Refuses at once if so many numbers for each member would not fit in memory. */
  void requireRoom(double numbers) {
    Heap.require(
        8 * numbers * count,
        String.format(Locale.ROOT, "A sample of %,d runs", count),
        "Use fewer samples.");
  }
}

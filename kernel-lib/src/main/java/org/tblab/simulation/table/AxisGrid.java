package org.tblab.simulation.table;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.simulation.Axis;
import org.tblab.simulation.Members;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;

/** Every combination of some axes' values. The last axis changes fastest; no axes give one cell. */
@Internal
public final class AxisGrid implements Members {
  private final Model model;
  private final List<String> names;
  private final double[][] values;
  private final int[] slots;
  private final int[] strides;
  private final int count;
  private final String scenario;

  private AxisGrid(Model original, List<Axis> axes, String scenario) {
    this.scenario = scenario;
    names = axes.stream().map(axis -> original.structure().settable(axis.name())).toList();
    values = axes.stream().map(Axis::values).toArray(double[][]::new);
    model = original.freeing(names);
    slots = names.stream().mapToInt(model.structure()::slot).toArray();
    strides = new int[slots.length];
    double cells = 1;
    for (int axis = slots.length - 1; axis >= 0; axis--) {
      check(axis);
      strides[axis] = (int) cells;
      cells *= values[axis].length;
    }
    if (cells > Times.MAX_ROWS) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "These axes make %,.0f combinations, more than fit in memory. Use fewer values.",
              cells));
    }
    count = (int) cells;
  }

  public static AxisGrid of(Model model, Axis... axes) {
    return of("", model, axes);
  }

  static AxisGrid of(String scenario, Model model, Axis... axes) {
    if (axes == null || Arrays.asList(axes).contains(null)) {
      throw new IllegalArgumentException("An axis is null. Make each with vary(name, values).");
    }
    return new AxisGrid(model, List.of(axes), scenario);
  }

  private void check(int axis) {
    String name = names.get(axis);
    if (names.indexOf(name) != axis) {
      throw new IllegalArgumentException(
          "`" + name + "` is varied twice. Put all its values in one `vary`.");
    }
    if (isInitial(name)) {
      model.with(name, Arrays.stream(values[axis]).min().orElseThrow()); // Refuses a negative one.
    }
  }

  private boolean isInitial(String name) {
    return model.structure().countsPeople(name);
  }

  /** The model whose values the cells write to: a swept let is a parameter in it. */
  public Model model() {
    return model;
  }

  /** The axes' names as the model declares them. */
  public List<String> names() {
    return names;
  }

  /** An axis's place in the model's values. */
  public int slot(int axis) {
    return slots[axis];
  }

  public double value(int axis, int cell) {
    return values[axis][cell / strides[axis] % values[axis].length];
  }

  @Override
  public String scenario() {
    return scenario;
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public void write(int cell, double[] into) {
    for (int axis = 0; axis < slots.length; axis++) {
      into[slots[axis]] = value(axis, cell);
    }
  }

  /** All of the model's values in one cell. */
  public double[] values(int cell) {
    double[] all = model.values();
    write(cell, all);
    return all;
  }

  @Override
  public String describe(int cell) {
    return IntStream.range(0, slots.length)
        .mapToObj(axis -> names.get(axis) + " = " + Numbers.brief(value(axis, cell)))
        .collect(Collectors.joining(", "));
  }

  /** Adds a column for each axis, in which each cell takes so many rows. */
  public void addColumns(ResultTable.Builder table, int rowsPerCell) {
    addColumns(table, rowsPerCell, 1);
  }

  void addColumns(ResultTable.Builder table, int rowsPerCell, int repeats) {
    Structure structure = model.structure();
    for (int axis = 0; axis < slots.length; axis++) {
      double[] column = new double[count * repeats * rowsPerCell];
      int run = strides[axis] * rowsPerCell;
      int cycle = run * values[axis].length;
      for (int i = 0; i < values[axis].length; i++) {
        Arrays.fill(column, i * run, (i + 1) * run, values[axis][i]);
      }
      for (int row = cycle; row < column.length; row += cycle) {
        System.arraycopy(column, 0, column, row, cycle);
      }
      String name = names.get(axis);
      table.add(
          isInitial(name) ? Role.INITIAL : Role.AXIS,
          ResultTable.wrap(name, column),
          structure.description(name));
    }
  }
}

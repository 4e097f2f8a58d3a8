package org.tblab.simulation.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import org.tblab.expr.Op;
import org.tblab.simulation.ensemble.codegen.Assembler;
import org.tblab.simulation.ensemble.codegen.CollectedTape;
import org.tblab.simulation.ensemble.codegen.CollectedTape.Link;
import org.tblab.simulation.ensemble.codegen.LinearForm;
import org.tblab.simulation.ensemble.codegen.Operand;
import org.tblab.simulation.ensemble.codegen.SumBuilder;

/**
 * Writes a sparse LU decomposition of {@code shift I - J}, and solutions with it, as straight code.
 *
 * <p>Each link (an intermediate value; see {@link CollectedTape}) is an unknown too, whose row
 * holds its derivatives by its operands. So the chain rule is just elimination, and a total such as
 * N, which would fill the Jacobian, can be left to the end. All lanes share the order of the
 * pivots, which are on the diagonal: a compartment loses what others gain from it, so the diagonal
 * dominates, and where it does not the step is rejected.
 */
final class LaneLu {
  /** Links that fill no more entries than this go first, because that loses no digits. */
  private static final int CHEAP_LINK = 100;

  private record Pivot(int variable, long cost) implements Comparable<Pivot> {
    @Override
    public int compareTo(Pivot other) {
      return cost == other.cost ? other.variable - variable : Long.compare(cost, other.cost);
    }
  }

  /** One equation: the diagonal times its unknown is the right side plus the other entries'. */
  private final class Row {
    final SumBuilder diagonal = code.sum();
    final Map<Integer, SumBuilder> entries = new LinkedHashMap<>();

    /** The rows, not yet eliminated, that have an entry in this one's column. */
    final Set<Integer> users = new LinkedHashSet<>();

    final Map<Integer, Operand> lower = new LinkedHashMap<>();
    final Map<Integer, Operand> upper = new LinkedHashMap<>();
    Operand inverse = Operand.ONE;
    boolean eliminated;
  }

  private final Assembler code;
  private final CollectedTape tape;
  private final Row[] rows;
  private final List<Integer> order = new ArrayList<>();

  /** At the point where the tape's variables have these values. */
  LaneLu(MemberRegisters registers, Operand[] at, Operand shift) {
    code = registers.code;
    tape = registers.rates;
    rows = new Row[tape.size()];
    Arrays.setAll(rows, i -> new Row());
    for (int i = 0; i < tape.inputs; i++) {
      rows[i].diagonal.add(shift);
      addForm(i, registers.change(i));
    }
    for (int i = tape.inputs; i < rows.length; i++) {
      rows[i].diagonal.add(Operand.ONE);
      addLink(i, at);
    }
    decompose();
  }

  private void addForm(int row, LinearForm form) {
    form.weights.forEach((column, weight) -> add(row, column, weight, Operand.ONE));
  }

  private void addLink(int i, Operand[] at) {
    Link link = tape.link(i);
    if (link instanceof CollectedTape.Linear linear) {
      addForm(i, linear.form());
    } else if (link instanceof CollectedTape.Product product) {
      add(i, product.a(), at[product.b()], Operand.ONE);
      add(i, product.b(), at[product.a()], Operand.ONE);
    } else if (link instanceof CollectedTape.Quotient quotient) {
      Operand inverse = code.reciprocal(at[quotient.b()]);
      add(i, quotient.a(), inverse, Operand.ONE);
      add(i, quotient.b(), inverse, at[i].times(-1));
    } else if (link instanceof CollectedTape.Smooth curve) {
      add(i, curve.a(), at[tape.slope(i).variable()], tape.slope(i).weight());
    } else if (link instanceof CollectedTape.Corner corner) {
      Operand first =
          code.apply(Op.IF_ZERO, code.apply(Op.SUBTRACT, at[i], at[corner.a()]), Operand.ONE);
      add(i, corner.a(), first, Operand.ONE);
      add(i, corner.b(), code.apply(Op.SUBTRACT, Operand.ONE, first), Operand.ONE);
    }
  }

  private void add(int row, int column, Operand a, Operand b) {
    if (row == column) {
      rows[row].diagonal.add(a.times(-1), b);
    } else {
      rows[row].entries.computeIfAbsent(column, c -> code.sum()).add(a, b);
      rows[column].users.add(row);
    }
  }

  /**
   * Markowitz's order: next comes the pivot that fills the fewest entries. Unlike in {@code
   * SparsePattern}, cheap links go first, and the order is chosen while the code is written.
   */
  private void decompose() {
    PriorityQueue<Pivot> queue = new PriorityQueue<>();
    for (int i = 0; i < rows.length; i++) {
      queue.add(pivot(i));
    }
    for (Pivot next = queue.poll(); next != null; next = queue.poll()) {
      Row row = rows[next.variable()];
      if (!row.eliminated && next.equals(pivot(next.variable()))) {
        eliminate(next.variable());
        row.users.forEach(i -> queue.add(pivot(i)));
        row.upper.keySet().forEach(i -> queue.add(pivot(i)));
      }
    }
  }

  private Pivot pivot(int i) {
    long fill = (long) rows[i].entries.size() * rows[i].users.size();
    boolean cheapLink = i >= tape.inputs && fill <= CHEAP_LINK;
    return new Pivot(i, cheapLink ? fill - CHEAP_LINK - 1 : fill);
  }

  private void eliminate(int i) {
    Row row = rows[i];
    row.eliminated = true;
    order.add(i);
    row.inverse = code.reciprocal(row.diagonal.total());
    row.entries.forEach(
        (column, entry) -> {
          row.upper.put(column, code.settled(code.multiply(entry.total(), row.inverse)));
          rows[column].users.remove(i);
        });
    for (int user : row.users) {
      Operand weight = code.settled(Objects.requireNonNull(rows[user].entries.remove(i)).total());
      rows[user].lower.put(i, weight);
      row.upper.forEach((column, entry) -> add(user, column, weight, entry));
    }
  }

  /** The solution for the inputs. It uses up the right side, which has a sum for each of them. */
  Operand[] solve(SumBuilder[] right) {
    Operand[] x = new Operand[rows.length];
    for (int i : order) {
      SumBuilder sum = i < right.length ? right[i] : code.sum();
      rows[i].lower.forEach((column, entry) -> sum.add(entry, x[column]));
      x[i] = code.settled(code.multiply(sum.total(), rows[i].inverse));
    }
    for (int k = order.size() - 1; k >= 0; k--) {
      int i = order.get(k);
      SumBuilder sum = code.sum().add(x[i]);
      rows[i].upper.forEach((column, entry) -> sum.add(entry, x[column]));
      x[i] = code.settled(sum.total());
    }
    return Arrays.copyOf(x, right.length);
  }
}

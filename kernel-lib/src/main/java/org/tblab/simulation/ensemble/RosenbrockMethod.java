package org.tblab.simulation.ensemble;

import java.util.Arrays;
import org.tblab.expr.Op;
import org.tblab.simulation.ensemble.codegen.Assembler;
import org.tblab.simulation.ensemble.codegen.LinearForm;
import org.tblab.simulation.ensemble.codegen.Operand;
import org.tblab.simulation.ensemble.codegen.SumBuilder;
import org.tblab.simulation.ensemble.codegen.VectorLoop;

/**
 * Steinebach's Rodas5P, for stiff members and for rates with corners. It needs no iteration, so
 * every lane does the same work. Steps end exactly at the times to report, because interpolation is
 * least accurate in the fast compartments.
 */
final class RosenbrockMethod implements LaneMethod {
  private static final double GAMMA = 0.21193756319429014;

  /** The first six stages. Each later one, and the solution, adds the stage before it. */
  private static final double[][] A = {
    {},
    {3.0},
    {2.849394379747939, 0.45842242204463923},
    {-6.954028509809101, 2.489845061869568, -10.358996098473584},
    {2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641},
    {
      -7.502846399306121,
      2.561846144803919,
      -11.627539656261098,
      -0.18268767659942256,
      0.030198172008377946
    }
  };

  private static final double[][] C = {
    {},
    {-14.155112264123755},
    {-17.97296035885952, -2.859693295451294},
    {147.12150275711716, -1.41221402718213, 71.68940251302358},
    {165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306},
    {
      24.854864614690072,
      -3.0009227002832186,
      47.4931110020768,
      5.5814197821558125,
      -0.6610691825249471
    },
    {
      30.91273214028599,
      -3.1208243349937974,
      77.79954646070892,
      34.28646028294783,
      -19.097331116725623,
      -28.087943162872662
    },
    {
      37.80277123390563,
      -3.2571969029072276,
      112.26918849496327,
      66.9347231244047,
      -40.06618937091002,
      -54.66780262877968,
      -9.48861652309627
    }
  };

  /**
   * The method's interpolant of order 4. At a share s of the step it adds s(1 - s)(a + bs + cs²) to
   * the straight line, where a, b and c are these blends of the stages.
   */
  private static final double[][] DENSE = {
    {
      25.948786856663858,
      -2.5579724845846235,
      10.433815404888879,
      -2.3679251022685204,
      0.524948541321073,
      1.1241088310450404,
      0.4272876194431874,
      -0.17202221070155493
    },
    {
      -9.91568850695171,
      -0.9689944594115154,
      3.0438037242978453,
      -24.495224566215796,
      20.176138334709044,
      15.98066361424651,
      -6.789040303419874,
      -6.710236069923372
    },
    {
      11.419903575922262,
      2.8879645146136994,
      72.92137995996029,
      80.12511834622643,
      -52.072871366152654,
      -59.78993625266729,
      -0.15582684282751913,
      4.883087185713722
    }
  };

  /**
   * A lineage that falls below this share of its crest and then grows again is left to a single
   * run. The errors of all steps through a trough add up in the next wave's timing, and this
   * method's are some twenty times those of the others.
   */
  private static final double DEEP_TROUGH = 1e-3;

  /** How many times over it must grow from the trough to count as growing again. */
  private static final double REBOUND = 2;

  /** Between two rows or interventions. A member that needs more is left to a single run. */
  private static final int STEP_LIMIT = 20_000;

  /** After this many, the member is left to a single run. */
  private static final int REJECTIONS_IN_A_ROW = 30;

  /** The first step, as a share of the stretch. */
  private static final double FIRST_SHARE = 1e-6;

  /** The step-size controller's safety factor; its limits on the change in one step follow. */
  private static final double SAFETY = 0.85;

  private static final double MOST_GROWTH = 6;
  private static final double MOST_SHRINKING = 0.1;

  private final MemberRegisters registers;
  private final double tolerance;
  private final int step;
  private final int attempt;
  private final int error;
  private final int[] next;
  private final int[] lineages;
  private final Polynomials interpolant;

  RosenbrockMethod(MemberRegisters registers) {
    this.registers = registers;
    Assembler code = registers.code;
    // The estimate is that of order 4, and the solution is of order 5.
    tolerance = 0.5 * Math.pow(registers.problem.relative(), 5.0 / 6);
    Operand size = code.variable();
    step = size.register();
    Operand[][] stages = new Operand[C.length][];
    Operand[] end = writeStages(code.reciprocal(size), stages);
    Operand[] floors = registers.floors(end);
    error = code.result(registers.worst(stages[C.length - 1], end, floors));
    Operand[] accepted = registers.sinceLastRow(registers.notNegative(end, floors));
    Operand[] rejected = registers.sinceLastRow(registers.state);
    next = new int[accepted.length];
    for (int i = 0; i < next.length; i++) {
      int[] operands = {error, code.register(accepted[i]), code.register(rejected[i])};
      next[i] = code.result(code.emit(VectorLoop.IF_WITHIN, operands, tolerance));
    }
    int[][] terms = new int[registers.problem.compartments()][];
    for (int c : registers.problem.watched()) {
      terms[c] = code.results(polynomial(c, end[c], stages));
    }
    interpolant = new Polynomials(terms, true);
    lineages = Arrays.stream(registers.problem.lineages()).mapToInt(this::total).toArray();
    attempt = code.endRoutine();
  }

  private int total(int[] lineage) {
    SumBuilder sum = registers.code.sum();
    Arrays.stream(lineage).forEach(c -> sum.add(registers.state[c]));
    return registers.code.result(sum.total());
  }

  /** {@link #DENSE}, multiplied out. */
  private Operand[] polynomial(int compartment, Operand end, Operand[][] stages) {
    Operand[] terms = new Operand[DENSE.length + 2];
    terms[0] = registers.state[compartment];
    Operand previous = registers.code.apply(Op.SUBTRACT, terms[0], end);
    for (int k = 0; k <= DENSE.length; k++) {
      Operand blend =
          k < DENSE.length ? blend(Operand.ZERO, DENSE[k], stages, compartment) : Operand.ZERO;
      terms[k + 1] = registers.code.apply(Op.SUBTRACT, blend, previous);
      previous = blend;
    }
    return terms;
  }

  @Override
  public Polynomials interpolant() {
    return interpolant;
  }

  /** Fills in the stages, and returns the inputs at the step's end. */
  private Operand[] writeStages(Operand inverseStep, Operand[][] stages) {
    Assembler code = registers.code;
    Operand[] start = registers.inputs();
    Operand[] point = start;
    Operand shift = inverseStep.times(1 / GAMMA);
    LaneLu matrix = new LaneLu(registers, registers.rates.evaluate(start), shift);
    for (int s = 0; s < stages.length; s++) {
      Operand[] known = registers.rates.evaluate(point);
      SumBuilder[] right = new SumBuilder[start.length];
      for (int i = 0; i < right.length; i++) {
        LinearForm change = registers.change(i);
        right[i] = change.addTerms(code.sum().add(change.constant), known, 1);
        right[i].add(blend(Operand.ZERO, C[s], stages, i), inverseStep);
      }
      stages[s] = matrix.solve(right);
      point = point.clone();
      for (int i = 0; i < point.length; i++) {
        point[i] =
            s + 1 < A.length
                ? blend(start[i], A[s + 1], stages, i)
                : code.apply(Op.ADD, point[i], stages[s][i]);
      }
    }
    return point;
  }

  private Operand blend(Operand base, double[] weights, Operand[][] stages, int input) {
    SumBuilder sum = registers.code.sum().add(base);
    for (int s = 0; s < weights.length; s++) {
      sum.add(stages[s][input].times(weights[s]));
    }
    return sum.total();
  }

  @Override
  public boolean needsBreakpoints() {
    return true;
  }

  @Override
  public void step(LaneBlock block) {
    double[] steps = block.array(step);
    for (int i = 0; i < block.active; i++) {
      Lane lane = block.lanes[i];
      lane.proposal = lane.proposal > 0 ? lane.proposal : FIRST_SHARE * lane.length;
      lane.aim(lane.proposal, Math.min(lane.length, lane.rowAt));
      steps[i] = lane.step;
    }
    block.run(attempt);
    double[] errors = block.array(error);
    for (int i = 0; i < block.active; i++) {
      judge(block.lanes[i], errors[i]);
    }
    for (int k = 0; k < lineages.length; k++) {
      double[] totals = block.array(lineages[k]);
      for (int i = 0; i < block.active; i++) {
        followTrough(block.lanes[i], k, totals[i]);
      }
    }
    block.moveAllTo(next);
  }

  private static void followTrough(Lane lane, int lineage, double total) {
    if (total >= lane.crests[lineage]) {
      lane.crests[lineage] = total;
      lane.troughs[lineage] = total;
    } else if (total < lane.troughs[lineage]) {
      lane.troughs[lineage] = total;
    } else if (total > REBOUND * lane.troughs[lineage]
        && lane.troughs[lineage] < DEEP_TROUGH * lane.crests[lineage]) {
      lane.giveUp();
    }
  }

  private void judge(Lane lane, double error) {
    double factor =
        Double.isNaN(error) ? 0 : SAFETY * LaneMethod.roughRoot(error / tolerance, -0.2);
    double proposal =
        lane.step * Math.max(MOST_SHRINKING, Math.min(lane.setbacks > 0 ? 1 : MOST_GROWTH, factor));
    if (error <= tolerance) {
      // A step that was cut short by a time to report says little about the next.
      lane.proposal = lane.step < lane.proposal ? Math.max(proposal, lane.proposal) : proposal;
      lane.setbacks = 0;
    } else {
      lane.proposal = proposal;
      lane.until = lane.elapsed;
      lane.setbacks++;
    }
    if (lane.setbacks > REJECTIONS_IN_A_ROW || !lane.canTake(lane.proposal, STEP_LIMIT)) {
      lane.giveUp();
    }
  }
}

package org.tblab.control.solver;

import java.util.Arrays;
import org.tblab.numerics.Vectors;
import org.tblab.support.Heap;

/**
 * The exact first and second derivatives of the Lagrangian about a trajectory, interval by
 * interval, in each step's inputs. It is one backward pass of the discrete adjoint equations.
 */
final class Expansion {
  /** For each interval, the derivatives of its end by its inputs. */
  final double[][][] transitions;

  final double[][][] hessians;

  /** For each site, the gradient of its breach. */
  final double[][] siteGradients;

  /** The gradient of the whole cost by the last interval's inputs. */
  final double[] costGradient;

  /** The derivatives by the states at each interval's end. */
  final double[][] adjoints;

  /** By interval and point, the derivatives by that point alone, and by the rates there. */
  final double[][][] byPoint;

  final double[][][] byRate;

  /** There is a multiplier for each site. */
  Expansion(ControlSystem system, Trajectory run, double[] multipliers) {
    TimeMesh mesh = run.mesh;
    int count = mesh.intervals();
    int size = system.states + system.controls;
    int inputs = size + system.controls;
    Heap.require(
        8.0 * count * 32 * inputs * inputs,
        "Optimal control of %d compartments on %d intervals".formatted(system.compartments, count),
        "Use a smaller model or a shorter run.");
    transitions = new double[count][][];
    hessians = new double[count][inputs][inputs];
    siteGradients = new double[multipliers.length][];
    costGradient = new double[inputs];
    adjoints = new double[count][];
    byPoint = new double[count][RadauStep.LAST + 1][size];
    byRate = new double[count][][];

    double[] adjoint = new double[size];
    for (int k = count - 1; k >= 0; k--) {
      RadauStep step = run.steps.get(k);
      double[][][] tangents = step.tangents();
      transitions[k] = tangents[RadauStep.LAST];
      if (k == count - 1) {
        double end = system.problem.end();
        adjoint = system.finalCost.jacobian(end, step.end())[0];
        adjoint[system.cost] = 1;
        Vectors.add(costGradient, 1, Matrices.combine(adjoint, transitions[k]));
        system.finalCost.addCurvature(
            end, step.end(), new double[] {1}, transitions[k], hessians[k]);
      }
      byPoint[k][RadauStep.LAST] = adjoint;
      for (int i = mesh.firstSite[k]; i < mesh.firstSite[k + 1]; i++) {
        TimeMesh.Site site = mesh.sites.get(i);
        siteGradients[i] = addSite(system, step, site, multipliers[i], tangents[site.point()]);
      }
      adjoints[k] = Arrays.copyOf(adjoint, system.states);
      byRate[k] = step.pullBack(byPoint[k]);
      adjoint = byPoint[k][0].clone();
      for (int p = 1; p <= RadauStep.LAST; p++) {
        system.rates.addCurvature(
            step.time(p), step.points[p], byRate[k][p], tangents[p], hessians[k]);
        Vectors.add(adjoint, 1, byPoint[k][p]);
      }
      Arrays.fill(adjoint, system.states, size, 0);
    }
  }

  /** Adds a limit's terms, and returns its gradient by the step's inputs. */
  private double[] addSite(
      ControlSystem system,
      RadauStep step,
      TimeMesh.Site site,
      double multiplier,
      double[][] tangents) {
    int limit = site.limit();
    double[] point = step.points[site.point()];
    double[] gradient = new double[point.length];
    if (limit < system.always.size()) {
      double time = step.time(site.point());
      Vectors.add(gradient, 1 / system.sizes[limit], system.excesses.jacobian(time, point)[limit]);
      double[] weights = new double[system.always.size()];
      weights[limit] = multiplier / system.sizes[limit];
      system.excesses.addCurvature(time, point, weights, tangents, hessians[site.interval()]);
    } else {
      gradient[system.cost + 1 + limit - system.always.size()] = 1 / system.sizes[limit];
    }
    Vectors.add(byPoint[site.interval()][site.point()], multiplier, gradient);
    return Matrices.combine(gradient, tangents);
  }
}

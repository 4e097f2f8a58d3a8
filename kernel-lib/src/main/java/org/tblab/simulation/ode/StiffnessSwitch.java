package org.tblab.simulation.ode;

import org.jspecify.annotations.Nullable;
import org.tblab.system.CompiledModel;

/**
 * Detects stiffness by trial. The methods run in stints: batches of steps, after which the pace
 * (time advanced per step) is measured. When the explicit method has many steps to go, the implicit
 * one gets a stint, and keeps the run while it advances further for the same work. Each lost trial
 * doubles the wait for the next, so a model that is not stiff pays little.
 */
final class StiffnessSwitch {
  /** The steps before the first trial. */
  private static final int EXPLICIT_STINT = 60;

  /** Enough steps for the implicit method's step size to grow to what suits it. */
  private static final int STIFF_STINT = 20;

  /** With fewer explicit steps left than this, a trial cannot pay. */
  private static final int WORTH_A_TRIAL = 300;

  /** The wait between trials stops doubling here. */
  private static final int LONGEST_STINT = 1 << 14;

  /** After one method stalls, the other starts with so many times the shortest step. */
  private static final double RESTART_STEPS = 1e3;

  private final OdeRun run;
  private final CompiledModel compiled;
  private final double end;
  private final DormandPrince explicit;
  private @Nullable Radau implicit;
  private boolean stiff;
  private int explicitStint;
  private double explicitPace;
  private long stintFirstStep;
  private double stintStart;

  StiffnessSwitch(OdeRun run, CompiledModel compiled, double end) {
    this.run = run;
    this.compiled = compiled;
    this.end = end;
    explicit = new DormandPrince(run);
  }

  void restart() {
    explicitStint = EXPLICIT_STINT;
    beginStint(false);
  }

  /** Moves some way along the stretch. False if neither method can. */
  boolean advance() {
    if (!tryStint()) {
      explicitPace = 0;
      beginStint(!stiff);
      run.step = RESTART_STEPS * run.shortestStep();
      if (!tryStint()) {
        return false;
      }
    }
    if (stepsLeftInStint() == 0) {
      beginStint(chooseStiff());
    }
    return true;
  }

  private boolean tryStint() {
    return stepper().advance(stepsLeftInStint());
  }

  private Stepper stepper() {
    if (!stiff) {
      return explicit;
    }
    if (implicit == null) {
      implicit = new Radau(run, compiled);
    }
    return implicit;
  }

  private int stepsLeftInStint() {
    return (stiff ? STIFF_STINT : explicitStint) - (int) (run.steps - stintFirstStep);
  }

  private boolean chooseStiff() {
    double pace = (run.time() - stintStart) / (double) (run.steps - stintFirstStep);
    double stepsToGo = (end - run.time()) / pace;
    if (!stiff) {
      explicitPace = pace;
      return stepsToGo > WORTH_A_TRIAL && stepsToGo > STIFF_STINT * compiled.stiffCost();
    }
    boolean won = pace > compiled.stiffCost() * explicitPace;
    explicitStint = won ? EXPLICIT_STINT : Math.min(2 * explicitStint, LONGEST_STINT);
    return won;
  }

  private void beginStint(boolean nowStiff) {
    stiff = nowStiff;
    stintFirstStep = run.steps;
    stintStart = run.time();
  }
}

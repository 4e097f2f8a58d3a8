package org.tblab.control.solver;

/**
 * The interior-point variables of a limit at one site: {@code breach + room - excess = 0}, where
 * both are positive and the excess is paid for at a penalty. So there is always a solution, and a
 * limit that cannot be met shows as an excess that no penalty removes. Barriers and penalties come
 * for the whole run, and are scaled here by the site's weight.
 */
final class Slack {
  private final double weight;

  /** Whether room is paid for too, which makes the limit an equation. */
  private final boolean exact;

  private double penalty;
  private double room;
  private double excess;
  private double multiplier;
  private double roomMove;
  private double excessMove;
  private double multiplierMove;

  /** What the line search charges for each unit by which the equation fails. */
  private double charge;

  /** On the central path for this breach. */
  Slack(double weight, boolean exact, double breach, double barrier, double runPenalty) {
    this.weight = weight;
    this.exact = exact;
    penalty = weight * runPenalty;
    centre(breach, barrier);
  }

  private void centre(double breach, double barrier) {
    double width = barrier * weight / (penalty - floor());
    double root = Math.hypot(breach, 2 * width);
    double lesser = width + 2 * width * width / (root + Math.abs(breach));
    room = lesser + Math.max(0, -breach);
    excess = lesser + Math.max(0, breach);
    multiplier =
        breach > 0 ? penalty - barrier * weight / excess : floor() + barrier * weight / room;
    confine();
  }

  /**
   * Keeps the multiplier from a coarser mesh, unless the site is clear of the limit or beyond it.
   */
  void inherit(double density, double breach, double barrier) {
    centre(breach, barrier);
    if (exact || (density * weight < penalty / 2 && barrier / density > -breach)) {
      multiplier = density * weight;
      confine();
      room = barrier * weight / below();
      excess = barrier * weight / above();
    }
  }

  private void confine() {
    multiplier = Math.max(Math.nextUp(floor()), Math.min(Math.nextDown(penalty), multiplier));
  }

  double multiplier() {
    return multiplier;
  }

  /** How near the multiplier is to the penalty, at which the limit gives way. */
  double strain() {
    return Math.abs(multiplier) / penalty;
  }

  void raisePenalty(double factor) {
    penalty *= factor;
  }

  private double floor() {
    return exact ? -penalty : 0;
  }

  private double below() {
    return multiplier - floor();
  }

  private double above() {
    return penalty - multiplier;
  }

  /** The second derivative by the breach, once these variables are eliminated. */
  double stiffness() {
    return 1 / (room / below() + excess / above());
  }

  /** The multiplier after a Newton step that ends at this breach. */
  double force(double breach, double barrier) {
    return multiplier + stiffness() * (breach + barrier * weight * (1 / below() - 1 / above()));
  }

  /** Sets the Newton step, given the breach at its end. */
  void aim(double breach, double barrier) {
    multiplierMove = force(breach, barrier) - multiplier;
    roomMove = (barrier * weight - room * multiplierMove) / below() - room;
    excessMove = (barrier * weight + excess * multiplierMove) / above() - excess;
    charge =
        Math.max(2 * Math.abs(multiplier + multiplierMove), (charge + Math.abs(multiplier)) / 2);
  }

  /** The largest share of its value that a full step takes from the room or the excess. */
  double primalLoss() {
    return Math.max(-roomMove / room, -excessMove / excess);
  }

  double dualLoss() {
    return Math.max(-multiplierMove / below(), multiplierMove / above());
  }

  /** Its term of the merit function after a step of this length, less its barrier terms before. */
  double merit(double breach, double length, double barrier) {
    double newExcess = excess + length * excessMove;
    double newRoom = roomAfter(breach, length, barrier);
    return penalty * (newExcess - excess)
        - floor() * (newRoom - room)
        - barrier * weight * Math.log(newRoom / room * (newExcess / excess))
        + charge * Math.abs(breach + newRoom - newExcess);
  }

  /** The room follows the breach where that lowers the merit, since the breach is not linear. */
  private double roomAfter(double breach, double length, double barrier) {
    double planned = room + length * roomMove;
    double actual = excess + length * excessMove - breach;
    return exact || length == 0
        ? planned
        : Math.max(actual, Math.min(planned, barrier * weight / charge));
  }

  double meritSlope(double breach, double barrier) {
    return (penalty - barrier * weight / excess) * excessMove
        - (floor() + barrier * weight / room) * roomMove
        - charge * Math.abs(breach + room - excess);
  }

  void step(double breach, double length, double dualLength, double barrier) {
    room = roomAfter(breach, length, barrier);
    excess += length * excessMove;
    multiplier += dualLength * multiplierMove;
    confine();
  }
}

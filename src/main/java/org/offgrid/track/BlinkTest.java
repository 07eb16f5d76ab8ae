package org.offgrid.track;

import org.offgrid.math.ChiSquare;
import org.offgrid.optics.DepthProfile;

/**
 * Judges from a spot's planes alone whether it was on for all of them. In a movie that is not known
 * to blink, only a misfit that nothing else could cause will do.
 */
final class BlinkTest {
  // How unlikely the misfit must be, in standard deviations, and what error a plane may have.
  private static final double DEVIATIONS_IF_BLINKING = 3.1;
  private static final double DEVIATIONS_IF_NOT = 4.8;
  private static final double ALLOWANCE_IF_BLINKING = 0.01;
  static final double ALLOWANCE_IF_NOT = 0.05;

  private final HeightFit bounded;
  private final HeightFit judged;
  private final double allowance;
  private final double limit;

  BlinkTest(FittedField field) {
    DepthProfile depth = field.depth;
    double maxDepth = field.highest[Emitter.Z];
    Conditions conditions = field.conditions;
    boolean blinking = conditions.isBlinking();
    bounded = new HeightFit(depth, 0, maxDepth);
    judged = blinking ? bounded : HeightFit.unbounded(depth, maxDepth);
    allowance =
        blinking
            ? Math.hypot(ALLOWANCE_IF_BLINKING, conditions.scatter())
            : Math.hypot(ALLOWANCE_IF_NOT, 2 * conditions.scatter());
    limit =
        ChiSquare.limit(depth.planes() - 2, blinking ? DEVIATIONS_IF_BLINKING : DEVIATIONS_IF_NOT);
  }

  /** Over 1 for a spot that was not steady. */
  double doubt(PlaneCounts planes, double[] light) {
    return judged.fit(planes, light, allowance).misfit / limit;
  }

  double height(PlaneCounts planes, double[] light) {
    return bounded.fit(planes, light, allowance).z;
  }

  /** The log-likelihood that freeing a spot's planes must gain. */
  double price() {
    return limit / 2;
  }
}

package org.offgrid.localize;

import org.offgrid.InputException;
import org.offgrid.table.Numbers;

/** What the keys of a setup demand of each other. */
final class SetupRules {
  /** In degrees: the critical angle itself is valid when it is rounded to two decimals. */
  private static final double ANGLE_ROUNDING = 0.005;

  private SetupRules() {}

  static void check(Setup setup) {
    if (setup.angles().length > 0) {
      checkAngles(setup);
    }
    int gains = setup.planeGains().length;
    if (gains > 0 && gains != setup.planes()) {
      throw new InputException(
          "planeGains needs one value for each angle or depth: "
              + setup.planes()
              + ", not "
              + gains
              + ".");
    }
    if (setup.model() == Setup.Model.PAPER) {
      checkPaperModel(setup);
    }
    int first = setup.firstFrame().orElse(1);
    int last = setup.lastFrame().orElse(first);
    if (last < first) {
      throw new InputException("lastFrame " + last + " is before firstFrame " + first + ".");
    }
  }

  private static void checkAngles(Setup setup) {
    if (setup.depths().length > 0) {
      throw new InputException("Give angles or depths, not both.");
    }
    String indices =
        "glassIndex "
            + Numbers.brief(setup.glassIndex())
            + " and sampleIndex "
            + Numbers.brief(setup.sampleIndex());
    if (setup.sampleIndex() >= setup.glassIndex()) {
      throw new InputException(
          "There is no total reflection with "
              + indices
              + ": the glass must have the higher index.");
    }
    double critical = Math.toDegrees(Math.asin(setup.sampleIndex() / setup.glassIndex()));
    for (double angle : setup.angles()) {
      if (angle < critical - ANGLE_ROUNDING) {
        throw new InputException(
            "angles holds "
                + Numbers.brief(angle)
                + ", which is under the critical angle of "
                + Numbers.brief(critical)
                + " degrees for "
                + indices
                + Range.WIDEFIELD_HINT
                + ".");
      }
    }
    if (setup.planes() > 1 && !setup.wavelength().isPresent()) {
      throw new InputException("wavelength is needed with angles: give the excitation's, in nm.");
    }
  }

  /** The paper's operator would ignore these keys, and no value is ignored silently. */
  private static void checkPaperModel(Setup setup) {
    boolean hasGains = false;
    for (double gain : setup.planeGains()) {
      hasGains |= gain != setup.planeGains()[0];
    }
    if (hasGains || setup.scatterFraction() > 0 || setup.depths().length > 0) {
      throw new InputException(
          "model = paper takes no depths, planeGains or scatterFraction. Use model = evanescent.");
    }
  }
}

package org.offgrid.setup;

import java.util.Arrays;
import org.offgrid.InputException;
import org.offgrid.text.Numbers;

/** What the keys of a setup demand of each other. */
final class SetupRules {
  /** In degrees: the critical angle itself is valid when it is rounded to two decimals. */
  private static final double ANGLE_ROUNDING = 0.005;

  private SetupRules() {}

  static void check(Settings setup) {
    if (setup.get(Keys.ANGLES).length > 0) {
      checkAngles(setup);
    }
    checkViews(setup);
    int gains = setup.get(Keys.PLANE_GAINS).length;
    if (gains > 0 && gains != setup.planes()) {
      throw new InputException(
          "planeGains needs one value for each angle or depth: "
              + setup.planes()
              + ", not "
              + gains
              + ".");
    }
    if (setup.get(Keys.MODEL) == DepthModel.PAPER) {
      checkPaperModel(setup);
    }
    if (setup.get(Keys.NOISELESS) && setup.get(Keys.EMITTERS) != Emitters.INDEPENDENT) {
      throw new InputException(
          "noiseless=true fits each frame alone, so it needs emitters=independent.");
    }
    if (setup.find(Keys.APERTURE).orElse(0.0) >= setup.get(Keys.GLASS_INDEX)) {
      throw new InputException(
          "aperture must be under glassIndex, which is "
              + Numbers.brief(setup.get(Keys.GLASS_INDEX))
              + ".");
    }
    boolean needsLens =
        setup.find(Keys.ASTIGMATISM).orElse(0.0) != 0 || setup.find(Keys.TRAVEL).isPresent();
    if (needsLens
        && !(setup.find(Keys.APERTURE).isPresent() && setup.find(Keys.EMISSION).isPresent())) {
      throw new InputException(
          "astigmatism and travel need the objective's aperture and the emission's wavelength: give aperture and emission.");
    }
    int first = setup.find(Keys.FIRST_FRAME).map(Long::intValue).orElse(1);
    int last = setup.find(Keys.LAST_FRAME).map(Long::intValue).orElse(first);
    if (last < first) {
      throw new InputException("lastFrame " + last + " is before firstFrame " + first + ".");
    }
  }

  private static void checkAngles(Settings setup) {
    if (setup.get(Keys.DEPTHS).length > 0) {
      throw new InputException("Give angles or depths, not both.");
    }
    String indices =
        "glassIndex "
            + Numbers.brief(setup.get(Keys.GLASS_INDEX))
            + " and sampleIndex "
            + Numbers.brief(setup.get(Keys.SAMPLE_INDEX));
    if (setup.get(Keys.SAMPLE_INDEX) >= setup.get(Keys.GLASS_INDEX)) {
      throw new InputException(
          "There is no total reflection with "
              + indices
              + ": the glass must have the higher index.");
    }
    double critical =
        Math.toDegrees(Math.asin(setup.get(Keys.SAMPLE_INDEX) / setup.get(Keys.GLASS_INDEX)));
    for (double angle : setup.get(Keys.ANGLES)) {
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
    if (setup.planes() > 1
        && !setup.find(Keys.WAVELENGTH).isPresent()
        && !setup.find(Keys.VIEW_SETUPS).isPresent()) {
      throw new InputException("wavelength is needed with angles: give the excitation's, in nm.");
    }
  }

  /** The paper's operator would ignore these keys, and no value is ignored silently. */
  private static void checkPaperModel(Settings setup) {
    boolean hasGains = Arrays.stream(setup.get(Keys.PLANE_GAINS)).distinct().count() > 1;
    if (hasGains || setup.get(Keys.SCATTER_FRACTION) > 0 || setup.get(Keys.DEPTHS).length > 0) {
      throw new InputException(
          "model = paper takes no depths, planeGains or scatterFraction. Use model = evanescent.");
    }
  }

  private static void checkViews(Settings setup) {
    ViewLayout layout = setup.get(Keys.VIEWS);
    int files = setup.find(Keys.VIEW_SETUPS).map(all -> all.length).orElse(0);
    if (layout == ViewLayout.ONE && (files > 0 || setup.find(Keys.REGISTRATION).isPresent())) {
      throw new InputException(
          "viewSetups and registration need views: channels, left-right or top-bottom.");
    }
    if (layout.isSplit() && files > 2) {
      throw new InputException("A frame has two halves, but viewSetups names " + files + " files.");
    }
    if (layout == ViewLayout.CHANNELS && setup.get(Keys.ANGLE_AXIS) == AngleAxis.CHANNELS) {
      throw new InputException(
          "The channels cannot be both the views and the angles. Change views or angleAxis.");
    }
    int views = layout.isSplit() ? 2 : files;
    if (views > 0 && setup.find(Keys.CHANNEL).orElse(1L) > views) {
      throw new InputException(
          "channel is " + setup.get(Keys.CHANNEL) + ", but there are " + views + " views.");
    }
  }
}

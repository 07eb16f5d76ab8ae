package org.offgrid.track;

import java.util.List;
import org.offgrid.background.LocalBackground;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.PsfTolerance;
import org.offgrid.fit.SpotPrice;
import org.offgrid.setup.Keys;

/**
 * The log-likelihood that a burst must gain: a price for its position, and one for each frame's
 * photons.
 */
final class BurstPrice {

  /**
   * Of a lone spot's price. With the usual significance, a frame then needs 2.2 standard errors.
   */
  private static final double FRAME_SHARE = 0.2;

  final double perFrame;
  final double perBurst;

  private final FittedField field;
  private final PsfTolerance tolerance;
  private final double dispersion;

  BurstPrice(FittedField field, Stillness stillness) {
    this.field = field;
    dispersion = stillness.dispersion;
    tolerance = field.instrument.tolerance;
    double lone = Math.pow(field.instrument.setup.get(Keys.SIGNIFICANCE), 2) / 2;
    // Where few bursts go on, a row near one of the frame before is more likely another molecule.
    perFrame = Math.min(lone, FRAME_SHARE * lone - Math.log(Math.min(1, 2 * stillness.lasting)));
    perBurst = lone - perFrame;
  }

  /** Of all members of a group that has been assembled. */
  double of(Group group) {
    double sum = 0;
    for (Emitter member : group.members) {
      sum += of(member, group, group.members);
    }
    return sum;
  }

  /**
   * The errors of the background and of its neighbours' PSFs repeat in each frame, and so add up.
   */
  double of(Emitter burst, Group group, List<Emitter> others) {
    double information = Double.MIN_NORMAL;
    double falseLight = 0;
    for (int frame = burst.first; frame < burst.end; frame++) {
      double squared = Math.pow(group.strength(burst, frame), 2);
      information += squared;
      falseLight +=
          squared > 0
              ? squared / burst.count(frame) * falseLight(burst, frame, burst.count(frame), others)
              : 0;
    }
    double plain = perBurst + perFrame * burst.frames();
    for (Emitter other : others) {
      if (other != burst
          && other.total() > burst.total()
          && burst.gapTo(other) <= 0
          && burst.distanceTo(other) < SpotPrice.PAIR_WIDTHS * field.spread) {
        // One burst that trembles must not pass for two.
        plain = dispersion * (perBurst + perFrame * burst.frames());
      }
    }
    return SpotPrice.above(plain, falseLight / Math.sqrt(information))
        + tolerance.blurs.cost(burst.blur);
  }

  /** The counts that may pass for a burst's in a frame where it has so many. */
  double falseLight(Emitter burst, int frame, double count, List<Emitter> others) {
    LocalBackground background = field.backgrounds.get(frame);
    double x = field.pixel(burst, 0);
    double y = field.pixel(burst, 1);
    double light =
        background.falseLightAt(x, y) + Math.sqrt(2 * perBurst) * background.errorAt(x, y);
    for (Emitter other : others) {
      double theirs = other == burst ? 0 : other.count(frame);
      if (theirs > count) {
        double widths = burst.distanceTo(other) / Instrument.blurred(field.spread, other.blur);
        light += theirs * tolerance.shareAt(widths);
      }
    }
    return light;
  }
}

package org.offgrid.psf.learn;

import java.util.HashSet;
import java.util.Set;

/**
 * Notices spots that a cylindrical lens has drawn out. Close pairs are elongated too, but in any
 * direction, while the lens knows only two.
 */
final class Astigmatism {
  /** A spot is elongated from this share of its signal, if that is also well above its noise. */
  private static final double LEAST_MISS = 0.08;

  private static final double LEAST_CHI_SQUARE = 15;

  /** Of all spots. */
  private static final double LEAST_SHARE = 0.25;

  /** 1 if all elongations lie along two axes, and near 0 if they lie anyhow. */
  private static final double LEAST_ALIGNMENT = 0.5;

  private Astigmatism() {}

  static boolean showsIn(Family family) {
    int count = 0;
    double cosines = 0;
    double sines = 0;
    Set<Long> places = new HashSet<>();
    for (Member member : family.members) {
      // An emitter that lasts shows the same error of the background in every frame.
      if (!places.add(member.profile.place)) {
        continue;
      }
      double least = Math.max(LEAST_CHI_SQUARE, LEAST_MISS * LEAST_MISS * member.profile.energy);
      if (family.elongation(member) > least) {
        // This angle is twice the long axis's, and doubling it again joins the two axes.
        double angle = Math.atan2(size(member, 3), size(member, 2));
        cosines += Math.cos(2 * angle);
        sines += Math.sin(2 * angle);
        count++;
      }
    }
    double chance = 2.5 * Math.sqrt(count);
    return count > LEAST_SHARE * places.size()
        && Math.hypot(cosines, sines) > Math.max(LEAST_ALIGNMENT * count, chance);
  }

  private static double size(Member member, int harmonic) {
    double[] rings = member.profile.harmonics[harmonic].solve();
    return rings[0] + 2 * rings[1] + 2 * rings[2];
  }
}

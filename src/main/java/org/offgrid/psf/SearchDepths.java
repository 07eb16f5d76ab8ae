package org.offgrid.psf;

import org.apache.commons.math3.util.MathArrays;
import org.offgrid.optics.DepthProfile;

/** The few heights at which the coarse search looks. */
final class SearchDepths {
  /** The cosine between the shares at neighbouring heights. */
  private static final double LIKENESS = 0.85;

  private static final int SAMPLES = 64;

  private SearchDepths() {}

  /** The middles, in nm, of the ranges within which atoms are alike. */
  static double[] of(DepthProfile depth, double maxDepth) {
    double[] turned = new double[SAMPLES + 1];
    for (int i = 1; i <= SAMPLES; i++) {
      double[] lower = depth.shares(maxDepth * (i - 1) / SAMPLES);
      turned[i] =
          turned[i - 1]
              + Math.acos(
                  Math.min(1, MathArrays.cosAngle(lower, depth.shares(maxDepth * i / SAMPLES))));
    }
    int count = Math.max(1, (int) Math.ceil(turned[SAMPLES] / Math.acos(LIKENESS)));
    double[] depths = new double[count];
    for (int i = 0, sample = 0; i < count; i++) {
      while (turned[sample] < turned[SAMPLES] * (i + 0.5) / count) {
        sample++;
      }
      depths[i] = maxDepth * sample / SAMPLES;
    }
    return depths;
  }
}

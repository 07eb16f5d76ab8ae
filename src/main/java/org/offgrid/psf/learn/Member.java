package org.offgrid.psf.learn;

/** One spot's place in a {@link Family}. */
final class Member {
  final SpotProfile profile;

  /** What it may count for: less if it is very bright, or one of many at one place. */
  double share;

  /** False while it is too unlike the others, as a pair is. */
  boolean counts = true;

  /** From -1 for the sharpest spots to 1 for the most blurred. */
  double blur;

  double amplitude;

  /** The chi-square that the family's round part explains. */
  double explained;

  Member(SpotProfile profile) {
    this.profile = profile;
  }

  double weight() {
    return counts ? share : 0;
  }

  /** The amplitude times each power of the blur, from the zeroth. */
  double[] factors(int count) {
    double[] factors = new double[count];
    factors[0] = amplitude;
    for (int i = 1; i < count; i++) {
      factors[i] = factors[i - 1] * blur;
    }
    return factors;
  }
}

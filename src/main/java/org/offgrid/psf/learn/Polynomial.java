package org.offgrid.psf.learn;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The coefficients of splines as a polynomial in a spot's blur. */
final class Polynomial {
  /** By power. */
  final double[][] terms;

  /** By how much they lower the members' chi-square. */
  final double gain;

  /** Fits one part of the members' profiles, with their amplitudes and blurs as they are. */
  Polynomial(List<Member> members, Function<SpotProfile, Quadratic> part, int count) {
    int size = part.apply(members.get(0).profile).size;
    Quadratic all = new Quadratic(count * size);
    for (Member member : members) {
      if (member.counts) {
        all.addBlocks(part.apply(member.profile), member.factors(count), member.share);
      }
    }
    double[] solution = all.solve();
    gain = all.along(solution);
    terms = new double[count][];
    Arrays.setAll(terms, power -> Arrays.copyOfRange(solution, power * size, (power + 1) * size));
  }

  double[] at(double blur) {
    double[] sum = new double[terms[0].length];
    for (int power = terms.length - 1; power >= 0; power--) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] = sum[i] * blur + terms[power][i];
      }
    }
    return sum;
  }
}

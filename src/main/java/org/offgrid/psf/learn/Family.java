package org.offgrid.psf.learn;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.math.Quantiles;

/**
 * The shapes that a stack's spots have: one, or a curve from sharp to blurred. It is fitted in turn
 * with each spot's amplitude and blur, and spots that it does not describe are left out.
 */
final class Family {
  private static final int SWEEPS = 4;
  private static final int BLUR_STEPS = 60;

  /** Blurs are sought this far beyond those that nearly all spots have. */
  private static final double MOST_BLUR = 1.25;

  /** A sound spot may differ from the family by this share of its signal, beside its noise. */
  private static final double SLACK = 0.02;

  /** A spot is left out when its misfit is this many times that of a well-fitting one. */
  private static final double OUTLIER_FACTOR = 2.5;

  /** A harmonic must gain this much for each coefficient, where noise gains 1. */
  private static final double HARMONIC_PRICE = 5;

  final List<Member> members;
  private final int terms;
  private Polynomial rings;

  /** Null where the spots do not show one. */
  private final Polynomial[] harmonics = new Polynomial[PolarBasis.HARMONICS];

  private double usualMisfit = 1;

  /** Starts from the members' amplitudes and blurs, and changes them. One term is one shape. */
  Family(List<Member> members, int terms) {
    this.members = members;
    this.terms = terms;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      if (terms > 1) {
        standardizeBlurs();
      }
      rings = new Polynomial(members, profile -> profile.rings, terms);
      members.forEach(this::place);
      if (sweep % 2 == 1) {
        fitHarmonics();
        leaveOutOutliers();
      }
    }
  }

  boolean varies() {
    return terms > 1;
  }

  private void standardizeBlurs() {
    Quantiles blurs = new Quantiles();
    members.stream().filter(member -> member.counts).forEach(member -> blurs.add(member.blur));
    double low = blurs.quantile(0.02);
    double range = Math.max(blurs.quantile(0.98) - low, 1e-3);
    for (Member member : members) {
      member.blur = Math.max(-MOST_BLUR, Math.min(2 * (member.blur - low) / range - 1, MOST_BLUR));
    }
  }

  /** Finds a member's best blur and amplitude. */
  private void place(Member member) {
    Quadratic own = member.profile.rings;
    double[] along = new double[terms];
    double[] norm = new double[2 * terms - 1];
    for (int i = 0; i < terms; i++) {
      along[i] = own.along(rings.terms[i]);
      for (int j = 0; j <= i; j++) {
        norm[i + j] += (i == j ? 1 : 2) * own.product(rings.terms[i], rings.terms[j]);
      }
    }
    member.explained = 0;
    for (int step = 0; step <= (varies() ? BLUR_STEPS : 0); step++) {
      double blur = blurAt(step);
      double product = evaluate(along, blur);
      double amplitude = product / evaluate(norm, blur);
      if (amplitude > 0 && amplitude * product > member.explained) {
        member.explained = amplitude * product;
        member.amplitude = amplitude;
        member.blur = blur;
      }
    }
  }

  private static double evaluate(double[] powers, double at) {
    double sum = 0;
    for (int i = powers.length - 1; i >= 0; i--) {
      sum = sum * at + powers[i];
    }
    return sum;
  }

  private void fitHarmonics() {
    int count = Math.min(terms, 2);
    for (int i = 0; i < harmonics.length; i++) {
      int index = i;
      Polynomial fit = new Polynomial(members, profile -> profile.harmonics[index], count);
      double price = HARMONIC_PRICE * usualMisfit * count * PolarBasis.HARMONIC_RINGS;
      harmonics[i] = fit.gain > price ? fit : null;
    }
  }

  /** The chi-square of a member that one of the family's harmonics explains. */
  double explainedBy(int harmonic, Member member) {
    if (harmonics[harmonic] == null) {
      return 0;
    }
    Quadratic own = member.profile.harmonics[harmonic];
    double[] shape = harmonics[harmonic].at(member.blur);
    return member.amplitude * (2 * own.along(shape) - member.amplitude * own.product(shape, shape));
  }

  /** The chi-square that is left in a member's elongation, over what noise would leave. */
  double elongation(Member member) {
    double[] energies = member.profile.harmonicEnergies;
    return energies[2]
        + energies[3]
        - explainedBy(2, member)
        - explainedBy(3, member)
        - 2 * PolarBasis.HARMONIC_RINGS;
  }

  private void leaveOutOutliers() {
    double[] misfits = members.stream().mapToDouble(this::misfit).toArray();
    usualMisfit = Math.max(1, Quantiles.of(misfits).quantile(0.3));
    for (int i = 0; i < misfits.length; i++) {
      members.get(i).counts = misfits[i] < OUTLIER_FACTOR * usualMisfit;
    }
  }

  /** About 1 for a sound spot. A round misfit counts less: it may be a blur still to be learned. */
  private double misfit(Member member) {
    double left = 0;
    for (int i = 0; i < 4; i++) {
      left += member.profile.harmonicEnergies[i] - explainedBy(i, member);
    }
    double slack = SLACK * SLACK * member.profile.energy;
    double round = (member.profile.energy - member.explained) / (PolarBasis.RINGS + 25 * slack);
    return Math.max(left / (4 * PolarBasis.HARMONIC_RINGS + slack), round / 2);
  }

  /**
   * Blurs at even steps of sharpness, from the sharpest shape to the most blurred. Beyond those the
   * curve may fold back, and a fit would be trapped there.
   */
  double[] evenBlurs(int count) {
    if (!varies()) {
      return new double[1];
    }
    double[] sharpness = new double[BLUR_STEPS + 1];
    Arrays.setAll(sharpness, step -> sharpness(blurAt(step)));
    int first = BLUR_STEPS / 2;
    int last = first;
    double sign = Math.signum(sharpness[first - 1] - sharpness[first + 1]);
    while (first > 0 && sign * (sharpness[first - 1] - sharpness[first]) > 0) {
      first--;
    }
    while (last < BLUR_STEPS && sign * (sharpness[last] - sharpness[last + 1]) > 0) {
      last++;
    }
    double[] blurs = new double[count];
    for (int i = 0, step = first; i < count && last > first; i++) {
      double wanted = sharpness[first] + (sharpness[last] - sharpness[first]) * i / (count - 1);
      while (step < last - 1 && sign * (sharpness[step + 1] - wanted) > 0) {
        step++;
      }
      blurs[i] =
          blurAt(step + (sharpness[step] - wanted) / (sharpness[step] - sharpness[step + 1]));
    }
    return blurs;
  }

  /** False if what was fitted is no spot at some of so many blurs, but dark in its middle. */
  boolean hasPeak(int count) {
    return Arrays.stream(evenBlurs(count)).allMatch(blur -> rings.at(blur)[0] > 0);
  }

  private static double blurAt(double step) {
    return MOST_BLUR * (2 * step / BLUR_STEPS - 1);
  }

  /** The logarithm of the share that the middle has of the light within five widths. */
  private double sharpness(double blur) {
    double[] round = rings.at(blur);
    PolarBasis basis = new PolarBasis();
    double middle = Double.MIN_NORMAL;
    double all = Double.MIN_NORMAL;
    for (double radius = 0.125; radius < 5; radius += 0.25) {
      basis.ring(radius);
      double light = radius * Math.max(0, basis.sum(round));
      middle += light * Math.exp(-radius * radius / 2);
      all += light;
    }
    return Math.log(middle / all);
  }

  /** The PSF at some blur, on a square grid with the given spacing in widths. It sums to 1. */
  double[] render(double blur, int side, double spacing) {
    double[] round = rings.at(blur);
    double[][] others = new double[harmonics.length][];
    Arrays.setAll(others, i -> harmonics[i] == null ? null : harmonics[i].at(blur));
    PolarBasis basis = new PolarBasis();
    double[] angular = new double[harmonics.length];
    double[] image = new double[side * side];
    for (int i = 0; i < image.length; i++) {
      double x = (i % side - side / 2) * spacing;
      double y = (i / side - side / 2) * spacing;
      double radius = Math.sqrt(x * x + y * y);
      if (radius < PolarBasis.RADIUS) {
        basis.ring(radius);
        image[i] = basis.sum(round);
      }
      if (radius < PolarBasis.HARMONIC_RADIUS) {
        basis.harmonicRing(radius);
        PolarBasis.harmonics(x, y, radius, angular);
        for (int harmonic = 0; harmonic < others.length; harmonic++) {
          image[i] +=
              others[harmonic] == null ? 0 : angular[harmonic] * basis.sum(others[harmonic]);
        }
      }
      image[i] = image[i] > 0 ? image[i] : 0;
    }
    return MathArrays.normalizeArray(image, 1);
  }
}

package org.offgrid.psf.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.offgrid.math.Quantiles;
import org.offgrid.psf.PsfSamples;

/**
 * Finds the simplest PSF that a stack's lone spots have: a Gaussian, one other shape, or a family.
 * A richer one is taken only where it matters to a typical spot, not just where it is significant.
 */
public final class PsfLearner {
  /** Fewer spots cannot speak for a stack. */
  public static final int LEAST_SPOTS = 15;

  /** A Gaussian will do while it misses under this share of a typical spot's signal. */
  private static final double GAUSSIAN_MISS = 0.04;

  /** One shape will do while spots differ from it by under this share of their signal, as RMS. */
  private static final double SHAPE_MISS = 0.05;

  /** In that RMS no spot counts for more than this share. */
  private static final double MOST_MISS = 0.25;

  /** The share of a spot's signal in its lopsidedness at about 15 nm RMS of coma. */
  private static final double LEANING_MISS = 0.05;

  private static final int TERMS = 3;
  private static final int SLICES = 17;
  private static final double SAMPLES_PER_WIDTH = 2.2;

  /** The Gaussians that spots are compared with, from 0.6 to 3.6 widths. */
  private static final double[][] GAUSSIANS = new double[46][];

  /** The one of them that is one width wide. */
  private static final int USUAL = 13;

  static {
    Arrays.setAll(GAUSSIANS, i -> PolarBasis.gaussian(0.6 * Math.exp(0.04 * i)));
  }

  private final Family family;
  private final boolean gaussian;
  private final boolean astigmatic;
  private final boolean crowded;

  /**
   * Decides what kind of PSF at least {@link #LEAST_SPOTS} spots have, and learns it.
   *
   * @param crowded whether many of them may be close pairs, which pass for blurred spots
   * @param sized whether they may be vesicles, whose sizes pass for that too
   */
  public static PsfLearner choosing(List<SpotProfile> profiles, boolean crowded, boolean sized) {
    Family one = new Family(members(profiles, false), 1);
    // Among crowded spots the background takes up more of the skirts, so a hint earns a closer
    // look.
    boolean gaussian = departure(one) < (crowded ? 0.5 : 1) * GAUSSIAN_MISS;
    if (crowded && gaussian) {
      return new PsfLearner(one, true, false, true);
    }
    Family many = new Family(members(profiles, true), TERMS);
    boolean varies = variation(one, many) > (crowded ? 1.5 : 1) * SHAPE_MISS;
    boolean astigmatic = Astigmatism.showsIn(many);
    return new PsfLearner(varies ? many : one, gaussian && (sized || !varies), astigmatic, crowded);
  }

  private PsfLearner(Family family, boolean gaussian, boolean astigmatic, boolean crowded) {
    this.crowded = crowded;
    this.family = family;
    this.gaussian = gaussian || !family.hasPeak(SLICES);
    this.astigmatic = astigmatic;
  }

  /** From better profiles: the same kind of PSF, or a simpler one if that will do after all. */
  public PsfLearner refined(List<SpotProfile> profiles) {
    Family one = new Family(members(profiles, false), 1);
    Family many = varies() ? new Family(members(profiles, true), TERMS) : null;
    boolean varies = many != null && variation(one, many) > SHAPE_MISS;
    boolean isGaussian = (!varies || crowded) && departure(one) < GAUSSIAN_MISS;
    return new PsfLearner(varies ? many : one, isGaussian, astigmatic, crowded);
  }

  public boolean isGaussian() {
    return gaussian;
  }

  /** Whether each spot has a blur of its own. */
  public boolean varies() {
    return family.varies();
  }

  /** Whether most spots are elongated, each in its own way, as by a cylindrical lens. */
  public boolean looksAstigmatic() {
    return astigmatic;
  }

  /** Whether the shape is lopsided. Such spots move sideways with z, which no stack alone shows. */
  public boolean leans() {
    return Quantiles.of(
                family.members,
                member ->
                    (family.explainedBy(0, member) + family.explainedBy(1, member))
                        / member.profile.energy)
            .median()
        > LEANING_MISS * LEANING_MISS;
  }

  /** Starts each spot as the Gaussian that fits it best, or else as one of the usual width. */
  private static List<Member> members(List<SpotProfile> profiles, boolean ownWidth) {
    Map<Long, Integer> atPlace = new HashMap<>();
    profiles.forEach(profile -> atPlace.merge(profile.place, 1, Integer::sum));
    double ample = Quantiles.of(profiles, profile -> profile.energy).quantile(0.75);
    List<Member> members = new ArrayList<>();
    for (SpotProfile profile : profiles) {
      Member member = new Member(profile);
      member.share = Math.min(1, ample / profile.energy) / atPlace.get(profile.place);
      member.blur = ownWidth ? bestGaussian(shape -> profile.rings.gainOfShape(shape)) : USUAL;
      double[] shape = GAUSSIANS[(int) member.blur];
      member.amplitude = profile.rings.along(shape) / profile.rings.product(shape, shape);
      members.add(member);
    }
    return members;
  }

  /** By bisection of the slope. */
  private static int bestGaussian(ToDoubleFunction<double[]> gain) {
    int low = 0;
    for (int high = GAUSSIANS.length - 1; low < high; ) {
      int middle = (low + high) / 2;
      if (gain.applyAsDouble(GAUSSIANS[middle]) < gain.applyAsDouble(GAUSSIANS[middle + 1])) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The share of a typical spot's signal by which the one shape beats the best Gaussian. */
  private static double departure(Family one) {
    List<Member> kept = new ArrayList<>(one.members);
    kept.removeIf(member -> !member.counts);
    double[] best =
        GAUSSIANS[
            bestGaussian(
                shape ->
                    kept.stream()
                        .mapToDouble(
                            member -> member.share * member.profile.rings.gainOfShape(shape))
                        .sum())];
    double chance = (PolarBasis.RINGS + 10.0) / kept.size();
    Quantiles gains = new Quantiles();
    for (Member member : kept) {
      double gain = member.explained - member.profile.rings.gainOfShape(best) - chance;
      for (int harmonic = 0; harmonic < PolarBasis.HARMONICS; harmonic++) {
        gain += one.explainedBy(harmonic, member);
      }
      gains.add(gain / member.profile.energy);
    }
    // Lower than the median by twice its standard error.
    return Math.sqrt(Math.max(0, gains.quantile(0.5 - 1 / Math.sqrt(kept.size()))));
  }

  /** The RMS share of a spot's signal by which its own blur beats the one shape. */
  private static double variation(Family one, Family many) {
    // What a free blur gains on noise, with a margin, and what the further terms do.
    double chance = 2 + 2.0 * TERMS * PolarBasis.RINGS / many.members.size();
    double sum = 0;
    double total = Double.MIN_NORMAL;
    for (int i = 0; i < many.members.size(); i++) {
      Member member = many.members.get(i);
      double gain = member.explained - one.members.get(i).explained - chance;
      sum += member.weight() * Math.min(gain / member.profile.energy, MOST_MISS * MOST_MISS);
      total += member.weight();
    }
    return Math.sqrt(Math.max(0, sum / total));
  }

  /**
   * The PSF on a grid.
   *
   * @param width in nm: the one for which the profiles were measured
   */
  public PsfSamples samples(double pixelSize, double width) {
    int oversampling = (int) Math.ceil(SAMPLES_PER_WIDTH * pixelSize / width);
    double spacing = pixelSize / oversampling / width;
    int side = 2 * (int) Math.ceil(PolarBasis.RADIUS / spacing) + 1;
    double[] blurs = family.evenBlurs(SLICES);
    float[][] slices = new float[blurs.length][side * side];
    for (int slice = 0; slice < slices.length; slice++) {
      double[] image = family.render(blurs[slice], side, spacing);
      for (int i = 0; i < image.length; i++) {
        slices[slice][i] = (float) (image[i] * oversampling * oversampling);
      }
    }
    // The blur has no unit. As so many nm, it weighs in `separation` about as a height would.
    return new PsfSamples(pixelSize, oversampling, PsfSamples.Axis.BLUR, 0, 20, slices);
  }
}

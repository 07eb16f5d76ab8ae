package org.offgrid.fit;

import org.offgrid.solver.BlurPrior;

/**
 * How much of a spot's light may lie where a Gaussian does not put it, and so makes no new spot.
 */
public final class PsfTolerance {
  /** Serves a well-corrected objective, where the data are too few to measure their own. */
  public static final PsfTolerance TYPICAL = new PsfTolerance(0.06, 0.03);

  /** The same for a sample whose spots may have any width. */
  public static final PsfTolerance UNKNOWN = TYPICAL.withBlurs(0, 0);

  /** Resolves close pairs, for a trial fit of a dense field. */
  public static final PsfTolerance FINE = new PsfTolerance(0.01, 0.015);

  /** Leaves one spike for each clump of light: quick, where single spots do not matter. */
  public static final PsfTolerance COARSE = new PsfTolerance(0.7, 0.1);

  // In PSF widths. An error of width can fake a spot with its full share up to the inner radius,
  // and with less up to the core's. The first Airy ring lies just inside the halo's.
  private static final double INNER_RADIUS = 1.7;
  private static final double CORE_RADIUS = 2.5;
  private static final double HALO_RADIUS = 4.1;

  /** Further out than this many widths, a halo is as smooth as background. */
  private static final double MAX_RADIUS = 24;

  /** In log-likelihood: noise makes a point seem that wide once in a million. */
  private static final double WIDE_PRICE = 11;

  /** The relative error of the PSF's variance along any axis. */
  public final double core;

  /** The brightness of the first ring, relative to the peak. */
  public final double halo;

  /** How the widths of the sample's spots differ from the PSF's. */
  public final BlurPrior blurs;

  /** The least share anywhere within the halo. */
  private final double stray;

  /** For spots that all keep the PSF's width. */
  public PsfTolerance(double core, double halo) {
    this(core, halo, 0, BlurPrior.POINTS);
  }

  private PsfTolerance(double core, double halo, double stray, BlurPrior blurs) {
    this.stray = stray;
    this.blurs = blurs;
    this.core = core;
    this.halo = halo;
  }

  /** For spots with widths of their own, whose usual blur and its spread are in nm². */
  public PsfTolerance withBlurs(double usual, double spread) {
    return new PsfTolerance(core, halo, stray, new BlurPrior(usual, spread, WIDE_PRICE));
  }

  /** For a PSF that is known to lack some light, as in {@link Psf#strayShare}. */
  public PsfTolerance withStray(double share) {
    return new PsfTolerance(core, Math.max(halo, share), share, blurs);
  }

  /** The share of a spot's amplitude that a false spot can have, so many PSF widths away. */
  public double shareAt(double widths) {
    double ring = widths < HALO_RADIUS ? halo : halo * cube(HALO_RADIUS / widths);
    double beyondCore = Math.max(0, widths - CORE_RADIUS);
    double coreShare =
        beyondCore == 0 ? 1 : beyondCore > 4 ? 0 : Math.exp(-beyondCore * beyondCore);
    return coreShare
            * Math.max(stray, core * Math.min(1, INNER_RADIUS * INNER_RADIUS / (widths * widths)))
        + (1 - coreShare) * ring;
  }

  /** The distance in PSF widths past which the share is under the given one. */
  double reach(double share) {
    return halo <= share
        ? HALO_RADIUS
        : Math.min(MAX_RADIUS, HALO_RADIUS * Math.cbrt(halo / share));
  }

  private static double cube(double value) {
    return value * value * value;
  }
}

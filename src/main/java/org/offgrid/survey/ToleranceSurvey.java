package org.offgrid.survey;

import java.util.List;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.PsfTolerance;
import org.offgrid.math.Quantiles;
import org.offgrid.psf.Psf;

/**
 * Turns the measured shapes of spots into a PSF tolerance. Each measure counts only by what it
 * exceeds its own uncertainty, and then with a wide margin: an ideal PSF costs no resolution, and a
 * poor one makes no false spots.
 */
final class ToleranceSurvey {
  private static final int LEAST_SPOTS = 8;

  private static final double LEAST_CORE = 0.002;

  /** No sampled PSF is exact. Where close pairs are rare, little is lost by doubting them more. */
  private static final double SPARSE_CORE = 0.006;

  /** Spots whose variance is off by less than this share keep the PSF's. */
  private static final double HARMLESS_SWELLING = 0.03;

  private static final double MOST_CORE = 0.5;
  private static final double LEAST_HALO = 0.004;
  private static final double MOST_HALO = 0.1;

  /** More elongation is not the optics' but the sample's: close pairs. */
  private static final double MOST_ELONGATION = 0.1;

  /** In dense fields close pairs reach down to the median spot, so this quantile counts. */
  private static final double DENSE_QUANTILE = 0.25;

  /** From the first decile to the upper quartile of a normal distribution, in its deviations. */
  private static final double DECILE_TO_QUARTILE = 1.96;

  /** Where spots crowd along filaments, close pairs alone make them depart by so much. */
  private static final double ERROR_OF_PAIRS = 0.1;

  private final SpotCensus census;
  private final List<SpotShape> spots;

  /** The standard error of one spot's shape, and twice that of a median over all. */
  private final double noise;

  private final double doubt;

  private ToleranceSurvey(SpotCensus census, List<SpotShape> spots) {
    this.census = census;
    this.spots = spots;
    noise = Quantiles.of(spots, spot -> spot.shapeError).median();
    doubt = 2 * noise / Math.sqrt(spots.size());
  }

  /** In a cell, spots are taken to differ in width unless the census shows that they do not. */
  static PsfTolerance of(SpotCensus census, Instrument instrument, boolean isCell) {
    List<SpotShape> clear = census.clearSpots();
    if (clear.size() < LEAST_SPOTS) {
      double swelling = clear.isEmpty() ? 0 : Math.max(0, Math.pow(census.widthRatio(), 2) - 1);
      return new PsfTolerance(PsfTolerance.TYPICAL.core + 2 * swelling, PsfTolerance.TYPICAL.halo)
          .withBlurs(0, 0);
    }
    if (instrument.psf.hasSkirt()) {
      return ofRingedPsf(census, clear, instrument.psf).withBlurs(0, 0);
    }
    ToleranceSurvey survey = new ToleranceSurvey(census, clear);
    double ring = 3 * Math.max(0, Quantiles.of(clear, spot -> spot.ring).median());
    double core = LEAST_CORE + Math.min(survey.elongation(), MOST_ELONGATION);
    return survey.withWidths(
        new PsfTolerance(core, Math.min(LEAST_HALO + ring, MOST_HALO)),
        instrument.psf.width(),
        isCell);
  }

  /** Such a PSF has its own rings and widths, so only what a typical spot leaves over counts. */
  private static PsfTolerance ofRingedPsf(SpotCensus census, List<SpotShape> spots, Psf psf) {
    double share = census.isSparse() ? psf.judgedQuantile() : DENSE_QUANTILE;
    double doubt = (census.isSparse() ? 1 : 2) + 4 / Math.sqrt(spots.size());
    double excess =
        Quantiles.of(spots, spot -> spot.departure).quantile(share)
            - doubt * Quantiles.of(spots, spot -> spot.departureByChance).quantile(share);
    double error = Math.sqrt(Math.max(0, excess));
    if (!census.hasFewPairs()) {
      error = Math.max(error - ERROR_OF_PAIRS, Math.min(error, MOST_ELONGATION / 2));
    }
    return new PsfTolerance(
        Math.min(
            (census.hasFewPairs() ? SPARSE_CORE : LEAST_CORE)
                + Math.max(2 * error, psf.zoneError()),
            MOST_CORE),
        Math.min(LEAST_HALO + error / 2, MOST_HALO));
  }

  /** From the short axis, which is blind to pairs. Triples and odd spots spoil its upper side. */
  private PsfTolerance withWidths(PsfTolerance tolerance, double sigma, boolean isCell) {
    Quantiles narrow = Quantiles.of(spots, SpotShape::narrowSwelling);
    double spread = (narrow.quantile(0.75) - narrow.quantile(0.1)) / DECILE_TO_QUARTILE;
    spread += isCell ? doubt : 0;
    double variation =
        spread > noise + (isCell ? 0 : doubt) ? Math.sqrt(spread * spread - noise * noise) : 0;
    double usual = Math.abs(narrow.median()) > 2 * doubt + HARMLESS_SWELLING ? narrow.median() : 0;
    double unknown = usual == 0 ? variation : Math.hypot(variation, doubt);
    return tolerance.withBlurs(usual * sigma * sigma, unknown * sigma * sigma);
  }

  private double elongation() {
    double typical =
        Quantiles.of(spots, SpotShape::excessElongation)
            .quantile(census.isSparse() ? 0.5 : DENSE_QUANTILE);
    return Math.max(0, 3 * (typical - doubt));
  }
}

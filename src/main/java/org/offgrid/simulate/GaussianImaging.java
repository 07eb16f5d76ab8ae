package org.offgrid.simulate;

import org.offgrid.localize.Setup;
import org.offgrid.psf.Spot;

/** A Gaussian of the setup's {@code psfSigma}, the same at every height. */
final class GaussianImaging implements Imaging {
  private final int width;
  private final int height;
  private final double pixel;

  /** In pixels, like the reach. */
  private final double sigma;

  private final double reach;

  GaussianImaging(Setup setup, int width, int height) {
    this(
        setup.pixelSize().getAsDouble(),
        setup.psfSigma().getAsDouble(),
        setup.noiseless() ? 8 : 5,
        width,
        height);
  }

  /** It is drawn out to so many sigmas. */
  GaussianImaging(double pixel, double sigma, double sigmas, int width, int height) {
    this.width = width;
    this.height = height;
    this.pixel = pixel;
    this.sigma = sigma / pixel;
    reach = sigmas * this.sigma;
  }

  @Override
  public Spot spot(double x, double y, double z) {
    Footprint across = footprint(x / pixel, width);
    Footprint down = footprint(y / pixel, height);
    return (plane, photons) -> {
      for (int row = down.from(); row < down.to(); row++) {
        double inRow = photons * down.at(row);
        for (int column = across.from(); column < across.to(); column++) {
          plane[row * width + column] += inRow * across.at(column);
        }
      }
    };
  }

  private Footprint footprint(double centre, int size) {
    int from = (int) Math.max(0, Math.min(size, centre - reach));
    return new Footprint(
        centre, sigma, from, (int) Math.max(0, Math.min(size, centre + reach + 1)));
  }
}

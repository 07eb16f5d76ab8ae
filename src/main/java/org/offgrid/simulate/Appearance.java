package org.offgrid.simulate;

/** Where an emitter is in each plane of one sweep, and the photons that it gives there. */
final class Appearance {
  final double[] x;
  final double[] y;
  final double[] photons;

  /** In nm. */
  final double diameter;

  private final double z;
  private final TrueEmitter steady;
  private boolean isChanged;
  private boolean isWhole = true;

  /** An emitter that stays as it is, with these shares of its photons in the planes. */
  Appearance(TrueEmitter emitter, double diameter, double[] shares) {
    this.diameter = diameter;
    steady = emitter;
    z = emitter.z();
    x = new double[shares.length];
    y = new double[shares.length];
    photons = new double[shares.length];
    for (int plane = 0; plane < shares.length; plane++) {
      x[plane] = emitter.x();
      y[plane] = emitter.y();
      photons[plane] = emitter.photons() * shares[plane];
    }
  }

  double z() {
    return z;
  }

  void move(int plane, double dx, double dy) {
    x[plane] += dx;
    y[plane] += dy;
    isChanged |= dx != 0 || dy != 0;
  }

  void scale(int plane, double factor) {
    photons[plane] *= factor;
    isChanged |= factor != 1;
  }

  /** The emitter is on for only this share of a plane's exposure. */
  void shorten(int plane, double share) {
    scale(plane, share);
    isWhole &= share == 1;
  }

  /** With the photons of all planes, at the mean position that they weight. */
  TrueEmitter truth() {
    if (!isChanged) {
      return steady;
    }
    double total = 0;
    double dx = 0;
    double dy = 0;
    for (int plane = 0; plane < photons.length; plane++) {
      total += photons[plane];
      dx += photons[plane] * (x[plane] - x[0]);
      dy += photons[plane] * (y[plane] - y[0]);
    }
    double weight = total > 0 ? 1 / total : 0;
    return new TrueEmitter(x[0] + weight * dx, y[0] + weight * dy, z, total, isWhole);
  }
}

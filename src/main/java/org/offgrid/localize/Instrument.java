package org.offgrid.localize;

import org.offgrid.optics.DepthProfile;
import org.offgrid.optics.PixelProfile;
import org.offgrid.optics.TirfOperator;
import org.offgrid.solver.Box;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Spike;
import org.offgrid.table.Localization;
import org.offgrid.table.Localization.Quality;

/** Everything that the fit of a patch needs: the setup, with its unknowns filled in. */
final class Instrument {
  final Setup setup;
  final Camera camera;

  /** Null if there are none. */
  final CameraMaps maps;

  /** In nm. */
  final double psfSigma;

  final PsfTolerance tolerance;
  final DepthProfile depth;
  final boolean hasDepth;

  private final double pixelSize;
  private final double maxDepth;

  Instrument(Setup setup, Camera camera, CameraMaps maps, double psfSigma, PsfTolerance tolerance) {
    this.setup = setup;
    this.camera = camera;
    this.maps = maps;
    this.psfSigma = psfSigma;
    this.tolerance = tolerance;
    depth = setup.depthProfile();
    hasDepth = depth.hasDepth();
    pixelSize = setup.pixelSize().getAsDouble();
    maxDepth = setup.maxDepth();
  }

  /** In nm. */
  double pixelSize() {
    return pixelSize;
  }

  double sigmaInPixels() {
    return psfSigma / pixelSize();
  }

  /** A spike's x in pixels of its patch. */
  double column(Spike spike) {
    return spike.position(0) / pixelSize;
  }

  /** A spike's y in pixels of its patch. */
  double row(Spike spike) {
    return spike.position(1) / pixelSize;
  }

  TirfOperator operator(Layout layout, PixelProfile profile) {
    return new TirfOperator(layout.width, layout.height, pixelSize(), profile, depth, maxDepth);
  }

  /** The row for a spike of the patch at {@code box}, whose amplitude is in the given unit. */
  Localization localization(
      int frame, Box box, Spike spike, double photonsPerUnit, double background, Quality quality) {
    return new Localization(
        frame,
        box.left * pixelSize() + spike.position(0),
        box.top * pixelSize() + spike.position(1),
        hasDepth ? spike.position(2) : Double.NaN,
        psfSigma,
        photonsPerUnit * spike.amplitude(),
        background,
        quality);
  }

  Quality quality(Spike spike, double chiSquare) {
    double errorX = spike.standardError(0);
    double errorY = spike.standardError(1);
    return new Quality(
        Math.sqrt((errorX * errorX + errorY * errorY) / 2),
        hasDepth ? spike.standardError(2) : Double.NaN,
        chiSquare,
        hasDepth && (spike.position(2) <= 0 || spike.position(2) >= maxDepth));
  }

  /** The setup that repeats a run with this instrument. */
  Setup completedSetup() {
    return setup.toBuilder()
        .psfSigma(psfSigma)
        .cameraOffset(camera.offset)
        .photonsPerAdu(camera.photonsPerAdu)
        .readNoise(camera.readNoise)
        .build();
  }

  Instrument with(Camera other) {
    return new Instrument(setup, other, maps, psfSigma, tolerance);
  }

  Instrument with(PsfTolerance other) {
    return new Instrument(setup, camera, maps, psfSigma, other);
  }

  Instrument withPsfSigma(double other) {
    return new Instrument(setup, camera, maps, other, tolerance);
  }
}

package org.offgrid.fiji;

import org.offgrid.Progress;
import org.offgrid.fiji.command.MicroscopeCommand;
import org.offgrid.localize.Setup;
import org.offgrid.psf.pupil.Objective;
import org.offgrid.simulate.BeadStack;
import org.offgrid.simulate.Simulation;
import org.scijava.plugin.Parameter;

/** Simulate's keys for a PSF from wave optics. Any of them replaces the Gaussian. */
public abstract class ObjectiveCommand extends MicroscopeCommand {
  /** How far under the immersion's index the aperture of its best objectives lies. */
  private static final double APERTURE_MARGIN = 0.028;

  @Parameter(
      label = "Numerical aperture",
      description =
          "Gives a PSF from wave optics in place of the Gaussian, as do the other keys of the"
              + " objective. Default with those: 0.028 under glassIndex, so 1.49 in oil.",
      style = "group:Objective",
      required = false)
  private Double aperture;

  @Parameter(
      label = "Emission (nm)",
      description = "The emission wavelength in vacuum. Default: 670.",
      style = "group:Objective",
      required = false)
  private Double emission;

  @Parameter(
      label = "Focus (nm)",
      description =
          "The height of the focal plane above the coverslip. Default: 100 with angles, else such"
              + " that the lowest emitters touch the coverslip.",
      style = "group:Objective",
      required = false)
  private Double focus;

  @Parameter(
      label = "Astigmatism (nm RMS)",
      description = "Of the wavefront. A cylindrical lens for 3D gives about 60.",
      style = "group:Objective")
  private double astigmatism;

  @Parameter(
      label = "Coma (nm RMS)",
      description = "Of the wavefront. A good objective has about 10.",
      style = "group:Objective")
  private double coma;

  @Parameter(
      label = "Spherical aberration (nm RMS)",
      description = "Of the wavefront, beside that from a mismatch of the indices.",
      style = "group:Objective")
  private double spherical;

  @Parameter(
      label = "Double helix",
      description = "Whether a phase mask splits each spot into two lobes that turn with z.",
      style = "group:Objective")
  private boolean helix;

  @Parameter(
      label = "Step of the bead stack (nm)",
      description = "How far the objective moves between the slices of NAME.beads.tif.",
      style = "group:Objective")
  private double zStep = 20;

  @Parameter(
      label = "Bead size (nm)",
      description = "The diameter of the beads in NAME.beads.tif.",
      style = "group:Objective")
  private double beadSize = 100;

  /** The z-stack of beads that goes with a simulation, or null if it needs none. */
  final BeadStack beads(Simulation simulation) {
    return simulation.needsBeads() ? simulation.beadStack(zStep, beadSize) : null;
  }

  final boolean hasObjective() {
    boolean isShaped = astigmatism != 0 || coma != 0 || spherical != 0 || helix;
    return aperture != null || emission != null || focus != null || isShaped;
  }

  /** The objective that the keys describe, or null if they leave the PSF Gaussian. */
  final Objective objective(Setup setup, Progress progress) {
    if (!hasObjective()) {
      return null;
    }
    if (setup.psfSigma().isPresent()) {
      progress.warn("psfSigma is not used: the objective's keys set the spots' shape.");
    }
    Objective objective =
        new Objective(aperture != null ? aperture : setup.glassIndex() - APERTURE_MARGIN)
            .astigmatism(astigmatism)
            .coma(coma)
            .spherical(spherical)
            .helix(helix);
    objective = emission == null ? objective : objective.emission(emission);
    return focus == null ? objective : objective.focus(focus);
  }
}

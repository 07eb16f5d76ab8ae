package org.offgrid.io;

import java.util.function.UnaryOperator;
import org.offgrid.movie.Movie;
import org.offgrid.psf.PsfSamples;
import org.offgrid.run.Run;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;

/** The files that a setup names, read into memory. A setup that names none loads no decoder. */
public final class SetupInputs {
  // Each is null if the setup names no such file.
  private Movie maps;
  private PsfSamples psf;
  private Movie illumination;

  /** Throws if one of the files cannot be used. */
  public SetupInputs(Settings setup) {
    setup.find(Keys.CAMERA_MAPS).ifPresent(file -> maps = ImageSource.cameraMaps(file));
    setup.get(Keys.PSF).file().ifPresent(file -> psf = PsfFile.read(file));
    setup
        .find(Keys.ILLUMINATION)
        .ifPresent(file -> illumination = ImageSource.illumination(file, setup));
  }

  /** For {@link ColourRun#of}. */
  public static UnaryOperator<Run> supplier(Settings setup) {
    return new SetupInputs(setup)::supply;
  }

  public Run supply(Run run) {
    Run mapped = maps == null ? run : run.withCameraMaps(maps);
    Run lit = illumination == null ? mapped : mapped.withIllumination(illumination);
    return psf == null ? lit : lit.withPsf(psf);
  }
}

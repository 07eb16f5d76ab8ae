package org.offgrid.store;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.optics.PsfSamples;
import org.offgrid.run.Run;
import org.offgrid.setup.Key;
import org.offgrid.setup.Keys;

/** The files that a setup names, read into memory. */
public final class SetupInputs {
  // Each is null if the setup names no such file.
  private final Movie maps;
  private final PsfSamples psf;
  private final Movie illumination;

  /** Throws if one of the files cannot be used. */
  public SetupInputs(Setup setup) {
    maps = setup.cameraMaps().map(ImageSource::cameraMaps).orElse(null);
    psf = setup.psfFile().map(PsfFile::read).orElse(null);
    illumination =
        setup
            .settings()
            .find(Keys.ILLUMINATION)
            .map(file -> ImageSource.illumination(file, setup))
            .orElse(null);
  }

  /** Each file that the setup names, by its key. */
  public static Map<Key<?>, Path> files(Setup setup) {
    Map<Key<?>, Path> files = new LinkedHashMap<>();
    setup.cameraMaps().ifPresent(file -> files.put(Keys.CAMERA_MAPS, file));
    setup.psfFile().ifPresent(file -> files.put(Keys.PSF, file));
    setup.settings().find(Keys.ILLUMINATION).ifPresent(file -> files.put(Keys.ILLUMINATION, file));
    return files;
  }

  Run supply(Run run) {
    Run mapped = maps == null ? run : run.withCameraMaps(maps);
    Run lit = illumination == null ? mapped : mapped.withIllumination(illumination);
    return psf == null ? lit : lit.withPsf(psf);
  }
}

package org.offgrid.setup;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.offgrid.InputException;
import org.offgrid.optics.Coverslip;
import org.offgrid.optics.DepthProfile;

/** A value for each of the {@link Keys}. Immutable. */
public final class Settings {
  /** Every key at its default. */
  public static final Settings DEFAULTS = new Settings(new HashMap<>());

  private final Map<Key<?>, Object> given;

  private Settings(Map<Key<?>, Object> given) {
    this.given = given;
  }

  /** The value given for a key, else its default, which may be null. Arrays are only read. */
  public <T> T get(Key<T> key) {
    return key.type.cast(given.getOrDefault(key, key.fallback));
  }

  /** For a key that has no default. */
  public <T> Optional<T> find(Key<T> key) {
    return Optional.ofNullable(get(key));
  }

  /** A copy with one value, which is held to its key's range. Null returns to the default. */
  public <T> Settings with(Key<T> key, T value) {
    Map<Key<?>, Object> changed = new HashMap<>(given);
    if (key == Keys.PIXEL_SIZE) {
      changed.remove(Keys.BEAD_PIXEL);
    }
    if (value == null) {
      changed.remove(key);
    } else {
      changed.put(key, key.accept(value));
    }
    return new Settings(changed);
  }

  /** A copy with other settings' values for some keys. */
  public Settings withValuesOf(Settings other, Key<?>... keys) {
    Map<Key<?>, Object> changed = new HashMap<>(given);
    for (Key<?> key : keys) {
      changed.compute(key, (same, old) -> other.given.get(key));
    }
    return new Settings(changed);
  }

  /** Each file that is named, by its key. */
  public Map<Key<?>, Path> files() {
    Map<Key<?>, Path> files = new LinkedHashMap<>();
    find(Keys.CAMERA_MAPS).ifPresent(file -> files.put(Keys.CAMERA_MAPS, file));
    get(Keys.PSF).file().ifPresent(file -> files.put(Keys.PSF, file));
    find(Keys.ILLUMINATION).ifPresent(file -> files.put(Keys.ILLUMINATION, file));
    find(Keys.REGISTRATION).ifPresent(file -> files.put(Keys.REGISTRATION, file));
    return files;
  }

  /** These settings, or an error if their values contradict each other. */
  public Settings checked() {
    SetupRules.check(this);
    return this;
  }

  /** Planes in one frame: one for each angle or depth, and 1 in 2D. */
  public int planes() {
    return Math.max(1, Math.max(get(Keys.ANGLES).length, get(Keys.DEPTHS).length));
  }

  /** How photons are shared among the planes. It is flat in 2D. */
  public DepthProfile depthProfile() {
    if (planes() == 1) {
      return DepthProfile.flat();
    }
    double[] gains = get(Keys.PLANE_GAINS);
    if (gains.length == 0) {
      gains = new double[planes()];
      Arrays.fill(gains, 1);
    }
    double scatter = get(Keys.SCATTER_FRACTION);
    if (get(Keys.DEPTHS).length > 0) {
      return DepthProfile.measured(get(Keys.DEPTHS), gains, scatter);
    }
    Coverslip coverslip =
        new Coverslip(
            get(Keys.WAVELENGTH),
            get(Keys.GLASS_INDEX),
            get(Keys.SAMPLE_INDEX),
            get(Keys.S_POLARIZATION));
    return get(Keys.MODEL) == DepthModel.PAPER
        ? DepthProfile.paper(coverslip, get(Keys.ANGLES))
        : DepthProfile.evanescent(coverslip, get(Keys.ANGLES), gains, scatter);
  }

  /** In nm. Throws an {@link InputException} if neither the user nor the image has given it. */
  public double pixelSize() {
    return find(Keys.PIXEL_SIZE).orElseThrow(() -> new InputException("Give pixelSize, in nm."));
  }

  /** As many as are asked for, or as there are cores, if the heap has so many bytes for each. */
  public int threads(long bytesEach) {
    Runtime runtime = Runtime.getRuntime();
    long wanted = find(Keys.THREADS).orElse((long) runtime.availableProcessors());
    return (int) Math.max(1, Math.min(wanted, runtime.maxMemory() / bytesEach));
  }
}

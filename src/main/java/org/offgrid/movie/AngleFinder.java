package org.offgrid.movie;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.setup.AngleAxis;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;

/** Finds which axis holds the angles, and warns wherever it had to choose. */
final class AngleFinder {
  private final Axes image;
  private final Settings setup;
  private final Progress progress;
  private final int planes;

  AngleFinder(Axes image, Settings setup, Progress progress) {
    this.image = image;
    this.setup = setup;
    this.progress = progress;
    this.planes = setup.planes();
  }

  /** Such as "4 angles". */
  static String sweep(Settings setup) {
    return setup.planes() + (setup.get(Keys.DEPTHS).length > 0 ? " depths" : " angles");
  }

  /** How many planes lie between one angle and the next. */
  int stride() {
    AngleAxis wanted = setup.get(Keys.ANGLE_AXIS);
    if (wanted == AngleAxis.INTERLEAVED) {
      return 1;
    }
    Optional<Axis> declared = image.find(axis -> axis.role == Axis.Role.ANGLES);
    if (planes == 1) {
      if (image.axes.size() > 1 || declared.isPresent()) {
        warn(
            ", but no angles or depths are given, so each plane is treated as a 2D frame. Give"
                + " angles for 3D, or angleAxis=interleaved if 2D is meant."
                + waysToKeepApart(null));
      }
      return 1;
    }
    Axis axis;
    if (wanted != AngleAxis.AUTO) {
      axis = named(wanted);
    } else if (declared.isPresent()) {
      axis = requireFit(declared.get());
    } else {
      axis = image.axes.size() < 2 ? null : guess();
    }
    if (axis != null && image.axes.size() > 2) {
      warn(
          ". With the angles on its "
              + axis.label
              + ", frame numbers count through "
              + (image.axes.size() == 3 ? "both" : "all")
              + " other axes."
              + waysToKeepApart(axis));
    }
    return axis == null ? 1 : image.strideOf(axis);
  }

  private Axis requireFit(Axis angles) {
    if (angles.length != planes) {
      throw refusal(
          ", but the setup has "
              + sweep(setup)
              + ". Check their number, or say where they are with angleAxis.");
    }
    return angles;
  }

  /** The slowest axis may end inside a sweep, which {@link Sweeps} judges. */
  private Axis named(AngleAxis wanted) {
    Optional<Axis> called =
        image.find(
            axis -> axis.name == wanted && (axis.length % planes == 0 || image.axes.size() == 1));
    if (!called.isPresent() && wanted == AngleAxis.SLICES) {
      // Setup files of release 1.0.0 call every axis so that is neither channels nor frames.
      called = image.find(axis -> axis.role == Axis.Role.ANGLES && axis.length == planes);
    }
    String name = Axis.word(wanted);
    return called.orElseThrow(
        () ->
            new InputException(
                "angleAxis is "
                    + name
                    + ", but the image has "
                    + image
                    + ": its "
                    + name
                    + " do not divide by the "
                    + sweep(setup)
                    + "."));
  }

  /**
   * The axis as long as the sweep, or null for the stored order. Frames and series are taken for
   * time unless nothing else fits.
   */
  private Axis guess() {
    List<Axis> fitting =
        image.axes.stream().filter(axis -> axis.length == planes).collect(Collectors.toList());
    List<Axis> likely =
        fitting.stream()
            .filter(axis -> axis.name != AngleAxis.FRAMES && !axis.isSeries())
            .collect(Collectors.toList());
    if (likely.size() > 1) {
      throw refusal(
          ", so the "
              + sweep(setup)
              + " could be on "
              + likely.stream().map(axis -> axis.label).collect(Collectors.joining(" or on "))
              + ". Say which with angleAxis.");
    }
    if (fitting.isEmpty()) {
      requireSeriesOfSweeps();
      return null;
    }
    Axis chosen = likely.isEmpty() ? fitting.get(0) : likely.get(0);
    if (fitting.size() > likely.size()) {
      warn(
          ". The "
              + sweep(setup)
              + " are taken to be its "
              + chosen.label
              + (chosen.name == null
                  ? "."
                  : ": confirm with angleAxis="
                      + Axis.word(chosen.name)
                      + ", or name another axis."));
    }
    return chosen;
  }

  /** With no axis to hold the angles, only a plain stack that was saved in pieces can be read. */
  private void requireSeriesOfSweeps() {
    boolean isInPieces = image.axes.size() == 2 && image.axes.get(1).isSeries();
    if (image.size() % planes != 0) {
      throw refusal(": its " + image.size() + " planes do not divide by the " + sweep(setup) + ".");
    }
    if (!isInPieces) {
      throw refusal(
          ", and no axis matches the "
              + sweep(setup)
              + ". Check their number, or say where they are with angleAxis."
              + waysToKeepApart(null));
    }
    warn(
        ", and no axis matches the "
            + sweep(setup)
            + ", so its planes are taken in their stored order. Confirm with"
            + " angleAxis=interleaved.");
  }

  private String waysToKeepApart(Axis angles) {
    if (image.find(axis -> axis != angles && axis.isSeries()).isPresent()) {
      return " To use one series, give position.";
    }
    if (image.find(axis -> axis != angles && axis.name == AngleAxis.CHANNELS).isPresent()) {
      return " To use one channel, give channel.";
    }
    return angles == null ? "" : " Split the image to keep them apart.";
  }

  private void warn(String rest) {
    progress.warn("The image has " + image + rest);
  }

  private InputException refusal(String rest) {
    return new InputException("The image has " + image + rest);
  }
}

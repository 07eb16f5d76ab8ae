package org.offgrid.movie;

import java.util.Optional;
import java.util.stream.IntStream;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.setup.AngleAxis;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.setup.ViewLayout;
import org.offgrid.setup.ViewSetups;
import org.offgrid.text.Names;

/** Which planes of a stack make each frame: the whole sweeps of one position and channel. */
public final class Sweeps {
  private final Axes axes;
  private final int planes;
  private final int stride;
  private final int planned;

  /** For each frame, its number among the planned ones. Null if none lacks a plane. */
  private final int[] whole;

  /** Warns of any doubt, and of what is left out. */
  public Sweeps(Planes stack, Settings given, Progress progress) {
    Settings setup = ViewSetups.chosen(given);
    axes = inChannel(atPosition(stack.axes(), setup, progress).withNames(), setup, progress);
    planes = setup.planes();
    stride = new AngleFinder(axes, setup, progress).stride();
    planned = axes.size() / planes;
    whole = stack.lacksPlanes() ? wholeSweeps(stack, progress) : null;
    // A stack that ended early has lost the sweep that would not divide.
    if (whole == null || stack.has(axes.inWholeStack(axes.size() - 1))) {
      requireNoRest(setup);
    }
  }

  /** How many movies a stack holds, among which {@code position} chooses. */
  public static int positions(Axes axes, Settings setup) {
    return positionAxis(axes, setup).map(axis -> axis.length).orElse(1);
  }

  public int frames() {
    return whole == null ? planned : whole.length;
  }

  /** From a frame and a plane to the index in the stack, all from 0. */
  public int index(int frame, int plane) {
    return plannedIndex(whole == null ? frame : whole[frame], plane);
  }

  /**
   * How many of a stack's time points lie between frames. 0 if they do not follow at even steps of
   * time.
   */
  public int timePoints(Axes stack) {
    int perPoint =
        stack.stride(stack.length(AngleAxis.FRAMES) > 1 ? AngleAxis.FRAMES : AngleAxis.SLICES);
    int step = frames() < 2 ? 0 : index(1, 0) - index(0, 0);
    boolean isEven = index(frames() - 1, 0) - index(0, 0) == (long) step * (frames() - 1);
    return isEven && perPoint > 0 && step % perPoint == 0 ? step / perPoint : 0;
  }

  private int plannedIndex(int sweep, int plane) {
    return axes.inWholeStack(sweep % stride + stride * (plane + planes * (sweep / stride)));
  }

  private void requireNoRest(Settings setup) {
    int size = axes.size();
    if (size % planes == 0 || setup.find(Keys.LAST_FRAME).orElse(Long.MAX_VALUE) <= planned) {
      return;
    }
    throw new InputException(
        "The image has "
            + Names.count(size, "plane")
            + ", which does not divide by the "
            + AngleFinder.sweep(setup)
            + "."
            + (planned == 0
                ? ""
                : " If it only ends inside a sweep, give lastFrame=" + planned + "."));
  }

  private int[] wholeSweeps(Planes stack, Progress progress) {
    int[] kept = IntStream.range(0, planned).filter(sweep -> isWhole(stack, sweep)).toArray();
    if (kept.length == 0) {
      throw new InputException(
          "The image is described as " + axes + ", but it holds no whole sweep of them.");
    }
    int gap = 0;
    while (gap < kept.length && kept[gap] == gap) {
      gap++;
    }
    String holds =
        "only " + kept.length + " of its " + planned + (planes > 1 ? " sweeps" : " frames");
    if (gap < kept.length) {
      progress.warn(
          "The image lacks planes: "
              + holds
              + " are whole. The others, from number "
              + (gap + 1)
              + " on, are left out, and frame numbers count without them.");
    } else if (kept.length < planned) {
      progress.warn("The acquisition stopped early: " + holds + " are whole, and are used.");
    }
    return kept;
  }

  private boolean isWhole(Planes stack, int sweep) {
    for (int plane = 0; plane < planes; plane++) {
      if (!stack.has(plannedIndex(sweep, plane))) {
        return false;
      }
    }
    return true;
  }

  private static Optional<Axis> positionAxis(Axes axes, Settings setup) {
    boolean isChosen = setup.find(Keys.POSITION).isPresent();
    return axes.find(
        axis ->
            axis.role == Axis.Role.POSITIONS
                || axis.isSeries() && isChosen
                || axis.role == Axis.Role.IMAGES && !joinsImages(axes, axis, setup));
  }

  private static boolean joinsImages(Axes axes, Axis images, Settings setup) {
    return setup.get(Keys.ANGLE_AXIS) == AngleAxis.INTERLEAVED
        || images.length == setup.planes()
            && !axes.find(
                    axis ->
                        axis != images
                            && axis.length == images.length
                            && axis.name != AngleAxis.FRAMES)
                .isPresent();
  }

  private static Axes atPosition(Axes axes, Settings setup, Progress progress) {
    Optional<Axis> positions = positionAxis(axes, setup);
    if (positions.isPresent() && !setup.find(Keys.POSITION).isPresent()) {
      progress.warn(
          "The image holds "
              + positions.get()
              + ", each a movie of its own, and only the first is used. Choose one with position,"
              + " or let Batch take each.");
    }
    return at(axes, positions, Keys.POSITION.name, setup.find(Keys.POSITION).orElse(1L));
  }

  private static Axes inChannel(Axes axes, Settings setup, Progress progress) {
    if (!setup.find(Keys.CHANNEL).isPresent() || setup.get(Keys.VIEWS).isSplit()) {
      return axes;
    }
    Optional<Axis> channels = axes.find(axis -> axis.name == AngleAxis.CHANNELS);
    Axes chosen = at(axes, channels, Keys.CHANNEL.name, setup.get(Keys.CHANNEL));
    AngleAxis wanted = setup.get(Keys.ANGLE_AXIS);
    if (channels.isPresent() && wanted == AngleAxis.CHANNELS && setup.planes() > 1) {
      throw new InputException(
          "angleAxis says that the channels are the angles, so channel cannot choose one of them.");
    }
    if (channels.filter(axis -> axis.length == setup.planes()).isPresent()
        && wanted == AngleAxis.AUTO
        && setup.get(Keys.VIEWS) == ViewLayout.ONE
        && chosen.axes.size() < 2
        && chosen.size() > setup.planes()) {
      progress.warn(
          "The image has "
              + axes
              + ". With channel given, its "
              + AngleFinder.sweep(setup)
              + " are taken to follow each other within that channel. Confirm with"
              + " angleAxis=interleaved, or leave channel out if the channels are the angles.");
    }
    return chosen;
  }

  private static Axes at(Axes axes, Optional<Axis> axis, String key, long number) {
    if (number > axis.map(found -> found.length).orElse(1)) {
      throw new InputException(
          key
              + " is "
              + number
              + ", but the image has "
              + (axis.isPresent() ? axis.get() : "only one, with " + axes)
              + ".");
    }
    return axis.isPresent() ? axes.at(axis.get(), (int) number - 1) : axes;
  }
}

package org.offgrid.job;

import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.depthmap.DepthMap;
import org.offgrid.depthmap.DepthMapRun;
import org.offgrid.depthmap.DepthMapper;
import org.offgrid.depthmap.DepthPicture;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Region;
import org.offgrid.setup.Keys;
import org.offgrid.setup.ViewLayout;
import org.offgrid.setup.ViewSetups;
import org.offgrid.text.Drafts;

/** One stack's depth maps with their files. It runs once, and then tells what came of it. */
public final class DepthMapJob {
  /** Four maps and a picture. */
  private static final int KEPT_BYTES_PER_PIXEL = 5 * Float.BYTES;

  private static final double KEPT_SHARE_OF_FREE_HEAP = 0.5;

  private final ImageSource image;
  private final Setup setup;
  private final boolean hasOtherViews;
  private final DepthMapOptions options;
  private final List<Path> inputs = new ArrayList<>();
  private final List<DepthMap> kept = new ArrayList<>();
  private Region selection;
  private Path output;
  private boolean keeps;
  private Double colourMin;
  private Double colourMax;

  private DepthMapRun run;
  private int frames;
  private DepthMap current;
  private int currentFrame = -1;
  private DepthPicture scales;
  private DepthMapImages images;
  private BufferedImage picture;

  public DepthMapJob(ImageSource image, Setup setup, DepthMapOptions options) {
    this.image = image;
    this.setup = Setup.of(ViewSetups.chosen(setup.settings()));
    hasOtherViews =
        setup.settings().get(Keys.VIEWS) != ViewLayout.ONE
            && !setup.settings().find(Keys.CHANNEL).isPresent();
    this.options = options;
    inputs.addAll(this.setup.settings().files().values());
    options.blank().ifPresent(inputs::add);
  }

  /** What {@code background=selection} stands for. */
  public DepthMapJob withSelection(Region region) {
    selection = region;
    return this;
  }

  /** Writes the files of {@link DepthMapFiles}. */
  public DepthMapJob writingTo(Path tiff) {
    output = tiff;
    return this;
  }

  /** The heights in nm of the picture's first and last colour. Null follows the map. */
  public DepthMapJob colouring(Double min, Double max) {
    if (min != null && max != null && min >= max) {
      throw new InputException("colorMin must be less than colorMax.");
    }
    colourMin = min;
    colourMax = max;
    return this;
  }

  /** Keeps the output from replacing a file. */
  public DepthMapJob protecting(Path input) {
    inputs.add(input);
    return this;
  }

  /** Keeps the maps in memory too. With an output, it does so only if they fit. */
  public DepthMapJob keeping() {
    keeps = true;
    return this;
  }

  /** Makes the checks that need no work, and returns the number of sweeps. */
  public int check(Progress progress) {
    try (ImageSource blank = options.blank().map(ImageSource::open).orElse(null)) {
      return options.mapper(image, setup, blank, selection, progress).frames();
    }
  }

  /**
   * Returns a line for each file that was written.
   *
   * @throws java.util.concurrent.CancellationException if the user cancels, which changes no file
   */
  public String execute(Progress progress) {
    try (ImageSource blank = options.blank().map(ImageSource::open).orElse(null);
        Drafts drafts = new Drafts(inputs)) {
      DepthMapper mapper = options.mapper(image, setup, blank, selection, progress);
      if (hasOtherViews) {
        progress.warn("Only the first view is mapped. Choose the membrane's with channel.");
      }
      frames = mapper.frames();
      double pixels = (double) image.width() * image.height() * frames;
      keeps = keeps && fitsInMemory(pixels);
      DepthMapFiles files = output == null ? null : new DepthMapFiles(output, drafts, pixels);
      try (DepthMapRun started = mapper.start(progress)) {
        run = started;
        map(0);
        images = new DepthMapImages(current, scales, frames, pixelSize());
        if (files != null) {
          files.writeMaps(images, this::map);
        }
        map(frames - 1);
        List<String> notes = new ArrayList<>();
        notes.add("Depth map with " + options);
        run.finish().forEach(warning -> notes.add("Warning: " + warning));
        images = new DepthMapImages(current, scales, frames, pixelSize());
        return files == null ? "" : files.commit(picture, used(), notes);
      }
    }
  }

  /** The setup with its estimates. */
  public Setup used() {
    return Setup.of(run.setup());
  }

  public int frames() {
    return frames;
  }

  /** The pixels with a height, over all sweeps. */
  public long heights() {
    return run.heights();
  }

  /** Empty if the maps were not kept. */
  public List<DepthMap> maps() {
    return kept;
  }

  public DepthMapImages images() {
    return images;
  }

  /** Of the first sweep that has a height. */
  public BufferedImage picture() {
    return picture;
  }

  private double pixelSize() {
    return run.setup().get(Keys.PIXEL_SIZE);
  }

  private DepthMap map(int frame) {
    for (; currentFrame < frame; currentFrame++) {
      // Two sweeps' maps need not fit in memory.
      current = null;
      current = run.next();
      if (scales == null || scales.isBlank) {
        scales = new DepthPicture(current, pixelSize(), colourMin, colourMax);
        picture = scales.paint(current);
      }
      if (keeps) {
        kept.add(current);
      }
    }
    return current;
  }

  private boolean fitsInMemory(double pixels) {
    Runtime runtime = Runtime.getRuntime();
    double bytes = KEPT_BYTES_PER_PIXEL * pixels;
    if (bytes > KEPT_SHARE_OF_FREE_HEAP * freeHeap(runtime)) {
      runtime.gc();
    }
    boolean fits = bytes <= KEPT_SHARE_OF_FREE_HEAP * freeHeap(runtime);
    if (!fits && output == null) {
      throw new InputException(
          "The maps need "
              + Math.round(bytes / (1 << 20))
              + " MB, too much to hold in memory. Give output, to which they stream.");
    }
    return fits;
  }

  private static long freeHeap(Runtime runtime) {
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }
}

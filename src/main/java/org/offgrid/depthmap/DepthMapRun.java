package org.offgrid.depthmap;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.offgrid.Progress;
import org.offgrid.Warnings;
import org.offgrid.Workers;
import org.offgrid.camera.Camera;
import org.offgrid.camera.Defects;
import org.offgrid.camera.Exposure;
import org.offgrid.camera.Illumination;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.Movie;
import org.offgrid.optics.DepthProfile;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.solver.Layout;

/**
 * Makes a movie's depth maps one after the other, and keeps none. What is estimated does not depend
 * on the range of frames, and no result depends on the number of threads.
 */
public final class DepthMapRun implements AutoCloseable {
  // A thread's buffers, for each pixel of a tile and for each of its planes.
  private static final long BYTES_PER_PIXEL = 160;
  private static final long BYTES_PER_MEASUREMENT = 60;

  /** The share of the heap that those may take. The sweep and its maps need the rest. */
  private static final double HEAP_SHARE = 0.35;

  private static final double NOTABLE_SHARE = 0.05;

  private final DepthMapper request;
  private final Movie movie;
  private final Progress progress;
  private final Warnings warnings;
  private final Workers workers;
  private final Defects defects;
  private final Map<Tile, TileMapper> mappers = new ConcurrentHashMap<>();
  private final Camera camera;
  private final BlockReader sweeps;
  private final Settings setup;
  private final ShareTable table;
  private final MapDiagnosis doubts;
  private final Quantiles backgrounds = new Quantiles();
  private int done;
  private int empty;
  private double tooHighSum;

  DepthMapRun(DepthMapper request, Progress progress) {
    this.request = request;
    this.progress = progress;
    movie = request.movie;
    warnings = new Warnings(progress);
    defects = new Defects(movie.width());
    Settings given = request.setup;
    DepthProfile profile = given.depthProfile();
    ShareTable steady = new ShareTable(profile, given.get(Keys.MAX_DEPTH), 0);
    sweeps = new BlockReader(movie, steady, request.pixelSize);
    camera = new CameraNoise(given, request.maps, warnings).camera(sweeps);
    Illumination light = illumination();
    workers = new Workers(threads(sweeps.layout), progress);
    sweeps.start(
        workers, () -> new Tile(new Exposure(sweeps.layout, camera, request.maps, defects), light));
    try {
      double bleaching = given.find(Keys.BLEACHING).orElseGet(() -> estimateBleaching(profile));
      table = new ShareTable(profile, given.get(Keys.MAX_DEPTH), bleaching);
      setup = camera.describedIn(given).with(Keys.BLEACHING, bleaching);
    } catch (RuntimeException | Error e) {
      workers.close();
      throw e;
    }
    doubts = new MapDiagnosis(movie.planes(), table.top);
  }

  /** The setup with its estimates. */
  public Settings setup() {
    return setup;
  }

  /**
   * The map of the next sweep.
   *
   * @throws java.util.concurrent.CancellationException if the user cancels
   */
  public DepthMap next() {
    int frame = request.range.first - 1 + done;
    Blocks blocks = sweeps.blocks(frame);
    BlockBackground backdrop = request.background.of(sweeps, frame, blocks);
    tooHighSum += backdrop.shareAbove(blocks);
    request.background.count();
    backgrounds.add(backdrop.mean());
    DepthMap map = new DepthMap(movie.width(), movie.height());
    sweeps.forEach(
        movie,
        frame,
        1,
        (tile, own) -> mappers.computeIfAbsent(tile, this::mapper).map(backdrop, own, map));
    long before = doubts.heights();
    doubts.examine(map);
    empty += doubts.heights() == before ? 1 : 0;
    progress.advance(++done, request.frames());
    return map;
  }

  /** Pixels with a height, in all maps so far. */
  public long heights() {
    return doubts.heights();
  }

  /** Tells what background was used and what is in doubt, and returns all warnings of the run. */
  public List<String> finish() {
    request.background.report(backgrounds.median() * camera.photonsPerCount(), warnings);
    if (tooHighSum > NOTABLE_SHARE * done) {
      warnings.warn(
          "%.0f%% of the field is darker than the background, which is therefore too high and"
              + " shifts the heights. A region must lie beside the cell, a blank stack must have"
              + " the stack's exposure, and background=none needs the right cameraOffset.",
          100 * tooHighSum / done);
    }
    if (!defects.isEmpty()) {
      warnings.inform("%s", defects.describe());
    }
    if (empty > 0) {
      warnings.warn(
          "Nothing stands out from the background%s, so there are no heights. If a smooth cell or"
              + " layer fills the field, give a blank stack or background=none.",
          empty < done ? " in " + empty + " of " + done + " sweeps" : "");
    }
    doubts.report(setup.get(Keys.MAX_DEPTH), warnings);
    return warnings.all();
  }

  @Override
  public void close() {
    workers.close();
  }

  private TileMapper mapper(Tile tile) {
    return new TileMapper(
        tile, table, request.smoothing, setup.get(Keys.SIGNIFICANCE), camera.photonsPerCount());
  }

  private Illumination illumination() {
    if (request.dye == null) {
      return Illumination.EVEN;
    }
    Illumination light =
        new Illumination(request.dye, camera.offset, movie.width(), movie.height(), movie.planes());
    if (light.darkShare() > 0) {
      warnings.inform(
          "illumination is dark in %.1f%% of the field, which gets no heights.",
          100 * light.darkShare());
    }
    return light;
  }

  private double estimateBleaching(DepthProfile profile) {
    double rate = new DyeLoss(profile, sweeps, request.background).rate();
    if (rate > 0) {
      warnings.inform("Estimated bleaching = %s from the loss between sweeps.", rate);
    }
    return rate;
  }

  private int threads(Layout layout) {
    long each =
        BYTES_PER_PIXEL * layout.width * layout.height + BYTES_PER_MEASUREMENT * layout.size();
    return request.setup.threads((long) (each / HEAP_SHARE));
  }
}

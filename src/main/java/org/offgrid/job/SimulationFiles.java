package org.offgrid.job;

import ij.IJ;
import ij.ImagePlus;
import ij.plugin.Zoom;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import org.offgrid.Progress;
import org.offgrid.io.TiffWriter;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.movie.Movie;
import org.offgrid.setup.Keys;
import org.offgrid.simulate.BeadStack;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.Drafts;
import org.offgrid.text.FileErrors;
import org.offgrid.text.Numbers;

/** A simulation on disk: {@code NAME.tif}, {@code NAME.setup}, its truth and its calibrations. */
public final class SimulationFiles {
  /** Enough to check a noiseless recovery to rounding error. */
  private static final int DECIMALS = 6;

  /** Generous sizes in bytes of a row of the truth, and of a plane's TIFF tags. */
  private static final int ROW_BYTES = 80;

  private static final int TAG_BYTES = 200;

  /** In screen pixels. */
  private static final int SHOWN_SIDE = 520;

  public final Path stack;
  public final Path setup;
  public final Path truth;
  public final Path beads;
  public final Path flat;
  public final Path heights;

  private final List<Path> inputs = new ArrayList<>();
  private String written = "";

  /** The output is the stack, with or without its ending, or a folder for it. */
  public SimulationFiles(Path output) {
    Path named = Files.isDirectory(output) ? output.resolve("simulated") : output;
    String name = named.getFileName().toString();
    String stem = name.replaceFirst("(?i)\\.tiff?$", "");
    stack = named.resolveSibling(stem.equals(name) ? stem + ".tif" : name);
    setup = named.resolveSibling(stem + ".setup");
    truth = named.resolveSibling(stem + ".truth.csv");
    beads = named.resolveSibling(stem + ".beads.tif");
    flat = named.resolveSibling(stem + ".flat.tif");
    heights = named.resolveSibling(stem + ".heights.tif");
  }

  /** In a new folder among the system's temporary files. */
  public static SimulationFiles temporary(String name) {
    try {
      return new SimulationFiles(Files.createTempDirectory("offgrid-").resolve(name));
    } catch (IOException e) {
      throw FileErrors.cannotWrite(Paths.get(System.getProperty("java.io.tmpdir")), e);
    }
  }

  /** Names a file that {@link #write} must refuse to replace. */
  public void spare(Path input) {
    inputs.add(input);
  }

  /** Writes all files, or returns false and writes none if canceled. */
  public boolean write(Simulation simulation, Progress progress) {
    return write(simulation, null, progress);
  }

  /** The same, with a z-stack of beads unless that is null. */
  public boolean write(Simulation simulation, BeadStack beadStack, Progress progress) {
    OptionalDouble pixelSize = simulation.setup().pixelSize();
    DiskSpace.require(
        stack, bytes(simulation, beadStack), "Lower frames or width, or choose another disk");
    try (Drafts drafts = new Drafts(inputs)) {
      AtomicFile stackFile = drafts.add("Stack", stack);
      drafts.add("Setup", setup).writeText(setupText(simulation));
      if (!simulation.heights().isPresent() || !simulation.emitters(0).isEmpty()) {
        writeTruth(simulation, drafts.add("Truth", truth), progress);
      }
      simulation
          .heights()
          .ifPresent(
              map -> TiffWriter.write(map, pixelSize, drafts.add("Heights", heights), progress));
      simulation
          .flatField()
          .ifPresent(
              dye -> TiffWriter.write(dye, pixelSize, drafts.add("Flat field", flat), progress));
      if (beadStack != null) {
        ImagePlus slices = TiffWriter.image(beadStack, progress);
        TiffWriter.calibrate(slices, pixelSize.getAsDouble()).pixelDepth = beadStack.zStep() / 1000;
        TiffWriter.write(slices, drafts.add("Beads", beads));
      }
      TiffWriter.write(simulation, pixelSize, stackFile, progress);
      written = drafts.commit();
      return true;
    } catch (CancellationException e) {
      progress.warn("Stopped, so nothing was saved.");
      return false;
    }
  }

  /** The stack for ImageJ to show. One that would crowd the heap stays on disk. */
  public ImagePlus open() {
    boolean isLarge = stack.toFile().length() > Runtime.getRuntime().maxMemory() / 4;
    return isLarge ? IJ.openVirtual(stack.toString()) : IJ.openImage(stack.toString());
  }

  /** Shows a stack at a size that lets single spots be seen. */
  public static void show(ImagePlus image) {
    image.show();
    if (image.getCanvas() != null) {
      int side = Math.max(image.getWidth(), image.getHeight());
      Zoom.set(image, Math.max(image.getCanvas().getMagnification(), SHOWN_SIDE / side));
    }
  }

  /** The files that were written, one a line. */
  @Override
  public String toString() {
    return written;
  }

  private String setupText(Simulation simulation) {
    Setup.Builder used = simulation.setup().toBuilder();
    simulation.flatField().ifPresent(dye -> used.set(Keys.ILLUMINATION, flat.toAbsolutePath()));
    return SetupFile.text(
        setup, used.build(), Collections.singletonList("A simulated microscope."));
  }

  /** About how large all files will be. */
  private static double bytes(Simulation simulation, BeadStack beadStack) {
    int depth = simulation.setup().noiseless() ? Float.BYTES : Short.BYTES;
    return bytes(simulation, depth)
        + (double) ROW_BYTES * simulation.emitters(0).size() * simulation.frames()
        + simulation.flatField().map(dye -> bytes(dye, depth)).orElse(0.0)
        + simulation.heights().map(map -> bytes(map, Float.BYTES)).orElse(0.0)
        + (beadStack == null ? 0 : bytes(beadStack, depth));
  }

  private static double bytes(Movie movie, int depth) {
    double plane = (double) depth * movie.width() * movie.height() + TAG_BYTES;
    return plane * movie.planes() * movie.frames();
  }

  private static void writeTruth(Simulation simulation, AtomicFile file, Progress progress) {
    boolean hasDepth = simulation.hasDepth();
    String depth = hasDepth ? "\"z [nm]\"," : "";
    StringBuilder text =
        new StringBuilder(
            "\"id\",\"frame\",\"x [nm]\",\"y [nm]\"," + depth + "\"intensity [photon]\"");
    text.append(simulation.blinksInSweep() ? ",\"whole\"" : "");
    text.append(simulation.identities(0).isPresent() ? ",\"track\"\n" : "\n");
    Map<Long, Long> tracks = new HashMap<>();
    long trackCount = 0;
    long id = 0;
    for (int frame = 0; frame < simulation.frames() && !progress.isCanceled(); frame++) {
      Optional<long[]> identities = simulation.identities(frame);
      Map<Long, Long> earlier = tracks;
      tracks = new HashMap<>();
      for (TrueEmitter emitter : simulation.emitters(frame)) {
        text.append(++id).append(',').append(frame + 1);
        text.append(cell(emitter.x())).append(cell(emitter.y()));
        text.append(hasDepth ? cell(emitter.z()) : "").append(cell(emitter.photons()));
        text.append(!simulation.blinksInSweep() ? "" : emitter.isWhole() ? ",1" : ",0");
        if (identities.isPresent()) {
          long identity = identities.get()[tracks.size()];
          tracks.put(
              identity, earlier.containsKey(identity) ? earlier.get(identity) : ++trackCount);
          text.append(',').append(tracks.get(identity));
        }
        text.append('\n');
      }
      file.writeText(text.toString());
      text.setLength(0);
    }
  }

  private static String cell(double value) {
    return "," + Numbers.fixed(value, DECIMALS);
  }
}

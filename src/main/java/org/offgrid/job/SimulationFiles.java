package org.offgrid.job;

import ij.IJ;
import ij.ImagePlus;
import ij.plugin.Zoom;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.offgrid.Progress;
import org.offgrid.io.TiffWriter;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.movie.Movie;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.setup.SettingsText;
import org.offgrid.setup.ViewLayout;
import org.offgrid.simulate.BeadStack;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TwoColours;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.Drafts;
import org.offgrid.text.FileErrors;

/** A simulation on disk: {@code NAME.tif}, {@code NAME.setup}, its truth and its calibrations. */
public final class SimulationFiles {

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
  public final Path viewBeads;
  public final Path[] viewSetups = new Path[2];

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
    viewBeads = named.resolveSibling(stem + ".views.tif");
    Arrays.setAll(viewSetups, view -> named.resolveSibling(stem + "." + (view + 1) + ".setup"));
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
        new TruthTable(Collections.singletonList(simulation))
            .write(drafts.add("Truth", truth), progress);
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

  /** The same for two colours, with each one's setup, and beads that register them. */
  public boolean write(TwoColours colours, Progress progress) {
    Simulation first = colours.views.get(0);
    DiskSpace.require(
        stack,
        2 * bytes(first, null) + bytes(colours.beadFields(), Float.BYTES),
        "Lower frames or width, or choose another disk");
    try (Drafts drafts = new Drafts(inputs)) {
      writeViews(colours.stack(), colours, drafts.add("Stack", stack), progress);
      Settings main =
          first
              .setup()
              .settings()
              .with(Keys.VIEWS, colours.layout)
              .with(Keys.VIEW_SETUPS, viewSetups);
      drafts
          .add("Setup", setup)
          .writeText(
              SetupFile.text(
                  setup, Setup.of(main), Collections.singletonList("A simulated microscope.")));
      for (int view = 0; view < viewSetups.length; view++) {
        Settings own = colours.views.get(view).setup().settings();
        Map<String, String> values = SettingsText.values(own);
        drafts
            .add("View " + (view + 1), viewSetups[view])
            .writeText(
                Stream.of(Keys.WAVELENGTH, Keys.DEPTHS, Keys.PSF_SIGMA)
                    .map(key -> key.name + "=" + values.get(key.name) + "\n")
                    .collect(Collectors.joining()));
      }
      new TruthTable(colours.views).write(drafts.add("Truth", truth), progress);
      first
          .heights()
          .ifPresent(
              map ->
                  TiffWriter.write(
                      map, first.setup().pixelSize(), drafts.add("Heights", heights), progress));
      writeViews(colours.beadFields(), colours, drafts.add("Beads", viewBeads), progress);
      written = drafts.commit();
      return true;
    } catch (CancellationException e) {
      progress.warn("Stopped, so nothing was saved.");
      return false;
    }
  }

  private static void writeViews(
      Movie movie, TwoColours colours, AtomicFile file, Progress progress) {
    ImagePlus image = TiffWriter.image(movie, progress);
    TiffWriter.calibrate(image, colours.views.get(0).setup().pixelSize().getAsDouble());
    if (colours.layout == ViewLayout.CHANNELS) {
      image.setDimensions(2, movie.planes() / 2, movie.frames());
      image.setOpenAsHyperStack(true);
    }
    TiffWriter.write(image, file);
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
}

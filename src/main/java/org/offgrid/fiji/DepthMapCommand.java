package org.offgrid.fiji;

import ij.IJ;
import ij.ImagePlus;
import java.awt.Rectangle;
import java.awt.Window;
import java.io.File;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.depthmap.DepthMap;
import org.offgrid.fiji.command.ImageInput;
import org.offgrid.fiji.command.MenuOrder;
import org.offgrid.fiji.command.MicroscopeCommand;
import org.offgrid.fiji.command.Windows;
import org.offgrid.fiji.display.SelectedRegion;
import org.offgrid.io.ImageSource;
import org.offgrid.job.DepthMapFiles;
import org.offgrid.job.DepthMapJob;
import org.offgrid.job.DepthMapOptions;
import org.offgrid.setup.Keys;
import org.offgrid.text.Names;
import org.scijava.command.Command;
import org.scijava.plugin.Menu;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Maps the height of a continuous sample into a hyperstack, a map of the misfit and a picture. */
@Plugin(
    type = Command.class,
    menu = {
      @Menu(label = "Plugins"),
      @Menu(label = "OffGrid"),
      @Menu(label = "OffGrid Depth Map...", weight = MenuOrder.DEPTH_MAP)
    },
    description = "Maps the height of membranes, adhesions and fibres, pixel by pixel.",
    headless = true)
public final class DepthMapCommand extends MicroscopeCommand {
  /** The active image, unless a script gives another. */
  @Parameter(required = false, persist = false)
  private ImagePlus image;

  @Parameter(
      label = "Stack",
      description = "A file, or in Fiji an open image's title. Default: the active image.",
      required = false,
      persist = false)
  private Object input;

  @Parameter(
      label = "Save map as",
      description = "The TIFF to write. The misfit, a PNG and the values used go beside it.",
      style = "save",
      required = false,
      persist = false)
  private File output;

  @Parameter(label = "Background", description = DepthMapOptions.BACKGROUND, persist = false)
  private String background = "auto";

  @Parameter(
      label = "Blank stack",
      description = DepthMapOptions.BLANK,
      required = false,
      persist = false)
  private File blank;

  @Parameter(
      label = "Smoothing (nm)",
      description = DepthMapOptions.SMOOTHING,
      required = false,
      persist = false)
  private Double smoothing;

  @Parameter(
      label = "Blue at z (nm)",
      description = "The low end of the picture's colors. Default: from the map.",
      min = "-100000",
      max = "100000",
      style = "group:Look",
      required = false,
      persist = false)
  private Double colorMin;

  @Parameter(
      label = "Red at z (nm)",
      description = "The high end of the picture's colors. Default: from the map.",
      min = "-100000",
      max = "100000",
      style = "group:Look",
      required = false,
      persist = false)
  private Double colorMax;

  @Parameter(
      label = "Significance (SD)",
      description = "How far the light must stand above the noise for a pixel to get a height.",
      required = false)
  private String significance;

  @Parameter(required = false)
  private String angleAxis;

  @Parameter(required = false, persist = false)
  private String channel;

  @Parameter(required = false, persist = false)
  private String position;

  @Parameter(required = false, persist = false)
  private String firstFrame;

  @Parameter(required = false, persist = false)
  private String lastFrame;

  @Parameter(required = false)
  private String threads;

  @Override
  protected void execute(Progress progress) {
    ImageInput stack = ImageInput.of(input, image);
    try (ImageSource source = stack.open()) {
      DepthMapJob job = job(stack, source);
      if (output == null && isInShell()) {
        job.check(Progress.SILENT);
        throw new InputException("output is missing. Name the TIFF to write, as in heights.tif.");
      }
      String files = job.execute(progress);
      if (isInShell()) {
        report(files);
      } else {
        show(job, stack);
      }
      String saved = output == null ? "." : ", saved in " + output + ".";
      progress.inform(job.heights() + " heights in " + Names.count(job.frames(), "frame") + saved);
    } catch (CancellationException e) {
      progress.warn("Stopped, so no map was made and no file was changed.");
    }
  }

  @Override
  protected void customize() {
    super.customize();
    dialog.sideFiles =
        () -> output == null ? Collections.emptyList() : DepthMapFiles.beside(output.toPath());
  }

  @Override
  protected Map<String, String> blankMeanings() {
    Map<String, String> meanings = super.blankMeanings();
    Keys.all().forEach(key -> meanings.put(key.name, key.description().ifBlank));
    meanings.put("angles", "two or more");
    meanings.put("psfSigma", "not needed");
    meanings.put("input", image == null ? "no image is open" : image.getTitle());
    meanings.put("output", "not saved");
    meanings.put("blank", "none");
    meanings.put("smoothing", "follows the light");
    return meanings;
  }

  private DepthMapJob job(ImageInput stack, ImageSource source) {
    DepthMapOptions options = new DepthMapOptions(background, pathOf(blank), smoothing);
    DepthMapJob job = new DepthMapJob(source, setup(), options).colouring(colorMin, colorMax);
    if (options.usesSelection()) {
      job.withSelection(stack.openImage().flatMap(SelectedRegion::of).orElse(null));
    }
    stack.file().ifPresent(job::protecting);
    job.writingTo(pathOf(output));
    return isInShell() ? job : job.keeping();
  }

  /** The heights come last, so that they are the active image. */
  private void show(DepthMapJob job, ImageInput stack) {
    String name = stack.name().replaceFirst("\\.[A-Za-z]\\w{1,4}$", "");
    List<DepthMap> maps = job.maps();
    ImagePlus misfit;
    ImagePlus picture;
    ImagePlus heights;
    if (maps.isEmpty()) {
      misfit = IJ.openVirtual(DepthMapFiles.misfitBeside(output.toPath()).toString());
      picture = new ImagePlus(name + " picture", job.picture());
      heights = IJ.openVirtual(output.getPath());
    } else {
      misfit = job.images().misfit(name + " misfit", maps);
      picture = job.images().picture(name + " picture", maps);
      heights = job.images().heights(name + " depth map", maps);
    }
    misfit.show();
    picture.show();
    heights.show();
    if (heights.getWindow() != null && picture.getWindow() != null) {
      Windows.runOnEventThread(() -> placeBeside(heights.getWindow(), picture.getWindow()));
      IJ.selectWindow(heights.getID());
    }
  }

  private static void placeBeside(Window left, Window right) {
    Rectangle screen = left.getGraphicsConfiguration().getBounds();
    int room = screen.x + screen.width - right.getWidth();
    int x = Math.max(screen.x, Math.min(left.getX(), room - left.getWidth()));
    left.setLocation(x, left.getY());
    right.setLocation(Math.min(x + left.getWidth(), Math.max(screen.x, room)), left.getY());
  }
}

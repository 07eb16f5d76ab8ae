package org.offgrid.fiji;

import ij.ImagePlus;
import java.io.File;
import java.nio.file.Path;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.command.MenuOrder;
import org.offgrid.fiji.tables.OutputFiles;
import org.offgrid.fiji.tables.Pictures;
import org.offgrid.fiji.tables.TableCommand;
import org.offgrid.postprocess.Filter;
import org.offgrid.render.Bounds;
import org.offgrid.render.Palette;
import org.offgrid.render.Picture;
import org.offgrid.render.Renderer;
import org.offgrid.render.RingCorrelation;
import org.offgrid.render.View;
import org.offgrid.table.Spots;
import org.offgrid.text.Names;
import org.scijava.command.Command;
import org.scijava.plugin.Menu;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Draws a table as a calibrated image, and measures its resolution. */
@Plugin(
    type = Command.class,
    menu = {
      @Menu(label = "Plugins"),
      @Menu(label = "OffGrid"),
      @Menu(label = "OffGrid Render...", weight = MenuOrder.RENDER)
    },
    description = "Draws a table as a super-resolved image, and measures its resolution.",
    headless = true)
public final class RenderCommand extends TableCommand {
  /** How one localization is drawn. */
  public enum Style {
    GAUSSIAN,
    HISTOGRAM
  }

  /** What a pixel shows. */
  public enum Coloring {
    AUTO,
    DEPTH,
    GRAY,
    CHANNEL
  }

  @Parameter(
      label = "Table",
      description = "A CSV file of localizations. The shell needs one. Default: the Results table.",
      required = false,
      persist = false)
  private File input;

  @Parameter(
      label = "Save picture as",
      description = "A .tif or .png file. Default in the shell: NAME.render.tif beside the input.",
      style = "save",
      required = false,
      persist = false)
  private File output;

  @Parameter(
      label = "Pixel size (nm)",
      description = "The size of a pixel of the picture.",
      min = "0.001",
      max = "1000000000000")
  private double pixelSize = 10;

  @Parameter(
      label = "Style",
      description = "A Gaussian for each localization, or a count of them in each pixel.")
  private Style style = Style.GAUSSIAN;

  @Parameter(
      label = "View",
      description = "From the top, from the side (xz, yz), or a stack of slices in z.")
  private View view = View.TOP;

  @Parameter(
      label = "Color",
      description =
          "By depth, by channel, or gray in 32 bits. auto is by depth for a 3D table, but not for a histogram or a stack.")
  private Coloring color = Coloring.AUTO;

  @Parameter(
      label = "Draw rows with",
      description = "A condition on any columns, such as uncertainty_xy < 20. Default: all rows.",
      required = false)
  private String filter;

  @Parameter(
      label = "Measure resolution",
      description = "Whether to measure the resolution by Fourier ring correlation.")
  private boolean frc;

  @Parameter(
      label = "Lateral blur (nm)",
      description = "The Gaussians' sigma in x and y. Default: each row's uncertainty, or 12.",
      min = "0",
      max = "10000",
      style = "group:Look",
      required = false)
  private Double blur;

  @Parameter(
      label = "Axial blur (nm)",
      description = "The Gaussians' sigma in z. Default: each row's uncertainty, or 30.",
      min = "0",
      max = "10000",
      style = "group:Look",
      required = false)
  private Double blurZ;

  @Parameter(
      label = "Enlarge sparse spots",
      description =
          "Whether spots too few and small to be seen are drawn wider than their uncertainty.",
      style = "group:Look",
      persist = false)
  private boolean enlarge;

  @Parameter(
      label = "Color by column",
      description = "Such as frame, track or intensity, in place of the depth.",
      style = "group:Look",
      required = false,
      persist = false)
  private String colorBy;

  @Parameter(
      label = "Lookup table",
      description = "viridis and blueorange suit colour-blind readers.",
      style = "group:Look")
  private Palette lut = Palette.RAINBOW;

  @Parameter(
      label = "Draw tracks",
      description = "Whether lines join the rows of each track.",
      style = "group:Look",
      persist = false)
  private boolean trails;

  @Parameter(
      label = "First color at",
      description = "The low end of the color scale. Default: that of the region.",
      min = "-100000000000",
      max = "100000000000",
      style = "group:Look",
      required = false,
      persist = false)
  private Double colorMin;

  @Parameter(
      label = "Last color at",
      description = "The high end of the color scale. Default: that of the region.",
      min = "-100000000000",
      max = "100000000000",
      style = "group:Look",
      required = false,
      persist = false)
  private Double colorMax;

  @Parameter(
      label = "Slice thickness (nm)",
      description = "The step in z of a stack.",
      min = "0.001",
      max = "1000000",
      style = "group:Look")
  private double zStep = 50;

  @Parameter(
      label = "Gamma",
      description = "Under 1, it brightens the dim parts of a color picture or a PNG file.",
      min = "0.1",
      max = "5",
      style = "group:Look")
  private double gamma = Picture.GAMMA;

  @Parameter(
      label = "Scale bar and color bar",
      description = "Whether a color picture or a PNG file gets a strip with these bars.",
      style = "group:Look")
  private boolean bars = true;

  @Parameter(
      label = "x from (nm)",
      description = "The least x to draw. Default: that of the data.",
      min = "-100000000000",
      max = "100000000000",
      style = "group:Region",
      required = false,
      persist = false)
  private Double xMin;

  @Parameter(
      label = "x to (nm)",
      description = "The greatest x to draw. Default: that of the data.",
      min = "-100000000000",
      max = "100000000000",
      style = "group:Region",
      required = false,
      persist = false)
  private Double xMax;

  @Parameter(
      label = "y from (nm)",
      description = "The least y to draw. Default: that of the data.",
      min = "-100000000000",
      max = "100000000000",
      style = "group:Region",
      required = false,
      persist = false)
  private Double yMin;

  @Parameter(
      label = "y to (nm)",
      description = "The greatest y to draw. Default: that of the data.",
      min = "-100000000000",
      max = "100000000000",
      style = "group:Region",
      required = false,
      persist = false)
  private Double yMax;

  @Parameter(
      label = "z from (nm)",
      description =
          "The least z to draw, and the end of the color scale. Default: that of the data.",
      min = "-100000000000",
      max = "100000000000",
      style = "group:Region",
      required = false,
      persist = false)
  private Double zMin;

  @Parameter(
      label = "z to (nm)",
      description =
          "The greatest z to draw, and the end of the color scale. Default: that of the data.",
      min = "-100000000000",
      max = "100000000000",
      style = "group:Region",
      required = false,
      persist = false)
  private Double zMax;

  @Parameter(
      label = "Save plot as",
      description =
          "A PNG file of the correlation. Default without a display: NAME.frc.png beside the output.",
      style = "save,group:Resolution",
      required = false,
      persist = false)
  private File plot;

  @Parameter(
      label = "Save curve as",
      description = "A CSV file of the correlation at each frequency.",
      style = "save,group:Resolution",
      required = false,
      persist = false)
  private File curve;

  @Parameter(
      label = "Blocks of frames",
      description = "Into how many blocks the movie is cut, which go to the two halves in turn.",
      min = "2",
      max = "1000000",
      style = "group:Resolution")
  private int frcBlocks = RingCorrelation.BLOCKS;

  @Override
  protected void process(OutputFiles files, Progress progress) {
    files.protect(input);
    Path target =
        files.reserve("output", target(output, input, ".render.tif"), "tif", "tiff", "png");
    boolean asPng = Pictures.isPng(target);
    if (asPng && view == View.STACK) {
      throw new InputException("A PNG file cannot hold a stack. Let output end in .tif.");
    }
    if (!frc && (plot != null || curve != null)) {
      throw new InputException("plot and curve show the resolution, so they need frc=true.");
    }
    Path plotFile = frc ? files.reserve("plot", plotTarget(plot, target, ".frc.png"), "png") : null;
    Path curveFile = files.reserveTable("curve", curve);
    Bounds[] bounds = {
      new Bounds(0, xMin, xMax), new Bounds(1, yMin, yMax), new Bounds(2, zMin, zMax)
    };
    Spots spots = read(input, progress);
    Filter.apply("filter", filter, spots.table());
    Picture picture =
        renderer(spots, bounds).palette(lut).trails(trails).render(pixelSize, progress);
    ImagePlus image =
        Pictures.image(input == null ? "Results" : input.getName(), picture, asPng, gamma, bars);
    if (spots.size() == 0) {
      progress.warn("There are no localizations to draw, so the picture is black.");
    }
    files.write(target, file -> Pictures.write(image, asPng, file));
    RingCorrelation rings = frc ? RingCorrelation.of(spots, frcBlocks, progress) : null;
    if (frc) {
      files.write(plotFile, rings.chart());
      files.write(curveFile, rings.table(), progress);
    }
    files.commit(progress);
    String size = image.getWidth() + " x " + image.getHeight();
    report("Drew " + Names.count(spots.size(), "localization") + " on " + size + " pixels.");
    if (frc) {
      report(rings.toString());
      image.setProp("frc", rings.resolution());
      show(rings.chart());
    }
    if (!isInShell()) {
      image.show();
    }
  }

  /** People look at their picture, while a macro may measure it. */
  @Override
  protected void customize() {
    dialog.setText("enlarge", "true");
  }

  private Renderer renderer(Spots spots, Bounds[] bounds) {
    Renderer renderer = new Renderer(spots, view, bounds).sliceStep(zStep).enlarge(enlarge);
    boolean isHistogram = style == Style.HISTOGRAM;
    renderer.blur(isHistogram ? 0 : orNaN(blur), isHistogram ? 0 : orNaN(blurZ));
    if (color == Coloring.CHANNEL || colorBy != null && !colorBy.trim().isEmpty()) {
      return renderer.colourBy(color == Coloring.CHANNEL ? "channel" : colorBy, colorMin, colorMax);
    }
    boolean suitsColor = spots.hasDepth() && !isHistogram && view != View.STACK;
    return color == Coloring.DEPTH || color == Coloring.AUTO && suitsColor
        ? renderer.colourByDepth(colorMin, colorMax)
        : renderer;
  }
}

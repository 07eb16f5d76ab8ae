package org.offgrid.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;
import org.offgrid.movie.Axes;
import org.offgrid.movie.Axis;
import org.offgrid.setup.AngleAxis;

/** OME-TIFF, whose XML lists the images of a set of files, and the page of each plane. */
final class OmeFormat extends TiffFormat {
  /** The opened file's largest image, and those like it that share files with it. */
  private final List<OmeXml.Image> images = new ArrayList<>();

  private final Map<String, Path> found = new HashMap<>();
  private final Set<Path> files = new LinkedHashSet<>();
  private final List<String> missing = new ArrayList<>();

  /** Null if the XML is damaged. */
  private final OmeFiles source;

  private OmeFormat(TiffFile tiff, OmeFiles source) throws IOException {
    super(tiff);
    this.source = source;
    if (source != null && source.ownName != null) {
      chooseImages();
    }
    for (OmeXml.Image image : images) {
      for (String name : image.files()) {
        if (!found.containsKey(name)) {
          Path path = source.find(name);
          found.put(name, path);
          if (path == null) {
            missing.add(name);
          } else {
            files.add(path);
          }
        }
      }
    }
    files.add(tiff.path);
  }

  static TiffFormat recognize(TiffFile tiff) throws IOException {
    if (!OmeXml.describes(tiff.head)) {
      return null;
    }
    try {
      return new OmeFormat(tiff, new OmeFiles(tiff));
    } catch (XMLStreamException e) {
      return new OmeFormat(tiff, null);
    }
  }

  @Override
  List<Path> files() {
    return new ArrayList<>(files);
  }

  @Override
  StackMetadata read(TiffSet set) throws IOException {
    if (images.isEmpty()) {
      return withoutPageList(set.planes());
    }
    OmeXml.Image model = images.get(0);
    PixelSize pixelSize = model.pixelSize(tiff.resolution());
    // Micro-Manager notes the interval that was asked for, which the camera may not have kept.
    pixelSize = tiff.isMicroManagers() ? pixelSize.withInterval(0, "s") : pixelSize;
    int frames = images.stream().mapToInt(image -> image.size('T')).max().orElse(1);
    Axes each = StackMetadata.axes(model.order(), model.size('C'), model.size('Z'), frames);
    if (source.xml.images.size() == 1 && each.size() < set.planes()) {
      return StackMetadata.doubtful(set.planes(), pixelSize, "The image is described as " + each);
    }
    Axis apart = tiff.isMicroManagers() ? Axis.POSITIONS : frames > 1 ? Axis.IMAGES : Axis.SERIES;
    Axes axes = each.then(apart, images.size());
    int[] strides = {
      each.stride(AngleAxis.CHANNELS), each.stride(AngleAxis.SLICES), each.stride(AngleAxis.FRAMES)
    };
    int[] places = new int[set.planes()];
    Arrays.fill(places, -1);
    for (int i = 0; i < images.size(); i++) {
      for (OmeXml.Block block : images.get(i).blocks) {
        place(set, images.get(i), block, i * each.size(), strides, places);
      }
    }
    long unused = Arrays.stream(places).filter(place -> place < 0).count();
    return StackMetadata.placed(axes, pixelSize, places)
        .coloured(new ChannelColours(model.colours))
        .noting(Siblings.missing(missing))
        .noting(
            unused > 0 || tiff.survey().hasOtherImages()
                ? "The file holds other images beside the one of " + each + ", which are left out."
                : null);
  }

  private void chooseImages() {
    Set<String> reached = new HashSet<>(Arrays.asList(source.ownName, OmeXml.HERE));
    OmeXml.Image largest =
        source.xml.images.stream()
            .filter(image -> !Collections.disjoint(image.files(), reached))
            .max(
                Comparator.comparingDouble(OmeXml.Image::planes)
                    .thenComparingInt(image -> image.size('X')))
            .orElse(null);
    int known = -1;
    while (largest != null && images.size() > known) {
      known = images.size();
      images.clear();
      images.addAll(
          source.xml.images.stream()
              .filter(image -> image.geometry().equals(largest.geometry()))
              .filter(image -> !Collections.disjoint(image.files(), reached))
              .collect(Collectors.toList()));
      images.forEach(image -> reached.addAll(image.files()));
    }
  }

  /** Where the XML does not say which page is which, the planes must simply fill its one image. */
  private StackMetadata withoutPageList(int planes) throws IOException {
    tiff.survey().requireOneKind();
    if (source == null) {
      return StackMetadata.doubtful(planes, tiff.resolution(), "The image's OME-XML is damaged");
    }
    if (source.xml.images.isEmpty()) {
      String where = source.xml.metadataFile == null ? "another file" : source.xml.metadataFile;
      return StackMetadata.doubtful(
          planes, tiff.resolution(), "The image's axes are in " + where + ", which is missing");
    }
    OmeXml.Image image = source.xml.images.get(0);
    PixelSize pixelSize = image.pixelSize(tiff.resolution());
    if (source.ownName == null) {
      return StackMetadata.doubtful(
          planes, pixelSize, "The image is one file of an OME set that knows it by another name");
    }
    Axes axes =
        StackMetadata.axes(image.order(), image.size('C'), image.size('Z'), image.size('T'));
    if (axes.size() > planes) {
      throw new TruncatedException(planes, axes.size());
    }
    return axes.size() == planes
        ? StackMetadata.of(axes, pixelSize)
        : StackMetadata.doubtful(planes, pixelSize, "The image is described as " + axes);
  }

  /**
   * Notes where a block's planes belong, given their image's first place and its C, Z, T strides.
   */
  private void place(
      TiffSet set, OmeXml.Image image, OmeXml.Block block, int origin, int[] strides, int[] places)
      throws IOException {
    Path path = found.get(block.file);
    if (path == null || set.firstPlane(path) < 0) {
      return;
    }
    TiffSurvey survey = set.file(path).survey();
    int[] at = {block.first('C'), block.first('Z'), block.first('T')};
    for (long page = block.firstPage; page - block.firstPage < block.pages; page++) {
      int plane = survey.planeOn(page);
      if (plane < 0 || !step(image, at, 0, survey.samples)) {
        return;
      }
      plane += set.firstPlane(path);
      // Micro-Manager lets a plane that it skipped point to the page of an earlier one.
      for (int sample = 0; sample < survey.samples && places[plane + sample] < 0; sample++) {
        int channel = at[0] * survey.samples + sample;
        places[plane + sample] =
            origin + channel * strides[0] + at[1] * strides[1] + at[2] * strides[2];
      }
      step(image, at, 1, survey.samples);
    }
  }

  /** Moves C, Z and T on by some pages. False once they are past the image. */
  private static boolean step(OmeXml.Image image, int[] at, int pages, int samples) {
    int carry = pages;
    boolean isInside = true;
    String order = image.order();
    for (char axis : order.toCharArray()) {
      int i = "CZT".indexOf(axis);
      int length = image.size(axis) / (axis == 'C' ? samples : 1);
      at[i] += carry;
      carry = carry > 0 && at[i] == length && axis != order.charAt(2) ? 1 : 0;
      at[i] = carry > 0 ? 0 : at[i];
      isInside &= at[i] < length;
    }
    return isInside;
  }
}

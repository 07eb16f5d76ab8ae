package org.offgrid.io;

import java.io.IOException;
import org.offgrid.movie.Axes;
import org.offgrid.movie.Axis;

/** The arrays of Python's tifffile. Each call that wrote to the file made a series. */
final class TifffileFormat extends TiffFormat {
  private static final int SOFTWARE = 305;

  private TifffileFormat(TiffFile tiff) {
    super(tiff);
  }

  static TiffFormat recognize(TiffFile tiff) throws IOException {
    return wrote(tiff) ? new TifffileFormat(tiff) : null;
  }

  static boolean wrote(TiffFile tiff) throws IOException {
    return !ImageJFormat.describes(tiff.head)
        && (tiff.first.text(SOFTWARE, 8).equals("tifffile") || TifffileShape.isOn(tiff.first));
  }

  @Override
  StackMetadata read(TiffSet set) throws IOException {
    TiffSurvey survey = tiff.survey();
    TifffileShape shape = TifffileShape.on(survey.first, survey);
    StackMetadata layout;
    if (shape == null) {
      survey.requireOneKind();
      Axes pages = Axes.of(1, survey.samples, survey.planes() / survey.samples);
      layout =
          TifffileShape.isOn(survey.first)
              ? StackMetadata.doubtful(
                  survey.planes(), tiff.resolution(), "The image's shape does not fit its pages")
              : StackMetadata.of(
                  survey.samples > 1 ? pages : Axes.of(1, survey.planes(), 1), tiff.resolution());
    } else {
      shape.requireImagesOnPages();
      layout = series(shape, survey).noting(shape.doubt());
    }
    if (survey.isPacked && survey.isTaggedAsColour()) {
      layout =
          layout.doubting(
              "The image is tagged as RGB, as tifffile tags any array that ends in an axis of 3 or"
                  + " 4. That axis is taken for planes of camera counts. Confirm with"
                  + " angleAxis=interleaved.");
    }
    return survey.hasOtherImages()
        ? layout.noting("The file's series of another size or type are left out.")
        : layout;
  }

  private StackMetadata series(TifffileShape shape, TiffSurvey survey) throws IOException {
    Axes each = shape.axes();
    int planes = survey.planes();
    boolean isUniform = planes % each.size() == 0;
    boolean isPlain = each.size() == 1;
    for (int plane = each.size(); plane < planes && (isUniform || isPlain); plane += each.size()) {
      TifffileShape next = TifffileShape.on(survey.page(plane), survey);
      isUniform &= next != null && next.isSameAs(shape);
      isPlain &= next == null || next.axes().size() == 1;
    }
    if (isPlain) {
      return StackMetadata.plain(planes, tiff.resolution());
    }
    return isUniform
        ? StackMetadata.of(each.then(Axis.SERIES, planes / each.size()), tiff.resolution())
        : StackMetadata.doubtful(
            planes, tiff.resolution(), "The file holds series of different shapes");
  }
}

package org.offgrid.io;

import java.awt.image.Raster;
import java.io.IOException;
import javax.imageio.ImageReader;
import javax.imageio.spi.ImageReaderSpi;
import javax.imageio.stream.FileImageInputStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** Reads planes with TwelveMonkeys, which the standalone jar holds and Fiji does not. */
final class ImageIoTiffReader implements PlaneReader {
  /** Named, because the JDK's own reader for the format lacks BigTIFF and 16-bit predictors. */
  private static final String PROVIDER =
      "com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi";

  private final ImageReader reader;
  private final TiffSurvey survey;

  private ImageIoTiffReader(ImageReader reader, TiffSurvey survey) {
    this.reader = reader;
    this.survey = survey;
  }

  /** Null if the library is not there. */
  static PlaneReader open(BufferedFile file, TiffSurvey survey) throws IOException {
    ImageReaderSpi provider;
    try {
      provider =
          Class.forName(PROVIDER).asSubclass(ImageReaderSpi.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException absent) {
      return null;
    }
    ImageReader reader = provider.createReaderInstance();
    file.seek(0);
    reader.setInput(
        new FileImageInputStream(file) {
          /** The stream's finalizer must not close the file, which its owner does. */
          @Override
          public void close() {}
        });
    return reader.getNumImages(true) > survey.pageIndex(survey.planes() - 1)
        ? new ImageIoTiffReader(reader, survey)
        : null;
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> read(int index) throws IOException {
    Raster page = reader.readRaster(survey.pageIndex(index), null);
    int[] band = {index % survey.samples};
    Object samples =
        (survey.samples == 1
                ? page
                : page.createChild(0, 0, survey.width, survey.height, 0, 0, band))
            .getDataElements(0, 0, survey.width, survey.height, null);
    return Samples.of(samples, survey);
  }
}

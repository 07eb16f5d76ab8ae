package org.offgrid.io;

import ij.io.FileInfo;
import ij.io.ImageReader;
import ij.io.RandomAccessStream;
import ij.io.TiffDecoder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.util.zip.InflaterInputStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** Reads planes with ImageJ's TIFF decoder, without the classes that need a display. */
final class ImageJTiffReader implements PlaneReader {
  private final BufferedFile file;
  private final TiffSurvey survey;
  private final FileInfo[] pages;

  private ImageJTiffReader(BufferedFile file, TiffSurvey survey, FileInfo[] pages) {
    this.file = file;
    this.survey = survey;
    this.pages = pages;
  }

  /** Null if ImageJ would misread the file, or sees fewer planes than it has. */
  static PlaneReader open(BufferedFile file, TiffSurvey survey) throws IOException {
    if (!survey.suitsImageJ()) {
      return null;
    }
    FileInfo[] pages;
    try (BufferedFile directories = file.reopen()) {
      pages = new Decoder(directories).getTiffInfo();
    } catch (IOException unsupported) {
      return null;
    }
    int lastPage = survey.isOneRun() ? 0 : survey.pageIndex(survey.planes() - 1);
    return pages == null || pages.length <= lastPage
        ? null
        : new ImageJTiffReader(file, survey, pages);
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> read(int index) throws IOException {
    FileInfo page = pages[survey.isOneRun() ? 0 : survey.pageIndex(index)];
    file.seek(page.getOffset() + (survey.isOneRun() ? index * survey.planeBytes() : 0));
    Object samples = new StrictReader(page).readPixels(new RandomAccessStream(file), 0);
    if (samples == null || Array.getLength(samples) != survey.width * survey.height) {
      throw TiffTags.damaged("plane " + (index + 1) + " cannot be decoded");
    }
    return page.fileType == FileInfo.GRAY16_SIGNED
        ? Samples.unshift((short[]) samples, survey.width, survey.height)
        : Samples.of(samples, survey);
  }

  /** ImageJ's own inflation never ends on a stream that is cut short, and hides other damage. */
  private static final class StrictReader extends ImageReader {
    StrictReader(FileInfo page) {
      super(page);
    }

    @Override
    public byte[] zipUncompress(byte[] input) {
      ByteArrayOutputStream inflated = new ByteArrayOutputStream();
      try (InputStream stream = new InflaterInputStream(new ByteArrayInputStream(input))) {
        byte[] buffer = new byte[8192];
        for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
          inflated.write(buffer, 0, count);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return inflated.toByteArray();
    }
  }

  private static final class Decoder extends TiffDecoder {
    Decoder(BufferedFile file) {
      super(new RandomAccessStream(file), "");
      // The constructor's own stream would keep all that it passes in memory.
      in = new RandomAccessStream(file);
    }
  }
}

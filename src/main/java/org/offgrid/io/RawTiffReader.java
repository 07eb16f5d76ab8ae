package org.offgrid.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** Copies plain samples, which need no decoder. That is fastest, and keeps every value exact. */
final class RawTiffReader implements PlaneReader {
  /** So much is read at a time, and is still in the cache when it is copied on. */
  private static final int CHUNK_BYTES = 1 << 15;

  private final BufferedFile file;
  private final TiffSurvey survey;
  private final byte[] chunk = new byte[CHUNK_BYTES];

  private RawTiffReader(BufferedFile file, TiffSurvey survey) {
    this.file = file;
    this.survey = survey;
  }

  /** Null unless the samples are uncompressed and of a type that Java has. */
  static PlaneReader open(BufferedFile file, TiffSurvey survey) {
    int bits = survey.bits;
    boolean isPrimitive = bits == 32 || (survey.isFloat ? bits == 64 : bits == 8 || bits == 16);
    boolean fitsArray = survey.planeBytes() * survey.samples < Integer.MAX_VALUE;
    return survey.isRaw() && isPrimitive && fitsArray ? new RawTiffReader(file, survey) : null;
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> read(int index) throws IOException {
    int sample = index % survey.samples;
    int size = survey.bits / 8;
    int stride = survey.isPacked ? survey.samples * size : size;
    int count = survey.width * survey.height;
    Object plane = newPlane(count);
    file.seek(survey.start(index) + (survey.isPacked ? 0 : sample * survey.planeBytes()));
    byte[] bytes = stride > CHUNK_BYTES ? new byte[stride] : chunk;
    for (int done = 0; done < count; done += bytes.length / stride) {
      int part = Math.min(count - done, bytes.length / stride);
      file.readFully(bytes, 0, part * stride);
      for (int i = 0; stride > size && i < part; i++) {
        System.arraycopy(bytes, i * stride + sample * size, bytes, i * size, size);
      }
      for (int i = 0; survey.isReversed && i < part * size; i++) {
        bytes[i] = (byte) (Integer.reverse(bytes[i]) >>> 24);
      }
      copy(ByteBuffer.wrap(bytes).order(survey.tags.order()), plane, done, part);
    }
    return Samples.of(plane, survey);
  }

  private Object newPlane(int count) {
    if (survey.isFloat) {
      return survey.bits == 64 ? new double[count] : new float[count];
    }
    return survey.bits == 8
        ? new byte[count]
        : survey.bits == 16 ? new short[count] : new int[count];
  }

  private static void copy(ByteBuffer bytes, Object plane, int at, int count) {
    if (plane instanceof short[]) {
      bytes.asShortBuffer().get((short[]) plane, at, count);
    } else if (plane instanceof float[]) {
      bytes.asFloatBuffer().get((float[]) plane, at, count);
    } else if (plane instanceof double[]) {
      bytes.asDoubleBuffer().get((double[]) plane, at, count);
    } else if (plane instanceof int[]) {
      bytes.asIntBuffer().get((int[]) plane, at, count);
    } else {
      bytes.get((byte[]) plane, at, count);
    }
  }
}

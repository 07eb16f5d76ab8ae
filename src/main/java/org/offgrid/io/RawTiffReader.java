package org.offgrid.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** Copies plain samples, which need no decoder. That is fastest, and keeps every value exact. */
final class RawTiffReader implements PlaneReader {
  private final BufferedFile file;
  private final TiffSurvey survey;
  private byte[] buffer;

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
    if (buffer == null || survey.bits == 8) {
      buffer = new byte[(int) survey.planeBytes() * (survey.isPacked ? survey.samples : 1)];
    }
    file.seek(survey.start(index) + (survey.isPacked ? 0 : sample * survey.planeBytes()));
    file.readFully(buffer);
    byte[] bytes = survey.isPacked ? unpack(sample) : buffer;
    for (int i = 0; survey.isReversed && i < bytes.length; i++) {
      bytes[i] = (byte) (Integer.reverse(bytes[i]) >>> 24);
    }
    return Samples.of(typed(ByteBuffer.wrap(bytes).order(survey.tags.order())), survey);
  }

  private byte[] unpack(int sample) {
    int size = survey.bits / 8;
    byte[] plane = new byte[(int) survey.planeBytes()];
    for (int at = 0; at < plane.length; at += size) {
      System.arraycopy(buffer, at * survey.samples + sample * size, plane, at, size);
    }
    return plane;
  }

  private Object typed(ByteBuffer bytes) {
    int count = survey.width * survey.height;
    if (survey.bits == 8) {
      return bytes.array();
    }
    if (survey.bits == 16) {
      short[] shorts = new short[count];
      bytes.asShortBuffer().get(shorts);
      return shorts;
    }
    if (survey.bits == 64) {
      double[] doubles = new double[count];
      bytes.asDoubleBuffer().get(doubles);
      return doubles;
    }
    if (survey.isFloat) {
      float[] floats = new float[count];
      bytes.asFloatBuffer().get(floats);
      return floats;
    }
    int[] ints = new int[count];
    bytes.asIntBuffer().get(ints);
    return ints;
  }
}

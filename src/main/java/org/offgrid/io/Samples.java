package org.offgrid.io;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;

/** Makes ImgLib2 planes of the arrays that decoders give. */
final class Samples {
  private Samples() {}

  /** A plane of a TIFF, with the sign that the file gives it. */
  static RandomAccessibleInterval<? extends RealType<?>> of(Object array, TiffSurvey survey) {
    return survey.isShifted
        ? unshift((short[]) array, survey.width, survey.height)
        : wrap(array, survey.isSigned, survey.width, survey.height);
  }

  /** Wraps a primitive array without a copy. */
  static RandomAccessibleInterval<? extends RealType<?>> wrap(
      Object array, boolean isSigned, int width, int height) {
    if (array instanceof short[]) {
      short[] shorts = (short[]) array;
      return isSigned
          ? ArrayImgs.shorts(shorts, width, height)
          : ArrayImgs.unsignedShorts(shorts, width, height);
    }
    if (array instanceof byte[]) {
      byte[] bytes = (byte[]) array;
      return isSigned
          ? ArrayImgs.bytes(bytes, width, height)
          : ArrayImgs.unsignedBytes(bytes, width, height);
    }
    if (array instanceof int[]) {
      int[] ints = (int[]) array;
      return isSigned
          ? ArrayImgs.ints(ints, width, height)
          : ArrayImgs.unsignedInts(ints, width, height);
    }
    return array instanceof float[]
        ? ArrayImgs.floats((float[]) array, width, height)
        : ArrayImgs.doubles((double[]) array, width, height);
  }

  /** A copy of signed 16-bit values, which ImageJ holds with 32768 added. */
  static RandomAccessibleInterval<? extends RealType<?>> unshift(
      short[] shifted, int width, int height) {
    short[] signed = new short[shifted.length];
    for (int i = 0; i < signed.length; i++) {
      signed[i] = (short) (shifted[i] ^ 0x8000);
    }
    return wrap(signed, true, width, height);
  }
}

package org.offgrid.io;

import java.io.IOException;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** Gives the planes of one image by their stored index, from 0. */
interface PlaneReader {
  RandomAccessibleInterval<? extends RealType<?>> read(int index) throws IOException;
}

package org.offgrid.psf;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoubleFunction;

/**
 * Tables of a PSF for a geometric series of widths, each made when it is first needed. Thread-safe.
 */
final class BlurLadder<T> {
  /** In nm². */
  final double mostBlur;

  private final double variance;
  private final double logStep;
  private final int lowest;
  private final DoubleFunction<T> maker;
  private final AtomicReferenceArray<T> tables;

  /**
   * For a PSF of a width in nm.
   *
   * @param least the narrowest width, as a multiple of that one
   * @param step the ratio of neighbouring widths
   * @param maker takes a blur in nm²
   */
  BlurLadder(double width, double least, double most, double step, DoubleFunction<T> maker) {
    this.maker = maker;
    variance = width * width;
    logStep = 2 * Math.log(step);
    mostBlur = variance * (most * most - 1);
    lowest = rung(variance * (least * least - 1));
    tables = new AtomicReferenceArray<>(rung(mostBlur) - lowest + 1);
  }

  private int rung(double blur) {
    return (int) Math.round(Math.log1p(Math.max(blur / variance, -0.9)) / logStep);
  }

  T nearest(double blur) {
    int index = Math.max(0, Math.min(rung(blur) - lowest, tables.length() - 1));
    if (tables.get(index) == null) {
      tables.compareAndSet(
          index, null, maker.apply(variance * Math.expm1((index + lowest) * logStep)));
    }
    return tables.get(index);
  }
}

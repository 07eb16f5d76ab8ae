package org.offgrid.kernel;

/** The kernels that one kind of spot needs, beside those that pass over images. */
public enum KernelKind {
  GAUSSIAN,

  /** The same in several planes. */
  GAUSSIAN_SWEEP,
  SAMPLED,
  NOISELESS;

  public static KernelKind of(boolean noiseless, boolean sampled, int planes) {
    return noiseless ? NOISELESS : sampled ? SAMPLED : planes > 1 ? GAUSSIAN_SWEEP : GAUSSIAN;
  }
}

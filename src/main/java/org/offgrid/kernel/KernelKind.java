package org.offgrid.kernel;

/** The kernels that one kind of spot needs, beside those that pass over images. */
public enum KernelKind {
  GAUSSIAN,
  SAMPLED,
  NOISELESS;

  public static KernelKind of(boolean noiseless, boolean sampled) {
    return noiseless ? NOISELESS : sampled ? SAMPLED : GAUSSIAN;
  }
}

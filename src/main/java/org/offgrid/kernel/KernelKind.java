package org.offgrid.kernel;

/** The kernels that one kind of spot needs, beside those that pass over images. */
public enum KernelKind {
  GAUSSIAN,
  SAMPLED,
  NOISELESS
}

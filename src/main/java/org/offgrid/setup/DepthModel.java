package org.offgrid.setup;

/** How excitation falls with height, given angles. */
public enum DepthModel {
  EVANESCENT,
  PAPER
}

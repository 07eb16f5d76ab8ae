package org.offgrid.analysis.simulate;

import org.offgrid.InputException;
import org.offgrid.table.Numbers;

/** The check of a key's range. */
final class Limits {
  private Limits() {}

  /** Returns the value, or throws an error that names the key. */
  static double check(String key, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new InputException(
          key
              + " must be from "
              + Numbers.exact(least)
              + " to "
              + Numbers.exact(most)
              + ", not "
              + Numbers.brief(value)
              + ".");
    }
    return value;
  }
}

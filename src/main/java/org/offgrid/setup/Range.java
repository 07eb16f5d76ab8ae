package org.offgrid.setup;

import org.offgrid.text.Numbers;

/** The numbers that a key takes, and what to tell someone who gives another. */
class Range {
  static final Range SHARE = new Range(0, 1);
  static final Range INDEX = new Range(1, 4);
  static final Range NOT_NEGATIVE = new Range(0, Double.MAX_VALUE);
  static final Range GAIN = new Range(1e-6, 1e6);

  /** Under 15 degrees, no pair of indices in {@link #INDEX} reflects totally. */
  static final Range ANGLE =
      new Range(15, 89.99, "\u00b0|deg(rees?)?") {
        @Override
        String objection(double value) {
          String shown = Numbers.brief(value);
          if (value > 0 && value <= Math.PI / 2) {
            String degrees = Numbers.brief(Math.toDegrees(value));
            return "must be in degrees, and " + shown + " looks like radians: write " + degrees;
          }
          return value < 15
              ? "holds " + shown + ", which is under the critical angle" + WIDEFIELD_HINT
              : "must be under 90 degrees, not " + shown;
        }
      };

  static final String WIDEFIELD_HINT = ". For a widefield plane give depths, with inf for it";

  private final double least;
  private final double most;

  /** A regular expression for the unit that may follow a number, or null. */
  final String unit;

  Range(double least, double most) {
    this(least, most, null);
  }

  private Range(double least, double most, String unit) {
    this.least = least;
    this.most = most;
    this.unit = unit;
  }

  /** Lengths in nm. The lower bound also catches values typed in micrometres. */
  static Range length(double least, double most) {
    return new Range(least, most, "nm") {
      @Override
      String objection(double value) {
        if (value < least && contains(value * 1000)) {
          String looks = Numbers.brief(value) + " looks like \u00b5m (micrometres)";
          return "must be in nm, and " + looks + ": that is " + Numbers.brief(value * 1000) + " nm";
        }
        return super.objection(value);
      }
    };
  }

  final boolean contains(double value) {
    return value >= least && value <= most;
  }

  /** Why a value outside the range is refused, as the words that follow the key's name. */
  String objection(double value) {
    String bounds =
        most < Double.MAX_VALUE
            ? "from " + Numbers.exact(least) + " to " + Numbers.exact(most)
            : "at least " + Numbers.exact(least);
    return "must be " + bounds + (unit == null ? "" : " " + unit) + ", not " + Numbers.brief(value);
  }
}

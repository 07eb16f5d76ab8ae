package org.offgrid.solver;

/** The spikes of one fit, as the start of another. Immutable. */
public final class Seeds {
  /** A spike whose place keeps under this share of its light has gone. */
  private static final double LEAST_LIGHT = 0.3;

  /** With a smaller share of them left, a fresh start is quicker. */
  private static final double LEAST_LEFT = 1.0 / 3;

  private final double[] amplitudes;
  private final double[] blurs;
  private final double[][] positions;

  public Seeds(Estimate estimate) {
    amplitudes = new double[estimate.spikes.size()];
    blurs = new double[amplitudes.length];
    positions = new double[amplitudes.length][];
    for (int i = 0; i < amplitudes.length; i++) {
      Spike spike = estimate.spikes.get(i);
      amplitudes[i] = spike.amplitude;
      blurs[i] = spike.blur;
      positions[i] = spike.position();
    }
  }

  /**
   * Puts those that the data still show into an empty estimate, and returns whether they are enough
   * to go on from.
   */
  public boolean plant(Estimate estimate) {
    for (int i = 0; i < amplitudes.length; i++) {
      estimate.insert(estimate.probe(positions[i], blurs[i]), amplitudes[i]);
    }
    estimate.commit();
    for (int i = amplitudes.length - 1; i >= 0; i--) {
      Spike spike = estimate.spikes.get(i);
      estimate.term.gram(spike.atom, spike.atom, spike.gram);
      estimate.computeGradient(spike);
      if (!(spike.descent[0] > (LEAST_LIGHT - 1) * spike.amplitude * spike.gram[0])) {
        estimate.remove(spike);
        estimate.commit();
        estimate.discard(spike);
      }
    }
    return estimate.spikes.size() > LEAST_LEFT * amplitudes.length;
  }
}

package org.offgrid.simulate;

/** An emitter in one frame, before the sweep's changes, with the time for which it shines. */
final class Source {
  final TrueEmitter emitter;

  /** The same in every frame. */
  final long id;

  /** In frames from the start of the movie. */
  final double on;

  final double off;
  final boolean isFiducial;

  /** In nm. */
  final double diameter;

  Source(TrueEmitter emitter, long id, double on, double off, boolean isFiducial, double diameter) {
    this.diameter = diameter;
    this.emitter = emitter;
    this.id = id;
    this.on = on;
    this.off = off;
    this.isFiducial = isFiducial;
  }

  Source at(TrueEmitter moved) {
    return new Source(moved, id, on, off, isFiducial, diameter);
  }
}

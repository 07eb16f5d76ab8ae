package org.offgrid.track;

import java.util.ArrayList;
import java.util.List;

/** The state of some emitters, to go back to after a trial. */
final class Memento {
  private final FittedField field;
  private final List<Emitter> emitters;
  private final List<Runnable> resets = new ArrayList<>();

  Memento(FittedField field, List<Emitter> emitters) {
    this.field = field;
    this.emitters = new ArrayList<>(emitters);
    for (Emitter emitter : emitters) {
      double[] values = emitter.values.clone();
      int first = emitter.first;
      int end = emitter.end;
      boolean free = emitter.free;
      double blur = emitter.blur;
      resets.add(
          () -> {
            emitter.values = values;
            emitter.first = first;
            emitter.end = end;
            emitter.free = free;
            emitter.blur = blur;
          });
    }
  }

  /** The emitters must be in the model. */
  void restore() {
    for (int i = 0; i < emitters.size(); i++) {
      field.change(emitters.get(i), resets.get(i));
    }
    field.loss();
  }
}

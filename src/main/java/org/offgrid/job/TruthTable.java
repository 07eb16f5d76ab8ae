package org.offgrid.job;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.offgrid.Progress;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.Numbers;

/** Writes the true emitters of a simulation's views. */
final class TruthTable {
  /** Enough to check a noiseless recovery to rounding error. */
  private static final int DECIMALS = 6;

  private final List<Simulation> views;
  private final boolean hasDepth;
  private final boolean hasWhole;
  private final boolean hasTracks;
  private final StringBuilder text = new StringBuilder();

  /** For each view, the track of each emitter of its last frame. */
  private final Map<Integer, Map<Long, Long>> tracks = new HashMap<>();

  private long trackCount;
  private long id;

  TruthTable(List<Simulation> views) {
    this.views = views;
    hasDepth = views.get(0).hasDepth();
    hasWhole = views.get(0).blinksInSweep();
    hasTracks = views.stream().anyMatch(view -> view.identities(0).isPresent());
  }

  void write(AtomicFile file, Progress progress) {
    text.append("\"id\",\"frame\",\"x [nm]\",\"y [nm]\",")
        .append(hasDepth ? "\"z [nm]\"," : "")
        .append("\"intensity [photon]\"");
    text.append(hasWhole ? ",\"whole\"" : "")
        .append(hasTracks ? ",\"track\"" : "")
        .append(views.size() > 1 ? ",\"channel\"\n" : "\n");
    for (int frame = 0; frame < views.get(0).frames() && !progress.isCanceled(); frame++) {
      for (int view = 0; view < views.size(); view++) {
        addRows(view, frame);
      }
      file.writeText(text.toString());
      text.setLength(0);
    }
  }

  private void addRows(int view, int frame) {
    Optional<long[]> identities = views.get(view).identities(frame);
    Map<Long, Long> earlier = tracks.getOrDefault(view, Collections.emptyMap());
    tracks.put(view, new HashMap<>());
    List<TrueEmitter> emitters = views.get(view).emitters(frame);
    for (int i = 0; i < emitters.size(); i++) {
      TrueEmitter emitter = emitters.get(i);
      if (!views.get(view).sees(emitter)) {
        continue;
      }
      text.append(++id)
          .append(',')
          .append(frame + 1)
          .append(cell(emitter.x()))
          .append(cell(emitter.y()));
      text.append(hasDepth ? cell(emitter.z()) : "").append(cell(emitter.photons()));
      text.append(!hasWhole ? "" : emitter.isWhole() ? ",1" : ",0");
      if (hasTracks) {
        long identity = identities.isPresent() ? identities.get()[i] : -id;
        tracks
            .get(view)
            .put(identity, earlier.containsKey(identity) ? earlier.get(identity) : ++trackCount);
        text.append(',').append(tracks.get(view).get(identity));
      }
      text.append(views.size() > 1 ? "," + (view + 1) + "\n" : "\n");
    }
  }

  private static String cell(double value) {
    return "," + Numbers.fixed(value, DECIMALS);
  }
}

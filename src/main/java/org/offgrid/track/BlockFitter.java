package org.offgrid.track;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.background.LocalBackground;
import org.offgrid.background.Trouble;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.PatchResult;
import org.offgrid.movie.Span;
import org.offgrid.setup.Emitters;
import org.offgrid.setup.Keys;
import org.offgrid.solver.BlurPrior;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Spike;
import org.offgrid.table.Frames;
import org.offgrid.table.Link;
import org.offgrid.table.Localization;
import org.offgrid.table.Spots;

/**
 * Fits a tile through a block of frames: each frame alone, then the links between them, and then
 * the emitters that last. Blocks depend on the movie's length alone. For use on one thread.
 */
public final class BlockFitter {
  /** So many frames on either side of a block are fitted with it. */
  public static final int MARGIN = 8;

  public static final int LONGEST_BLOCK = 64;

  private final boolean keepsModels;
  private final List<PoissonLikelihood> terms = new ArrayList<>();

  // Of the block in hand.
  private SweepFitter sweep;
  private Instrument instrument;
  private Conditions conditions;
  private Span span;
  private FittedField field;
  private Crowd crowd;
  private double strength;

  public BlockFitter(boolean keepsModels) {
    this.keepsModels = keepsModels;
  }

  /** The frames that are fitted for a block of a movie. */
  public static Span withMargins(Span block, int movieFrames) {
    return new Span(Math.max(0, block.first - MARGIN), Math.min(movieFrames, block.end + MARGIN));
  }

  /**
   * Gives a result for each frame of the block.
   *
   * @param fitAlone fits a frame, counted from 0, with the given fitter
   */
  public List<PatchResult> fit(
      SweepFitter fitter, Span block, int movieFrames, IntFunction<PatchResult> fitAlone) {
    sweep = fitter;
    instrument = sweep.field.instrument;
    conditions = sweep.field.conditions;
    span = withMargins(block, movieFrames);
    List<PatchResult> results = new ArrayList<>();
    List<Localization> rows = new ArrayList<>();
    List<Emitter> seeds =
        gather(
            frame -> {
              results.add(fitAlone.apply(frame));
              rows.addAll(results.get(results.size() - 1).rows);
              results.get(results.size() - 1).rows.clear();
            });
    boolean isStill = instrument.setup.get(Keys.EMITTERS) == Emitters.STILL;
    Tracks tracks = link(rows, isStill ? LikelyLinks.FEWEST_ROUNDS : LikelyLinks.ROUNDS);
    Stillness stillness = isStill ? new Stillness(rows, tracks, field.spread) : null;
    List<Finding> findings;
    if (stillness == null || stillness.isWrong) {
      findings = follow(seeds, tracks);
      results.forEach(
          result -> result.troubles.add(stillness == null ? Trouble.NONE : Trouble.MOTION));
    } else {
      findings = fitBursts(seeds, tracks, stillness);
    }
    report(findings, block, results);
    return results.subList(block.first - span.first, block.end - span.first);
  }

  /**
   * Fits each frame, and keeps its data and background. Returns an emitter for each row, in no
   * model yet.
   */
  private List<Emitter> gather(IntConsumer fitAlone) {
    while (terms.size() < span.length()) {
      terms.add(new PoissonLikelihood(sweep.field.layout));
    }
    List<LocalBackground> backgrounds = new ArrayList<>();
    field =
        new FittedField(
            sweep.steady,
            instrument,
            conditions,
            terms.subList(0, span.length()),
            backgrounds,
            () -> strength);
    List<Emitter> seeds = new ArrayList<>();
    for (int frame = 0; frame < span.length(); frame++) {
      fitAlone.accept(span.first + frame);
      strength = Math.max(frame == 0 ? 0 : strength, sweep.steady.strength());
      backgrounds.add(sweep.steady.background.frozen());
      terms.get(frame).copy(sweep.steady.exposure.term);
      for (Spike spike : sweep.kept) {
        terms.get(frame).add(spike.atom(), -spike.amplitude());
        seeds.add(field.emitterOf(spike, frame));
      }
      for (Finding finding : sweep.findings) {
        for (int plane = 0; plane < field.planes; plane++) {
          finding
              .emitter
              .spot(plane)
              .addTo(
                  terms.get(frame).pending(), field.start(plane), -finding.emitter.counts[plane]);
        }
        seeds.add(finding.emitter.copyTo(field, frame));
      }
    }
    // Only now is it known how wide a window the block's spots need.
    seeds.forEach(Emitter::renewSpots);
    crowd = new Crowd(field, conditions.wander(field.planes), seeds.size());
    return seeds;
  }

  private static Tracks link(List<Localization> rows, int rounds) {
    Spots spots = Spots.of(rows);
    return Linker.byLikelihood(spots, new Frames(spots), rounds, Progress.SILENT);
  }

  private static List<Emitter> emittersOf(Track track, List<Emitter> byRow) {
    return IntStream.range(0, track.size())
        .mapToObj(i -> byRow.get(track.row(i)))
        .collect(Collectors.toList());
  }

  private void admit(Emitter emitter) {
    field.draw(emitter, 1);
    crowd.admit(emitter);
  }

  private List<Finding> follow(List<Emitter> seeds, Tracks tracks) {
    seeds.forEach(this::admit);
    field.absorb();
    new Following(
            field,
            crowd,
            IntStream.range(0, tracks.count())
                .mapToObj(i -> emittersOf(tracks.get(i), seeds))
                .collect(Collectors.toList()))
        .fit();
    List<Finding> findings = finish(null);
    List<Emitter> emitters = crowd.all();
    Tracks relinked =
        link(
            findings.stream()
                .map(found -> found.row(found.emitter.first, found.emitter.first))
                .collect(Collectors.toList()),
            LikelyLinks.ROUNDS);
    IntStream.range(0, relinked.count()).forEach(i -> chain(emittersOf(relinked.get(i), emitters)));
    return findings;
  }

  private static void chain(List<Emitter> track) {
    for (int i = 1; i < track.size(); i++) {
      track.get(i).previous = track.get(i - 1);
    }
  }

  private List<Finding> fitBursts(List<Emitter> seeds, Tracks tracks, Stillness stillness) {
    Set<Emitter> loose = new HashSet<>();
    BlurPrior blurs = instrument.tolerance.blurs;
    for (int index = 0; index < tracks.count(); index++) {
      Track track = tracks.get(index);
      List<Emitter> parts = emittersOf(track, seeds);
      boolean moves = stillness.moves(track);
      for (int from = 0, to = 1; to <= parts.size(); to++) {
        if (to < parts.size()
            && (moves
                || parts.get(to).gapTo(parts.get(to - 1)) == 0
                    && stillness.agree(track.row(to - 1), track.row(to))
                    && blurs.isWide(parts.get(to).blur) == blurs.isWide(parts.get(to - 1).blur))) {
          continue;
        }
        List<Emitter> piece = parts.subList(from, to);
        if (moves || stillness.drifts(track, from, to)) {
          loose.addAll(piece);
          piece.forEach(this::admit);
          chain(piece);
        } else {
          admit(Bursts.join(field, piece));
          piece.forEach(Emitter::release);
        }
        from = to;
      }
    }
    field.absorb();
    new Bursts(field, crowd, loose, stillness).fit();
    return finish(stillness);
  }

  private List<Finding> finish(Stillness stillness) {
    BlinkTest blinks = new BlinkTest(field);
    List<Finding> findings = new ArrayList<>();
    for (Emitter emitter : crowd.all()) {
      if (!sweep.steady.mayProceed()) {
        throw new CancellationException();
      }
      Group group = new Group(field, crowd.around(emitter));
      group.descend(Group.EXACT);
      findings.add(new Finding(field, group, emitter, blinks, stillness));
    }
    return findings;
  }

  private void report(List<Finding> findings, Span block, List<PatchResult> results) {
    findings.sort(Comparator.comparingInt(finding -> finding.emitter.first));
    Map<Emitter, Localization> lastRows = new HashMap<>();
    for (Finding finding : findings) {
      Emitter emitter = finding.emitter;
      Localization earlier = lastRows.get(emitter.previous);
      for (int frame = emitter.first; frame < emitter.end; frame++) {
        if (finding.isSeenIn(frame)) {
          Localization row = finding.row(frame, span.first + frame + 1);
          Link link =
              new Link(
                  block.first + 1,
                  span.first + emitter.first + 1,
                  span.first + emitter.end,
                  earlier);
          results.get(frame).rows.add(row.linkedBy(link));
          earlier = row;
        }
      }
      lastRows.put(emitter, earlier);
    }
    for (int frame = 0; keepsModels && frame < results.size(); frame++) {
      results.get(frame).model = sweep.steady.exposure.toAdu(terms.get(frame).model());
    }
  }
}

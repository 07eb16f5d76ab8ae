package org.offgrid.bench;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The scenes of docs/accuracy.md. A key that is not given has its command's default. */
final class Experiments {
  private static final String FLAT = "preset=flat background=20 ";
  private static final String OIL = FLAT + "coma=10 spherical=7 ";
  private static final String MATCHED =
      FLAT + "aperture=1.35 glassIndex=1.405 sampleIndex=1.405 coma=10 spherical=10 ";
  private static final String ASTIGMATIC = MATCHED + "astigmatism=54 zMin=-500 zMax=500 ";
  private static final String BEADS = "zStep=20 beadSize=100 ";
  private static final String CELL =
      "sample=cell aperture=1.49 photons=9000 background=5 motion=25 ";
  private static final String BURSTS = "width=64 flicker=0.2 ";
  private static final String SWEEPS = "sample=vesicles photons=8000 spots=60 frames=15 ";

  static final Experiment WAVE =
      new Experiment(
          "wave-2d",
          "2D, NA 1.49, 10,000 photons",
          FLAT + "aperture=1.49 zMin=-100 zMax=0 photons=10000 spots=33 frames=60");
  static final Experiment SPARSE =
      new Experiment("2d", "2D", FLAT + "photons=2000 spots=33 frames=300");
  static final Experiment DENSE =
      new Experiment(
          "2d-dense", "2D, 2 per µm²", FLAT + "photons=2000 width=64 spots=82 frames=200");

  private Experiments() {}

  static Experiment named(String name) {
    return all().values().stream()
        .flatMap(List::stream)
        .filter(experiment -> experiment.name.equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(name));
  }

  /** By the name of their table. */
  static Map<String, List<Experiment>> all() {
    Map<String, List<Experiment>> tables = new LinkedHashMap<>();
    tables.put("optics", optics());
    tables.put("pupil", pupil());
    tables.put("gaussian", gaussian());
    tables.put("sweeps", sweeps());
    tables.put("cells", cells());
    tables.put("tracks", tracks());
    tables.put("colours", colours());
    return tables;
  }

  private static List<Experiment> optics() {
    return Arrays.asList(
        new Experiment(
            "wave-angles",
            "Angles, NA 1.49, 20,000 photons",
            "aperture=1.49 photons=20000 spots=33 frames=30"),
        WAVE,
        new Experiment(
            "wave-thick",
            "2D, 700 nm thick, 5,000 photons",
            FLAT + "aperture=1.49 zMin=-350 zMax=350 photons=5000 spots=33 frames=60"),
        new Experiment(
                "astig",
                "Astigmatism, ±500 nm, 5,000 photons",
                ASTIGMATIC + "photons=5000 spots=33 frames=60")
            .calibrate(BEADS),
        new Experiment(
                "astig-dense",
                "The same, 1 per µm²",
                ASTIGMATIC + "photons=5000 width=64 spots=41 frames=40")
            .calibrate(BEADS),
        new Experiment(
                "helix",
                "Double helix, ±400 nm, 5,000 photons, 0.1 per µm²",
                MATCHED + "helix=true photons=5000 spots=16 frames=40")
            .calibrate(BEADS));
  }

  private static List<Experiment> pupil() {
    return Arrays.asList(
        new Experiment(
                "oil",
                "Astigmatism, NA 1.49, 0 to 800 nm high, 6,000 photons",
                OIL + "aperture=1.49 astigmatism=60 focus=400 photons=6000 spots=25 frames=60")
            .calibrate(BEADS + "aperture=1.49 emission=670"),
        new Experiment(
                "oil-deep",
                "Astigmatism, NA 1.4, 1.2 to 2 µm high, 9,000 photons",
                OIL + "aperture=1.4 astigmatism=60 focus=1600 photons=9000 spots=25 frames=60")
            .calibrate(BEADS + "aperture=1.4 emission=670"),
        new Experiment(
                "oil-helix",
                "Double helix, NA 1.4, 0.35 to 1.15 µm high, 9,000 photons",
                OIL + "aperture=1.4 helix=true focus=750 photons=9000 spots=12 frames=60")
            .calibrate(BEADS + "aperture=1.4 emission=670"),
        new Experiment(
                "no-beads",
                "Astigmatism with no beads, matched indices, 6,000 photons",
                ASTIGMATIC + "photons=6000 spots=25 frames=100")
            .localize("aperture=1.35 emission=670 astigmatism=40"));
  }

  private static List<Experiment> gaussian() {
    return Arrays.asList(
        new Experiment("angles", "Angles", "spots=33 frames=30"),
        new Experiment("angles-dense", "Angles, 2 per µm²", "width=64 spots=82 frames=20"),
        new Experiment(
            "emccd",
            "Angles, EMCCD, a hill of background",
            "preset=emccd uneven=true background=20 spots=50 frames=20"),
        new Experiment(
            "blank",
            "Angles, that hill, no emitters",
            "uneven=true background=20 spots=0 frames=50"),
        SPARSE,
        DENSE,
        new Experiment("paper", "The paper's, with no noise", "preset=paper frames=10"));
  }

  private static List<Experiment> sweeps() {
    return Arrays.asList(
        new Experiment("steady", "Nothing changes", SWEEPS),
        new Experiment("bleaching", "3% bleaches at each exposure", SWEEPS + "bleaching=0.03")
            .localize("bleaching=auto"),
        new Experiment("fringes", "Fringes of 12%, with a flat field", SWEEPS + "fringes=0.12"),
        new Experiment(
            "blinking",
            "Bursts of four sweeps on average",
            "blinkInSweep=true blinkLength=4 photons=8000 spots=40 frames=60"),
        new Experiment("motion", "Steps of 30 nm between exposures", SWEEPS + "motion=30"));
  }

  private static List<Experiment> cells() {
    return Arrays.asList(
        new Experiment("cell", "Vesicles in a cell", CELL + "spots=30 frames=60"),
        new Experiment(
                "cell-empty",
                "The cell with no vesicles, and `psfSigma` given",
                CELL + "spots=0 frames=20")
            .localize("psfSigma=130"));
  }

  private static List<Experiment> tracks() {
    return Arrays.asList(
        new Experiment(
                "bursts",
                "Bursts in 2D, 2,000 photons a frame, 2 per µm²",
                FLAT + BURSTS + "blinkLength=3 photons=2000 spots=82 frames=150")
            .localize("emitters=still"),
        new Experiment(
                "bursts-dim",
                "Bursts in 2D, 350 photons a frame",
                FLAT + BURSTS + "blinkLength=6 photons=350 spots=10 frames=400")
            .localize("emitters=still"),
        new Experiment(
                "bursts-astig",
                "Bursts with astigmatism, 4,000 photons a frame, 0.9 per µm²",
                ASTIGMATIC + BURSTS + "blinkLength=3 spots=35 frames=100")
            .calibrate(BEADS)
            .localize("emitters=still"),
        new Experiment(
                "diffusion",
                "Diffusion in 2D, steps of 120 nm, 700 photons, 0.6 per µm²",
                FLAT + "blinkLength=20 motion=120 photons=700 spots=100 frames=80")
            .localize("emitters=moving"),
        new Experiment("cell-tracks", "The vesicles in a cell", CELL + "spots=30 frames=60")
            .localize("emitters=moving"));
  }

  private static List<Experiment> colours() {
    return Arrays.asList(
        new Experiment(
                "channels",
                "Two channels with angles, 6,000 photons",
                "views=channels width=192 photons=6000 spots=70 frames=8")
            .calibrate("mode=views"),
        new Experiment(
                "halves",
                "Mirrored halves in 2D, 4,000 photons",
                FLAT + "views=left-right spots=33 frames=30")
            .calibrate("mode=views"));
  }
}

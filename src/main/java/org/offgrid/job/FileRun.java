package org.offgrid.job;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.imglib2.Interval;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.io.SetupInputs;
import org.offgrid.job.apart.Handover;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.movie.Region;
import org.offgrid.psf.PsfSamples;
import org.offgrid.run.ColourRun;
import org.offgrid.run.FrameSink;
import org.offgrid.run.Localizing;
import org.offgrid.run.ModelSink;
import org.offgrid.run.Run;
import org.offgrid.run.Summary;
import org.offgrid.setup.Settings;
import org.offgrid.table.LocalizationWriter;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.Drafts;
import org.offgrid.text.FileErrors;
import org.offgrid.text.TextFile;

/** A {@link Run} with its files: the image, those that the setup names, and the table. */
public final class FileRun {
  private static final String NO_TABLE =
      "it exists, and is no table. Give output a name that ends in .csv";

  private final ImageSource image;
  private final Setup setup;

  /** What the image gave to doubt, before the run began. */
  private final List<String> imageWarnings = new ArrayList<>();

  private Region region;
  private Path table;
  private ModelSink models;
  private PsfSamples psf;
  private Path saved;

  public FileRun(ImageSource image, Setup setup) {
    this.image = image;
    this.setup = setup;
  }

  /** Null is the whole image. */
  public FileRun within(Region selection) {
    this.region = selection;
    return this;
  }

  /** Writes the rows to a CSV, and the setup as used beside it. Null writes nothing. */
  public FileRun writingTo(Path csv) {
    this.table = csv;
    return this;
  }

  /** A PSF that an earlier run learned, in place of the setup's. Null for none. */
  public FileRun withPsf(PsfSamples learned) {
    psf = learned;
    return this;
  }

  /** Also hands over what the fit expects of each frame. */
  public FileRun withModels(ModelSink sink) {
    this.models = sink;
    return this;
  }

  /**
   * A canceled run keeps its finished frames, and its setup file says so. It replaces no file: see
   * {@link #savedTable}.
   */
  public Summary execute(Progress progress, FrameSink sink) {
    Localizing run = prepare(progress);
    return table == null ? run.execute(progress, sink) : write(run, progress, sink);
  }

  /** The run with all the files that its setup names, for a caller who keeps the rows itself. */
  public Localizing prepare(Progress progress) {
    imageWarnings.clear();
    Progress noting =
        new Progress() {
          @Override
          public void inform(String message) {
            progress.inform(message);
          }

          @Override
          public void warn(String message) {
            imageWarnings.add(message);
            progress.warn(message);
          }
        };
    Settings calibrated = image.calibrate(setup.settings(), noting);
    image.warnOfMetadata(calibrated, noting);
    Localizing here = ColourRun.of(image, calibrated, this::inputsOf, region, models, noting);
    return models == null && psf == null && Handover.pays(image, calibrated, region)
        ? new Handover(here, image, calibrated, region)
        : here;
  }

  /** Where the rows went, which for a stopped run may not be where they were meant to. */
  public Optional<Path> savedTable() {
    return Optional.ofNullable(saved);
  }

  private Summary write(Localizing run, Progress progress, FrameSink sink) {
    refuseToReplaceOtherData();
    try (Drafts drafts = new Drafts()) {
      LocalizationWriter rows = new LocalizationWriter(drafts.add("Table", table), run.columns());
      AtomicFile setupFile = drafts.add("Setup", SetupFile.beside(table));
      Summary summary =
          run.execute(
              progress,
              (frame, localizations) -> {
                rows.write(localizations);
                sink.accept(frame, localizations);
              });
      if (summary.isCanceled() && summary.framesDone() == 0) {
        return summary;
      }
      if (summary.isCanceled() && table.toFile().length() > 0) {
        saveAside(summary, drafts.get(table), progress);
      } else {
        setupFile.writeText(record(summary, table, drafts));
        drafts.commit();
        saved = table;
      }
      return summary;
    }
  }

  private void saveAside(Summary summary, AtomicFile rows, Progress progress) {
    Path aside = freeName();
    rows.commitAs(aside);
    saved = aside;
    try (Drafts others = new Drafts()) {
      others.add("Setup", SetupFile.beside(aside)).writeText(record(summary, aside, others));
      others.commit();
    }
    progress.warn(
        "The run was stopped, so "
            + table.getFileName()
            + " stays as it was. The finished frames are in "
            + aside
            + ".");
  }

  /** {@code big.partial.csv} for {@code big.csv}, then {@code big.partial2.csv} and so on. */
  private Path freeName() {
    Path real;
    try {
      real = Files.isSymbolicLink(table) ? table.toRealPath() : table;
    } catch (IOException e) {
      throw FileErrors.cannotWrite(table, e);
    }
    String stem = real.getFileName().toString().replaceFirst("(?i)\\.csv$", "");
    for (int number = 1; ; number++) {
      Path free = real.resolveSibling(stem + ".partial" + (number == 1 ? "" : number) + ".csv");
      if (Stream.of(free, SetupFile.beside(free), LearnedPsf.beside(free))
          .noneMatch(Files::exists)) {
        return free;
      }
    }
  }

  /** Drafts what was learned, and gives the text of the table's setup file. */
  private String record(Summary summary, Path csv, Drafts drafts) {
    Setup used = LearnedPsf.save(summary, csv, drafts);
    List<String> notes = new ArrayList<>();
    if (summary.isCanceled()) {
      int last = used.firstFrame().orElse(1) + summary.framesDone() - 1;
      used = used.toBuilder().lastFrame(last).build();
      notes.add("PARTIAL: the run was stopped after frame " + last + ".");
    }
    if (region != null) {
      Interval box = region.bounds();
      notes.add(
          "The run was limited to a selection within x = "
              + box.min(0)
              + " to "
              + box.max(0)
              + " and y = "
              + box.min(1)
              + " to "
              + box.max(1)
              + " pixels. Select it again to repeat the run.");
    }
    Stream.concat(imageWarnings.stream(), summary.warnings().stream())
        .forEach(warning -> notes.add("Warning: " + warning));
    return SetupFile.text(SetupFile.beside(csv), used, notes);
  }

  /** A slip such as {@code output=cell.tif} must not cost the data. */
  private void refuseToReplaceOtherData() {
    if (!Files.isRegularFile(table) || table.toString().toLowerCase(Locale.ROOT).endsWith(".csv")) {
      return;
    }
    try (TextFile existing = TextFile.open(table)) {
      String header = existing.readLine();
      if (header == null || header.contains("x [nm]")) {
        return;
      }
    } catch (InputException notText) {
      throw FileErrors.cannotWrite(table, NO_TABLE);
    }
    throw FileErrors.cannotWrite(table, NO_TABLE);
  }

  private UnaryOperator<Run> inputsOf(Settings view) {
    SetupInputs named = new SetupInputs(view);
    return psf == null ? named::supply : run -> named.supply(run).withPsf(psf);
  }
}

package org.offgrid.job.apart;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import org.offgrid.io.PsfFile;
import org.offgrid.movie.Pixels;
import org.offgrid.psf.PsfSamples;
import org.offgrid.run.Summary;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.setup.SettingsText;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;
import org.offgrid.table.RunColumns;
import org.offgrid.text.AtomicFile;

/** What the two processes say to each other. Both run the same jar, so it is no stored format. */
final class Wire {
  /** The kinds of message. */
  enum Word {
    PLANE,
    STOP,
    FACT,
    WARNING,
    ADVANCE,
    ROWS,
    SUMMARY,
    REFUSAL
  }

  /**
   * Starts the other process's answer. Java may print text before it, which never holds this byte.
   */
  static final int START = 0;

  private static final int NUMBERS_IN_ROW = 16;

  private Wire() {}

  static void writeRows(ObjectOutputStream out, List<Localization> rows) throws IOException {
    ByteBuffer bytes = wrap(new byte[Double.BYTES * NUMBERS_IN_ROW * rows.size()]);
    DoubleBuffer numbers = bytes.asDoubleBuffer();
    for (Localization row : rows) {
      numbers.put(
          new double[] {
            row.frame(),
            row.x(),
            row.y(),
            row.z(),
            row.sigmaX(),
            row.sigmaY(),
            row.photons(),
            row.background(),
            row.uncertaintyXy(),
            row.uncertaintyZ(),
            row.chiSquare(),
            row.isZOnBound() ? 1 : 0,
            row.isUnsteady() ? 1 : 0,
            row.track(),
            row.time(),
            row.channel()
          });
    }
    writeBytes(out, bytes.array());
  }

  static List<Localization> readRows(ObjectInputStream in) throws IOException {
    List<Localization> rows = new ArrayList<>();
    double[] own = new double[NUMBERS_IN_ROW];
    for (DoubleBuffer numbers = wrap(readBytes(in)).asDoubleBuffer(); numbers.hasRemaining(); ) {
      numbers.get(own);
      Localization row =
          new Localization(
              (int) own[0],
              own[1],
              own[2],
              own[3],
              own[4],
              own[6],
              own[7],
              new Localization.Quality(own[8], own[9], own[10], own[11] > 0));
      row = own[4] == own[5] ? row : row.withWidths(own[4], own[5]);
      row = own[12] > 0 ? row.markedUnsteady() : row;
      row = own[13] > 0 ? row.inTrack((long) own[13]) : row;
      row = Double.isNaN(own[14]) ? row : row.at(own[14]);
      rows.add(own[15] > 0 ? row.inChannel((int) own[15]) : row);
    }
    return rows;
  }

  static void writePlane(
      ObjectOutputStream out, RandomAccessibleInterval<? extends RealType<?>> plane)
      throws IOException {
    float[] counts = Pixels.floats(plane);
    boolean isShort = plane.randomAccess().get() instanceof UnsignedShortType;
    ByteBuffer bytes = wrap(new byte[(isShort ? Short.BYTES : Float.BYTES) * counts.length]);
    if (isShort) {
      short[] shorts = new short[counts.length];
      for (int i = 0; i < shorts.length; i++) {
        shorts[i] = (short) (int) counts[i];
      }
      bytes.asShortBuffer().put(shorts);
    } else {
      bytes.asFloatBuffer().put(counts);
    }
    writeBytes(out, bytes.array());
  }

  static RandomAccessibleInterval<? extends RealType<?>> planeOf(
      byte[] bytes, int width, int height) {
    if (bytes.length == Short.BYTES * width * height) {
      short[] counts = new short[width * height];
      wrap(bytes).asShortBuffer().get(counts);
      return ArrayImgs.unsignedShorts(counts, width, height);
    }
    float[] counts = new float[width * height];
    wrap(bytes).asFloatBuffer().get(counts);
    return ArrayImgs.floats(counts, width, height);
  }

  static void writeSettings(ObjectOutputStream out, Settings setup) throws IOException {
    for (String value : SettingsText.values(setup).values()) {
      out.writeUTF(value);
    }
  }

  static Settings readSettings(ObjectInputStream in) throws IOException {
    Settings setup = Settings.DEFAULTS;
    for (String key : Keys.names()) {
      setup = SettingsText.apply(setup, key, in.readUTF());
    }
    return setup;
  }

  static void writeSummary(ObjectOutputStream out, Summary summary) throws IOException {
    writeSettings(out, summary.setup());
    out.writeInt(summary.framesDone());
    out.writeLong(summary.localizationCount());
    out.writeInt(summary.warnings().size());
    for (String warning : summary.warnings()) {
      out.writeUTF(warning);
    }
    out.writeUTF(summary.stopReason().name());
    out.writeBoolean(summary.learnedPsf().isPresent());
    if (summary.learnedPsf().isPresent()) {
      writePsf(out, summary.learnedPsf().get());
    }
    out.writeUTF(summary.kernels());
    out.writeInt(summary.views().size());
    for (Summary view : summary.views()) {
      writeSummary(out, view);
    }
  }

  static Summary readSummary(ObjectInputStream in, RunColumns columns) throws IOException {
    Settings setup = readSettings(in);
    int frames = in.readInt();
    long rows = in.readLong();
    List<String> warnings = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      warnings.add(in.readUTF());
    }
    StopReason reason = StopReason.valueOf(in.readUTF());
    PsfSamples psf = in.readBoolean() ? readPsf(in) : null;
    String kernels = in.readUTF() + ", in a Java process of its own";
    List<Summary> views = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      views.add(readSummary(in, columns));
    }
    return new Summary(setup, frames, rows, warnings, reason, columns, psf)
        .withViews(views)
        .withKernels(kernels);
  }

  /** One with a pupil goes by a temporary file, which {@link #readPsf} deletes. */
  private static void writePsf(ObjectOutputStream out, PsfSamples psf) throws IOException {
    out.writeBoolean(psf.pupil != null);
    if (psf.pupil != null) {
      Path file = Files.createTempFile("offgrid-", PsfFile.ENDING);
      AtomicFile.write(file, draft -> PsfFile.write(psf, draft));
      out.writeUTF(file.toString());
      return;
    }
    out.writeInt(psf.count());
    for (int index = 0; index < psf.count(); index++) {
      ByteBuffer bytes = wrap(new byte[Float.BYTES * psf.side * psf.side]);
      bytes.asFloatBuffer().put(psf.slice(index));
      writeBytes(out, bytes.array());
    }
    out.writeDouble(psf.pixelSize);
    out.writeInt(psf.oversampling);
    out.writeUTF(psf.axis.name());
    out.writeDouble(psf.first);
    out.writeDouble(psf.step);
  }

  private static PsfSamples readPsf(ObjectInputStream in) throws IOException {
    if (in.readBoolean()) {
      Path file = Paths.get(in.readUTF());
      PsfSamples psf = PsfFile.read(file);
      Files.delete(file);
      return psf;
    }
    float[][] slices = new float[in.readInt()][];
    for (int index = 0; index < slices.length; index++) {
      FloatBuffer samples = wrap(readBytes(in)).asFloatBuffer();
      slices[index] = new float[samples.remaining()];
      samples.get(slices[index]);
    }
    return new PsfSamples(
        in.readDouble(),
        in.readInt(),
        PsfSamples.Axis.valueOf(in.readUTF()),
        in.readDouble(),
        in.readDouble(),
        slices);
  }

  /** In the machine's own order, which is copied fastest. */
  private static ByteBuffer wrap(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
  }

  private static void writeBytes(ObjectOutputStream out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  static byte[] readBytes(ObjectInputStream in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }
}

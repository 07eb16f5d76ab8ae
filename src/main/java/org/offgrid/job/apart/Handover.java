package org.offgrid.job.apart;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Timer;
import java.util.TimerTask;
import java.util.stream.IntStream;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.movie.FrameRange;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Region;
import org.offgrid.run.FrameSink;
import org.offgrid.run.Localizing;
import org.offgrid.run.Summary;
import org.offgrid.setup.Settings;
import org.offgrid.table.RunColumns;

/**
 * A run in a process of its own, with the same rows. If that process fails before its first frame,
 * it runs here.
 */
public final class Handover implements Localizing {
  /** Over so many pixels in all, a second start of Java is won back. */
  private static final double LEAST_PIXELS = 4e7;

  private static final long POLL_MILLISECONDS = 50;

  private final Localizing here;
  private final ImageSource image;
  private final Settings setup;
  private final Region region;
  private boolean hasRows;

  /** The region may be null. */
  public Handover(Localizing here, ImageSource image, Settings setup, Region region) {
    this.here = here;
    this.image = image;
    this.setup = setup;
    this.region = region;
  }

  /**
   * Whether a run is long enough, in a Java that is not tuned. Pixels of 32-bit integers or doubles
   * would not pass unchanged.
   */
  public static boolean pays(ImageSource image, Settings setup, Region region) {
    if (Boolean.getBoolean(JavaCommand.TUNED)) {
      return false;
    }
    Movie movie = Movies.of(image, setup, Progress.SILENT);
    double area =
        region == null
            ? (double) movie.width() * movie.height()
            : Intervals.numElements(region.bounds());
    if (area * movie.planes() * new FrameRange(setup, movie).count() < LEAST_PIXELS) {
      return false;
    }
    RealType<?> type = movie.plane(0, 0).randomAccess().get();
    return image.plainTiff().isPresent()
        || type.getBitsPerPixel() <= Short.SIZE
        || type instanceof FloatType;
  }

  @Override
  public RunColumns columns() {
    return here.columns();
  }

  @Override
  public Summary execute(Progress progress, FrameSink sink) {
    Process process = null;
    Timer watch = new Timer("OffGrid handover", true);
    try {
      process = JavaCommand.of(Helper.class).start();
      Sender out = new Sender(process.getOutputStream());
      out.write(this::describe);
      watch.schedule(
          new TimerTask() {
            @Override
            public void run() {
              if (progress.isCanceled() && cancel()) {
                stop(out);
              }
            }
          },
          0,
          POLL_MILLISECONDS);
      return listen(answerOf(process), out, progress, sink);
    } catch (IOException | UncheckedIOException e) {
      if (hasRows) {
        throw new InputException(
            "The Java process that did the fit has ended, perhaps for lack of memory. Start Java with -D"
                + JavaCommand.TUNED
                + "=true to fit in place.",
            e);
      }
    } finally {
      watch.cancel();
      if (process != null) {
        process.destroyForcibly();
      }
    }
    progress.inform(
        "A Java process of its own did not start, so the fit runs in this one, and more slowly.");
    return here.execute(progress, sink);
  }

  private static void stop(Sender out) {
    try {
      out.sendNow(Wire.Word.STOP, all -> {});
    } catch (UncheckedIOException ended) {
      return;
    }
  }

  /** The request, as {@link Helper} reads it. */
  private void describe(ObjectOutputStream out) throws IOException {
    Wire.writeSettings(out, setup);
    out.writeBoolean(region != null);
    if (region != null) {
      Interval box = region.bounds();
      int width = (int) box.dimension(0);
      BitSet inside = new BitSet();
      IntStream.range(0, (int) Intervals.numElements(box))
          .filter(i -> region.contains((int) box.min(0) + i % width, (int) box.min(1) + i / width))
          .forEach(inside::set);
      out.writeObject(new long[] {box.min(0), box.min(1), width, box.dimension(1)});
      out.writeObject(inside);
    }
    out.writeUTF(image.plainTiff().map(Path::toString).orElse(""));
    if (!image.plainTiff().isPresent()) {
      BitSet lacking = new BitSet();
      IntStream.range(0, image.axes().size())
          .filter(index -> !image.has(index))
          .forEach(lacking::set);
      out.writeInt(image.width());
      out.writeInt(image.height());
      out.writeObject(image.axes());
      out.writeObject(lacking);
    }
    out.flush();
  }

  private static ObjectInputStream answerOf(Process process) throws IOException {
    InputStream in = process.getInputStream();
    int next = in.read();
    while (next > Wire.START) {
      next = in.read();
    }
    return new ObjectInputStream(in);
  }

  private Summary listen(ObjectInputStream in, Sender out, Progress progress, FrameSink sink)
      throws IOException {
    while (true) {
      switch (Wire.Word.values()[in.readByte()]) {
        case PLANE:
          RandomAccessibleInterval<? extends RealType<?>> plane = image.plane(in.readInt());
          out.sendNow(Wire.Word.PLANE, all -> Wire.writePlane(all, plane));
          break;
        case FACT:
          progress.inform(in.readUTF());
          break;
        case WARNING:
          progress.warn(in.readUTF());
          break;
        case ADVANCE:
          progress.advance(in.readLong(), in.readLong());
          break;
        case ROWS:
          hasRows = true;
          sink.accept(in.readInt(), Wire.readRows(in));
          break;
        case REFUSAL:
          throw new InputException(in.readUTF());
        default:
          return Wire.readSummary(in, columns());
      }
    }
  }
}

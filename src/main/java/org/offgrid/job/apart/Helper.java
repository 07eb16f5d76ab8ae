package org.offgrid.job.apart;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Paths;
import java.util.BitSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.io.SetupInputs;
import org.offgrid.movie.Axes;
import org.offgrid.movie.Planes;
import org.offgrid.movie.Region;
import org.offgrid.run.ColourRun;
import org.offgrid.run.Localizing;
import org.offgrid.run.Summary;
import org.offgrid.setup.Settings;

/** The process that a {@link Handover} starts. It ends as soon as the one that started it does. */
public final class Helper implements Progress {
  private static final long FLUSH_NANOS = 100_000_000;

  private final ObjectInputStream in;
  private final Sender out;
  private final BlockingQueue<byte[]> planes = new LinkedBlockingQueue<>();
  private volatile boolean isCanceled;
  private long flushed = System.nanoTime();

  private Helper(OutputStream pipe) throws IOException {
    pipe.write(Wire.START);
    out = new Sender(pipe);
    out.write(ObjectOutputStream::flush);
    in = new ObjectInputStream(System.in);
  }

  public static void main(String[] args) throws IOException, ClassNotFoundException {
    System.setOut(System.err);
    Helper helper = new Helper(new FileOutputStream(FileDescriptor.out));
    try {
      helper.work();
    } catch (InputException e) {
      helper.out.sendNow(Wire.Word.REFUSAL, all -> all.writeUTF(e.getMessage()));
    } catch (UncheckedIOException orphaned) {
      Runtime.getRuntime().halt(1);
    }
  }

  private void work() throws IOException, ClassNotFoundException {
    Settings setup = Wire.readSettings(in);
    Region region =
        in.readBoolean() ? regionOf((long[]) in.readObject(), (BitSet) in.readObject()) : null;
    String file = in.readUTF();
    Localizing run;
    try {
      Planes stack =
          file.isEmpty()
              ? new Asked(
                  in.readInt(), in.readInt(), (Axes) in.readObject(), (BitSet) in.readObject())
              : ImageSource.open(Paths.get(file));
      run = ColourRun.of(stack, setup, SetupInputs::supplier, region, null, SILENT);
    } catch (InputException lacksDecoder) {
      // The other process has opened these files, and takes the run back.
      return;
    }
    Thread listener = new Thread(this::listen, "OffGrid listener");
    listener.setDaemon(true);
    listener.start();
    Summary summary =
        run.execute(
            this,
            (frame, rows) ->
                out.send(
                    Wire.Word.ROWS,
                    all -> {
                      all.writeInt(frame);
                      Wire.writeRows(all, rows);
                    }));
    out.sendNow(Wire.Word.SUMMARY, all -> Wire.writeSummary(all, summary));
  }

  private static Region regionOf(long[] box, BitSet inside) {
    return new Region() {
      @Override
      public Interval bounds() {
        return FinalInterval.createMinSize(box);
      }

      @Override
      public boolean contains(int x, int y) {
        return inside.get((int) ((y - box[1]) * box[2] + x - box[0]));
      }
    };
  }

  private void listen() {
    try {
      while (true) {
        if (in.readByte() == Wire.Word.STOP.ordinal()) {
          isCanceled = true;
        } else {
          planes.add(Wire.readBytes(in));
        }
      }
    } catch (IOException ended) {
      Runtime.getRuntime().halt(1);
    }
  }

  @Override
  public void inform(String message) {
    out.sendNow(Wire.Word.FACT, all -> all.writeUTF(message));
  }

  @Override
  public void warn(String message) {
    out.sendNow(Wire.Word.WARNING, all -> all.writeUTF(message));
  }

  @Override
  public void advance(long done, long total) {
    if (done == total || System.nanoTime() - flushed > FLUSH_NANOS) {
      flushed = System.nanoTime();
      out.sendNow(
          Wire.Word.ADVANCE,
          all -> {
            all.writeLong(done);
            all.writeLong(total);
          });
    }
  }

  @Override
  public boolean isCanceled() {
    return isCanceled;
  }

  /** An image of the other process, whose planes are asked for one at a time. */
  private final class Asked implements Planes {
    private final int width;
    private final int height;
    private final Axes axes;
    private final BitSet lacking;

    Asked(int width, int height, Axes axes, BitSet lacking) {
      this.width = width;
      this.height = height;
      this.axes = axes;
      this.lacking = lacking;
    }

    @Override
    public int width() {
      return width;
    }

    @Override
    public int height() {
      return height;
    }

    @Override
    public Axes axes() {
      return axes;
    }

    @Override
    public boolean lacksPlanes() {
      return !lacking.isEmpty();
    }

    @Override
    public boolean has(int index) {
      return !lacking.get(index);
    }

    @Override
    public synchronized RandomAccessibleInterval<? extends RealType<?>> plane(int index) {
      out.sendNow(Wire.Word.PLANE, all -> all.writeInt(index));
      try {
        return Wire.planeOf(planes.take(), width, height);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException();
      }
    }
  }
}

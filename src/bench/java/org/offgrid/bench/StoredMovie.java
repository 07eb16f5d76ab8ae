package org.offgrid.bench;

import java.util.ArrayList;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.Progress;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.run.Run;
import org.offgrid.simulate.Simulation;

/** A simulation held in memory, so that timing it does not time the simulator. */
final class StoredMovie implements Movie {
  private final Simulation simulation;
  private final List<RandomAccessibleInterval<? extends RealType<?>>> stored = new ArrayList<>();

  StoredMovie(Simulation simulation) {
    this.simulation = simulation;
    for (int i = 0; i < simulation.frames() * simulation.planes(); i++) {
      stored.add(simulation.plane(i / simulation.planes(), i % simulation.planes()));
    }
  }

  /** Runs the whole engine, its survey included, and returns the number of spots. */
  long localize(int threads) {
    Setup setup = simulation.setup().toBuilder().threads(threads).build();
    return new Run(this, setup.settings())
        .execute(Progress.SILENT, (frame, rows) -> {})
        .localizationCount();
  }

  @Override
  public int width() {
    return simulation.width();
  }

  @Override
  public int height() {
    return simulation.height();
  }

  @Override
  public int planes() {
    return simulation.planes();
  }

  @Override
  public int frames() {
    return simulation.frames();
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int plane) {
    return stored.get(frame * planes() + plane);
  }
}

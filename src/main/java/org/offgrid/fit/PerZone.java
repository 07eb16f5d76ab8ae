package org.offgrid.fit;

import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Function;
import org.offgrid.image.Box;
import org.offgrid.psf.Psf;

/** Gives each thread its own tool for each PSF that a field has. */
public final class PerZone<T> {
  private final Instrument instrument;
  private final Function<Instrument, T> maker;
  private final ThreadLocal<Map<Psf, T>> tools = ThreadLocal.withInitial(IdentityHashMap::new);

  public PerZone(Instrument instrument, Function<Instrument, T> maker) {
    this.instrument = instrument;
    this.maker = maker;
  }

  /** For a part of the whole image. */
  public T at(Box box) {
    return tools
        .get()
        .computeIfAbsent(
            instrument.psf.at(box),
            psf -> maker.apply(psf == instrument.psf ? instrument : instrument.with(psf)));
  }
}

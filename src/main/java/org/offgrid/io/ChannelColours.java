package org.offgrid.io;

import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.offgrid.Progress;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.setup.ViewLayout;
import org.offgrid.setup.ViewSetups;
import org.offgrid.text.Numbers;

/** The wavelengths that a file gives its channels, in nm. NaN where it gives none. */
final class ChannelColours {
  static final ChannelColours UNKNOWN = new ChannelColours(Collections.emptyList());

  /** Two wavelengths that differ by a smaller share are those of one laser. */
  private static final double SAME = 0.03;

  /** For each channel, the excitation's and the emission's. */
  private final List<double[]> channels;

  ChannelColours(List<double[]> channels) {
    this.channels = channels;
  }

  /** Warns if the channels differ in colour, and the setup does not follow that. */
  void check(Settings setup, Progress progress) {
    if (!differ(0) && !differ(1) || setup.get(Keys.VIEWS).isSplit()) {
      return;
    }
    long chosen = setup.find(Keys.CHANNEL).orElse(0L);
    if (setup.get(Keys.VIEWS) == ViewLayout.ONE && chosen == 0) {
      progress.warn(
          "The image's channels have different wavelengths, but the setup has one colour. Give views=channels, or choose one with channel.");
      return;
    }
    int views = setup.find(Keys.VIEW_SETUPS).map(files -> files.length).orElse(channels.size());
    for (int channel = 1; channel <= Math.min(views, channels.size()); channel++) {
      Settings own = ViewSetups.of(setup, channel);
      double excitation = channels.get(channel - 1)[0];
      if ((chosen == 0 || chosen == channel)
          && own.get(Keys.ANGLES).length > 1
          && Math.abs(own.get(Keys.WAVELENGTH) / excitation - 1) > SAME) {
        progress.warn(
            "The image says that channel "
                + channel
                + " was excited at "
                + Numbers.brief(excitation)
                + " nm, but wavelength="
                + Numbers.brief(own.get(Keys.WAVELENGTH))
                + ", which scales its heights. Give each colour its own, in viewSetups.");
      }
    }
  }

  private boolean differ(int kind) {
    DoubleSummaryStatistics known =
        channels.stream()
            .mapToDouble(channel -> channel[kind])
            .filter(value -> value > 0)
            .summaryStatistics();
    return known.getMax() > (1 + SAME) * known.getMin();
  }
}

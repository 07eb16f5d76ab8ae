package org.offgrid.fiji.explore;

import org.offgrid.render.ColourScale;
import org.offgrid.render.Palette;
import org.offgrid.render.Renderer;
import org.offgrid.table.Spots;

/** How the rows are drawn: Render's keys for colours and tracks. Immutable. */
final class Look {
  static final Look USUAL = new Look("", Palette.RAINBOW, null, null, false);

  /** Blank for the depth, or for gray in 2D. */
  private final String column;

  private final Palette palette;

  /** Null follows the data. */
  private final Double min;

  private final Double max;
  final boolean hasTrails;

  Look(String column, Palette palette, Double min, Double max, boolean hasTrails) {
    this.column = column;
    this.palette = palette;
    this.min = min;
    this.max = max;
    this.hasTrails = hasTrails;
  }

  /** Null for gray, which a table also gets that lacks the column. */
  ColourScale scale(Spots spots) {
    if (column.isEmpty() ? !spots.hasDepth() : spots.table().lookUp(column) == null) {
      return null;
    }
    return (column.isEmpty() ? ColourScale.of(spots) : ColourScale.of(spots, column))
        .between(min, max)
        .with(palette);
  }

  /** With the scale that is on view, which may be null. */
  Renderer applyTo(Renderer renderer, ColourScale shown) {
    if (shown != null && column.isEmpty()) {
      renderer.colourByDepth(shown.low, shown.high);
    } else if (shown != null) {
      renderer.colourBy(column, shown.low, shown.high);
    }
    return renderer.palette(palette).trails(hasTrails);
  }

  MacroCall describe(MacroCall call, ColourScale shown) {
    call.with("trails", hasTrails);
    return shown == null
        ? call.with("color", column.isEmpty() ? null : "gray")
        : call.with("colorby", column)
            .with("lut", palette, Palette.RAINBOW)
            .with("colormin", shown.low)
            .with("colormax", shown.high);
  }

  @Override
  public String toString() {
    return column + palette + min + " " + max + hasTrails;
  }
}

package org.offgrid.psf.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.offgrid.image.Plane;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.pupil.Pupil;
import org.offgrid.psf.pupil.PupilModel;
import org.offgrid.table.Chart;

/** What Calibrate shows of a pupil. */
final class BeadPictures {
  /** So many heights are shown, out to this many nm from the beads. */
  private static final int HEIGHTS = 5;

  private static final double REACH = 1200;

  private BeadPictures() {}

  /** The beads' average above the pupil's images. */
  static Chart comparison(PsfSamples beads, PsfSamples pupil) {
    int radius = (int) Math.min(beads.side / 2, REACH / beads.pixelSize * beads.oversampling);
    int side = 2 * radius + 1;
    Plane sheet = new Plane((HEIGHTS + 1) * side, 2 * side);
    int corner = (beads.side / 2 - radius) * (beads.side + 1);
    for (int i = 0; i < sheet.values.length; i++) {
      int x = i % sheet.width;
      int y = i / sheet.width;
      boolean isSection = x / side == HEIGHTS;
      double rise = isSection ? 1 - y % side / (side - 1.0) : x / side / (HEIGHTS - 1.0);
      float[] slice =
          (y < side ? beads : pupil).slice((int) Math.round(rise * (beads.count() - 1)));
      // The root shows the dim rings.
      sheet.values[i] =
          Math.sqrt(
              Math.max(0, slice[corner + (isSection ? radius : y % side) * beads.side + x % side]));
    }
    return Chart.picture(
        "Beads (top) and pupil (bottom): xy from z = "
            + Math.round(beads.first)
            + " to "
            + Math.round(beads.last())
            + " nm, and xz",
        sheet);
  }

  /** Amplitude and phase side by side, each over its own range. */
  static Chart pupil(PupilModel model) {
    float[] transmission = model.transmission();
    Plane sheet = new Plane(2 * Pupil.SIDE, Pupil.SIDE);
    Complex[] points = new Complex[Pupil.SIDE * Pupil.SIDE];
    Arrays.setAll(points, i -> new Complex(transmission[2 * i], transmission[2 * i + 1]));
    double strongest = Arrays.stream(points).mapToDouble(Complex::abs).max().getAsDouble();
    for (int i = 0; i < points.length; i++) {
      int at = i / Pupil.SIDE * sheet.width + i % Pupil.SIDE;
      sheet.values[at] = points[i].abs() / strongest;
      sheet.values[at + Pupil.SIDE] =
          points[i].abs() == 0 ? 0 : 0.5 + points[i].getArgument() / (2 * Math.PI);
    }
    return Chart.picture("Pupil: amplitude (left), and phase over one wavelength (right)", sheet);
  }

  /** Where the beads lie in the stack, as seen on the screen. */
  static Chart places(List<Blob> found, List<Blob> used) {
    List<Blob> others = new ArrayList<>(found);
    others.removeAll(used);
    return new Chart("Beads", "x (pixels)", "y (pixels)")
        .downwards()
        .points(
            "used",
            0,
            used.stream().mapToDouble(blob -> blob.x).toArray(),
            used.stream().mapToDouble(blob -> blob.y).toArray())
        .add(
            Chart.Mark.CROSSES,
            "left out",
            1,
            others.stream().mapToDouble(blob -> blob.x).toArray(),
            others.stream().mapToDouble(blob -> blob.y).toArray());
  }
}

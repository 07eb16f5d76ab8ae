package org.offgrid.camera;

import java.util.Random;
import org.apache.commons.math3.special.Erf;
import org.offgrid.camera.Take.Field;

/** The kinds of artefact, each with a size, place and strength drawn at random. */
enum Artefact {
  CLUSTER("hot") {
    @Override
    Field addTo(Take take, Random random) {
      int left = 5 + random.nextInt(50);
      int top = 5 + random.nextInt(50);
      int width = 2 + random.nextInt(3);
      int height = 2 + random.nextInt(3);
      double adu = 1500 * Math.pow(20, random.nextDouble());
      take.addAdu(
          (frame, x, y) -> x > left && x < left + width && y > top && y < top + height ? adu : 0);
      return (frame, x, y) -> Math.hypot(x - left - width / 2.0, y - top - height / 2.0) - 3;
    }
  },
  LINE("hot") {
    @Override
    Field addTo(Take take, Random random) {
      boolean upright = random.nextBoolean();
      int first = 5 + random.nextInt(50);
      double half = (1 + random.nextInt(2)) / 2.0;
      double adu = 200 * Math.pow(10, random.nextDouble());
      Field distance = (frame, x, y) -> Math.abs((upright ? x : y) - first - half) - half;
      take.addAdu((frame, x, y) -> distance.at(frame, x, y) < 0 ? adu : 0);
      return distance;
    }
  },
  COSMIC_RAY("hot") {
    @Override
    Field addTo(Take take, Random random) {
      int hit = random.nextInt(take.frames());
      int plane = random.nextInt(take.planes());
      double startX = 20 + 24 * random.nextDouble();
      double startY = 20 + 24 * random.nextDouble();
      double angle = 2 * Math.PI * random.nextDouble();
      int length = 1 + random.nextInt(15);
      for (int step = 0; step < length; step++) {
        int x = (int) (startX + step * Math.cos(angle));
        int y = (int) (startY + step * Math.sin(angle));
        take.raise(hit, plane, y * Take.SIDE + x, 3000 + 6000 * random.nextDouble());
      }
      return (frame, x, y) -> frame == hit ? Math.hypot(x - startX, y - startY) - length : 99;
    }
  },
  /** The lit side of a straight or round field stop, in a corner of the image. */
  EDGE("learned over time") {
    @Override
    Field addTo(Take take, Random random) {
      double radius = random.nextBoolean() ? 60 : 5000;
      double angle = 2 * Math.PI * random.nextDouble();
      double centreX = 32 + (radius + 8) * Math.cos(angle);
      double centreY = 32 + (radius + 8) * Math.sin(angle);
      double photons = 150 + 300 * random.nextDouble();
      double blur = 1 + 1.5 * random.nextDouble();
      Field distance = (frame, x, y) -> Math.hypot(x - centreX, y - centreY) - radius;
      take.addLight((frame, x, y) -> photons * Erf.erfc(distance.at(frame, x, y) / blur) / 2);
      return distance;
    }
  },
  BEAD("saturated") {
    @Override
    Field addTo(Take take, Random random) {
      double beadX = 10 + 44 * random.nextDouble();
      double beadY = 10 + 44 * random.nextDouble();
      double photons = 3.3e6 * Math.pow(1.5, random.nextDouble()) / take.aduPerPhoton();
      Field distance = (frame, x, y) -> Math.hypot(x - beadX - 0.1 * frame, y - beadY);
      take.addLight((frame, x, y) -> photons * Take.airy(distance.at(frame, x, y)));
      return (frame, x, y) -> distance.at(frame, x, y) - 18;
    }
  };

  /** What a run must say of it. */
  final String report;

  Artefact(String report) {
    this.report = report;
  }

  /** Returns the distance in pixels from where it may disturb molecules. */
  abstract Field addTo(Take take, Random random);
}

package org.offgrid.fiji.explore;

import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import org.offgrid.render.Picture;
import org.offgrid.render.Ruler;

/** A painted picture that knows where it lies, so it can follow a zoom until the next is ready. */
final class Sketch {
  final Picture picture;

  final BufferedImage image;

  Sketch(Picture picture) {
    this.picture = picture;
    int width = picture.across.count();
    image = new BufferedImage(width, picture.along.count(), BufferedImage.TYPE_INT_RGB);
    picture.paint(
        ((DataBufferInt) image.getRaster().getDataBuffer()).getData(), width, Picture.GAMMA);
  }

  /** On the pixels of another view from the top. */
  void drawOn(Graphics2D pen, Ruler across, Ruler along) {
    double scale = picture.across.step / across.step;
    double left = (picture.across.start - across.start) / across.step;
    double top = (picture.along.start - along.start) / along.step;
    pen.drawImage(image, new AffineTransform(scale, 0, 0, scale, left, top), null);
  }
}

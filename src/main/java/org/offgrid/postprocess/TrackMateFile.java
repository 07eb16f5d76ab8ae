package org.offgrid.postprocess;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.setup.AngleAxis;
import org.offgrid.table.Column;
import org.offgrid.table.Frames;
import org.offgrid.table.Quantity;
import org.offgrid.table.Spots;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.Numbers;
import org.offgrid.track.Track;
import org.offgrid.track.Tracks;

/**
 * Writes a table with tracks as TrackMate's XML. That counts frames from 0, and lengths in µm from
 * the first pixel's centre.
 */
public final class TrackMateFile {
  private static final double NM_IN_UM = 1000;

  /** A spot's radius is so many of its widths, and for a table without widths so many nm. */
  private static final double RADIUS_IN_WIDTHS = 2;

  private static final double USUAL_RADIUS = 250;

  private final Spots spots;
  private final double pixel;
  private final double frameTime;
  private final List<Feature> features = new ArrayList<>();
  private XMLStreamWriter xml;

  /**
   * The camera's pixel is in nm, or 0 to leave the origin as it is. The frame time is in seconds,
   * or NaN.
   */
  public TrackMateFile(Spots spots, double pixel, double frameTime) {
    this.spots = spots;
    this.pixel = pixel;
    this.frameTime = frameTime;
    Column photons = spots.table().find(Quantity.INTENSITY);
    Column sigma = spots.table().find(Quantity.SIGMA);
    declare("QUALITY", "Quality", "QUALITY", row -> photons == null ? 1 : photons.get(row));
    declare("POSITION_X", "X", "POSITION", row -> (spots.x(row) - pixel / 2) / NM_IN_UM);
    declare("POSITION_Y", "Y", "POSITION", row -> (spots.y(row) - pixel / 2) / NM_IN_UM);
    declare("POSITION_Z", "Z", "POSITION", row -> spots.z(row) / NM_IN_UM);
    declare(
        "POSITION_T", "T", "TIME", row -> (spots.frame(row) - 1) * (frameTime > 0 ? frameTime : 1));
    declare("FRAME", "Frame", "NONE", row -> spots.frame(row) - 1);
    declare(
        "RADIUS",
        "Radius",
        "LENGTH",
        row ->
            (sigma != null && sigma.get(row) > 0 ? RADIUS_IN_WIDTHS * sigma.get(row) : USUAL_RADIUS)
                / NM_IN_UM);
    declare("VISIBILITY", "Visibility", "NONE", row -> 1);
    for (int axis = 0; axis < spots.dimensions(); axis += 2) {
      Column errors = spots.uncertainty(axis);
      String along = axis == 0 ? "XY" : "Z";
      if (errors != null) {
        declare(
            "UNCERTAINTY_" + along,
            "Uncertainty " + along,
            "LENGTH",
            row -> errors.get(row) / NM_IN_UM);
      }
    }
  }

  /** With the image that TrackMate is to open under the tracks, or null. */
  public void write(AtomicFile file, Path movie, Progress progress) {
    Frames frames = new Frames(spots);
    if (frames.count() > 0 && frames.number(0) < 1) {
      throw spots.table().error("TrackMate's file needs frames that count from 1.");
    }
    Tracks tracks = Tracks.of(spots, progress);
    file.write(
        stream -> {
          try {
            xml = XMLOutputFactory.newInstance().createXMLStreamWriter(stream, "UTF-8");
            xml.writeStartDocument("UTF-8", "1.0");
            open("TrackMate", "version", "7.0.0");
            open("Model", "spatialunits", "micron", "timeunits", frameTime > 0 ? "sec" : "frame");
            writeFeatures();
            writeSpots(frames, progress);
            writeTracks(tracks);
            xml.writeEndElement();
            if (movie != null) {
              writeSettings(movie.toAbsolutePath());
            }
            leaf("GUIState", "state", "ConfigureViews");
            leaf("DisplaySettings");
            xml.writeEndDocument();
            xml.flush();
          } catch (XMLStreamException e) {
            throw e.getCause() instanceof IOException
                ? (IOException) e.getCause()
                : new IOException(e);
          }
        });
  }

  private void declare(String key, String name, String dimension, IntToDoubleFunction value) {
    features.add(new Feature(key, name, dimension, value));
  }

  private void writeFeatures() throws XMLStreamException {
    open("FeatureDeclarations");
    open("SpotFeatures");
    for (Feature feature : features) {
      writeFeature(feature.key, feature.name, feature.dimension);
    }
    xml.writeEndElement();
    open("EdgeFeatures");
    writeFeature("SPOT_SOURCE_ID", "Source spot", "NONE");
    writeFeature("SPOT_TARGET_ID", "Target spot", "NONE");
    xml.writeEndElement();
    open("TrackFeatures");
    writeFeature("TRACK_INDEX", "Track index", "NONE");
    writeFeature("TRACK_ID", "Track ID", "NONE");
    xml.writeEndElement();
    xml.writeEndElement();
  }

  private void writeFeature(String key, String name, String dimension) throws XMLStreamException {
    leaf(
        "Feature",
        "feature",
        key,
        "name",
        name,
        "shortname",
        name,
        "dimension",
        dimension,
        "isint",
        String.valueOf(dimension.equals("NONE")));
  }

  private void writeSpots(Frames frames, Progress progress) throws XMLStreamException {
    open("AllSpots", "nspots", spots.size());
    for (int index = 0; index < frames.count(); index++) {
      progress.step(index, frames.count());
      open("SpotsInFrame", "frame", frames.number(index) - 1);
      for (int row : frames.rows(index)) {
        leaf("Spot", "ID", row);
        for (Feature feature : features) {
          double value = feature.value.applyAsDouble(row);
          xml.writeAttribute(
              feature.key, Numbers.exact(Double.isFinite(value) ? Numbers.round(value, 10) : 0));
        }
      }
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  /** TrackMate knows a track by its edges, so a single row is a spot with none. */
  private void writeTracks(Tracks tracks) throws XMLStreamException {
    int[] linked =
        IntStream.range(0, tracks.count()).filter(index -> tracks.length(index) > 1).toArray();
    Column numbers = Tracks.column(spots.table());
    open("AllTracks");
    for (int index = 0; index < linked.length; index++) {
      Track track = tracks.get(linked[index]);
      open(
          "Track",
          "name",
          "Track_" + Numbers.exact(numbers.get(track.row(0))),
          "TRACK_ID",
          index,
          "TRACK_INDEX",
          index);
      for (int i = 1; i < track.size(); i++) {
        leaf("Edge", "SPOT_SOURCE_ID", track.row(i - 1), "SPOT_TARGET_ID", track.row(i));
      }
      xml.writeEndElement();
    }
    xml.writeEndElement();
    open("FilteredTracks");
    for (int index = 0; index < linked.length; index++) {
      leaf("TrackID", "TRACK_ID", index);
    }
    xml.writeEndElement();
  }

  private void writeSettings(Path movie) throws XMLStreamException {
    open("Settings");
    try (ImageSource image = ImageSource.open(movie)) {
      double side = (pixel > 0 ? pixel : image.pixelSize().orElse(NM_IN_UM)) / NM_IN_UM;
      leaf(
          "ImageData",
          "filename",
          movie.getFileName(),
          "folder",
          movie.getParent(),
          "width",
          image.width(),
          "height",
          image.height(),
          "nslices",
          image.axes().length(AngleAxis.SLICES),
          "nframes",
          image.axes().length(AngleAxis.FRAMES),
          "pixelwidth",
          side,
          "pixelheight",
          side,
          "voxeldepth",
          1.0,
          "timeinterval",
          frameTime > 0 ? frameTime : 1);
    }
    leaf("DetectorSettings", "DETECTOR_NAME", "MANUAL_DETECTOR", "RADIUS", USUAL_RADIUS / NM_IN_UM);
    leaf("InitialSpotFilter", "feature", "QUALITY", "value", 0.0, "isabove", true);
    leaf("SpotFilterCollection");
    leaf("TrackerSettings", "TRACKER_NAME", "MANUAL_TRACKER");
    leaf("TrackFilterCollection");
    open("AnalyzerCollection");
    for (String kind : Arrays.asList("Spot", "Edge", "Track")) {
      leaf(kind + "Analyzers");
    }
    xml.writeEndElement();
    xml.writeEndElement();
  }

  /** The attributes' names and values take turns. */
  private void open(String element, Object... attributes) throws XMLStreamException {
    xml.writeCharacters("\n");
    xml.writeStartElement(element);
    writeAttributes(attributes);
  }

  private void leaf(String element, Object... attributes) throws XMLStreamException {
    xml.writeCharacters("\n");
    xml.writeEmptyElement(element);
    writeAttributes(attributes);
  }

  private void writeAttributes(Object... attributes) throws XMLStreamException {
    for (int i = 0; i < attributes.length; i += 2) {
      xml.writeAttribute(attributes[i].toString(), attributes[i + 1].toString());
    }
  }

  /** A value that each spot has. */
  private static final class Feature {
    final String key;
    final String name;
    final String dimension;
    final IntToDoubleFunction value;

    Feature(String key, String name, String dimension, IntToDoubleFunction value) {
      this.key = key;
      this.name = name;
      this.dimension = dimension;
      this.value = value;
    }
  }
}

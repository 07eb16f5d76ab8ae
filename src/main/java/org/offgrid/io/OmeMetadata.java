package org.offgrid.io;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.offgrid.movie.Axes;
import org.offgrid.table.Numbers;

/** The XML with which an OME-TIFF describes its planes. */
final class OmeMetadata {
  /** The attributes of the first image's Pixels element. */
  private final Map<String, String> pixels = new HashMap<>();

  /** For each TiffData element: its first page, its first place among the planes, its length. */
  private final List<int[]> runs = new ArrayList<>();

  private final Set<String> files = new HashSet<>();
  private int images;

  private OmeMetadata() {}

  static boolean describes(String description) {
    return description.startsWith("<")
        && (description.contains("<OME") || description.contains(":OME "));
  }

  static StackMetadata read(TiffSurvey tiff) throws IOException {
    OmeMetadata ome = new OmeMetadata();
    PixelSize resolution = TiffMetadata.resolution(tiff, "");
    try {
      ome.parse(tiff.description.substring(0, tiff.description.lastIndexOf('>') + 1));
    } catch (XMLStreamException e) {
      return StackMetadata.doubtful(tiff.planes(), resolution, "The image's OME-XML is damaged");
    }
    return ome.layout(
        tiff.planes(), ome.pixels.containsKey("PhysicalSizeX") ? ome.pixelSize() : resolution);
  }

  private void parse(String text) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newInstance();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text));
    while (xml.hasNext()) {
      String element = xml.next() == XMLStreamConstants.START_ELEMENT ? xml.getLocalName() : "";
      if (element.equals("Pixels") && ++images == 1) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
          pixels.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
        }
      } else if (element.equals("TiffData") && images == 1) {
        addRun(xml);
      } else if (element.equals("UUID")) {
        files.add(xml.getAttributeValue(null, "FileName"));
      }
    }
  }

  private void addRun(XMLStreamReader xml) {
    int place = 0;
    int stride = 1;
    for (char axis : order().toCharArray()) {
      place += stride * attribute(xml, "First" + axis, 0);
      stride *= size(axis);
    }
    int page = attribute(xml, "IFD", -1);
    int length = attribute(xml, "PlaneCount", page < 0 ? Integer.MAX_VALUE : 1);
    runs.add(new int[] {Math.max(0, page), place, length});
  }

  private StackMetadata layout(int planes, PixelSize pixelSize) throws IOException {
    if (images == 0 || files.size() > 1) {
      return StackMetadata.doubtful(
          planes, pixelSize, "The image is one file of an OME set, and is read alone");
    }
    if (images > 1) {
      return StackMetadata.doubtful(planes, pixelSize, "The file holds " + images + " OME images");
    }
    Axes axes = StackMetadata.axes(order(), size('C'), size('Z'), size('T'));
    if (axes.size() > planes) {
      throw new TruncatedException(planes, axes.size());
    }
    int[] places = new int[planes];
    for (int page = 0; page < planes; page++) {
      places[page] = page;
    }
    for (int[] run : runs) {
      for (int i = 0; i < Math.min(run[2], planes - run[0]); i++) {
        places[run[0] + i] = run[1] + i;
      }
    }
    return StackMetadata.placed(axes, pixelSize, places);
  }

  private PixelSize pixelSize() {
    return PixelSize.of(
            Numbers.tryParse(pixels.get("PhysicalSizeX")),
            Numbers.tryParse(pixels.getOrDefault("PhysicalSizeY", "")),
            pixels.getOrDefault("PhysicalSizeXUnit", "um"))
        .withStep(
            Numbers.tryParse(pixels.getOrDefault("PhysicalSizeZ", "")),
            pixels.getOrDefault("PhysicalSizeZUnit", "um"));
  }

  private String order() {
    return pixels.getOrDefault("DimensionOrder", "XYCZT").replace("XY", "");
  }

  private int size(char axis) {
    return Math.max(1, Fields.whole(pixels.getOrDefault("Size" + axis, ""), 1));
  }

  private static int attribute(XMLStreamReader xml, String name, int fallback) {
    String value = xml.getAttributeValue(null, name);
    return value == null ? fallback : Fields.whole(value, fallback);
  }
}

package org.offgrid.io;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.offgrid.text.Numbers;

/** What OME-XML says of its images, and of the files and pages that hold their planes. */
final class OmeXml {
  /** Stands for the file that holds the XML, where a TiffData element names none. */
  static final String HERE = "";

  private static final Pattern ROOT_UUID =
      Pattern.compile("[<:]OME\\s[^>]*?\\bUUID\\s*=\\s*[\"']([^\"']*)");

  final List<Image> images = new ArrayList<>();

  /** The UUID of each file, by its name. A file with no name goes by its UUID. */
  final Map<String, String> uuids = new LinkedHashMap<>();

  /** The file with the real XML, if this one only points there. Or null. */
  String metadataFile;

  OmeXml(String text) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newInstance();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    XMLStreamReader xml =
        factory.createXMLStreamReader(
            new StringReader(text.substring(0, text.lastIndexOf('>') + 1)));
    Block block = null;
    while (xml.hasNext()) {
      String element = xml.next() == XMLStreamConstants.START_ELEMENT ? xml.getLocalName() : "";
      if (element.equals("Pixels")) {
        images.add(new Image(xml));
      } else if (element.equals("Channel") && !images.isEmpty()) {
        images
            .get(images.size() - 1)
            .colours
            .add(new double[] {wavelength(xml, "Excitation"), wavelength(xml, "Emission")});
      } else if (element.equals("TiffData") && !images.isEmpty()) {
        block = new Block(xml);
        images.get(images.size() - 1).blocks.add(block);
      } else if (element.equals("UUID") && block != null) {
        String name = xml.getAttributeValue(null, "FileName");
        String uuid = xml.getElementText().trim();
        block.file = name == null ? uuid : name;
        uuids.put(block.file, uuid);
      } else if (element.equals("BinaryOnly")) {
        metadataFile = xml.getAttributeValue(null, "MetadataFile");
      }
    }
  }

  /** In nm. NaN if the channel has none, or one in another unit. */
  private static double wavelength(XMLStreamReader xml, String kind) {
    String value = xml.getAttributeValue(null, kind + "Wavelength");
    String unit = xml.getAttributeValue(null, kind + "WavelengthUnit");
    return value != null && (unit == null || unit.equals("nm"))
        ? Numbers.tryParse(value)
        : Double.NaN;
  }

  static boolean describes(String description) {
    return description.startsWith("<")
        && (description.contains("<OME") || description.contains(":OME "));
  }

  /** The UUID by which a file knows itself, or "". */
  static String uuidOf(String description) {
    Matcher root = ROOT_UUID.matcher(description);
    return root.find() ? root.group(1) : "";
  }

  /** A Pixels element. */
  static final class Image {
    final List<Block> blocks = new ArrayList<>();
    final List<double[]> colours = new ArrayList<>();
    private final Map<String, String> attributes = new HashMap<>();

    private Image(XMLStreamReader xml) {
      for (int i = 0; i < xml.getAttributeCount(); i++) {
        attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
      }
    }

    /** C, Z and T, the fastest first. */
    String order() {
      String order = attributes.getOrDefault("DimensionOrder", "");
      return order.matches("XY(CZT|CTZ|ZCT|ZTC|TCZ|TZC)") ? order.substring(2) : "CZT";
    }

    int size(char axis) {
      return Math.max(1, Fields.whole(attributes.getOrDefault("Size" + axis, ""), 1));
    }

    double planes() {
      return (double) size('C') * size('Z') * size('T');
    }

    /** Equal for images that differ at most in how long they ran. */
    List<Object> geometry() {
      return Arrays.asList(size('X'), size('Y'), size('C'), size('Z'), attributes.get("Type"));
    }

    Set<String> files() {
      Set<String> files = new LinkedHashSet<>();
      blocks.forEach(block -> files.add(block.file));
      return files;
    }

    PixelSize pixelSize(PixelSize fallback) {
      String unit = unit('X');
      // Each axis has its own unit, but some programs name only that of x.
      String yUnit =
          length('Y') == length('X') && !attributes.containsKey("PhysicalSizeYUnit")
              ? unit
              : unit('Y');
      PixelSize size =
          attributes.containsKey("PhysicalSizeX")
              ? PixelSize.of(length('X'), unit, length('Y'), yUnit)
              : fallback;
      return size.withStep(length('Z'), unit('Z'))
          .withInterval(
              Numbers.tryParse(attributes.getOrDefault("TimeIncrement", "")),
              attributes.get("TimeIncrementUnit"));
    }

    private double length(char axis) {
      return Numbers.tryParse(attributes.getOrDefault("PhysicalSize" + axis, ""));
    }

    private String unit(char axis) {
      return attributes.getOrDefault("PhysicalSize" + axis + "Unit", "um");
    }
  }

  /** A TiffData element: pages in a row, which hold planes in a row. */
  static final class Block {
    final int firstPage;
    final int pages;
    private final int[] first = new int[3];
    String file = HERE;

    private Block(XMLStreamReader xml) {
      int page = whole(xml, "IFD", -1);
      firstPage = Math.max(0, page);
      pages = whole(xml, "PlaneCount", page < 0 ? Integer.MAX_VALUE : 1);
      for (int i = 0; i < first.length; i++) {
        first[i] = whole(xml, "First" + "CZT".charAt(i), 0);
      }
    }

    int first(char axis) {
      return first["CZT".indexOf(axis)];
    }

    private static int whole(XMLStreamReader xml, String name, int fallback) {
      String value = xml.getAttributeValue(null, name);
      return value == null ? fallback : Fields.whole(value, fallback);
    }
  }
}

package org.offgrid.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLStreamException;
import org.offgrid.text.TextFile;

/** Finds the XML of an OME-TIFF, and the files that it names, even if they were renamed. */
final class OmeFiles {
  private static final long MAX_COMPANION_BYTES = 256 << 20;

  final OmeXml xml;

  /** What the XML calls the opened file. Null if it does not know it. */
  final String ownName;

  private final TiffFile tiff;
  private final Set<String> knownUuids;

  /** The folder's OME-TIFFs, looked at only once a name has failed. */
  private Map<String, Path> byUuid;

  OmeFiles(TiffFile tiff) throws IOException, XMLStreamException {
    this.tiff = tiff;
    OmeXml own = new OmeXml(tiff.description());
    Path master = own.metadataFile == null ? null : sibling(own.metadataFile);
    xml = master == null ? own : new OmeXml(textOf(master));
    knownUuids = new HashSet<>(xml.uuids.values());
    ownName = findOwnName();
  }

  /** Null if the file is not there, or belongs to another set. */
  Path find(String name) throws IOException {
    if (name.equals(ownName) || name.equals(OmeXml.HERE)) {
      return tiff.path;
    }
    String wanted = xml.uuids.get(name);
    Path named = sibling(name);
    if (named != null) {
      String uuid = uuidOf(named);
      if (uuid.isEmpty() || wanted.isEmpty() || knownUuids.contains(uuid)) {
        return named;
      }
    }
    if (byUuid == null) {
      byUuid = new HashMap<>();
      for (Path file :
          Siblings.of(tiff.path, other -> other.matches("(?is).*\\.(tiff?|tf[28]|btf)"))) {
        byUuid.putIfAbsent(uuidOf(file), file);
      }
    }
    return wanted.isEmpty() ? null : byUuid.get(wanted);
  }

  private String findOwnName() {
    String name = tiff.path.getFileName().toString();
    String uuid = OmeXml.uuidOf(tiff.head);
    if (xml.uuids.containsKey(name)) {
      return name;
    }
    for (Map.Entry<String, String> file : xml.uuids.entrySet()) {
      if (!uuid.isEmpty() && uuid.equals(file.getValue())) {
        return file.getKey();
      }
    }
    if (xml.images.stream().anyMatch(image -> image.files().contains(OmeXml.HERE))
        || xml.uuids.isEmpty()) {
      return OmeXml.HERE;
    }
    return xml.uuids.size() == 1 ? xml.uuids.keySet().iterator().next() : null;
  }

  /** Null unless there is such a file. */
  private Path sibling(String name) {
    try {
      Path path = tiff.path.resolveSibling(name);
      return Files.isRegularFile(path) ? path : null;
    } catch (InvalidPathException unspeakable) {
      return null;
    }
  }

  private static String uuidOf(Path path) {
    try (TiffFile other = TiffFile.open(path)) {
      return other == null ? "" : OmeXml.uuidOf(other.head);
    } catch (IOException damaged) {
      // If the file is needed, reading its planes will tell what is wrong.
      return "";
    }
  }

  /** The XML in a TIFF, or in a companion file. */
  private static String textOf(Path master) throws IOException {
    try (TiffFile other = TiffFile.open(master)) {
      if (other != null) {
        return other.description();
      }
    }
    if (Files.size(master) > MAX_COMPANION_BYTES) {
      throw new IOException(
          master.getFileName() + " is past the limit of " + (MAX_COMPANION_BYTES >> 20) + " MB");
    }
    String text = TextFile.decodeBytes(Files.readAllBytes(master));
    return text.substring(Math.max(0, text.indexOf('<')));
  }
}

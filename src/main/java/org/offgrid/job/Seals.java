package org.offgrid.job;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.setup.Keys;
import org.offgrid.setup.PsfChoice;
import org.offgrid.setup.Settings;
import org.offgrid.setup.ViewSetups;
import org.offgrid.text.FileErrors;

/**
 * The seals for the tables of one request. A seal is a digest of what was asked, of the values used
 * and of the table's bytes, so a change to any of them breaks it.
 */
final class Seals {
  private static final Map<String, String> DEFAULTS = SetupFile.values(Setup.of(Settings.DEFAULTS));

  /** What release 1.0.0 sealed, in its order. */
  private static final String[] FIRST_KEYS =
      ("pixelSize psfSigma angles depths model wavelength glassIndex sampleIndex sPolarization"
              + " planeGains scatterFraction maxDepth cameraOffset photonsPerAdu readNoise emGain"
              + " noiseless angleAxis firstFrame lastFrame solver update selection blockThreshold"
              + " separation significance tolerance lambda seed")
          .split(" ");

  private final Setup asked;
  private final String stack;
  private final String request;

  /**
   * A stack is known by the name, size and time of its files, being large.
   *
   * @param more what else was asked, beside the setup
   */
  Seals(List<Path> files, Setup asked, String more) {
    StringJoiner lines = new StringJoiner("\n");
    for (Path file : files) {
      FileErrors.requireReadable(file);
      try {
        lines.add(file.getFileName().toString());
        lines.add(Files.size(file) + " " + Files.getLastModifiedTime(file).to(TimeUnit.SECONDS));
      } catch (IOException e) {
        throw FileErrors.cannotRead(file, e);
      }
    }
    this.asked = asked;
    this.stack = lines.toString();
    this.request = stack + "\n" + decisiveValues(asked) + more;
  }

  /**
   * The values on which rows depend. Files count by their content, not by their place. Defaults are
   * left out, so that a new key breaks no seal.
   */
  static Map<String, String> decisiveValues(Setup setup) {
    Map<String, String> values = new TreeMap<>(SetupFile.values(setup));
    values.entrySet().removeAll(DEFAULTS.entrySet());
    values.remove(Keys.THREADS.name);
    setup.settings().files().forEach((key, file) -> values.put(key.name, digest("", file)));
    List<Settings> views = ViewSetups.listed(setup.settings());
    if (!views.isEmpty()) {
      values.put(
          Keys.VIEW_SETUPS.name,
          views.stream()
              .map(view -> decisiveValues(Setup.of(view)))
              .collect(Collectors.toList())
              .toString());
    }
    return values;
  }

  /** The setup that repeats a run of release 1.0.0. */
  static Setup asInFirstRelease(Setup setup) {
    return Setup.of(setup.settings().with(Keys.PSF, PsfChoice.GAUSSIAN).with(Keys.BLEACHING, 0.0));
  }

  String of(Path table, Setup used) {
    return digest(request + decisiveValues(used), table);
  }

  /** The seal that release 1.0.0 gave. Null if the request asks for what that could not do. */
  String ofFirstRelease(Path table, Setup used) {
    Map<String, String> added = decisiveValues(asked);
    added.keySet().removeAll(firstValues(asked).keySet());
    added.remove(Keys.CAMERA_MAPS.name);
    added
        .entrySet()
        .removeAll(decisiveValues(asInFirstRelease(Setup.of(Settings.DEFAULTS))).entrySet());
    if (!added.isEmpty()) {
      return null;
    }
    String maps = asked.cameraMaps().map(file -> digest("", file)).orElse("");
    return digest(
        String.join("\n", "1.0.0", stack, firstValues(asked).toString(), maps) + firstValues(used),
        table);
  }

  private static Map<String, String> firstValues(Setup setup) {
    Map<String, String> all = SetupFile.values(setup);
    Map<String, String> values = new LinkedHashMap<>();
    for (String key : FIRST_KEYS) {
      values.put(key, all.get(key));
    }
    return values;
  }

  private static String digest(String text, Path file) {
    try (InputStream stream = Files.newInputStream(file)) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      digest.update(text.getBytes(StandardCharsets.UTF_8));
      byte[] buffer = new byte[1 << 16];
      for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
        digest.update(buffer, 0, count);
      }
      return new BigInteger(1, digest.digest()).toString(Character.MAX_RADIX);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }
}

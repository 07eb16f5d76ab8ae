package org.offgrid.batch;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.offgrid.InputException;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.table.FileErrors;
import org.offgrid.table.TextFile;

/**
 * The record of a finished table, kept as comments in its setup file. Its seal is a digest of what
 * was asked, of the values used and of the table's bytes, so a change to any of them breaks it.
 */
final class Receipt {
  private static final String WARNING = "# Warning: ";
  private static final Pattern LINE =
      Pattern.compile("# Batch: (\\d{1,9}) frames, (\\d{1,18}) localizations, seal (\\w+)");

  /** As used, with its estimates. */
  final Setup setup;

  final int frames;
  final long rows;
  final List<String> warnings;

  Receipt(Setup setup, int frames, long rows, List<String> warnings) {
    this.setup = setup;
    this.frames = frames;
    this.rows = rows;
    this.warnings = warnings;
  }

  /** Everything that decides a table. A stack is known by its size and time, being large. */
  static String request(Path stack, Setup setup) {
    FileErrors.requireReadable(stack);
    try {
      return String.join(
          "\n",
          Receipt.class.getPackage().getImplementationVersion(),
          stack.getFileName().toString(),
          Files.size(stack) + " " + Files.getLastModifiedTime(stack).to(TimeUnit.SECONDS),
          decisiveValues(setup).toString(),
          setup.cameraMaps().isPresent() ? digest("", setup.cameraMaps().get()) : "");
    } catch (IOException e) {
      throw FileErrors.cannotRead(stack, e);
    }
  }

  /** The values on which rows depend. The maps count by their content, not by their place. */
  static Map<String, String> decisiveValues(Setup setup) {
    Map<String, String> values = SetupFile.values(setup);
    values.remove("threads");
    values.remove("cameraMaps");
    return values;
  }

  /** Null unless the table is whole and answers this request. */
  static Receipt find(Path table, String request) {
    Path record = SetupFile.beside(table);
    if (!Files.isRegularFile(table) || !Files.isRegularFile(record)) {
      return null;
    }
    try (TextFile text = TextFile.open(record)) {
      Setup setup = SetupFile.read(record);
      List<String> warnings = new ArrayList<>();
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        Matcher fields = LINE.matcher(line);
        if (line.startsWith(WARNING)) {
          warnings.add(line.substring(WARNING.length()));
        } else if (fields.matches()) {
          Receipt receipt =
              new Receipt(
                  setup,
                  Integer.parseInt(fields.group(1)),
                  Long.parseLong(fields.group(2)),
                  warnings);
          return receipt.seal(table, request).equals(fields.group(3)) ? receipt : null;
        }
      }
      return null;
    } catch (InputException unreadable) {
      return null;
    }
  }

  /** Writes the setup file of a table that is already in its place. */
  void write(Path table, String request) {
    List<String> comments = new ArrayList<>();
    for (String warning : warnings) {
      comments.add("Warning: " + warning.replaceAll("\\R", " "));
    }
    comments.add(
        "Batch: " + frames + " frames, " + rows + " localizations, seal " + seal(table, request));
    SetupFile.write(SetupFile.beside(table), setup, comments.toArray(new String[0]));
  }

  private String seal(Path table, String request) {
    return digest(request + decisiveValues(setup), table);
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

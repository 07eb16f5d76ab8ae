package org.offgrid.fiji;

import java.nio.file.Path;
import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Optional;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.command.CommandKey;
import org.offgrid.fiji.command.OffGridCommand;

/** What Batch does with each of its tables: Postprocess and Render, with the same keys for all. */
final class TableSequel {
  private final String postprocess;
  private final String render;

  /** Each is a macro's options, or blank for no such step. Throws for a key that is not known. */
  TableSequel(String postprocess, String render) {
    this.postprocess = ChartingCommand.isGiven(postprocess) ? postprocess : null;
    this.render = ChartingCommand.isGiven(render) ? render : null;
    prepared(new PostprocessCommand(), this.postprocess, "table");
    prepared(new RenderCommand(), this.render, "table");
  }

  boolean hasSteps() {
    return postprocess != null || render != null;
  }

  private static OffGridCommand prepared(OffGridCommand command, String options, String stem) {
    CommandKey.assignForEach(command, options == null ? "" : options, stem);
    return command;
  }

  /** Returns why it failed, if it did. */
  Optional<String> apply(Path table, Progress progress) {
    String stem = table.toString().replaceFirst("\\.csv$", "");
    try {
      String last = table.toString();
      if (postprocess != null && !progress.isCanceled()) {
        last =
            run(
                prepared(new PostprocessCommand(), postprocess, stem),
                last,
                stem + ".post.csv",
                progress);
      }
      if (render != null && !progress.isCanceled()) {
        run(prepared(new RenderCommand(), render, stem), last, stem + ".render.tif", progress);
      }
      return Optional.empty();
    } catch (InputException e) {
      return Optional.of(table + ": " + e.getMessage());
    }
  }

  /** Returns the output, which is the usual one unless the keys gave an ending. */
  private static String run(OffGridCommand command, String input, String usual, Progress progress) {
    String given =
        CommandKey.of(command).stream()
            .filter(key -> key.name().equals("output"))
            .findAny()
            .get()
            .text();
    String output = given.isEmpty() ? usual : given;
    CommandKey.assign(
        command,
        Arrays.asList(
            new AbstractMap.SimpleEntry<>("input", input),
            new AbstractMap.SimpleEntry<>("output", output)));
    command.runInShell(progress);
    return output;
  }
}

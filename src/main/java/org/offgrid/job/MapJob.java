package org.offgrid.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;

/** One stack's depth map, in the place of its table. Its rows are the pixels with a height. */
final class MapJob extends TableJob {
  static final String ENDING = ".depth.tif";

  private final DepthMapOptions options;

  MapJob(Path stack, List<Path> files, Setup setup, DepthMapOptions options, Path map) {
    super(stack, files, setup, map, new Seals(withBlank(files, options), setup, "\n" + options));
    this.options = options;
  }

  private static List<Path> withBlank(List<Path> files, DepthMapOptions options) {
    List<Path> all = new ArrayList<>(files);
    options.blank().ifPresent(all::add);
    return all;
  }

  @Override
  Receipt finished() {
    boolean isWhole = DepthMapFiles.beside(table).stream().allMatch(file -> file.toFile().isFile());
    return isWhole ? super.finished() : null;
  }

  @Override
  int check(Progress progress) {
    try (ImageSource image = ImageSource.open(stack)) {
      return new DepthMapJob(image, setup, options).check(progress);
    }
  }

  @Override
  Receipt run(StackProgress progress) {

    try (ImageSource image = ImageSource.open(stack)) {
      DepthMapJob job = new DepthMapJob(image, setup, options).protecting(stack).writingTo(table);
      job.execute(progress);
      Receipt receipt =
          new Receipt(job.used(), job.frames(), job.heights(), progress.takeWarnings());
      receipt.write(table, seals);
      return receipt;
    }
  }
}

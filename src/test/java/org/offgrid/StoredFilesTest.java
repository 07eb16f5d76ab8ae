package org.offgrid;

import static org.junit.Assert.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.List;
import org.junit.Test;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.table.CsvReader;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;

/** What a release wrote opens whole in every later one. Add files for a release; never edit any. */
public class StoredFilesTest {
  private static final Path TABLE =
      Paths.get("src/test/resources/releases/1.0.0/cell.csv").toAbsolutePath();

  @Test
  public void theTableOfTheFirstReleaseKeepsEveryCell() throws IOException {
    List<String> lines = Files.readAllLines(TABLE);
    Table table = CsvReader.read(TABLE);
    assertEquals(Arrays.asList(lines.get(0).replace("\"", "").split(",")), table.headers());
    assertEquals(12, table.size());
    for (int row = 0; row < table.size(); row++) {
      String[] cells = lines.get(row + 1).split(",");
      for (int column = 0; column < cells.length; column++) {
        assertEquals(Double.parseDouble(cells[column]), table.columns().get(column).get(row), 0);
      }
    }
    assertEquals(227.9642, Spots.of(table).z(0), 0);
  }

  @Test
  public void theSetupOfTheFirstReleaseKeepsEveryValue() {
    Setup expected =
        Setup.builder()
            .pixelSize(100)
            .psfSigma(129.5)
            .gaussianPsf()
            .bleaching(0)
            .depths(Double.POSITIVE_INFINITY, 220, 120, 80)
            .model(Setup.Model.EVANESCENT)
            .wavelength(640)
            .glassIndex(1.518)
            .sampleIndex(1.333)
            .sPolarization(0.75)
            .planeGains(0.5, 1, 1.1, 1.25)
            .scatterFraction(0.05)
            .maxDepth(400)
            .cameraOffset(100)
            .photonsPerAdu(0.46000000834465027)
            .readNoise(1.49765154895791)
            .emGain(1)
            .cameraMaps(TABLE.resolveSibling("camera maps.tif"))
            .noiseless(false)
            .angleAxis(Setup.AngleAxis.AUTO)
            .lastFrame(3)
            .solver(Setup.Solver.BCD)
            .update(Setup.Update.NEWTON)
            .selection(Setup.Selection.THRESHOLD)
            .blockThreshold(0.001)
            .significance(5)
            .seed(1)
            .build();
    assertEquals(expected, SetupFile.read(SetupFile.beside(TABLE)));
  }
}

package org.offgrid.io;

import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.Refusals;
import org.offgrid.Workers;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.pupil.Imager;
import org.offgrid.psf.pupil.Lens;
import org.offgrid.psf.pupil.MeasuredPupil;
import org.offgrid.psf.pupil.PupilModel;
import org.offgrid.register.Registration;
import org.offgrid.text.AtomicFile;

/**
 * A damaged PSF or registration gives a result or one clear error. Tables, setups and TIFFs have
 * their own such tests.
 */
public class FuzzTest {
  private static final String[] VALUES = {
    "0", "-1", "1e300", "1e-300", "NaN", "", "99999999999", "2147483647", "x", "1e6", "0.5", "3"
  };

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  /** Replaces one of a text's numbers. */
  private static String withOddNumber(String text, Random random) {
    List<MatchResult> numbers = new ArrayList<>();
    for (Matcher number = Pattern.compile("-?\\d[\\d.E-]*").matcher(text); number.find(); ) {
      numbers.add(number.toMatchResult());
    }
    MatchResult chosen = numbers.get(random.nextInt(numbers.size()));
    return text.substring(0, chosen.start())
        + VALUES[random.nextInt(VALUES.length)]
        + text.substring(chosen.end());
  }

  private static int refusals(Runnable use) {
    try {
      use.run();
      return 0;
    } catch (InputException e) {
      assertFalse(e.getMessage(), e.getMessage().contains("Exception"));
      return 1;
    }
  }

  @Test
  public void psfFiles() throws IOException {
    Random random = new Random(1);
    Path file = folder.newFile("a.psf.tif").toPath();
    PupilModel model =
        new PupilModel(new Lens(1.4, 600, 1.518, 1.333)).with(PupilModel.ABERRATIONS, 60);
    try (Workers workers = new Workers(1, Progress.SILENT)) {
      PsfSamples psf = Imager.ofMolecules(100, 5, null).draw(model, -100, 100, 3, workers);
      AtomicFile.write(
          file,
          draft ->
              PsfFile.write(
                  psf.with(
                      new MeasuredPupil(
                          model, new double[] {6400, 6400}, psf, new double[] {-100, 100}, 0)),
                  draft));
    }
    byte[] whole = Files.readAllBytes(file);
    ImagePlus image = IJ.openImage(file.toString());
    String notes = image.getInfoProperty();
    int refused = 0;
    for (int round = 0; round < 600; round++) {
      image.setProperty("Info", withOddNumber(notes, random));
      Files.write(
          file, round % 2 == 0 ? Refusals.mutate(whole, random) : new FileSaver(image).serialize());
      refused += refusals(() -> PsfFile.read(file));
    }
    assertTrue("refused " + refused, refused > 50 && refused < 550);
  }

  @Test
  public void registrations() throws IOException {
    Random random = new Random(1);
    StringBuilder text =
        new StringBuilder(
            "registration_format,width,height,view,view_x,view_y,first_x,first_y,variance\n");
    for (int i = 0; i < 7; i++) {
      int x = random.nextInt(64);
      int y = random.nextInt(64);
      text.append(String.format(Locale.ROOT, "1,64,64,2,%d,%d,%d,%d,0.001%n", x, y, x + 2, y + 1));
    }
    Path file = folder.newFile("a.views.csv").toPath();
    int refused = 0;
    for (int round = 0; round < 600; round++) {
      byte[] bytes = withOddNumber(text.toString(), random).getBytes(StandardCharsets.UTF_8);
      Files.write(file, round % 2 == 0 ? Refusals.mutate(bytes, random) : bytes);
      refused +=
          refusals(
              () -> {
                Registration registration = Registration.read(file);
                registration.requireFor(2, 64, 64);
                assertTrue(Double.isFinite(registration.inView(2, 30, 30)[0]));
              });
    }
    assertTrue("refused " + refused, refused > 50 && refused < 550);
  }
}

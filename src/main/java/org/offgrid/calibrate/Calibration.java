package org.offgrid.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.beads.MeasuredPsf;
import org.offgrid.register.Registration;
import org.offgrid.table.Chart;
import org.offgrid.text.Numbers;

/**
 * What a calibration found. One that is canceled has no result, and throws a {@link
 * CancellationException}.
 */
public final class Calibration {
  private final Setup setup;
  private final Movie maps;
  private final PsfSamples psf;
  private final List<String> findings;
  private final List<Chart> charts;
  private Registration registration;

  Calibration(Setup setup, List<String> findings, Chart... charts) {
    this(setup, null, findings, charts);
  }

  Calibration(Setup setup, Movie maps, List<String> findings, Chart... charts) {
    this(setup, maps, null, findings, Arrays.asList(charts));
  }

  /** The setup that was given, and the PSF that is to go with it. */
  public Calibration(Setup setup, MeasuredPsf psf) {
    this(setup, null, psf.samples(), psf.findings(), psf.charts());
  }

  private Calibration(
      Setup setup, Movie maps, PsfSamples psf, List<String> findings, List<Chart> charts) {
    this.maps = maps;
    this.psf = psf;
    this.setup = setup;
    this.findings = new ArrayList<>(findings);
    this.charts = charts;
  }

  /** The setup that was given, with the measured values. */
  public Setup setup() {
    return setup;
  }

  /** A camera's three planes for {@code cameraMaps}, as three frames. They are not yet a file. */
  public Optional<Movie> maps() {
    return Optional.ofNullable(maps);
  }

  /** A PSF for {@code psf}. It is not yet a file. */
  public Optional<PsfSamples> psf() {
    return Optional.ofNullable(psf);
  }

  Calibration with(Registration measured) {
    registration = measured;
    return this;
  }

  /** For the key {@code registration}. It is not yet a file. */
  public Optional<Registration> registration() {
    return Optional.ofNullable(registration);
  }

  /** The measured values with their standard errors, as lines for people to read. */
  public List<String> findings() {
    return findings;
  }

  public List<Chart> charts() {
    return charts;
  }

  static double[] tabulate(int count, IntToDoubleFunction value) {
    double[] values = new double[count];
    Arrays.setAll(values, value);
    return values;
  }

  /** Four digits are more than any of these measurements has. */
  static double rounded(double value) {
    return Numbers.round(value, 4);
  }

  static double[] rounded(double[] values) {
    return Arrays.stream(values).map(Calibration::rounded).toArray();
  }

  static String finding(String key, double... values) {
    return key + " = " + list(values, 4);
  }

  static String errors(double... errors) {
    return " (standard error " + list(errors, 2) + ")";
  }

  static String percent(double share) {
    return list(new double[] {100 * share}, 2) + "%";
  }

  private static String list(double[] values, int digits) {
    return Arrays.stream(values)
        .mapToObj(v -> Double.isInfinite(v) ? "inf" : Numbers.exact(Numbers.round(v, digits)))
        .collect(Collectors.joining(", "));
  }
}

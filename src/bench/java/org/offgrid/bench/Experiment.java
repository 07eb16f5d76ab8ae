package org.offgrid.bench;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A simulated movie and its analysis, as the keys that a user would give to each command. */
final class Experiment {
  final String name;
  final String description;
  final String simulateKeys;

  /** Empty if Calibrate is not needed. */
  final String calibrateKeys;

  final String localizeKeys;

  Experiment(String name, String description, String simulateKeys) {
    this(name, description, simulateKeys, "", "");
  }

  private Experiment(
      String name, String description, String simulate, String calibrate, String localize) {
    this.name = name;
    this.description = description;
    simulateKeys = simulate;
    calibrateKeys = calibrate;
    localizeKeys = localize;
  }

  Experiment calibrate(String keys) {
    return new Experiment(name, description, simulateKeys, keys, localizeKeys);
  }

  Experiment localize(String keys) {
    return new Experiment(name, description, simulateKeys, calibrateKeys, keys);
  }

  /** The same with one of Simulate's keys added or replaced. */
  Experiment with(String key, String value) {
    String keys = find(key).replaceAll("") + " " + key + "=" + value;
    return new Experiment(name, description, keys, calibrateKeys, localizeKeys);
  }

  boolean hasViews() {
    return find("views").find();
  }

  /** Whether z comes from the PSF's shape, whose origin is not the truth's. */
  boolean hasShapedPsf() {
    return find("astigmatism").find() || find("helix").find();
  }

  /** The focal plane's height above the coverslip in nm, or NaN if the keys do not give it. */
  double focus() {
    Matcher focus = find("focus");
    return focus.find() ? Double.parseDouble(focus.group(1)) : Double.NaN;
  }

  private Matcher find(String key) {
    return Pattern.compile("\\b" + key + "=(\\S+)").matcher(simulateKeys);
  }
}

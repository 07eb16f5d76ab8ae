package org.offgrid.fiji.explore;

import java.io.File;
import java.util.function.Supplier;
import javax.swing.JCheckBox;
import javax.swing.JTextField;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.fiji.command.Windows;
import org.offgrid.postprocess.NearestRows;
import org.offgrid.postprocess.Outline;
import org.offgrid.postprocess.Postprocessing;
import org.offgrid.postprocess.Surface;

/** The settings of Postprocess's steps. A blank field is the default. */
final class StepsForm {
  final Form form;
  private final Supplier<Postprocessing.DriftSource> driftFrom;
  private final JTextField fiducialStep;
  private final JTextField fiducialAt;
  private final JTextField mergeDistance;
  private final JTextField mergeDepth;
  private final JTextField mergeGap;
  private final JCheckBox tracks;
  private final JTextField trackCondition;
  private final JTextField surface;
  private final Supplier<NearestRows> nearest;

  /** {@code chosen} gives the place of the spot that was clicked last, or null. */
  StepsForm(Runnable onChange, Supplier<double[]> chosen) {
    form = new Form(onChange);
    driftFrom = form.choice("Drift from", Postprocessing.DriftSource.values());
    fiducialStep =
        form.field("Fiducial step (nm)", "How far a fiducial may move in a frame. Default: 100.");
    fiducialAt = form.field("Fiducials at", "x,y of each fiducial to follow, in nm. Default: all.");
    form.add(
        "",
        Widgets.button(
            "Add chosen",
            "Click a fiducial first. The drift then follows it.",
            () -> {
              if (chosen.get() != null) {
                fiducialAt.setText(
                    (fiducialAt.getText() + " " + Outline.spell(chosen.get())).trim());
                onChange.run();
              }
            }));
    mergeDistance = form.field("Merge within (nm)", "Default: four standard errors.");
    mergeDepth = form.field("And in z (nm)", "Default: four standard errors.");
    mergeGap =
        form.field("Dark frames", "For how many frames a molecule may be off between repeats.");
    tracks = form.flag("Link tracks");
    trackCondition = form.field("Keep tracks with", "Such as detections > 10 & z_lowest < 50");
    surface = form.field("Surface", "A map from Depth Map, for z_above.");
    form.add(
        "",
        Widgets.button(
            "Browse...",
            null,
            () ->
                Windows.chooseFileToRead(form.panel, surface.getText())
                    .ifPresent(
                        file -> {
                          surface.setText(file.getPath());
                          onChange.run();
                        })));
    nearest = form.choice("Other colour in", NearestRows.values());
  }

  Postprocessing steps(String filter, boolean drift, boolean merge) {
    boolean isPicked = !fiducialAt.getText().trim().isEmpty();
    Postprocessing steps =
        new Postprocessing(
            filter,
            !drift ? null : isPicked ? Postprocessing.DriftSource.FIDUCIALS : driftFrom.get(),
            merge);
    steps.fiducialStep = Form.number(fiducialStep, 1, Postprocessing.FIDUCIAL_STEP);
    steps.fiducialAt =
        isPicked ? Outline.places(fiducialAt.getName(), fiducialAt.getText()) : new double[0];
    steps.mergeDistance = Form.number(mergeDistance, 0.001, Double.NaN);
    steps.mergeDepth = Form.number(mergeDepth, 0.001, Double.NaN);
    steps.mergeGap = Math.min(1000, Form.number(mergeGap, 0, 0.0).intValue());
    steps.trackCondition =
        trackCondition.getText().trim().isEmpty() && tracks.isSelected()
            ? "detections > 0"
            : trackCondition.getText().trim();
    steps.surface =
        surface.getText().trim().isEmpty()
            ? null
            : new Surface(new File(surface.getText()).toPath());
    steps.nearest = nearest.get();
    return steps;
  }
}

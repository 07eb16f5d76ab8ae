package org.offgrid.fiji.command;

import ij.gui.GUI;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Rectangle;
import java.awt.Window;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JScrollPane;
import javax.swing.SwingUtilities;
import org.offgrid.Progress;

/**
 * The lines at the foot of a dialog: an error, or the outcome of a task. The dialog grows to show
 * them whole. Safe on any thread.
 */
final class MessageArea implements Progress {
  private static final int LEAST_HEIGHT = 44;
  private static final int MOST_HEIGHT = 320;

  private final Notices notices = new Notices("messages");
  private final JScrollPane scroller = new JScrollPane(notices);
  private final KeyLabels labels;
  private final List<String> notes = new CopyOnWriteArrayList<>();
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private volatile boolean isCanceled;

  MessageArea(KeyLabels labels) {
    this.labels = labels;
    scroller.setBorder(BorderFactory.createEmptyBorder());
    scroller.setPreferredSize(new Dimension(0, LEAST_HEIGHT));
  }

  JComponent component() {
    return scroller;
  }

  /** Returns the progress of a new task, whose notes are shown when it finishes. */
  Progress start(String message) {
    isCanceled = false;
    notes.clear();
    warnings.clear();
    finish(message);
    return this;
  }

  void finish(String outcome) {
    List<String> lines = new ArrayList<>(Collections.singletonList(outcome));
    lines.addAll(notes);
    List<String> alarms = new ArrayList<>(warnings);
    show(() -> notices.showLines(alarms, lines));
  }

  void cancelTask() {
    isCanceled = true;
  }

  void showError(String message) {
    show(() -> notices.showError(labels.reword(message)));
  }

  @Override
  public void inform(String message) {
    notes.add(labels.reword(message));
  }

  @Override
  public void warn(String message) {
    warnings.add(labels.reword(message));
  }

  @Override
  public boolean isCanceled() {
    return isCanceled;
  }

  private void show(Runnable write) {
    EventQueue.invokeLater(
        () -> {
          write.run();
          grow();
        });
  }

  /** Never shrinks, so that the buttons stay under the mouse. */
  private void grow() {
    Window window = SwingUtilities.getWindowAncestor(scroller);
    int height = Math.min(notices.heightAt(scroller.getWidth()), MOST_HEIGHT);
    int more = height - scroller.getPreferredSize().height;
    if (more > 0) {
      scroller.setPreferredSize(new Dimension(0, height));
      Rectangle screen = GUI.getMaxWindowBounds(window);
      int whole = Math.min(window.getHeight() + more, screen.height);
      int top = Math.min(window.getY(), screen.y + screen.height - whole);
      window.setBounds(window.getX(), top, window.getWidth(), whole);
      scroller.getParent().revalidate();
    }
  }
}

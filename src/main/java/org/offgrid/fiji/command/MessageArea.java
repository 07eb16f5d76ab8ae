package org.offgrid.fiji.command;

import ij.gui.GUI;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Rectangle;
import java.awt.Window;
import java.util.List;
import javax.swing.JScrollPane;
import javax.swing.SwingUtilities;

/**
 * The lines at the foot of a dialog: an error, or the outcome of a task. The dialog grows to show
 * them whole. Safe on any thread.
 */
final class MessageArea {
  private static final int LEAST_HEIGHT = 44;
  private static final int MOST_HEIGHT = 320;

  private final Notices notices = new Notices("messages");
  final JScrollPane scroller = Widgets.scroller(notices);
  private final KeyLabels labels;

  MessageArea(KeyLabels labels) {
    this.labels = labels;
    scroller.setPreferredSize(new Dimension(0, LEAST_HEIGHT));
  }

  /** Shows a line, with what a task has told so far. */
  void showOutcome(String outcome, TaskLog task) {
    List<String> warnings = labels.reword(task.warnings);
    List<String> lines = labels.reword(task.notes);
    lines.add(0, outcome);
    show(() -> notices.showLines(warnings, lines));
  }

  void showError(String message) {
    show(() -> notices.showError(labels.reword(message)));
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

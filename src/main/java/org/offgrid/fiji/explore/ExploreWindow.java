package org.offgrid.fiji.explore;

import ij.IJ;
import ij.WindowManager;
import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.Font;
import java.awt.Insets;
import java.awt.Rectangle;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.WindowConstants;
import org.offgrid.fiji.command.Notices;
import org.offgrid.fiji.command.TaskLog;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.fiji.command.Windows;

/** The frame around the panels: messages, the count and the buttons lie below them. */
final class ExploreWindow {
  // On a screen of 1366 x 768 this leaves room for the stack at the left.
  private static final int WIDTH = 1064;
  private static final int HEIGHT = 730;

  private static final int RIGHT_WIDTH = 320;
  private static final int LEAST_ROOM = 240;
  private static final int MOST_MESSAGE_HEIGHT = 200;

  /** The width of the filters, the Dismiss button and the gaps. */
  private static final int BESIDE_MESSAGES = 390;

  final JFrame frame = new JFrame();
  final JLabel count = RangeView.inset(new JLabel(" "));

  private final Notices messages = new Notices("explore messages");
  private final JScrollPane scroller = Widgets.scroller(messages);
  private final JPanel banner = new JPanel(new BorderLayout());
  private final JPanel buttons = Widgets.row(FlowLayout.RIGHT);

  /** Those of the run or the table, which stay until they are dismissed. */
  private final List<String> standing = new ArrayList<>();

  ExploreWindow(Runnable onClose) {
    frame.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
    frame.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosed(WindowEvent event) {
            WindowManager.removeWindow((Window) frame);
            onClose.run();
          }
        });
    // ImageJ sees only the keys of its own windows, and Esc must still stop a run.
    Windows.onEscape(frame, () -> IJ.setKeyDown(KeyEvent.VK_ESCAPE));
    Windows.takeIcon(frame);
    JButton dismiss =
        Widgets.button("Dismiss", "The Log window keeps a run's warnings.", this::dismiss);
    banner.add(scroller);
    banner.add(Widgets.row(FlowLayout.RIGHT, dismiss), BorderLayout.EAST);
    banner.setVisible(false);
    count.setFont(count.getFont().deriveFont(Font.BOLD));
    count.setName("count");
  }

  JButton addButton(String label, String tooltip, Runnable action) {
    JButton button = Widgets.button(label, tooltip, action);
    button.setMargin(new Insets(2, 6, 2, 6));
    buttons.add(button);
    return button;
  }

  void open(
      String name, JComponent filters, JComponent pictures, JComponent spot, JComponent rows) {
    JPanel right = new JPanel(new BorderLayout(0, 4));
    right.add(spot, BorderLayout.NORTH);
    right.add(rows);
    right.setPreferredSize(new Dimension(RIGHT_WIDTH, 0));
    // A message must not move the controls from under the mouse.
    JPanel views = new JPanel(new BorderLayout(4, 4));
    views.add(pictures);
    views.add(right, BorderLayout.EAST);
    views.add(banner, BorderLayout.SOUTH);
    JPanel foot = new JPanel(new BorderLayout());
    foot.add(count);
    foot.add(buttons, BorderLayout.EAST);
    JPanel whole = Widgets.padded(new JPanel(new BorderLayout(4, 6)), 6, 2, 6, 6);
    whole.add(filters, BorderLayout.WEST);
    whole.add(views);
    whole.add(foot, BorderLayout.SOUTH);
    frame.setContentPane(whole);
    frame.setTitle("OffGrid Explore: " + name);
    Rectangle screen = GUI.getMaxWindowBounds(IJ.getInstance());
    int width = Math.min(WIDTH, screen.width);
    int height = Math.min(HEIGHT, screen.height);
    frame.setBounds(
        screen.x + screen.width - width, screen.y + (screen.height - height) / 2, width, height);
    WindowManager.addWindow((Window) frame);
    frame.setVisible(true);
  }

  /**
   * Moves the stack's window, which may be null, and the Results table into the room at the left,
   * if this one covers them.
   */
  void uncover(Window stack) {
    Rectangle screen = GUI.getMaxWindowBounds(frame);
    int room = frame.getX() - screen.x;
    if (stack != null && stack.getBounds().intersects(frame.getBounds())) {
      stack.setLocation(screen.x, frame.getY());
    }
    Window results = WindowManager.getWindow("Results");
    if (results != null
        && room >= LEAST_ROOM
        && results.getBounds().intersects(frame.getBounds())) {
      results.setBounds(screen.x, screen.y + screen.height - LEAST_ROOM, room, LEAST_ROOM);
    }
  }

  void addStanding(List<String> warnings) {
    standing.addAll(warnings);
    tell(new TaskLog());
  }

  /** Replaces the last messages, but for the standing ones. */
  void tell(TaskLog task) {
    List<String> all = new ArrayList<>(task.warnings);
    all.addAll(standing);
    messages.showLines(all, task.notes);
    fit();
  }

  void showError(String message) {
    messages.showError(message);
    fit();
  }

  private void dismiss() {
    standing.clear();
    tell(new TaskLog());
  }

  private void fit() {
    boolean hasText = messages.getDocument().getLength() > 0;
    if (hasText || banner.isVisible()) {
      int height = messages.heightAt(Math.max(200, frame.getWidth() - BESIDE_MESSAGES));
      scroller.setPreferredSize(new Dimension(0, Math.min(height, MOST_MESSAGE_HEIGHT)));
      banner.setVisible(hasText);
      banner.revalidate();
    }
  }
}

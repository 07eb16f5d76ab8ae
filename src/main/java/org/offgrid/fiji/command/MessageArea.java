package org.offgrid.fiji.command;

import java.awt.Color;
import java.awt.EventQueue;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.UIManager;
import org.offgrid.Progress;

/** The lines at the foot of a dialog: an error, or the outcome of a task. Safe on any thread. */
final class MessageArea implements Progress {
  private static final Color ERROR = new Color(0xD0, 0x30, 0x30);

  private final JTextArea area = new JTextArea(3, 20);
  private final List<String> notes = new CopyOnWriteArrayList<>();
  private volatile boolean isCanceled;

  MessageArea() {
    area.setName("messages");
    area.setEditable(false);
    area.setFocusable(false);
    area.setLineWrap(true);
    area.setWrapStyleWord(true);
    area.setBackground(new Color(UIManager.getColor("Panel.background").getRGB()));
  }

  JComponent component() {
    JScrollPane scroller = new JScrollPane(area);
    scroller.setBorder(BorderFactory.createEmptyBorder(0, 4, 0, 4));
    return scroller;
  }

  /** Returns the progress of a new task, whose notes are shown when it finishes. */
  Progress start(String message) {
    isCanceled = false;
    notes.clear();
    show(message, false);
    return this;
  }

  void finish(String outcome) {
    notes.add(0, outcome);
    show(String.join("\n", notes), false);
  }

  void cancelTask() {
    isCanceled = true;
  }

  void showError(String message) {
    show(message, true);
  }

  @Override
  public void inform(String message) {
    notes.add(message);
  }

  @Override
  public void warn(String message) {
    notes.add(0, "Warning: " + message);
  }

  @Override
  public boolean isCanceled() {
    return isCanceled;
  }

  private void show(String text, boolean isError) {
    EventQueue.invokeLater(
        () -> {
          area.setForeground(isError ? ERROR : UIManager.getColor("Label.foreground"));
          area.setText(text);
          area.setCaretPosition(0);
        });
  }
}

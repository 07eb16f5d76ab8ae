package org.offgrid.fiji.command;

import ij.IJ;
import ij.gui.GUI;
import ij.io.OpenDialog;
import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.io.File;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JFileChooser;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.KeyStroke;
import javax.swing.RootPaneContainer;
import javax.swing.WindowConstants;
import org.offgrid.InputException;

/** Small things that OffGrid's windows share. Except where it says so, for the event thread. */
public final class Windows {
  private static final int WARNING_WIDTH = 520;
  private static final int MOST_WARNING_HEIGHT = 480;

  private Windows() {}

  /** Runs a call on the event thread and waits for it. For any thread. */
  public static <T> T onEventThread(Supplier<T> call) {
    if (EventQueue.isDispatchThread()) {
      return call.get();
    }
    try {
      return CompletableFuture.supplyAsync(call, EventQueue::invokeLater).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof InputException ? (InputException) e.getCause() : e;
    }
  }

  /** The same for a call with no result. */
  public static void runOnEventThread(Runnable action) {
    onEventThread(
        () -> {
          action.run();
          return null;
        });
  }

  /** Asks for a file, or a folder. */
  static Optional<File> chooseFile(
      Component parent, String start, boolean toSave, boolean isFolder) {
    JFileChooser chooser = new JFileChooser(OpenDialog.getDefaultDirectory());
    if (!start.trim().isEmpty()) {
      chooser.setSelectedFile(new File(start));
    }
    chooser.setFileSelectionMode(
        isFolder ? JFileChooser.DIRECTORIES_ONLY : JFileChooser.FILES_ONLY);
    int answer = toSave ? chooser.showSaveDialog(parent) : chooser.showOpenDialog(parent);
    if (answer != JFileChooser.APPROVE_OPTION) {
      return Optional.empty();
    }
    OpenDialog.setDefaultDirectory(chooser.getCurrentDirectory().getPath());
    return Optional.of(chooser.getSelectedFile());
  }

  /** Asks for a file to write, and whether to replace one that exists. */
  public static Optional<File> chooseFileToWrite(Component parent, String start) {
    return chooseFile(parent, start, true, false)
        .filter(file -> !file.exists() || mayReplace(parent, file.getName()));
  }

  public static boolean mayReplace(Component parent, String names) {
    return ask(parent, "Replace " + names + "?", "Replace", "Cancel") == 0;
  }

  /** Returns the index of the answer, or -1 if the box is closed. The last is the default. */
  public static int ask(Component parent, String question, String... answers) {
    return JOptionPane.showOptionDialog(
        parent,
        "<html><p width=380>" + Markdown.escape(question),
        OffGridCommand.TITLE,
        JOptionPane.DEFAULT_OPTION,
        JOptionPane.QUESTION_MESSAGE,
        null,
        answers,
        answers[answers.length - 1]);
  }

  /** A dialog that is not modal, and that Esc closes. */
  static JDialog dialog(String title) {
    // Owned by ImageJ's main window, it would be stacked with it, behind the images.
    JDialog window = new JDialog((Dialog) null, title);
    takeIcon(window);
    window.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
    onEscape(window, window::dispose);
    return window;
  }

  public static void takeIcon(Window window) {
    if (IJ.getInstance() != null) {
      window.setIconImages(IJ.getInstance().getIconImages());
    }
  }

  public static void onEscape(RootPaneContainer window, Runnable action) {
    window
        .getRootPane()
        .registerKeyboardAction(
            event -> action.run(),
            KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
            JComponent.WHEN_IN_FOCUSED_WINDOW);
  }

  /** The Log window cuts long lines, and the windows of a result cover it. */
  static void showWarnings(String title, List<String> warnings) {
    Notices notices = new Notices("warnings");
    notices.showLines(warnings, Collections.emptyList());
    int height = Math.min(notices.heightAt(WARNING_WIDTH - 30), MOST_WARNING_HEIGHT);
    JScrollPane scroller = new JScrollPane(notices);
    scroller.setPreferredSize(new Dimension(WARNING_WIDTH, height + 8));
    JDialog window = dialog(title + ": warnings");
    JButton close = Widgets.button("Close", null, window::dispose);
    JPanel foot = new JPanel();
    foot.add(close);
    window.add(scroller);
    window.add(foot, BorderLayout.SOUTH);
    window.getRootPane().setDefaultButton(close);
    window.pack();
    GUI.centerOnImageJScreen(window);
    window.setVisible(true);
  }

  public static Optional<File> chooseFileToRead(Component parent, String start) {
    return chooseFile(parent, start, false, false);
  }
}

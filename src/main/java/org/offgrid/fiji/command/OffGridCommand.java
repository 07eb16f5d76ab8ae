package org.offgrid.fiji.command;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.WindowManager;
import ij.macro.Interpreter;
import ij.plugin.frame.Recorder;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.scijava.command.ContextCommand;
import org.scijava.thread.ThreadService;

/**
 * What every OffGrid command shares: one way to fail, to show progress and to stop, whether it was
 * started from the menu, a macro, a script or the shell. A subclass declares its keys as {@code
 * Parameter} fields of the types that {@link CommandKey} takes, and implements {@link #execute}.
 */
public abstract class OffGridCommand extends ContextCommand {
  static final String TITLE = "OffGrid";

  private boolean inShell;
  private String failure;

  /** The keys' values before Fiji's preprocessors filled any in. */
  final Map<CommandKey, Object> initialValues = new HashMap<>();

  /** The inputs that a script or {@code --run} gave. With any, macro options are not ours. */
  final Set<String> callerInputs = new HashSet<>();

  /** Null unless the keys came from the dialog. */
  protected CommandDialog dialog;

  boolean takesImage;

  /** Null if no image is open, or if the command takes none. */
  ImagePlus activeImage;

  private final List<String> warnings = new CopyOnWriteArrayList<>();

  /** Does the work. Bad input is an {@link InputException}. Must leave the keys unchanged. */
  protected abstract void execute(Progress progress);

  /** Adds hints, buttons or a check to the dialog, which has a field for each key. */
  protected void customize() {}

  /** The page of the manual that Help opens: {@code batch.md} for {@code BatchCommand}. */
  protected String helpPage() {
    return getClass().getSimpleName().replace("Command", ".md").toLowerCase(Locale.ROOT);
  }

  /**
   * Runs inside Fiji. Bad input brings the dialog back, if there was one. Otherwise it gives one
   * message, stops a calling macro and cancels.
   */
  @Override
  public final void run() {
    for (String error = attempt(); error != null; error = attempt()) {
      if (dialog == null) {
        refuse(error);
        return;
      }
      if (!dialog.askAgain(error)) {
        withdraw();
        cancel(null);
        return;
      }
    }
    if (dialog != null && !warnings.isEmpty()) {
      List<String> taken = takeWarnings();
      EventQueue.invokeLater(() -> Windows.showWarnings(dialog.window.getTitle(), taken));
    }
  }

  /** Returns what was wrong with the input, or null. */
  private String attempt() {
    warnings.clear();
    try (FijiProgress progress = new FijiProgress(getContext(), warnings::add)) {
      checkAndExecute(progress);
      if (failure != null) {
        progress.warn(failure);
      }
      return null;
    } catch (InputException e) {
      return e.getMessage();
    } finally {
      handOverShownImage();
    }
  }

  /**
   * Runs with no ImageJ around it. Bad input is an {@link InputException}.
   *
   * @return why part of the work failed, if it did
   */
  public final Optional<String> runInShell(Progress progress) {
    inShell = true;
    checkAndExecute(progress);
    return Optional.ofNullable(failure);
  }

  /** Whether there is no ImageJ: no active image, no Results table, no Log window. */
  protected final boolean isInShell() {
    return inShell;
  }

  /** Whether windows can be shown. */
  protected final boolean hasDisplay() {
    return !inShell && !GraphicsEnvironment.isHeadless();
  }

  /** The warnings so far, for a caller that shows them in a window of its own. */
  protected final List<String> takeWarnings() {
    List<String> taken =
        dialog == null ? new ArrayList<>(warnings) : dialog.labels.reword(warnings);
    warnings.clear();
    return taken;
  }

  /** Shows a result as text: on standard output in the shell, else in the Log window. */
  protected final void report(String text) {
    if (inShell) {
      System.out.println(text);
    } else {
      IJ.log(text);
    }
  }

  /** Null for a key that was not given. */
  protected static Path pathOf(File file) {
    return file == null ? null : file.toPath();
  }

  /** Notes that part of the work failed. The shell then exits with 1, and Fiji warns. */
  protected final void markFailed(String message) {
    failure = message;
  }

  /** Cancelling alone would let a macro go on, and says nothing without a display. */
  final void refuse(String message) {
    if (IJ.isMacro() || !hasDisplay()) {
      try {
        IJ.error(TITLE, message);
      } catch (RuntimeException e) {
        if (!Macro.MACRO_CANCELED.equals(e.getMessage())) {
          throw e;
        }
      }
    }
    Recorder.setCommand(null);
    cancel(message);
  }

  /** As when one of ImageJ's own dialogs is cancelled: nothing is recorded, and a macro ends. */
  final void withdraw() {
    Recorder.setCommand(null);
    Interpreter macro = Interpreter.getInstance();
    if (macro != null && IJ.macroRunning()) {
      macro.abort((String) null);
    }
  }

  final void checkKeys() {
    CommandKey.of(this).forEach(CommandKey::check);
  }

  /**
   * Showing an image in batch mode makes it current for this pooled thread alone. The calling macro
   * should get it, and later commands on this thread should not.
   */
  private void handOverShownImage() {
    ImagePlus shown = WindowManager.getTempCurrentImage();
    WindowManager.setTempCurrentImage(null);
    ThreadService threads =
        getContext() == null ? null : getContext().getService(ThreadService.class);
    Thread caller = threads == null ? null : threads.getParent(Thread.currentThread());
    if (shown != null && caller != null && Interpreter.isBatchMode()) {
      WindowManager.setTempCurrentImage(caller, shown);
    }
  }

  private void checkAndExecute(Progress progress) {
    checkKeys();
    try {
      execute(progress);
    } catch (OutOfMemoryError e) {
      throw new InputException(
          "Out of memory: Java may use "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB. Allow more "
              + (inShell
                  ? "with -Xmx, as in JAVA_OPTS=-Xmx8g."
                  : "in Edit > Options > Memory & Threads."),
          e);
    }
  }
}

package org.offgrid.fiji.command;

import ij.IJ;
import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.Rectangle;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.swing.JButton;
import javax.swing.JDialog;
import javax.swing.JPanel;
import javax.swing.Timer;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.scijava.prefs.PrefService;

/**
 * The dialog of a command, made from its keys. SciJava's own has no tabs and cannot leave a number
 * blank. It is not modal, so that the user can move through the stack between previews. Slow work
 * runs on the command's thread, which waits for the dialog anyway.
 */
public final class CommandDialog {
  private static final int TYPING_PAUSE_MILLIS = 300;
  private static final Pattern STATED_DEFAULT = Pattern.compile("Default: (.*?)\\.(\\s|$)");

  /** Runs at OK, once the keys are set. Its {@link InputException} keeps the dialog open. */
  public Runnable check = () -> {};

  /** A last question after the check. Its false keeps the dialog open. */
  public BooleanSupplier consent = () -> true;

  /**
   * The files that the command writes beside those of its "save" fields. The user is asked before
   * any of them is replaced. Called once the keys are set.
   */
  public Supplier<List<Path>> sideFiles = Collections::emptyList;

  /** What to undo when the dialog closes. */
  public Runnable cleanUp = () -> {};

  /** Adds what blank fields show in grey, by key. It runs after edits, and must be quick. */
  Consumer<Map<String, String>> hinter = hints -> {};

  public final JDialog window;
  final DialogMemory memory;
  final KeyLabels labels;
  private final OffGridCommand command;
  private final KeyForm form;
  private final MessageArea messages;
  private final JPanel tools = Widgets.row(FlowLayout.LEFT);
  private final Timer hintTimer = new Timer(TYPING_PAUSE_MILLIS, event -> refreshHints());
  private final BlockingQueue<Runnable> work = new LinkedBlockingQueue<>();

  private volatile TaskLog running = new TaskLog();

  /** Null while the dialog is open. */
  private volatile Boolean isAccepted;

  private CommandDialog(OffGridCommand command, String title, PrefService preferences) {
    this.command = command;
    memory = new DialogMemory(command, preferences);
    labels = new KeyLabels(command);
    messages = new MessageArea(labels);
    window = Windows.dialog(title.replace("...", ""));
    hintTimer.setRepeats(false);
    form = new KeyForm(command, memory, hintTimer::restart);
  }

  /** Shows the dialog and waits. If the user accepts it, the keys are set and true is returned. */
  static boolean ask(OffGridCommand command, String title, PrefService preferences) {
    Windows.runOnEventThread(() -> new CommandDialog(command, title, preferences).open());
    return command.dialog.await();
  }

  /** Brings the dialog back as it was, with the error that its values led to, and waits. */
  boolean askAgain(String error) {
    isAccepted = null;
    work.clear();
    EventQueue.invokeLater(() -> window.setVisible(true));
    messages.showError(error);
    return await();
  }

  private boolean await() {
    try {
      while (isAccepted == null) {
        work.take().run();
      }
      return isAccepted;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } finally {
      EventQueue.invokeLater(window::dispose);
      cleanUp.run();
    }
  }

  /** Asks a question over the dialog, and returns the index of the answer, or -1. */
  public int askUser(String question, String... answers) {
    return Windows.onEventThread(() -> Windows.ask(window, question, answers));
  }

  /** For any thread. */
  public Optional<File> chooseFileToWrite(String start) {
    return Windows.onEventThread(() -> Windows.chooseFileToWrite(window, start));
  }

  /** Whether a key's field still holds what the dialog opened with. */
  public boolean isUntouched(String key) {
    KeyField field = form.fields.get(key);
    return Windows.onEventThread(field::text).equals(field.recalledText);
  }

  /** Adds a button that sets the keys and runs a task, which returns a line for the user. */
  public void addTask(String label, String tooltip, Function<Progress, String> task) {
    addButton(label, tooltip, () -> submit(() -> runTask(label, task)));
  }

  private void runTask(String label, Function<Progress, String> task) {
    running = new TaskLog();
    messages.showOutcome(label + "...", running);
    messages.showOutcome(task.apply(running), running);
    // A window that the task opened must not cover its warnings.
    EventQueue.invokeLater(window::toFront);
  }

  /** The text of a key's field, which is blank if the command has no such key. */
  public String text(String key) {
    return Optional.ofNullable(form.fields.get(key)).map(KeyField::text).orElse("").trim();
  }

  /** Sets a key's field, if the command has that key. */
  public void setText(String key, String text) {
    Optional.ofNullable(form.fields.get(key)).ifPresent(field -> field.setText(text));
  }

  /** Adds a button whose action runs on the event thread. */
  void addButton(String label, String tooltip, Runnable action) {
    tools.add(Widgets.button(label, tooltip, () -> showingErrors(action)));
  }

  void onBrowse(String key, Runnable action) {
    form.fields.get(key).onBrowse = () -> showingErrors(action);
  }

  /** Sets the keys from the fields, from any thread. */
  public void apply() {
    Windows.runOnEventThread(() -> form.fields.values().forEach(KeyField::apply));
  }

  private void open() {
    command.dialog = this;
    addButton("Help", "Opens the manual.", () -> HelpWindow.show(command));
    addButton("Reset", "Returns every field to its default.", form::reset);
    command.customize();
    JButton ok = Widgets.button("OK", null, () -> submit(this::accept));
    JButton cancel = Widgets.button("Cancel", null, () -> close(false));
    JPanel foot = Widgets.padded(new JPanel(new BorderLayout(16, 6)), 4, 8, 8, 8);
    foot.add(messages.scroller, BorderLayout.NORTH);
    foot.add(tools, BorderLayout.WEST);
    foot.add(Widgets.row(FlowLayout.RIGHT, ok, cancel), BorderLayout.EAST);
    window.add(form.component());
    window.add(foot, BorderLayout.SOUTH);
    window.getRootPane().setDefaultButton(ok);
    Windows.onEscape(window, () -> close(false));
    window.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosing(WindowEvent event) {
            close(false);
          }
        });
    refreshHints();
    window.pack();
    Rectangle screen = GUI.getMaxWindowBounds(IJ.getInstance());
    window.setSize(window.getWidth(), Math.min(window.getHeight(), screen.height));
    GUI.centerOnImageJScreen(window);
    window.setVisible(true);
  }

  /** A newer request stops the one that is running. */
  private void submit(Runnable task) {
    running.cancel();
    work.clear();
    work.add(() -> showingErrors(() -> runWithKeys(task)));
  }

  private void runWithKeys(Runnable task) {
    apply();
    command.checkKeys();
    task.run();
  }

  private void accept() {
    check.run();
    if (consent.getAsBoolean() && mayReplaceFiles() && isAccepted == null) {
      form.remember();
      close(true);
    }
  }

  private boolean mayReplaceFiles() {
    Set<Path> files = new LinkedHashSet<>();
    for (CommandKey key : CommandKey.of(command)) {
      if (key.styles().contains("save") && key.value() instanceof File) {
        files.add(((File) key.value()).toPath());
      }
    }
    files.addAll(sideFiles.get());
    String names =
        files.stream()
            .filter(Files::isRegularFile)
            .map(file -> file.getFileName().toString())
            .collect(Collectors.joining(" and "));
    return names.isEmpty() || Windows.onEventThread(() -> Windows.mayReplace(window, names));
  }

  private void close(boolean accepted) {
    isAccepted = accepted;
    running.cancel();
    work.add(() -> {});
  }

  private void refreshHints() {
    Map<String, String> hints = new HashMap<>();
    for (CommandKey key : CommandKey.of(command)) {
      Matcher stated = STATED_DEFAULT.matcher(key.description());
      if (stated.find()) {
        hints.put(key.name(), stated.group(1));
      }
    }
    hinter.accept(hints);
    form.fields.forEach((key, field) -> field.hint = hints.getOrDefault(key, ""));
    window.repaint();
  }

  private void showingErrors(Runnable action) {
    try {
      action.run();
    } catch (InputException e) {
      messages.showError(e.getMessage());
    }
  }
}

package org.offgrid.fiji;

import java.awt.AWTException;
import java.awt.Component;
import java.awt.Container;
import java.awt.EventQueue;
import java.awt.Point;
import java.awt.Robot;
import java.awt.Window;
import java.awt.event.InputEvent;
import java.io.File;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.swing.AbstractButton;
import javax.swing.JFileChooser;
import javax.swing.RootPaneContainer;
import javax.swing.SwingUtilities;
import javax.swing.text.JTextComponent;
import org.offgrid.fiji.command.Windows;

/** Finds what is on the screen, and works it with the system's own mouse and key events. */
final class Screen {
  private static Robot robot;

  private Screen() {}

  /** Waits, until the test's time is up, for a condition that is tested on the event thread. */
  static void await(BooleanSupplier condition) {
    while (!Windows.onEventThread(condition::getAsBoolean)) {
      if (Thread.currentThread().isInterrupted()) {
        throw new AssertionError("Waited in vain");
      }
      LockSupport.parkNanos(10_000_000);
    }
  }

  /** Waits until a window on the screen has such a component. */
  static <T> T find(Class<T> type, Predicate<T> test) {
    Object[] found = {null};
    await(
        () -> {
          found[0] = all(type).filter(test).findAny().orElse(null);
          return found[0] != null;
        });
    return type.cast(found[0]);
  }

  static <T extends Component> T named(Class<T> type, String name) {
    return find(type, component -> name.equals(component.getName()));
  }

  static AbstractButton button(String label) {
    return find(AbstractButton.class, any -> label.equals(any.getText()) && any.isEnabled());
  }

  static void awaitText(String name, String part) {
    find(
        JTextComponent.class, text -> name.equals(text.getName()) && text.getText().contains(part));
  }

  /** For the event thread. */
  static <T> Stream<T> all(Class<T> type) {
    return Arrays.stream(Window.getWindows())
        .filter(Window::isShowing)
        .flatMap(Screen::family)
        .filter(type::isInstance)
        .map(type::cast);
  }

  static void chooseFile(File file) {
    JFileChooser chooser = find(JFileChooser.class, Component::isShowing);
    EventQueue.invokeLater(
        () -> {
          chooser.setSelectedFile(file);
          chooser.approveSelection();
        });
    await(() -> !chooser.isShowing());
  }

  /** Closes the Swing windows, which are ours. */
  static void clear() {
    EventQueue.invokeLater(
        () -> all(RootPaneContainer.class).forEach(window -> ((Window) window).dispose()));
    await(() -> !all(RootPaneContainer.class).findAny().isPresent());
    // Those who listen for the closing hear of it one event later.
    await(() -> true);
  }

  static void click(Component target) {
    click(target, target.getWidth() / 2, target.getHeight() / 2);
  }

  static void click(Component target, int x, int y) {
    point(target, x, y);
    robot().mousePress(InputEvent.BUTTON1_DOWN_MASK);
    robot().mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
  }

  static void drag(Component target, int fromX, int toX, int y) {
    point(target, fromX, y);
    Point corner = target.getLocationOnScreen();
    robot().mousePress(InputEvent.BUTTON1_DOWN_MASK);
    robot().mouseMove(corner.x + (fromX + toX) / 2, corner.y + y);
    robot().mouseMove(corner.x + toX, corner.y + y);
    robot().mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
  }

  /** Clicks into a component and presses keys. */
  static void type(Component target, int... keys) {
    click(target);
    await(target::isFocusOwner);
    press(keys);
  }

  static void press(int... keys) {
    for (int key : keys) {
      robot().keyPress(key);
      robot().keyRelease(key);
    }
  }

  /** Returns once the system reports the pointer over the component, with nothing between. */
  private static void point(Component target, int x, int y) {
    await(
        () -> {
          if (!target.isShowing()) {
            return false;
          }
          SwingUtilities.getWindowAncestor(target).toFront();
          Point corner = target.getLocationOnScreen();
          robot().mouseMove(corner.x + x, corner.y + y);
          return new Point(x, y).equals(target.getMousePosition());
        });
  }

  private static Robot robot() {
    try {
      robot = robot == null ? new Robot() : robot;
      return robot;
    } catch (AWTException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Stream<Component> family(Component component) {
    Component[] children =
        component instanceof Container ? ((Container) component).getComponents() : new Component[0];
    return Stream.concat(Stream.of(component), Arrays.stream(children).flatMap(Screen::family));
  }
}

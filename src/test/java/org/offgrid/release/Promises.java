package org.offgrid.release;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.offgrid.fiji.command.CommandKey;
import org.offgrid.fiji.command.OffGridCommand;
import org.offgrid.table.RunColumns;
import org.scijava.annotations.Index;
import org.scijava.annotations.IndexItem;
import org.scijava.plugin.Menu;
import org.scijava.plugin.Plugin;

/**
 * Lists what the OffGrid on the class path promises, one fact a line. Run against a release's jar,
 * with a folder as its argument, it writes that release's lists.
 */
public final class Promises {
  /** The table in docs/api.md: a type, and a pattern for the names of its promised members. */
  private static final String[] TYPES = {
    "InputException .*",
    "localize.Localizer .*",
    "localize.Result .*",
    "localize.Setup (?!of$|settings$).*",
    "localize.Setup$Builder (?!set$).*",
    "localize.Setup$Model .*",
    "localize.Setup$AngleAxis .*",
    "localize.Setup$Solver .*",
    "localize.Setup$Update .*",
    "localize.Setup$Selection .*",
    "localize.SetupFile read|write",
    "table.Localization frame|x|y|z|sigma[XY]?|photons|background|uncertainty.*|chiSquare|is.*",
    "solver.StopReason .*",
    "solver.DenseOperator .*",
    "solver.Domain .*",
    "solver.Operator layout",
    "solver.LeastSquares new",
    "solver.ExactRecovery new",
    "solver.Criterion -",
    "solver.Estimate new|spikes",
    "solver.Spike amplitude|position",
    "solver.Solvers create",
    "solver.SolverOptions .*",
    "solver.SolverOptions$Method .*",
    "solver.SolverOptions$Update .*",
    "solver.SolverOptions$Selection .*",
    "solver.Solver .*",
    "solver.Monitor .*"
  };

  private Promises() {}

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    Path folder = Paths.get(args[0]);
    Files.write(folder.resolve("api.txt"), api());
    Files.write(folder.resolve("commands.txt"), commands());
    Files.write(folder.resolve("columns.txt"), columns());
  }

  static SortedSet<String> api() throws ClassNotFoundException {
    SortedSet<String> lines = new TreeSet<>();
    for (String entry : TYPES) {
      String[] words = entry.split(" ");
      Class<?> type = Class.forName("org.offgrid." + words[0]);
      lines.add(words[0] + ": " + type.toGenericString().replace(" final", ""));
      List<Class<?>> parents = new ArrayList<>(Arrays.asList(type.getInterfaces()));
      parents.add(type.getSuperclass());
      parents.removeIf(parent -> parent == null || parent == Object.class);
      parents.forEach(parent -> lines.add(words[0] + ": is a " + parent.getName()));
      List<Member> members = new ArrayList<>(Arrays.asList(type.getDeclaredConstructors()));
      members.addAll(Arrays.asList(type.getDeclaredMethods()));
      members.addAll(Arrays.asList(type.getDeclaredFields()));
      for (Member member : members) {
        boolean isVisible = (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
        String name = member instanceof Constructor ? "new" : member.getName();
        if (isVisible && !member.isSynthetic() && name.matches(words[1])) {
          lines.add(words[0] + ": " + signature(member).replace(type.getName() + ".", ""));
        }
      }
    }
    return lines;
  }

  /**
   * Each command's label, and its keys with their choices. Labels, not menus, name it in macros.
   */
  static SortedSet<String> commands() throws ReflectiveOperationException {
    SortedSet<String> lines = new TreeSet<>();
    for (IndexItem<Plugin> item : Index.load(Plugin.class, Promises.class.getClassLoader())) {
      String name = item.className();
      if (name.startsWith("org.offgrid.")
          && OffGridCommand.class.isAssignableFrom(Class.forName(name))) {
        lines.add(name + " label " + label(item.annotation()));
        Object command = Class.forName(name).getConstructor().newInstance();
        for (CommandKey key : CommandKey.of((OffGridCommand) command)) {
          lines.add(name + " key " + key.name());
          key.choices().forEach(choice -> lines.add(name + " key " + key.name() + "=" + choice));
        }
      }
    }
    return lines;
  }

  /** The header in 3D, and in 2D. */
  static List<String> columns() {
    return Arrays.asList(
        String.join(",", new RunColumns(true, false, false).headers()),
        String.join(",", new RunColumns(false, false, false).headers()));
  }

  private static String label(Plugin plugin) {
    Menu[] menu = plugin.menu();
    return menu.length > 0
        ? menu[menu.length - 1].label()
        : plugin.menuPath().replaceFirst(".*> *", "");
  }

  private static String signature(Member member) {
    String text;
    if (member instanceof Method) {
      text = ((Method) member).toGenericString();
    } else if (member instanceof Field) {
      text = ((Field) member).toGenericString();
    } else {
      text = ((Constructor<?>) member).toGenericString();
    }
    return text.replace(" synchronized", "");
  }
}

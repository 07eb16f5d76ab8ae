package org.offgrid.fiji;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.Menus;
import ij.macro.Interpreter;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Hashtable;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.scijava.Cancelable;
import org.scijava.Context;
import org.scijava.Priority;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandService;
import org.scijava.convert.ConvertService;
import org.scijava.module.Module;
import org.scijava.module.ModuleItem;
import org.scijava.module.ModuleRunner;
import org.scijava.module.ModuleService;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;
import org.scijava.plugin.PluginService;
import org.scijava.thread.ThreadService;

/**
 * Does the part of Fiji's legacy layer between ImageJ's real macro interpreter and recorder and
 * SciJava's real modules, with its traps: commands run on a pooled thread, and macro options are
 * first read loosely.
 */
public final class LegacyGlue implements PlugIn {
  static final Context CONTEXT = new Context();

  private static final Executor OWN_THREAD = task -> new Thread(task).start();

  /** Our commands, as SciJava finds them. */
  static List<CommandInfo> commands() {
    List<CommandInfo> ours = new ArrayList<>(CONTEXT.service(CommandService.class).getCommands());
    ours.removeIf(info -> !info.getClassName().startsWith("org.offgrid."));
    return ours;
  }

  /** Runs a macro to its end, and returns the error that stopped it, or null. */
  static String runMacro(String code) {
    install();
    Interpreter interpreter = new Interpreter();
    // Keeps the message, and spares a modal box.
    interpreter.setIgnoreErrors(true);
    CompletableFuture.runAsync(() -> interpreter.run(code), OWN_THREAD).join();
    return interpreter.getErrorMessage();
  }

  /** Starts a command as its menu item does, and records it if it succeeds. */
  static CompletableFuture<Module> chooseFromMenu(String title) {
    return CompletableFuture.supplyAsync(
        () -> {
          Recorder.setCommand(title);
          Module module = execute(title, null);
          if (!((Cancelable) module).isCanceled()) {
            record(module);
          }
          Recorder.saveCommand();
          return module;
        },
        OWN_THREAD);
  }

  /** Runs the macro given as the argument in a process of its own, as with no display. */
  public static void main(String[] args) {
    String error = runMacro(args[0]);
    IJ.log(String.valueOf(error));
    System.exit(error == null ? 0 : 1);
  }

  @Override
  public void run(String title) {
    String options = Macro.getOptions();
    Callable<Module> task =
        () -> {
          // ImageJ gives macro options only to threads of such a name.
          String name = Thread.currentThread().getName();
          Thread.currentThread().setName("Run$_" + name);
          Macro.setOptions(options);
          try {
            return execute(title, options);
          } finally {
            Macro.setOptions(null);
            Thread.currentThread().setName(name);
          }
        };
    CONTEXT.service(ModuleService.class).waitFor(CONTEXT.service(ThreadService.class).run(task));
  }

  private static Module execute(String title, String options) {
    CommandInfo info = commands().stream().filter(c -> c.getTitle().equals(title)).findAny().get();
    Module module = CONTEXT.service(ModuleService.class).createModule(info);
    List<PreprocessorPlugin> steps =
        CONTEXT.service(PluginService.class).createInstancesOfType(PreprocessorPlugin.class);
    if (options != null) {
      int place = 0;
      while (priorityOf(steps.get(place)) > 2 * Priority.VERY_HIGH) {
        place++;
      }
      steps.add(place, looseReader(options));
    }
    new ModuleRunner(CONTEXT, module, steps, null).run();
    return module;
  }

  private static double priorityOf(PreprocessorPlugin step) {
    return step.getClass().getAnnotation(Plugin.class).priority();
  }

  private static PreprocessorPlugin looseReader(String options) {
    return new AbstractPreprocessorPlugin() {
      @Override
      public void process(Module module) {
        for (ModuleItem<?> input : module.getInfo().inputs()) {
          String text = Macro.getValue(options, input.getName(), null);
          if (text != null) {
            ConvertService converter = CONTEXT.service(ConvertService.class);
            module.setInput(input.getName(), converter.convert(text, input.getType()));
            module.resolveInput(input.getName());
          }
        }
      }
    };
  }

  private static void record(Module module) {
    for (ModuleItem<?> input : module.getInfo().inputs()) {
      Object value = module.getInput(input.getName());
      if (value != null && input.getType() != ImagePlus.class && value != CONTEXT) {
        Recorder.recordOption(input.getName(), Recorder.fixString(value.toString()));
      }
    }
  }

  /** Without a display ImageJ cannot build its menus, so the table of commands is set directly. */
  private static void install() {
    Hashtable<String, String> table = new Hashtable<>();
    for (CommandInfo info : commands()) {
      table.put(info.getTitle(), LegacyGlue.class.getName() + "(\"" + info.getTitle() + "\")");
    }
    try {
      Field commands = Menus.class.getDeclaredField("pluginsTable");
      commands.setAccessible(true);
      commands.set(null, table);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}

package org.offgrid.fiji.command;

import ij.ImagePlus;
import ij.Macro;
import ij.WindowManager;
import ij.macro.Interpreter;
import org.offgrid.InputException;
import org.scijava.Priority;
import org.scijava.module.Module;
import org.scijava.module.ModuleItem;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import org.scijava.prefs.PrefService;

/**
 * Settles every input of an OffGrid command, from the caller, the macro options or the dialog, so
 * that Fiji neither asks for an omitted key nor gives it a remembered value.
 */
@Plugin(type = PreprocessorPlugin.class, priority = Priority.NORMAL)
public final class InputPreprocessor extends AbstractPreprocessorPlugin {
  @Parameter private PrefService preferences;

  @Override
  public void process(Module module) {
    if (!(module.getDelegateObject() instanceof OffGridCommand)) {
      return;
    }
    OffGridCommand command = (OffGridCommand) module.getDelegateObject();
    command.initialValues.forEach(CommandKey::set);
    for (ModuleItem<?> input : module.getInfo().inputs()) {
      if (input.getType() == ImagePlus.class) {
        if (!command.callerInputs.contains(input.getName())) {
          module.setInput(input.getName(), activeImage());
        }
        command.takesImage = true;
        command.activeImage = (ImagePlus) module.getInput(input.getName());
      }
      module.resolveInput(input.getName());
    }
    try {
      if (command.callerInputs.isEmpty() && !harvest(command, module.getInfo().getTitle())) {
        command.withdraw();
        cancel(null);
        return;
      }
      command.checkKeys();
    } catch (InputException e) {
      command.refuse(e.getMessage());
      cancel(e.getMessage());
    }
  }

  /** Returns false if the user cancels. */
  private boolean harvest(OffGridCommand command, String title) {
    String options = Macro.getOptions();
    if (options != null) {
      CommandKey.assign(command, MacroOptions.parse(options));
      return true;
    }
    return !command.hasDisplay()
        || CommandKey.of(command).isEmpty()
        || CommandDialog.ask(command, title, preferences);
  }

  /** On this pooled thread, ImageJ's current image is not the one that a macro selected. */
  private static ImagePlus activeImage() {
    WindowManager.setTempCurrentImage(null);
    ImagePlus hidden = Interpreter.isBatchMode() ? Interpreter.getLastBatchModeImage() : null;
    return hidden == null ? WindowManager.getCurrentImage() : hidden;
  }
}

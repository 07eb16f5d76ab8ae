package org.offgrid.fiji.command;

import ij.Macro;
import org.offgrid.InputException;
import org.scijava.Priority;
import org.scijava.module.Module;
import org.scijava.module.ModuleItem;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;

/**
 * Settles every input of an OffGrid command, from the caller, the macro options or the dialog, so
 * that Fiji neither asks for an omitted key nor gives it a remembered value.
 */
@Plugin(type = PreprocessorPlugin.class, priority = Priority.NORMAL)
public final class InputPreprocessor extends AbstractPreprocessorPlugin {
  @Override
  public void process(Module module) {
    if (!(module.getDelegateObject() instanceof OffGridCommand)) {
      return;
    }
    OffGridCommand command = (OffGridCommand) module.getDelegateObject();
    command.initialValues.forEach(CommandKey::set);
    // A script that was given inputs may itself run under a macro, whose options are not ours.
    String options = command.hasCallerInputs ? null : Macro.getOptions();
    try {
      if (options != null) {
        CommandKey.assign(command, MacroOptions.parse(options));
      }
      command.checkKeys();
    } catch (InputException e) {
      command.refuse(e.getMessage());
      cancel(e.getMessage());
    }
    for (ModuleItem<?> input : module.getInfo().inputs()) {
      module.resolveInput(input.getName());
    }
  }
}

package org.offgrid.fiji.command;

import org.scijava.Priority;
import org.scijava.module.Module;
import org.scijava.module.ModuleItem;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;

/**
 * Notes what the caller of an OffGrid command gave, before Fiji's preprocessors add their reading
 * of the macro options. {@link InputPreprocessor} starts again from there.
 */
@Plugin(type = PreprocessorPlugin.class, priority = Priority.EXTREMELY_HIGH)
public final class CallerPreprocessor extends AbstractPreprocessorPlugin {
  @Override
  public void process(Module module) {
    if (!(module.getDelegateObject() instanceof OffGridCommand)) {
      return;
    }
    OffGridCommand command = (OffGridCommand) module.getDelegateObject();
    CommandKey.of(command).forEach(key -> command.initialValues.put(key, key.value()));
    for (ModuleItem<?> input : module.getInfo().inputs()) {
      if (module.isInputResolved(input.getName())) {
        command.callerInputs.add(input.getName());
      }
    }
  }
}
